import { type Asset, assetExists } from '../asset.ts';
import { type Cache, openCache } from '../cache/cache.ts';
import { placeAsset } from '../new-asset.ts';
import type { Repository } from '../repository.ts';
import type { Task } from '../task.ts';
import type { Workspace } from '../user/workspace.ts';
import { checkPlace, existingAsset } from './confine.ts';

/** A repository on this machine that answers the operations of a transfer. */
export interface Site {
  workspace: Workspace;
  repository: Repository;
  task: Task;
}

export const cacheOf = ({ workspace, repository, task }: Site): Promise<Cache> =>
  openCache(workspace, repository, task);

/** The asset at this path, after checking that one is there or could be made there. */
export function receivingAsset({ repository }: Site, path: string): Asset {
  const asset = placeAsset(repository, path.split('/'));
  checkPlace(repository, asset.path);
  return assetExists(asset) ? existingAsset(repository, asset.path) : asset;
}
