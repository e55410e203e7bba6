import { counted, formatBytes, quoted } from '../wording.ts';
import { clones } from './clones.ts';

type Outcome = {
  repository: string;
  remote: string;
  assets: { versions: number[] }[];
  bytes: number;
  failures: unknown[];
};

const amount = ({ assets, bytes }: Outcome): string =>
  `${counted(assets.flatMap(({ versions }) => versions).length, 'version', 'versions')} in ${counted(assets.length, 'asset', 'assets')}, ${formatBytes(bytes)}`;

const shown = (value: string | null): string => (value === null ? 'deleted' : quoted(value.slice(0, 200)));

const KINDS: Record<string, string> = { setting: 'preview setting' };

const token = 'For a server. With -, it is read from standard input. Default: SQ_TOKEN, else the stored one';
const transferOptions = {
  uri: 'Only this repository, category, asset or version',
  pin: 'Only the versions that this pin names, with what they use',
  prefer: 'Whose value wins a conflict',
  restore: 'Bring back what was deleted at the receiving end',
  token,
};

export const sync = {
  malformed: (field: string) => `The other side's data cannot be used: ${quoted(field)} is not what sq expects there.`,
  strayLink: (path: string) =>
    `${quoted(path)} is a link where sq keeps a file or folder of its own, so it is not followed.`,
  changedMeanwhile: (uri: string) => `${uri} changed during the transfer. Run the command again.`,
  arrivedDamaged: (path: string, uri: string) =>
    `${quoted(path)} of ${uri} did not arrive with the content that its version records, and was not stored. Run sq verify and sq repair at the sending end.`,
  noRoom: (uri: string, needed: string, free: string) =>
    `${uri} needs ${needed} at the receiving end, where only ${free} is free.`,
  staysDeleted: (uri: string) => `${uri} was deleted at the receiving end. To bring it back, add --restore.`,
  renumberedMeanwhile: (uri: string, version: number) =>
    `${uri}@${version}, which these files use, was replaced while they were being stored. Check which version they should name, and publish again.`,
  nameTaken: 'The two sides have different assets under this name. Rename one with sq move.',
  begunTwice: (uri: string) => `${uri} was begun on both sides. It is now one asset, with the versions of both.`,
  linkedInPlace: (uri: string, path: string) =>
    `${uri} stays behind: ${quoted(path)} is linked in place, and files outside an asset never travel. Publish it again without --link-in-place.`,
  usesElsewhere: (user: string, used: string) =>
    `${user} uses ${used}, which is not in the sending repository and has to be transferred by itself.`,
  nothingAt: (path: string, location: string) => `${location} has no asset or category ${quoted(path)}.`,
  nothingWanted: (wanted: number | string, location: string) =>
    `No chosen asset in ${location} has ${typeof wanted === 'number' ? `a version ${wanted}` : `the pin ${quoted(wanted)}`}.`,
  unreachable: (location: string, cause: string) =>
    `The connection to ${location} failed (${cause}). What has arrived is kept: run the command again to go on.`,
  silent: 'no answer',
  answerTooLarge: 'the answer is too large',
  notAServer: (location: string, status: number) =>
    `${location} does not answer as sq serve does (HTTP ${status}). Check the address.`,
  proxyLimit: (location: string, bytes: number) =>
    `A proxy in front of ${location} refused a request of ${formatBytes(bytes)} as too large (HTTP 413). Raise the proxy's limit on request bodies (in nginx, client_max_body_size 0), and run the command again.`,
  proxyFailed: (location: string, status: number) =>
    `A proxy in front of ${location} keeps getting no answer from sq serve (HTTP ${status}). Check that the server runs, and that the proxy waits long enough (in nginx, proxy_read_timeout). What has arrived is kept: run the command again to go on.`,
  refused: (location: string, said: string) => `${location} refused: ${said} Give a token with --token or SQ_TOKEN.`,
  remoteSays: (location: string, said: string) => `${location} says: ${said}`,
  otherProtocol: (location: string, theirs: number, ours: number) =>
    `${location} speaks version ${theirs} of the protocol, and this sq version ${ours}. Update the older one.`,
  sameRepository: (root: string) => `${root} is the local repository itself. Name another one as the remote.`,
  folderTaken: (root: string) => `${root} is not empty. Name another folder for the clone.`,
  badUrl:
    "A remote's URL is http:// or https://, a host, and optionally /REPOSITORY, with no password or query. Give a token with --token.",
  badToken: 'That is not a token. Make one on the server with sq token create.',
  remoteUnknown: (name: string, repository: string, near?: string) =>
    `${repository} has no remote named ${quoted(name)}. ${near ? `Did you mean ${near}?` : 'Add one with sq remote add NAME URL.'}`,
  remoteTaken: (name: string, location: string) =>
    `The remote ${name} is ${location} already. Remove it first, or choose another name.`,
  whichRemote: (repository: string, names: string[]) =>
    names.length > 0
      ? `Name a remote: ${names.join(', ')}.`
      : `${repository} has no remote. Give a URL or a folder, or add one with sq remote add NAME URL.`,
  report: {
    arrived: (versions: number[], edits: number) =>
      versions.length > 10
        ? `${versions.length} versions`
        : versions.map((version) => `@${version}`).join(' ') || counted(edits, 'edit', 'edits'),
    renumbered: ({ uri, from, to, side }: { uri: string; from: number; to: number; side: string }) =>
      `Renumbered: ${side === 'local' ? 'your' : "the remote's"} ${uri}@${from} is now @${to}. Pins and references have followed.`,
    conflictLabel: 'Conflict:',
    conflict: (clash: { uri: string; kind: string; name: string; local: string | null; remote: string | null }) =>
      `${[clash.uri, KINDS[clash.kind] ?? clash.kind, clash.name].join(' ').trim()}: ${shown(clash.local)} here, ${shown(clash.remote)} on the remote`,
    howToResolve:
      'Each side has kept its value. Make them the same, or run this again with --prefer local or --prefer remote.',
    failed: (uri: string, cause: string) => `${uri} was not fully transferred: ${cause}`,
  },
  push: {
    help: {
      summary: 'Send versions and edits to a server or another folder',
      usage: '[REMOTE [URI]] [--pin NAME]',
      details: `REMOTE is a name from sq remote, a URL or a repository's folder. Only what is missing travels.
If one of your version numbers is taken there, your version gets a new one.`,
      options: { ...transferOptions, force: clones.force },
      examples: ['sq push', 'sq push origin crate', 'sq push /mnt/backup/studio --pin final'],
    },
    done: (outcome: Outcome) =>
      outcome.assets.length > 0
        ? `Pushed ${amount(outcome)}, to ${outcome.remote}`
        : outcome.failures.length > 0
          ? `Nothing was pushed to ${outcome.remote}`
          : `Nothing new for ${outcome.remote}`,
  },
  pull: {
    help: {
      summary: 'Fetch versions and edits from a server or another folder',
      usage: '[REMOTE [URI]] [--pin NAME]',
      details: `REMOTE is a name from sq remote, a URL or a repository's folder. Only what is missing travels.
If one of your version numbers is taken there, your version gets a new one.`,
      options: { ...transferOptions, all: 'Everything, though the clone took only a part' },
      examples: ['sq pull', 'sq pull origin crate@previs', 'sq pull origin crate --prefer remote'],
    },
    done: (outcome: Outcome) =>
      outcome.assets.length > 0
        ? `Pulled ${amount(outcome)}, from ${outcome.remote}`
        : outcome.failures.length > 0
          ? `Nothing was pulled from ${outcome.remote}`
          : `Nothing new from ${outcome.remote}`,
  },
  clone: {
    help: {
      summary: 'Make a local copy of a repository, or of a part of it',
      usage: 'URL|DIR [FOLDER] [-u URI] [--pin NAME]',
      details: 'The copy is registered, with the remote origin. If the command is interrupted, run it again to go on.',
      options: {
        uri: 'Only this category, asset or version',
        pin: transferOptions.pin,
        name: "The clone's name. Default: the original's",
        token: 'For a server, and stored for later. With -, it is read from standard input',
      },
      examples: ['sq clone http://nas:4747/studio --token -', 'sq clone /mnt/studio travel -u /model --pin previs'],
    },
    done: (outcome: Outcome & { path: string }) =>
      `Cloned ${amount(outcome)}, into ${outcome.path} as ${outcome.repository}`,
  },
  remote: {
    help: {
      summary: 'List, add and remove the places to push to and pull from',
      usage: '[list | add NAME URL|DIR | remove NAME]',
      details: 'To renew a token, add the same name and URL again.',
      options: {
        repo: 'The local repository. Default: the one you are in, else the default one',
        token: 'Stored so that only you can read it. With -, it is read from standard input',
      },
      examples: [
        'sq remote add origin https://assets.example.com/studio --token -',
        'sq remote add backup /mnt/backup/studio',
      ],
    },
    whichAction: 'Say list, add NAME URL or remove NAME.',
    added: (name: string, repository: string, location: string) => `The remote ${name} of ${repository} is ${location}`,
    removed: (name: string, repository: string) => `Removed the remote ${name} from ${repository}`,
    none: (repository: string) => `${repository} has no remotes. Add one with sq remote add NAME URL.`,
    details: ({ hasToken, only, pin }: { hasToken: boolean; only?: string; pin?: string }) =>
      [only && `only ${only}`, pin && `pin ${pin}`, hasToken && 'with a token'].filter(Boolean).join(', '),
  },
};
