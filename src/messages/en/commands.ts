import { counted, formatBytes } from '../wording.ts';
import { cli } from './cli.ts';
import { named } from './named.ts';

const { uri, uris, version, scope } = cli.options;
const files = (count: number): string => counted(count, 'file', 'files');
const versions = (count: number): string => counted(count, 'version', 'versions');
const problems = (count: number): string => counted(count, 'problem', 'problems');

export const commands = {
  publish: {
    help: {
      summary: 'Store files as the next version of an asset, and render its previews',
      usage: 'PATH... [-u URI] [-k WORD...] [-M KEY=VALUE...] [-n TEXT] [--pin NAME]',
      details: `A folder's contents become the root of the version. Files of the previous version that
are not passed are carried forward, unless -C is given. In a working copy, no PATH is needed,
and deleted files are deleted.`,
      options: {
        uri: 'The asset; default: where this source went before, else one named after it',
        paths: 'Files and folders to publish',
        keywords: 'Keywords to add to the asset',
        metadata: 'Metadata to set on the asset',
        notes: 'Notes for this version',
        pin: 'Point this pin at the new version',
        'clean-publish': 'Keep only what is passed',
        'if-changed': 'Make no version if the files and references are those of the latest',
        gather: 'Bring in the files from elsewhere that these refer to',
        strict: 'Store nothing if a file refers to one that is missing or outside',
        force: 'In a working copy: publish even if that supersedes newer versions',
        'dry-run': 'Say what would happen, and change nothing',
        'verified-copy': 'Read every copy back and compare',
        'link-in-place': 'Store links to the originals, and no copies',
        preview:
          'When to render previews; default now. With queue, a worker does it afterwards; none also skips the facts',
        ...cli.previewOptions,
      },
      examples: [
        'sq publish ./crate -k wood prop -n "first pass"',
        'sq publish crate.obj crate.mtl -u studio:/asset/prop#crate --pin previs',
        'sq publish ./crate --if-changed --up z --remember',
      ],
    },
    published: (uri: string, version: number) => `Published ${uri} version ${version}`,
    wouldPublish: (uri: string, version: number) => `Would publish ${uri} version ${version}`,
    unchanged: (uri: string, version: number) => `Nothing has changed: ${uri} stays at version ${version}`,
    contents: (result: { kind: string; files: number; carried: number; bytesStored: number }) =>
      `${result.files} (${result.kind}), ${formatBytes(result.bytesStored)} new` +
      (result.carried > 0 ? `, ${result.carried} carried forward (-C leaves them out)` : ''),
  },
  setPin: {
    help: {
      summary: 'Point a named pin at a version',
      usage: 'NAME [URI...] [-v N] [--lock]',
      options: {
        uri: uris,
        pin: "The pin's name",
        version,
        lock: 'Lock the pin, so that it cannot be moved or deleted',
      },
      examples: ['sq pin previs', 'sq pin final crate -v 3 --lock'],
    },
    pinned: (change: { uri: string; pin: string; version: number; previous: number | null; locked: boolean }) =>
      `Pinned ${change.uri} version ${change.version} as ${change.pin}` +
      (change.previous && change.previous !== change.version ? ` (was version ${change.previous})` : '') +
      (change.locked ? ', locked' : ''),
  },
  makeRepo: {
    help: {
      summary: 'Make a folder a repository, and register it',
      usage: '-d DIR [--name NAME]',
      options: { directory: 'The folder; its subfolders become categories', name: "Default: the folder's name" },
      examples: ['sq make-repo -d /mnt/studio'],
    },
    made: (name: string, root: string) => `The repository ${name} is ready at ${root}`,
  },
  path: {
    help: {
      summary: "Print a version's folder",
      usage: '[URI]',
      options: { uri, version },
      examples: ['sq path crate@previs', 'ls "$(sq path crate)"'],
    },
  },
  get: {
    help: {
      summary: 'Copy a version out as real, writable files',
      usage: '[URI] [-o DIR] [--with-deps] [--relink]',
      options: {
        uri,
        version,
        output: "Where to put them; default: a folder with the asset's name",
        force: 'Replace files that differ',
        from: 'Reproduce what a lock file from sq freeze lists',
        'with-deps': 'Also copy the assets that it uses, into deps/',
        relink: 'Rewrite the paths in the copies, so that they open anywhere',
      },
      examples: [
        'sq get crate@3 -o ./work',
        'sq get kitchen --with-deps --relink -o ./delivery',
        'sq get --from previs.lock.json -o ./farm',
      ],
    },
    copied: (result: { uri: string; version: number; path: string; files: number }) =>
      `Copied ${result.uri} version ${result.version} (${files(result.files)}) to ${result.path}`,
    leftBehind: (version: string, paths: string[]) =>
      `The folder that ${version} was copied from holds ${files(paths.length)} saved there by hand, and the copy has only what was published: ${named(paths)}. Publish what should be kept.`,
  },
  show: {
    help: {
      summary: 'Describe an asset and one of its versions',
      usage: '[URI]',
      options: { uri, version, all: 'List every file and version' },
      examples: ['sq show crate', 'sq show crate@previs --json'],
    },
    headline: (uri: string, kind: string, version: number, latest: number) =>
      `${uri}  ${kind}, version ${version} of ${latest}`,
    by: (time: string, user: string | null) => (user ? `${time} by ${user}` : time),
    pin: (pin: string, version: number, locked: boolean) => `${pin} -> ${version}${locked ? ' (locked)' : ''}`,
    files: (count: number, bytes: number) => `${files(count)}, ${formatBytes(bytes)}`,
    versions: 'Versions',
    more: (count: number) => `and ${count} more (--all lists them)`,
  },
  preview: {
    help: {
      summary: "Render a version's previews again, or all that are missing or outdated",
      usage: '[URI] [--missing | --outdated]',
      options: {
        uri,
        version,
        missing: 'Every version without previews, under URI or in every repository',
        outdated: 'The same for previews that an older release drew. Your own pictures stay',
        ...cli.previewOptions,
      },
      examples: [
        'sq preview crate --up z --remember',
        'sq preview crate --view 120,20',
        'sq preview --outdated studio:',
      ],
    },
    rendered: (uri: string, version: number) => `Rendered ${uri} version ${version}`,
    filled: (count: number) => (count > 0 ? `Filled in previews for ${versions(count)}.` : 'No previews were added.'),
  },
  verify: {
    help: {
      summary: 'Read everything stored, and name what is damaged or missing',
      usage: '[URI] [--quick]',
      options: { uri: scope, quick: 'Compare xxh64 in place of SHA-256' },
      examples: ['sq verify', 'sq verify crate@previs --quick'],
    },
    problems: {
      damaged: 'damaged',
      missing: 'missing',
      link: 'wrong link',
      record: 'damaged record',
      pin: 'dangling pin',
      preview: 'damaged preview',
    },
    inVersions: (numbers: number[]) =>
      numbers.length > 0 ? `${numbers.length > 1 ? 'versions' : 'version'} ${numbers.join(', ')}` : '',
    checked: (result: { assets: number; versions: number; files: number; bytes: number }) =>
      `Checked ${files(result.files)} (${formatBytes(result.bytes)}) in ${versions(result.versions)} of ${counted(result.assets, 'asset', 'assets')}.`,
    unhashed: (count: number) =>
      `Squirrel recorded no hash for ${files(count)}: readable, but nothing to compare with.`,
    unstored: (version: string, paths: string[]) =>
      `The folder of ${version} holds ${files(paths.length)} that nobody published, and that sq get and transfers leave out: ${named(paths)}. Publish what should be kept.`,
    intact: 'No problems found.',
    found: (count: number) => `${problems(count)}. Run sq repair, or publish the good files again.`,
  },
  repair: {
    help: {
      summary: 'Rebuild links and the cache, and heal content from intact copies',
      usage: '[URI] [--remote REMOTE]',
      details:
        'Copies are looked for in every registered repository, where the version was published from, and in the remotes.',
      options: { uri: scope, remote: "A remote's name, a URL or a folder to look in; default: every remote" },
      examples: ['sq repair', 'sq repair crate'],
    },
    repaired: (count: number) => `Rebuilt the cache and repaired ${problems(count)}.`,
    separated: (count: number) => `Gave ${files(count)} that had been hard-linked with others a copy of their own.`,
    setAside: (path: string) => `A file that was in the way is now at ${path}`,
    remaining: (count: number) =>
      `${problems(count)} left. Publish the good files again or register a backup with sq add-repo; for a preview, run sq preview; for a pin, sq pin.`,
  },
  gc: {
    help: {
      summary: 'Empty the trash, and free content that no version uses',
      usage: '[URI] [--dry-run]',
      details:
        'A deleted asset is kept for 30 days. gc also packs old versions, if the repository has a [pack] policy in its .repo_root.',
      options: { uri: scope, 'dry-run': 'Say what would be freed, and change nothing' },
      examples: ['sq gc --dry-run', 'sq gc studio:/asset/prop'],
    },
    freed: (result: { versions: number; files: number; bytesFreed: number; dryRun: boolean }) =>
      `${result.dryRun ? 'Would free' : 'Freed'} ${formatBytes(result.bytesFreed)}: ${files(result.files)}, and ${versions(result.versions)} from the trash.`,
    salvaged: (uri: string, count: number, place: string) =>
      `The trash of ${uri} held ${files(count)} that nobody published, now kept in ${place}`,
  },
  stats: {
    help: {
      summary: 'Compare the size of all versions with the space that they take',
      usage: '[URI]',
      options: { uri: scope },
      examples: ['sq stats', 'sq stats studio:/asset'],
    },
    labels: {
      assets: 'Assets',
      versions: 'Versions',
      files: 'Files in all versions',
      logicalBytes: 'Logical size',
      storedBytes: 'Stored size',
      previewBytes: 'Previews',
      trashedVersions: 'Versions in the trash',
      packedVersions: 'Packed versions',
      packableVersions: 'Versions that sq pack would pack',
      packableBytes: 'That would save about',
    },
  },
};
