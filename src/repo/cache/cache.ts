import type { Asset } from '../asset.ts';
import type { Repository } from '../repository.ts';
import type { Task } from '../task.ts';
import type { Workspace } from '../user/workspace.ts';
import { hasEveryPath, isCurrent } from './catch-up.ts';
import { Connection } from './connection.ts';
import { Cache } from './queries.ts';
import { hasSqlite } from './sqlite.ts';
import { CacheWithoutSqlite } from './without-sqlite.ts';

export type { Cache };

const connections = new Map<string, Connection>();

/** The user's cache of a repository, caught up with the disk. There is nothing to close. */
export async function openCache(workspace: Workspace, repository: Repository, task: Task = {}): Promise<Cache> {
  const connection = connect(workspace, repository);
  if (!hasSqlite()) return new CacheWithoutSqlite(repository, connection);
  await connection.update(task);
  return new Cache(repository, connection);
}

/** Throws the cache away and reads every asset again. */
export async function rebuildCache(workspace: Workspace, repository: Repository, task: Task = {}): Promise<void> {
  if (hasSqlite()) await connect(workspace, repository).rebuild(task);
}

/**
 * As `Cache.named`, but quicker after a change: while no asset has come or gone, the cache is only read. A process that
 * comes back for more catches up after all, so that it does not read the same notices again and again.
 */
export async function assetsNamed(workspace: Workspace, repository: Repository, name: string): Promise<Asset[]> {
  const isFirstUse = !connections.has(keyOf(workspace, repository));
  const connection = connect(workspace, repository);
  if (!hasSqlite()) return new CacheWithoutSqlite(repository, connection).named(name);
  await connection.update({}, isFirstUse ? hasEveryPath : isCurrent);
  return new Cache(repository, connection).named(name);
}

/** Runs `query` at a moment when no other request of this process is halfway through updating one of these caches. */
export async function whenWhole<T>(caches: readonly Cache[], query: () => T): Promise<T> {
  for (;;) {
    const unfinished = caches.flatMap(({ connection }) => connection.unfinished ?? []);
    if (unfinished.length === 0) return query();
    await Promise.all(unfinished);
  }
}

const keyOf = ({ cacheFolder }: Workspace, { root }: Repository): string => `${cacheFolder}\0${root}`;

function connect(workspace: Workspace, repository: Repository): Connection {
  const key = keyOf(workspace, repository);
  const connection = connections.get(key) ?? new Connection(workspace.cacheFolder, repository);
  connections.set(key, connection);
  return connection;
}
