import { counted, formatBytes, quoted } from '../wording.ts';
import { cli } from './cli.ts';

const { uri, version, scope } = cli.options;

/** A path as a file writes it. Windows paths keep their single backslashes. */
type Named = {
  from: string;
  written: string;
  reason?: string;
};

export const compound = {
  problems: {
    missing: ({ from, written, reason }: Named) =>
      `${from} refers to ${written}, which cannot be found.${reason ? ` ${reason}` : ''}`,
    outside: ({ from, written }: Named) =>
      `${from} refers to ${written}, which is outside what is published. --gather brings it in.`,
    foreign: ({ from, written }: Named) =>
      `${from} refers to ${written}, which is outside what is published, and not of a type that --gather brings in. Pass it as a PATH if it belongs.`,
    unreadable: ({ from, reason }: Named) => `The files that ${from} refers to are unknown. ${reason}`,
  },
  strict: (problems: string[]) =>
    `Nothing was stored, because of --strict:\n${problems.map((problem) => `  ${problem}`).join('\n')}`,
  legacyName: 'The name is not in Unicode and was read as Windows-1252. If that is wrong, save the file as UTF-8.',
  damaged: 'The file is damaged or cut short.',
  tooLarge: (bytes: number) => `That would take more than the limit of ${formatBytes(bytes)}.`,
  tooManyMentions: (limit: number) => `It names more than the limit of ${limit} files.`,
  tooManyGathered: (limit: number) => `--gather brings in at most ${limit} files. Publish some as assets of their own.`,
  tooManyDependencies: (limits: { depth: number; versions: number }) =>
    `References are followed ${limits.depth} deep and to ${limits.versions} versions at most. The rest is left out.`,
  noSuchFile: (uri: string, path: string) => `${uri} has no file ${quoted(path)}.`,
  dependencyGone: (user: string, used: string) =>
    `${user} uses ${used}, which is in no registered repository. Register its repository with sq add-repo, or restore it.`,
  notRelinked: (path: string, cause: string) => `${quoted(path)} is copied with its paths unchanged. ${cause}`,
  copiedAlone: 'This version uses other assets, which were not copied. --with-deps --relink makes a complete copy.',
  lockFileAlone: 'A lock file says exactly what to copy, so --from takes no URI, -v, --with-deps or --relink.',
  gathered: 'gathered',
  relinked: 'relinked',
  gone: 'missing',
  behind: (pin: string | null, current: number | null): string => {
    if (current === null) return `${pin} was deleted`;
    return pin ? `${pin} is now ${current}` : `the latest is ${current}`;
  },
  namedIn: (files: string[]) => `in ${files[0]}${files.length > 1 ? ` and ${files.length - 1} more` : ''}`,
  changes: { added: 'added', modified: 'modified', removed: 'removed', none: '(none)' },

  status: {
    help: {
      summary: 'Compare a folder with its last version',
      usage: '[PATH...] [-u URI]',
      details: 'Without a path: what was last published from this folder, else the folder itself.',
      options: { uri: 'The asset; default: the one that a publish would go to' },
      examples: ['sq status', 'sq status ./crate -u studio:/asset/prop#crate'],
    },
    unpublished: (uri: string) => `Not published yet. A publish would make ${uri}`,
    same: (uri: string, version: number) => `Nothing has changed since ${uri} version ${version}`,
    differs: (uri: string, version: number) => `Changes since ${uri} version ${version}`,
    carried: (count: number) =>
      `${counted(count, 'removed file', 'removed files')} would be carried forward; sq publish -C leaves ${count === 1 ? 'it' : 'them'} out.`,
  },
  diff: {
    help: {
      summary: 'Compare two versions or two assets',
      usage: '[URI [URI]] [--image] [-o FILE]',
      details: 'One URI is compared with the version before it.',
      options: {
        uri: 'The older side, then the newer',
        image: 'Also write the two posters side by side, with a map of the difference',
        output: "The picture's file; default: NAME_v0001_v0002.png",
      },
      examples: ['sq diff crate', 'sq diff crate@previs crate@latest --image -o change.png'],
    },
    kind: 'kind',
    same: (from: string, to: string) => `${from} and ${to} are the same`,
    saved: (path: string) => `Wrote the picture to ${path}`,
    noPoster: (uri: string) => `${uri} has no poster to compare. sq preview makes one.`,
    notPng: (path: string) => `The picture is a PNG, so ${quoted(path)} must end in .png.`,
    nothingBefore: (uri: string, version: number) =>
      `${uri} has no version before ${version}. Give a second URI to compare it with.`,
  },
  revert: {
    help: {
      summary: 'Make an old version the latest again, as a new version',
      usage: 'URI@N [-n TEXT] [--pin NAME]',
      details: 'Nothing is deleted, and nothing new is stored or rendered.',
      options: {
        uri,
        version: 'The version or pin to go back to',
        notes: 'Notes for the new version',
        pin: 'Point this pin at the new version',
      },
      examples: ['sq revert crate@2', 'sq revert crate -v previs -n "the client liked this one"'],
    },
    note: (version: number) => `Reverted to version ${version}`,
    reverted: (uri: string, from: number, version: number) =>
      `Reverted ${uri} to version ${from}, as version ${version}`,
    unchanged: (uri: string, from: number, version: number) =>
      `Nothing to revert: ${uri} stays at version ${version}, which has the files of version ${from}`,
  },
  deps: {
    help: {
      summary: 'List the assets that a version uses, and those that they use',
      usage: '[URI]',
      options: { uri, version },
      examples: ['sq deps kitchen', 'sq deps kitchen@previs --json'],
    },
    none: (name: string) => `${name} uses no other asset`,
  },
  usedBy: {
    help: {
      summary: 'List the versions that use an asset',
      usage: '[URI]',
      options: { uri, version: 'Only the users of this version or pin' },
      examples: ['sq used-by marble', 'sq used-by marble@2'],
    },
    uses: (name: string) => `uses ${name}`,
    superseded: 'an earlier version',
    none: (name: string) => `Nothing in the registered repositories uses ${name}`,
  },
  outdated: {
    help: {
      summary: 'List the assets that use an old version of another',
      usage: '[URI]',
      details: `A reference by pin is outdated once the pin has moved; publishing again follows it.
A reference by number is outdated once there is a later version.`,
      options: { uri: scope },
      examples: ['sq outdated', 'sq outdated studio:/shot'],
    },
    none: 'Every reference is up to date.',
  },
};
