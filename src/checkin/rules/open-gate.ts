import type { Asset } from '../../repo/asset.ts';
import type { Task } from '../../repo/task.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { declaredFor } from './declared.ts';
import type { VersionGate } from './version-gate.ts';

/** The rules and hooks for an asset's next version. Where there are none, none of their code is loaded. */
export async function openGate(workspace: Workspace, asset: Asset, task: Task): Promise<VersionGate | undefined> {
  const declared = declaredFor(asset);
  return declared && new (await import('./version-gate.ts')).VersionGate(workspace, asset, declared, task);
}
