import { join } from 'node:path';
import type { AssetVersion } from '../asset.ts';
import { storeFolder } from '../asset.ts';
import type { Reference } from '../records/manifest.ts';
import type { Repository } from '../repository.ts';
import type { Task } from '../task.ts';
import { listRepositories } from '../user/repository-list.ts';
import type { Workspace } from '../user/workspace.ts';
import { type Cache, openCache } from './cache.ts';

/** The caches of several repositories, caught up with the disk; by default, of all that can be reached. */
export async function openCaches(
  workspace: Workspace,
  task?: Task,
  repositories: readonly Repository[] = listRepositories(workspace),
): Promise<Cache[]> {
  const caches: Cache[] = [];
  for (const repository of repositories) caches.push(await openCache(workspace, repository, task));
  return caches;
}

/** Where assets say they keep this content. The files may be damaged or gone. */
export function locationsOf(caches: readonly Cache[], sha256: string): string[] {
  const holders = caches.flatMap((cache) => cache.holdersOf(sha256));
  return holders.map(({ asset, object }) => join(storeFolder(asset, '.data'), object));
}

/** The versions, in any of these repositories, that reference an asset. */
export function usersOf(caches: readonly Cache[], assetId: string): (AssetVersion & { reference: Reference })[] {
  return caches.flatMap((cache) => cache.usersOf(assetId));
}
