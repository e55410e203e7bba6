// Deleting a version gives up what was published. It does not give up what somebody saved there afterwards.
import { lstatSync } from 'node:fs';
import { join, relative } from 'node:path';
import { ignoringAsync, listFolder } from '../../fileio/index.ts';
import { type Asset, listVersions, trashOf, versionFolder, versionNamed } from '../asset.ts';
import { unlessDamaged } from '../records/json-file.ts';
import { type Manifest, type ManifestFile, readManifest } from '../records/manifest.ts';
import { thumbnailFolder } from '../records/preview-record.ts';
import { locateFiles } from '../records/version-files.ts';
import { checksumFile } from '../store/digest.ts';
import { foundPlace, keepCopy, unstoredPictures } from './found.ts';
import { filesUnder, isLitter, unstoredFiles } from './unstored.ts';

/**
 * Keeps in `found/` whatever emptying the trash and freeing `objects` would destroy, and was never published. Returns
 * how many files that is, and where they are. Needs the asset's lock.
 */
export async function salvageTrash(
  asset: Asset,
  objects: readonly string[],
): Promise<{ count: number; place: string }> {
  const trash = trashOf(asset);
  const place = foundPlace(asset, 'trash');
  const files = new Map<string, string>();
  const keep = (location: string, shownAt = location): unknown =>
    files.set(location, join(place, relative(trash.folder, shownAt)));

  const unchecked = new Set(objects);
  for (const version of listVersions(trash)) {
    const folder = versionFolder(trash, version);
    const manifest = unlessDamaged(() => readManifest(trash, version));
    for (const { type, location } of await unstoredFiles(asset, folder, manifest ?? { files: [] })) {
      if (type === 'file') keep(location);
    }
    for (const { path, location } of unstoredPictures(asset, thumbnailFolder(trash, version))) {
      if (!isLitter(path)) keep(location);
    }
    for (const file of manifest ? locateFiles(asset, manifest) : []) {
      const isEdited = manifest && unchecked.delete(file.location) && (await wasSavedThroughLink(file, manifest));
      // The version's own file at this path may be kept too.
      if (isEdited) keep(file.location, join(`${folder}-content`, file.path));
    }
  }
  for (const location of looseFiles(trash)) keep(location);

  for (const [location, kept] of files) keepCopy(location, kept);
  return { count: files.size, place };
}

/** Content that has not been written to since it was published is not read. */
async function wasSavedThroughLink(file: ManifestFile & { location: string }, { time }: Manifest): Promise<boolean> {
  const { size, mtimeMs } = lstatSync(file.location);
  if (size !== file.size) return size > 0;
  if (mtimeMs <= Date.parse(time)) return false;
  const read = await ignoringAsync(['EIO'], () => checksumFile(file.location));
  return read !== undefined && read.xxh64 !== file.xxh64;
}

/** What was put into the trash by hand, beside the versions. */
function looseFiles({ folder }: Asset): string[] {
  return listFolder(folder).flatMap((entry) => {
    const location = join(folder, entry.name);
    if (entry.isFile()) return isLitter(entry.name) ? [] : [location];
    if ((versionNamed(entry.name) ?? versionNamed(entry.name, '.')) !== undefined) return [];
    return filesUnder(location).flatMap((file) => (file.type === 'file' ? file.location : []));
  });
}
