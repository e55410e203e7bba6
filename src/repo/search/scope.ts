import { text } from '../../messages/text.ts';
import { openCaches } from '../cache/all-caches.ts';
import type { Cache } from '../cache/cache.ts';
import { isRepository, type Repository } from '../repository.ts';
import type { Task } from '../task.ts';
import { findRepository, readRepositoryList } from '../user/repository-list.ts';
import type { Workspace } from '../user/workspace.ts';

export interface ScopeOptions extends Task {
  /** By name. Default: all that can be reached. */
  repositories?: readonly string[];
}

/** The caches to search, caught up with the disk. A repository that is left out is named in a notice. */
export function openScope(workspace: Workspace, options: ScopeOptions): Promise<Cache[]> {
  const named = (options.repositories ?? []).map((name) => findRepository(workspace, name));
  const chosen = named.length > 0 ? named : reachableRepositories(workspace, options);
  return openCaches(workspace, options, [...new Map(chosen.map((found) => [found.root, found])).values()]);
}

function reachableRepositories(workspace: Workspace, task: Task): Repository[] {
  const { repositories } = readRepositoryList(workspace);
  const reachable = repositories.filter(({ root }) => isRepository(root));
  for (const { name, root } of repositories.filter((repository) => !reachable.includes(repository))) {
    task.onNotice?.(text.search.repositorySkipped(name, root));
  }
  if (repositories.length === 0) task.onNotice?.(text.storage.noRepository);
  return reachable;
}
