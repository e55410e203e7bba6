import type { Asset } from '../repo/asset.ts';
import type { Task } from '../repo/task.ts';
import { restoreVersion } from '../repo/trash.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import { dependencyGraph } from './references/dependencies.ts';

/** Brings a version back from the trash, and warns of whatever it uses that is gone. */
export async function restore(
  workspace: Workspace,
  asset: Asset,
  wanted: number | undefined,
  task: Task,
): Promise<{ uri: string; version: number; warnings: string[] }> {
  const version = await restoreVersion(asset, wanted, task);
  // The trash protects nothing, so what the version uses may have been deleted since.
  const { warnings } = await dependencyGraph(workspace, { asset, version });
  return { uri: asset.uri, version, warnings };
}
