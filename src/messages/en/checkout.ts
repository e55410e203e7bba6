import { counted, formatTime, quoted, ranges } from '../wording.ts';
import { cli } from './cli.ts';
import { named } from './named.ts';

type Change = 'added' | 'modified' | 'removed';
type Newer = { version: number; author: string | null; time: string } & Record<Change, string[]>;
type Waiting = { path: string; change: Change; author: string | null; version: number };

const VERBS = { added: 'added', modified: 'changed', removed: 'removed' };
const who = (author: string | null): string => author ?? 'somebody';
const versions = (numbers: number[]): string => `${numbers.length === 1 ? 'version' : 'versions'} ${ranges(numbers)}`;

function newer(each: Newer): string {
  const changes = (['modified', 'added', 'removed'] as const).flatMap((change) =>
    each[change].length > 0 ? [`${VERBS[change]} ${named(each[change])}`] : [],
  );
  return `version ${each.version}, ${formatTime(each.time)}: ${who(each.author)} ${changes.join('; ') || 'changed no file'}`;
}

const prefer = 'Whose file stays where both differ. Yours is set aside, never lost';

export const checkout = {
  checkout: {
    help: {
      summary: 'Make a working copy: a folder that knows its asset and version',
      usage: 'URI [-o DIR] [--lock]',
      details: `In a working copy, sq status, sq diff, sq update and sq publish need no URI. It can be moved and copied.
If the command is interrupted, run it again to go on.`,
      options: {
        uri: 'The asset, or one of its versions',
        version: cli.options.version,
        output: "The folder; default: one with the asset's name",
        lock: 'Also claim the asset, as sq lock does',
        prefer: `For a folder that holds other files. ${prefer}`,
      },
      examples: ['sq checkout crate --lock', 'sq checkout crate@previs -o ./work', 'sq checkout crate --prefer mine'],
    },
    done: (result: { uri: string; version: number; path: string; files: number }) =>
      `Checked out ${result.uri} version ${result.version} (${counted(result.files, 'file', 'files')}) in ${result.path}`,
    locked: 'It is locked for you, until you run sq unlock.',
  },
  update: {
    help: {
      summary: "Take colleagues' newer versions into a working copy",
      usage: '[PATH...] [-v N] [--prefer mine|theirs]',
      details: `A file that you have changed is left alone. If a colleague has changed it too, that is a conflict, which
--prefer decides for the given paths. In a clone, run sq pull first.`,
      options: { version: 'The version or pin to go to; default: the latest', prefer },
      examples: ['sq update', 'sq update wood.png --prefer theirs', 'sq update ./crate -v previs'],
    },
    moved: (uri: string, from: number, version: number) => `Updated ${uri} from version ${from} to version ${version}`,
    stayed: (uri: string, version: number) => `The working copy is at ${uri} version ${version}`,
    merged: (numbers: number[]) =>
      `Merged ${versions(numbers)} into your files. Publish them to make one version of it all.`,
    labels: { mine: 'yours stays', setAside: 'set aside', conflict: 'conflict', failure: 'not done', theirs: 'theirs' },
    howToResolve:
      'Your files are untouched. Merge the changes into yours and run sq update FILE --prefer mine, or take theirs with --prefer theirs.',
    tryAgain: 'Run sq update again when that is put right.',
  },
  status: {
    newer,
    behind: 'This working copy lacks:',
    runUpdate: 'Run sq update before you publish.',
  },
  waiting: ({ path, change, author, version }: Waiting) =>
    `${path}: ${who(author)} ${VERBS[change]} it in version ${version}`,
  thisCopy: 'the working copy',
  baseLabel: 'made from',
  noPicture: 'A working copy has no poster yet. Name a version, as in sq diff NAME --image, or look with sq render.',

  stale: (uri: string, status: { base: number | null; newer: Newer[]; waiting: Waiting[] }) =>
    [
      status.base === null
        ? `The version that this working copy was made from is no longer in ${uri}.`
        : `This working copy of ${uri} version ${status.base} lacks newer work:`,
      ...status.newer.map((each) => `  ${newer(each)}`),
      ...(status.waiting.length > 0
        ? [`  changes to ${named(status.waiting.map(({ path }) => path))} are waiting`]
        : []),
      'Nothing was published. Run sq update, then publish again. With --force, your files supersede that work.',
    ].join('\n'),
  notAWorkingCopy: (path: string) => `${quoted(path)} is not in a working copy. Make one with sq checkout URI.`,
  alreadyWorkingCopy: (root: string, uri: string) =>
    `${quoted(root)} is a working copy of ${uri}. Choose a folder outside it with -o.`,
  folderTaken: (root: string) =>
    `${quoted(root)} holds other files. Choose another folder with -o, or add --prefer mine to make them part of the working copy.`,
  filesDiffer: (root: string, paths: string[]) =>
    `In ${quoted(root)}, these differ from the version's files: ${named(paths)}. Choose another folder with -o, or add --prefer mine to keep them as your changes.`,
  notInside: (path: string, root: string) =>
    `${quoted(path)} is not in the working copy ${quoted(root)}. Copy it there, or name it in a command of its own.`,
  nothingAt: (path: string) =>
    `${quoted(path)} does not exist or is ignored, and the working copy's version lacks it too.`,
  recordDamaged: (folder: string) =>
    `${quoted(folder)} is damaged. Your files are not affected: move that folder away, and run sq checkout URI -o DIR --prefer mine.`,
  assetGone: (root: string, uri: string) =>
    `${quoted(root)} is a working copy of ${uri}, which is in none of your repositories. Register the one that has it with sq add-repo, or publish the files elsewhere with -u.`,
  baseGone: (uri: string, version: number) =>
    `The version ${version} that this working copy was made from is no longer in ${uri}. What is replaced now is kept in .sq-checkout.`,
  notLatest: (numbers: number[]) =>
    `This working copy lacks ${versions(numbers)}. Run sq update in it before you publish.`,
  unwritable: (paths: string[]) =>
    `These names cannot be used here, so the working copy goes without them: ${named(paths)}. They stay in the versions that you publish.`,
  inTheWay: (path: string) => `${quoted(path)} is in the way. Move it elsewhere.`,
  savedMeanwhile: 'It was saved during the update.',
  contentGone: (path: string) =>
    `The version that changed ${quoted(path)} has been deleted. Keep yours with --prefer mine.`,
  mergeIsWhole:
    "A colleague's changes have been merged into this working copy. Publish all of it, and not single paths.",
  neverInPlace: 'A working copy cannot be published with --link-in-place, because sq update replaces its files.',
  notMovedOn: (cause: string) =>
    `The version is stored, but the working copy could not note that. Run sq update before you go on. ${cause}`,
  begunFromCopy: (folder: string, from: { uri: string; version: number }, uri: string) =>
    `${quoted(folder)} was copied from ${from.uri} version ${from.version}, and begins the new asset ${uri}. To continue the old one instead, pass -u ${quoted(from.uri)}.`,
  oldCopy: (folder: string, version: number, numbers: number[]) =>
    `${quoted(folder)} was copied from version ${version}, so its files supersede those of ${versions(numbers)}. A working copy from sq checkout guards against that.`,
};
