import type { Cache } from '../../repo/cache/cache.ts';
import { foldersAbove } from '../../repo/store/merge-files.ts';
import { isDefaultRepository } from '../../repo/user/repository-list.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { Limits } from '../limits.ts';
import type { Repository } from '../schemas.ts';
import { cachesWithin } from './excerpts.ts';

export async function repositories(workspace: Workspace, limits?: Limits): Promise<Repository[]> {
  return (await cachesWithin(workspace, limits)).map((cache) => {
    const { name } = cache.repository;
    const [root, ...categories] = countAssets(cache);
    return { name, isDefault: isDefaultRepository(workspace, cache.repository), assets: root?.assets ?? 0, categories };
  });
}

/** The root first, then every category in order of path. */
function countAssets(cache: Cache): Repository['categories'] {
  return cache.read((database) => {
    const paths = database.column<string>("SELECT path FROM folders WHERE role = 'category' ORDER BY path");
    const counts = new Map(paths.map((path) => [path, 0]));
    const sql = 'SELECT parent, count(*) AS count FROM assets GROUP BY parent';
    for (const { parent, count } of database.rows<{ parent: string; count: number }>(sql)) {
      for (const path of new Set(['', parent, ...foldersAbove(parent)]))
        counts.set(path, (counts.get(path) ?? 0) + count);
    }
    return Array.from(counts, ([path, assets]) => ({ path, assets }));
  });
}
