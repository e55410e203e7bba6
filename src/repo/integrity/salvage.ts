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
import { foldersAbove } from '../store/merge-files.ts';
import { foundPlace, keepCopy, outermostForeign, setAside, unstoredPictures } from './found.ts';
import { filesUnder, isLitter } from './listing.ts';
import { unstoredFiles } from './unstored.ts';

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
  const foreignFolders = new Set<string>();
  const placeFor = (location: string): string => join(place, relative(trash.folder, location));
  const keep = (location: string, shownAt = location): unknown => files.set(location, placeFor(shownAt));
  let inForeignFolders = 0;
  const keepUnder = (root: string, path: string, isOurs: (folder: string) => boolean): unknown => {
    const outermost = outermostForeign(path, isOurs);
    if (outermost === path) return keep(join(root, path));
    inForeignFolders++;
    return foreignFolders.add(join(root, outermost));
  };

  const unchecked = new Set(objects);
  for (const version of listVersions(trash)) {
    const folder = versionFolder(trash, version);
    const manifest = unlessDamaged(() => readManifest(trash, version));
    const ours = new Set(manifest?.files.flatMap(({ path }) => foldersAbove(path)));
    for (const { type, path } of await unstoredFiles(asset, folder, manifest ?? { files: [] })) {
      if (type === 'file') keepUnder(folder, path, (above) => !manifest || ours.has(above));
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
  for (const path of looseFiles(trash)) keepUnder(trash.folder, path, () => false);

  for (const [location, kept] of files) keepCopy(location, kept);
  for (const folder of foreignFolders) setAside(asset, folder, placeFor(folder));
  return { count: files.size + inForeignFolders, place };
}

/** Content that has not been written to since it was published is not read. */
export async function wasSavedThroughLink(
  file: ManifestFile & { location: string },
  { time }: Manifest,
): Promise<boolean> {
  const { size, mtimeMs } = lstatSync(file.location);
  if (size !== file.size) return size > 0;
  if (mtimeMs <= Date.parse(time)) return false;
  const read = await ignoringAsync(['EIO'], () => checksumFile(file.location));
  return read !== undefined && read.xxh64 !== file.xxh64;
}

/** The paths of what was put into the trash by hand, beside the versions. */
function looseFiles({ folder }: Asset): string[] {
  return listFolder(folder).flatMap((entry) => {
    if (entry.isFile()) return isLitter(entry.name) ? [] : [entry.name];
    if ((versionNamed(entry.name) ?? versionNamed(entry.name, '.')) !== undefined) return [];
    const files = filesUnder(join(folder, entry.name)).filter(({ type }) => type === 'file');
    return files.map(({ path }) => `${entry.name}/${path}`);
  });
}
