import { formatBytes, quoted } from '../wording.ts';
import { cli } from './cli.ts';

const { uri, version, scope } = cli.options;

/** A path as a file writes it. Windows paths keep their single backslashes. */
type Named = {
  from: string;
  written: string;
  reason?: string;
};

export const references = {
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
  readingOldVersions: (versions: number) =>
    `Reading the .blend files of ${versions} older versions, to see what they link. This happens once.`,
  gathered: 'gathered',
  relinked: 'relinked',
  gone: 'missing',
  behind: (pin: string | null, current: number | null): string => {
    if (current === null) return `${pin} was deleted`;
    return pin ? `${pin} is now ${current}` : `the latest is ${current}`;
  },
  namedIn: (files: string[]) => `in ${files[0]}${files.length > 1 ? ` and ${files.length - 1} more` : ''}`,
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
