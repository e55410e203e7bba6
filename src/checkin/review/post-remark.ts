import type { AssetVersion } from '../../repo/asset.ts';
import { changeAsset } from '../../repo/change.ts';
import type { Draft, Posted } from '../../repo/review/remark.ts';
import { addRemark } from '../../repo/review/review.ts';
import { summariseReview } from '../../repo/review/status.ts';
import type { Task } from '../../repo/task.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { openPinGate } from '../rules/open-pin-gate.ts';

/**
 * Comments on a version or sets its status, and runs the repository's hooks.
 *
 * @example
 * await postRemark(workspace, await locateVersion(workspace, 'crate@2'), { status: 'approved', text: 'Lovely' });
 */
export async function postRemark(
  workspace: Workspace,
  target: AssetVersion,
  draft: Draft,
  task: Task = {},
): Promise<Posted> {
  const { asset, version } = target;
  const gate = await openPinGate(workspace, asset, task);
  const remark = await changeAsset(asset, () => addRemark(target, draft), task);
  const status = summariseReview(target)?.status ?? null;
  await gate?.announceRemark(remark, version);
  return { uri: asset.uri, version, remark, status, warnings: [...(gate?.warnings ?? [])] };
}
