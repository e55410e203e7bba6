import type { Asset } from '../../repo/asset.ts';
import type { Task } from '../../repo/task.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { readDeclared } from './declared.ts';
import type { Gate } from './gate.ts';

/** The rules and hooks that hold for an asset. Where there are none, none of their code is loaded. */
export async function openGate(workspace: Workspace, asset: Asset, task: Task): Promise<Gate | undefined> {
  const declared = readDeclared(asset.repository, asset.path.split('/').slice(0, -1));
  if (declared.rules.length === 0 && !declared.hooks) return undefined;
  const { Gate } = await import('./gate.ts');
  return new Gate(workspace, asset, declared, task);
}
