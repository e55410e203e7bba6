import { statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { exists, ignoring, readLink, walk } from '../../fileio/index.ts';
import { LEADS_NOWHERE } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, recordFolder, type Store, storeFolder, versionFolder } from '../asset.ts';
import { isPacked } from '../pack/packed-state.ts';
import { MANIFEST_NAME, type Manifest, type ManifestFile, readManifest } from './manifest.ts';

/** A file of a version. One that Squirrel stored has no hashes. */
export interface VersionFile extends Omit<ManifestFile, 'sha256' | 'xxh64'> {
  sha256?: string;
  xxh64?: string;
  /** Where its bytes are, unless it is `packed`. */
  location: string;
  /** Of a packed version: there may be no file at `location`. Read it with pack/content.ts, or borrow it. */
  packed?: boolean;
}

/** From the manifest where there is one, and otherwise from the version's folder. */
export function versionFiles(asset: Asset, version: number, manifest = readManifest(asset, version)): VersionFile[] {
  const packed = isPacked(asset, version);
  if (manifest) return locateFiles(asset, manifest).map((file) => (packed ? { ...file, packed } : file));
  if (!packed) return linkedFiles(asset, versionFolder(asset, version), '.data');
  throw new SqError('damaged', text.storage.recordDamaged(join(recordFolder(asset, version), MANIFEST_NAME)));
}

export function locateFiles(asset: Asset, { files }: Pick<Manifest, 'files'>): (ManifestFile & VersionFile)[] {
  const data = storeFolder(asset, '.data');
  return files.map((file) => ({ ...file, location: file.object ? join(data, file.object) : (file.original ?? '') }));
}

/** The files of a tree of links into one of the asset's stores. A file whose content is missing has size 0. */
export function linkedFiles(asset: Asset, folder: string, store: Store): VersionFile[] {
  const files: VersionFile[] = [];
  for (const entry of exists(folder) ? walk(folder) : []) {
    if (entry.type !== 'file' && entry.type !== 'link') continue;
    const place = placeOf(asset, entry.location, store);
    const stats = ignoring(LEADS_NOWHERE, () => statSync(place.location));
    if (stats && !stats.isFile()) continue;
    files.push({ path: entry.path, size: stats?.size ?? 0, executable: ((stats?.mode ?? 0) & 0o100) !== 0, ...place });
  }
  return files;
}

/** Goes by the link's text, so that it holds in the trash too, where the link dangles. */
function placeOf(asset: Asset, path: string, store: Store): Pick<VersionFile, 'location' | 'object' | 'original'> {
  const target = readLink(path);
  if (target === undefined) return { location: path };
  const pointsAt = resolve(dirname(path), target);
  const inStore = target.startsWith('.')
    ? basename(dirname(target)) === store
    : dirname(pointsAt) === storeFolder(asset, store);
  if (!inStore) return { location: pointsAt, original: pointsAt };
  return { location: join(storeFolder(asset, store), basename(target)), object: basename(target) };
}
