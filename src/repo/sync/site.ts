import { type Asset, assetExists } from '../asset.ts';
import { type Cache, openCache } from '../cache/cache.ts';
import { requireSqlite } from '../cache/sqlite.ts';
import { placeAsset } from '../new-asset.ts';
import { isWithinPlaces, type Place } from '../places.ts';
import type { Repository } from '../repository.ts';
import type { Task } from '../task.ts';
import type { Workspace } from '../user/workspace.ts';
import { checkPlace, existingAsset } from './confine.ts';

/** A repository on this machine that answers the operations of a transfer. */
export interface Site {
  workspace: Workspace;
  repository: Repository;
  task: Task;
  /** For a caller with limits. No answer tells of an asset outside these places. */
  within?: readonly Place[];
  /** For a caller who may not move, unlock or delete a locked pin. */
  keepsLockedPins?: boolean;
}

export const isReached = ({ within }: Site, asset: Asset): boolean => isWithinPlaces(within, asset);

/** A transfer may renumber versions, and must then know who uses them. So without SQLite it does not begin. */
export async function cacheOf({ workspace, repository, task }: Site): Promise<Cache> {
  requireSqlite();
  return openCache(workspace, repository, task);
}

/** The asset at this path, after checking that one is there or could be made there. */
export function receivingAsset({ repository }: Site, path: string): Asset {
  const asset = placeAsset(repository, path.split('/'));
  checkPlace(repository, asset.path);
  return assetExists(asset) ? existingAsset(repository, asset.path) : asset;
}
