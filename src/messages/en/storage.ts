import { formatTime, quoted } from '../wording.ts';
import { didYouMean } from './did-you-mean.ts';
import { named } from './named.ts';

const WINDOWS_RULES =
  'Avoid < > : " \\ | ? * in names, a dot or space at the end, and device names such as AUX, CON and NUL.';

const names = (paths: string[]): string => `the ${paths.length === 1 ? 'name' : 'names'} ${named(paths)}`;

export const storage = {
  configMissing: (path: string) => `There is no config file at ${quoted(path)}. Check -c and SQUIRREL_CONFIG.`,
  badSetting: (place: string, key: string, value: string) => `${place}: ${quoted(value)} is not a valid ${key}.`,
  nameHolds: (name: string, character: string) =>
    `The name ${quoted(name)} cannot be used, because it holds ${quoted(character)}. Choose another.`,
  nameEdges: (name: string) =>
    `The name ${quoted(name)} cannot be used: a name may not be empty, start with a dot, or start or end with a space.`,
  nameTooLong: (name: string, limit: number) => `The name ${quoted(name)} is longer than ${limit} bytes.`,
  badUri: (uri: string) => `${quoted(uri)} is not an asset URI. Write repo:/category#name, with @version if needed.`,
  badKeyword: (keyword: string) => `The keyword ${quoted(keyword)} is empty or holds a control character.`,
  badMetadata: (pair: string) => `${quoted(pair)} is not metadata. Write key=value, on one line.`,
  newerFormat: (path: string, found: number, known: number) =>
    `${quoted(path)} has format ${found}, and this sq reads up to format ${known}. Install a newer sq.`,
  recordDamaged: (path: string) => `${quoted(path)} is damaged. Run sq repair, or restore it from a backup.`,

  noRepository: 'There is no repository yet. sq publish makes one, or use sq make-repo or sq add-repo.',
  notARepository: (path: string) => `${quoted(path)} is not a repository. sq make-repo makes it one.`,
  nestedRepository: (inner: string, outer: string) =>
    `${quoted(inner)} lies inside ${quoted(outer)}, and one repository cannot hold another. Choose another folder.`,
  badRepositoryPath: (path: string) => `${quoted(path)} holds a control character or ends in a space. Rename it.`,
  repositoryUnknown: (name: string, suggestion?: string) =>
    `No repository is named ${quoted(name)}.${didYouMean(suggestion)} sq list-repos shows them.`,
  repositoryGone: (name: string, root: string) =>
    `The repository ${name} is not at ${quoted(root)}. Mount its disk, or unregister it with sq remove-repo.`,
  repositoryNameTaken: (name: string, root: string) =>
    `The name ${name} belongs to the repository at ${quoted(root)}. Choose another with --name.`,

  assetUnknown: (uri: string, suggestion?: string) =>
    `There is no asset ${quoted(uri)}.${didYouMean(suggestion) || ' sq list-assets shows what there is.'}`,
  assetAmbiguous: (name: string, uris: string[]) =>
    `Several assets are named ${quoted(name)}. Give one of these URIs:\n${uris.map((uri) => `  ${uri}`).join('\n')}`,
  noAssetHere: 'No asset was published from this folder, and it is not in one. Give a URI.',
  notAFreePlace: (uri: string, folder: string) =>
    `${uri} cannot be an asset: ${quoted(folder)} is in the way. Choose another name or category.`,
  tooDeep: (limit: number) => `Categories may be nested ${limit} deep at most.`,
  versionUnknown: (uri: string, version: number, latest?: number) =>
    `${uri} has no version ${version}.${latest ? ` The latest is ${latest}; sq show lists them.` : ''}`,
  twoVersions: (inUri: string, given: string) => `The URI says @${inUri} and -v says ${given}. Give only one.`,
  noVersions: (uri: string) => `${uri} has no version folders. Run sq repair.`,
  claimed: (uri: string, claim: { user: string; time: string; note?: string }) =>
    `${uri} is locked by ${claim.user} since ${formatTime(claim.time)}${claim.note ? ` (${claim.note})` : ''}. ` +
    'Ask them to run sq unlock, or run sq unlock --force.',

  pinReserved: (pin: string) => `${pin} cannot be a pin: it looks like a version or one of the asset's own entries.`,
  pinCollides: (pin: string, folder: string) => `${pin} cannot be a pin: ${quoted(folder)} holds something so named.`,
  pinLocked: (pin: string, uri: string, version: number) =>
    `The pin ${pin} of ${uri} is locked at version ${version}. Unlock it with sq unlock-pin.`,
  pinUnknown: (pin: string, uri: string, pins: string[], suggestion?: string) =>
    `${uri} has no pin ${quoted(pin)}.${didYouMean(suggestion) || ` It has ${pins.join(', ')}.`}`,
  latestIsAutomatic: 'LATEST is locked: it always follows the newest version. Use a pin of another name.',

  sourceMissing: (path: string) => `There is nothing at ${quoted(path)} to publish.`,
  sourceEmpty: (paths: string[]) => `There are no files to publish in ${paths.map(quoted).join(', ')}.`,
  sourceNotAFile: (path: string) => `${quoted(path)} is neither a file nor a folder, so it cannot be published.`,
  sourceHoldsRepository: (path: string, held: string) =>
    `${quoted(path)} contains the repository folder ${quoted(held)}. Publish a folder that does not.`,
  sourcesCollide: (path: string, first: string, second: string) =>
    `${quoted(first)} and ${quoted(second)} would both be stored as ${quoted(path)}. Publish the folder that holds them.`,
  sourceChanged: (path: string) => `${quoted(path)} kept changing while it was read. Publish again once it is saved.`,
  nameNotUnicode: (path: string) => `The name of ${quoted(path)} is not valid UTF-8. Rename it and publish again.`,
  tooManyFiles: (limit: number) =>
    `A version holds at most ${limit} files and folders. Publish this as several assets.`,
  skippedSpecial: (path: string) => `Skipped ${quoted(path)}: it is a socket, a pipe or a device.`,
  skippedBrokenLink: (path: string) => `Skipped ${quoted(path)}: the link leads nowhere.`,
  skippedLoop: (path: string) => `Skipped ${quoted(path)}: the link leads back to a folder above it.`,
  differOnlyByCase: (first: string, second: string) =>
    `${quoted(first)} and ${quoted(second)} differ only by letter case or the form of an accent. Windows and macOS see one file.`,
  namesCollide: (first: string, second: string) =>
    `This disk takes ${quoted(first)} and ${quoted(second)} for one name, so it cannot hold both. Use a disk that tells them apart, or rename one and publish with -C.`,
  assetsCollide: (uri: string, path: string) =>
    `The disk of ${uri} takes ${quoted(path)} for the same name, and they are two assets. Rename one with sq move.`,
  forbiddenOnWindows: (paths: string[]) => `Windows cannot use ${names(paths)}. ${WINDOWS_RULES}`,
  namesRefused: (paths: string[]) => `This disk does not allow ${names(paths)}. ${WINDOWS_RULES}`,
  notInFolder: (paths: string[]) =>
    `This disk does not allow ${names(paths)}. The content is stored, but the version's folder goes without it; sq get delivers it to a disk that does.`,
  notDelivered: (paths: string[], folder: string) =>
    `This disk does not allow ${names(paths)}. Every other file is in ${quoted(folder)}. ${WINDOWS_RULES}`,
  manyFiles: (count: number, limit: number) => `This publish has ${count} files; file_count_warning is ${limit}.`,
  nameTaken: (uri: string, sources: string[]) =>
    `${uri} exists and was published from ${sources.length > 0 ? sources.map(quoted).join(', ') : 'elsewhere'}. ` +
    `To add a version to it, pass -u ${quoted(uri)}; to make another asset, pass -u with a new name.`,
  publishToVersion: (uri: string) => `A publish always makes the next version. Leave the @ part out of ${quoted(uri)}.`,
  carriedMissing: (path: string, version: number) =>
    `${quoted(path)} cannot be carried forward from version ${version}: its content is missing. Run sq repair, publish that file too, or pass -C.`,
  copyDiffers: (path: string) => `The copy of ${quoted(path)} did not read back the same. Check the repository's disk.`,
  healed: (path: string) => `The stored content of ${quoted(path)} was damaged or missing, and is now whole again.`,
  linkInPlaceRefused: 'This disk has no symbolic links, which --link-in-place needs. Publish without it.',
  previewFileUnknown: (path: string) => `The preview file ${quoted(path)} is not among the version's files.`,
  previewNotStored: (cause: string) => `The version is stored, but not its previews; sq preview makes them. ${cause}`,
  afterCommit: (version: number, cause: string) =>
    `Version ${version} is stored, but its keywords, metadata or pins may not be. ${cause}`,
  ownThumbnails: (uri: string) =>
    `${uri} has thumbnails that a user added, and rendering never replaces those. Remove them with sq delete-thumbnails.`,
  badPreviewSetting: (place: string, key: string, value: string, allowed: string) =>
    `${quoted(value)} is not a valid preview ${key}${place ? ` (in ${place})` : ''}. Use ${allowed}.`,

  outputTaken: (path: string) =>
    `${quoted(path)} exists and differs. Choose another folder, or pass --force to replace it.`,
  outputBlocked: (path: string) =>
    `${quoted(path)} is in the way: a file and a folder never replace one another. Move it, or choose another folder.`,
  outputInAsset: (path: string) => `${quoted(path)} is inside a published asset. Choose a place outside it.`,
  outputInRepository: (path: string) => `${quoted(path)} is inside a repository. Choose a folder outside it.`,
  contentDamaged: (path: string, uri: string) => `${quoted(path)} of ${uri} is damaged or missing. Run sq repair.`,
  versionPinned: (uri: string, version: number, pins: string[]) =>
    `Version ${version} of ${uri} is pinned as ${pins.join(', ')}. Move or delete the pin first.`,
  versionUsed: (uri: string, version: number, users: string[]) =>
    `Version ${version} of ${uri} is referenced by ${users.join(', ')}, so it cannot be deleted.`,
  onlyVersion: (uri: string) => `This is the only version of ${uri}. To remove the asset for good, delete its folder.`,
  notInTrash: (uri: string, trashed: number[]) =>
    trashed.length > 0
      ? `The trash of ${uri} holds only ${trashed.length === 1 ? 'version' : 'versions'} ${trashed.join(', ')}.`
      : `The trash of ${uri} is empty.`,
  leftAlone: (uri: string, cause: string) => `Left ${uri} as it is. ${cause}`,
  usersOutOfReach: (cause: string) => `What is in its trash may be referenced from elsewhere. ${cause}`,
  storeIsLink: (path: string) => `${quoted(path)} is a link, so other assets may use what it holds.`,
  linksLost: (version: number) =>
    `Version ${version} has no manifest and has lost its links, so what it uses is unknown.`,
  madeFirstRepository: (name: string, root: string) => `Made the repository ${name} at ${root}`,
  notRemembered: (cause: string) =>
    `Commands in this folder will need a URI: your settings cannot be written. ${cause}`,
  publishRunning: 'A publish to it is running.',

  waitingFor: (uri: string, holder?: { user: string; host: string }) =>
    `Waiting for ${holder ? `${holder.user} on ${holder.host}` : 'another process'}, who is changing ${uri}.`,
  lockTimeout: (path: string, holder?: { user: string; host: string; pid: number }) =>
    `${holder ? `${holder.user} on ${holder.host} (process ${holder.pid})` : 'Another process'} still holds ${quoted(path)}. Try again when it has finished.`,
  lockLost: 'This process stalled for so long that another host took it for dead. Run the command again.',
  interrupted: 'Interrupted. Nothing was left half done.',
  diskFull: (path?: string) =>
    `The disk is full${path ? ` at ${quoted(path)}` : ''}. Free some space (sq gc may help) and try again.`,
  readOnly: (path: string) =>
    `${quoted(path)} is on a read-only disk. Mount it for writing, or use another repository.`,
  denied: (path: string) =>
    `Permission denied at ${quoted(path)}. Check its owner and mode; in a shared repository, everyone needs the same group and umask 002.`,
  busy: (path: string) => `${quoted(path)} is in use by another program. Close it there, and try again.`,
  busyOrDenied: (path: string) =>
    `${quoted(path)} is in use by another program, or you may not change it. Close it there, or check its permissions.`,
  notSeparated: (cause: string) =>
    `The asset still shares files with its old repository; sq repair separates them. ${cause}`,
  fileTooLarge: 'A file is larger than this disk or your limits allow.',
  systemError: (detail: string) => `The system reported: ${detail}`,
};
