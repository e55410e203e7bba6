import type { Task } from '../../repo/task.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { Difference } from '../diff.ts';
import { status } from '../status.ts';

/** The newer side is no version yet. */
export interface LocalDifference extends Omit<Difference, 'to'> {
  to: { uri: string; version: null };
}

/** Compares the working copy that the workspace's directory is in with its base. Only files and references can differ. */
export async function diffWorkingCopy(workspace: Workspace, task: Task = {}): Promise<LocalDifference> {
  const { uri, version, added, modified, removed, unchanged, references, changed } = await status(workspace, task);
  return {
    from: { uri, version: version ?? 0 },
    to: { uri, version: null },
    added,
    modified,
    removed,
    unchanged,
    fields: [],
    facts: [],
    references,
    metadata: [],
    keywords: { added: [], removed: [] },
    identical: !changed,
  };
}
