import { setImmediate as nextTurn } from 'node:timers/promises';
import { openCaches } from '../../repo/cache/all-caches.ts';
import type { Cache } from '../../repo/cache/cache.ts';
import { recover } from '../../repo/change.ts';
import { listRepositories } from '../../repo/user/repository-list.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { ending } from './ending.ts';

let next: Promise<Cache[]> | undefined;

/**
 * Every repository's cache, caught up after this call began, as a command would have it. Requests that are waiting
 * together share one look at the disk.
 */
export function freshCaches(workspace: Workspace): Promise<Cache[]> {
  next ??= nextTurn().then(async () => {
    next = undefined;
    const repositories = listRepositories(workspace);
    for (const repository of repositories) await recover(repository);
    return openCaches(workspace, { signal: ending.signal }, repositories);
  });
  return next;
}

/** Differs whenever the cache has been written to, by this process or another. */
export function revisionOf(cache: Cache): string {
  const sql = `SELECT concat_ws(' ', total_changes(), data_version, (SELECT value FROM state WHERE key = 'journal'))
    FROM pragma_data_version`;
  return cache.read((database) => database.value<string>(sql)) ?? '';
}
