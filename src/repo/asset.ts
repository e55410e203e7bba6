import type { Dirent } from 'node:fs';
import { join, posix } from 'node:path';
import { exists, listFolder } from '../fileio/index.ts';
import type { Repository } from './repository.ts';
import { formatUri } from './uri.ts';

/** Where an asset is, or will be. docs/format.md describes what its folder holds. */
export interface Asset {
  repository: Repository;
  /** Its folder within the repository, with forward slashes: `asset/prop/crate`. */
  path: string;
  name: string;
  uri: string;
  /** Absolute. */
  folder: string;
}

export interface AssetVersion {
  asset: Asset;
  version: number;
}

/** An asset's two stores of content: for the files of its versions, and for their previews. */
export type Store = '.data' | '.thumbnaildata';

export const STORES: readonly Store[] = ['.data', '.thumbnaildata'];

export function assetAt(repository: Repository, path: string): Asset {
  const uri = formatUri(repository.name, path);
  return { repository, path, name: posix.basename(path), uri, folder: join(repository.root, path) };
}

export const assetMarker = (asset: Asset): string => join(asset.folder, '.asset');

export const assetExists = (asset: Asset): boolean => exists(assetMarker(asset));

export const versionName = (version: number): string => `v${String(version).padStart(4, '0')}`;

/** The user's files. */
export const versionFolder = (asset: Asset, version: number): string => join(asset.folder, versionName(version));

/** What is recorded about a version: its manifest, notes and previews. */
export const recordFolder = (asset: Asset, version: number): string => join(asset.folder, `.${versionName(version)}`);

export const metadataFolder = (asset: Asset): string => join(asset.folder, '.metadata');

export const storeFolder = (asset: Asset, store: Store): string => join(asset.folder, store);

/** The trash is laid out like the asset, so every function on versions works on it too. */
export const trashOf = (asset: Asset): Asset => ({ ...asset, folder: join(asset.folder, '.trash') });

/** The number in a name such as `v0003`, or with `prefix` '.', `.v0003`. */
export function versionNamed(name: string, prefix: '' | '.' = ''): number | undefined {
  return name.startsWith(prefix) && /^v\d{4,9}$/.test(name.slice(prefix.length))
    ? Number(name.slice(prefix.length + 1))
    : undefined;
}

/** In rising order. A version exists exactly when its folder does. `entries` spares listing the asset's folder again. */
export function listVersions(asset: Asset, entries = listFolder(asset.folder)): number[] {
  return numbered(entries, '');
}

/** The versions that have a record folder. After a deletion by hand, that is more than `listVersions`. */
export function listRecords(asset: Asset): number[] {
  return numbered(listFolder(asset.folder), '.');
}

/** Every version that something is left of, in rising order. */
export function listVersionsAndRecords(asset: Asset): number[] {
  return [...new Set([...listVersions(asset), ...listRecords(asset)])].sort((a, b) => a - b);
}

function numbered(entries: readonly Dirent[], prefix: '' | '.'): number[] {
  return entries
    .map((entry) => (entry.isDirectory() ? versionNamed(entry.name, prefix) : undefined))
    .filter((version) => version !== undefined)
    .sort((a, b) => a - b);
}
