import { join } from 'node:path';
import { listFolder } from '../fileio/index.ts';
import { type Asset, assetAt, assetExists } from './asset.ts';
import { isAssetFolder, type Repository } from './repository.ts';

/** Every asset under a category, in order of path, read from the disk itself. For work that must not trust a cache. */
export function* walkAssets(repository: Repository, category = ''): Generator<Asset> {
  for (const asset of walkAssetFolders(repository, category)) if (assetExists(asset)) yield asset;
}

/** Also those that are not marked as assets: one whose first version is on its way, or whose marker was lost. */
export function* walkAssetFolders(repository: Repository, category: string): Generator<Asset> {
  const names = listFolder(join(repository.root, category))
    .filter((entry) => entry.isDirectory() && !entry.name.startsWith('.'))
    .map((entry) => entry.name);
  for (const name of names.sort()) {
    const asset = assetAt(repository, category ? `${category}/${name}` : name);
    if (isAssetFolder(asset.folder)) yield asset;
    else yield* walkAssetFolders(repository, asset.path);
  }
}
