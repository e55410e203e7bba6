import type { Asset } from '../../repo/asset.ts';
import type { Task } from '../../repo/task.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { declaredFor } from './declared.ts';
import type { PinGate } from './pin-gate.ts';

/** As `openGate`. It has a file of its own so that the bundle of `sq pin` holds no code that reads models and images. */
export async function openPinGate(workspace: Workspace, asset: Asset, task: Task): Promise<PinGate | undefined> {
  const declared = declaredFor(asset);
  return declared && new (await import('./pin-gate.ts')).PinGate(workspace, asset, declared, task);
}
