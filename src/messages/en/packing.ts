import { counted, formatBytes, quoted, ranges } from '../wording.ts';

const versions = (numbers: number[]): string => `${numbers.length === 1 ? 'version' : 'versions'} ${ranges(numbers)}`;

const saving = (bytes: number): string =>
  bytes < 0 ? `taking ${formatBytes(-bytes)} more for now` : `saving ${formatBytes(bytes)}`;

export const packing = {
  pack: {
    help: {
      summary: 'Compress the versions that are not in use',
      usage: '[URI] [--keep N] [--older-than 30d] [--dry-run]',
      details: `The latest version, and those that are pinned or referenced, stay plain folders. Through sq a packed
version works like any other, but other programs find its folder empty until sq unpack or sq path.`,
      options: {
        uri: 'A repository, category, asset or version; default: all repositories',
        keep: 'Leave the newest N versions plain; default 1',
        'older-than': 'Only versions older than this: 12h, 30d, 8w, 6m or 1y',
        'dry-run': 'Work out what it would save, and change nothing',
      },
      examples: ['sq pack crate', 'sq pack studio: --keep 3 --older-than 30d --dry-run'],
    },
    asset: (packed: { uri: string; versions: number[]; bytesSaved: number }) =>
      `${packed.uri}: ${packed.versions.length > 0 ? versions(packed.versions) : 'packed already'}, ${saving(packed.bytesSaved)}`,
    total: (result: { versions: number; bytesSaved: number; dryRun: boolean }) =>
      result.versions === 0 && result.bytesSaved === 0
        ? 'Nothing to pack.'
        : `${result.dryRun ? 'Would pack' : 'Packed'} ${counted(result.versions, 'version', 'versions')}, ${saving(result.bytesSaved)}.`,
  },
  unpack: {
    help: {
      summary: 'Make a packed version a plain folder again',
      usage: 'URI [-v N]',
      details: `Without a version it unpacks all of them, and older releases of sq can open the asset again.`,
      options: { uri: 'A version, asset, category or repository', version: 'A version number' },
      examples: ['sq unpack crate@2', 'sq unpack crate'],
    },
    done: ({ uri, version, path }: { uri: string; version: number; path: string }) =>
      `Unpacked ${uri} version ${version} to ${path}`,
    nothing: 'Nothing there is packed.',
  },
  /** Written into the folder of a packed version. */
  note: (
    uri: string,
  ) => `This version is packed to save space. Its files are safe in the asset's hidden folder .data/packs.

Bring them back here:    sq unpack "${uri}"
Or copy them elsewhere:  sq get "${uri}" -o FOLDER

Without sq, follow "Packed versions" in its manual, docs/format.md. That takes only zstd and jq.
`,
  mark: 'packed',
  shown: 'Packed. Its folder is empty until sq path or sq unpack brings the files back; sq get copies them out.',
  badKeep: 'The latest version always stays plain, so keep must be a whole number from 1 up.',
  badAge: (age: string) => `${quoted(age)} is not an age. Give a number and a unit, such as 12h, 30d, 8w, 6m or 1y.`,
  badPolicy: (repository: string, key: string) =>
    `[pack] in the .repo_root of ${repository} has the unknown setting ${quoted(key)}. Use keep and older_than.`,
  inUse: (uri: string) => `${uri} is the latest version, pinned or referenced, so it stays a plain folder.`,
  staysPlain: (uri: string, numbers: number[], reason: string) =>
    `Left ${versions(numbers)} of ${uri} plain: ${reason}.`,
  obstacles: {
    noManifest: "without a readable manifest, as with Squirrel's versions, the folder is the only list of the files",
    linkedInPlace: 'files that are linked in place are not in the repository',
    hasNote: "a file is named PACKED-BY-SQ.txt, like the note in a packed version's folder",
  },
  holdsSavedFile: (uri: string, path: string) =>
    `Left ${uri} plain: ${quoted(path)} was saved into its folder by hand. Publish it or move it away, then pack again.`,
  unfinished: (uri: string) =>
    `Another sq is writing to ${uri}, so some space is not free yet. The next sq pack or sq gc frees it.`,
  cannotUnpack: (uri: string) =>
    `${uri} is packed, and you may not write to its repository. Copy its files out with sq get.`,
  packDamaged: (path: string) => `The pack ${path} is damaged, or one that it is built on is missing. Run sq repair.`,
  remoteFailed: (location: string, cause: string) => `Got no copy from ${location}. ${cause}`,
};
