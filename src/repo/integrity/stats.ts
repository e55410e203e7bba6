import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { listFolder } from '../../fileio/index.ts';
import { type Asset, listVersions, type Store, storeFolder, trashOf } from '../asset.ts';
import { versionFiles } from '../records/version-files.ts';
import { totalSize } from '../task.ts';

export interface Stats {
  assets: number;
  versions: number;
  /** Counted in every version that has them. */
  files: number;
  /** What all versions would take as plain copies. */
  logicalBytes: number;
  /** What their content takes, with shared files counted once. It includes what `sq gc` would free. */
  storedBytes: number;
  previewBytes: number;
  trashedVersions: number;
}

export function measure(assets: Iterable<Asset>): Stats {
  const stats: Stats = {
    assets: 0,
    versions: 0,
    files: 0,
    logicalBytes: 0,
    storedBytes: 0,
    previewBytes: 0,
    trashedVersions: 0,
  };
  const shared = new Set<string>();
  for (const asset of assets) {
    stats.assets++;
    for (const version of listVersions(asset)) {
      const files = versionFiles(asset, version);
      stats.versions++;
      stats.files += files.length;
      stats.logicalBytes += totalSize(files);
    }
    stats.storedBytes += storeSize(asset, '.data', shared);
    stats.previewBytes += storeSize(asset, '.thumbnaildata', shared);
    stats.trashedVersions += listVersions(trashOf(asset)).length;
  }
  return stats;
}

/** `shared` collects the hard-linked files that have been counted. */
function storeSize(asset: Asset, store: Store, shared: Set<string>): number {
  let bytes = 0;
  for (const { name } of listFolder(storeFolder(asset, store))) {
    const stats = lstatSync(join(storeFolder(asset, store), name), { bigint: true, throwIfNoEntry: false });
    if (!stats?.isFile() || shared.has(`${stats.dev} ${stats.ino}`)) continue;
    if (stats.nlink > 1n) shared.add(`${stats.dev} ${stats.ino}`);
    bytes += Number(stats.size);
  }
  return bytes;
}
