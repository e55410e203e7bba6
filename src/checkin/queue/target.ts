// How a job names its version, and how a worker finds that again.
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type AssetVersion, listVersions } from '../../repo/asset.ts';
import { recordedId, standInId } from '../../repo/asset-ids.ts';
import { ReferencedAssets } from '../../repo/referenced-assets.ts';
import { versionId } from '../../repo/sync/version-ids.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { Target } from './work.ts';

export async function targetOf({ asset, version }: AssetVersion): Promise<Target> {
  const assetId = recordedId(asset) ?? standInId(asset);
  return { uri: asset.uri, version, assetId, versionId: await versionId(asset, version) };
}

/** The version as this host sees it, in any repository that is registered here. */
export async function findTarget(workspace: Workspace, target: Target): Promise<AssetVersion> {
  const asset = await new ReferencedAssets(workspace).asset({ ...target });
  if (!asset) throw new SqError('not-found', text.farm.assetUnseen(target.uri));
  // A renumbering only ever raises a number.
  for (const version of listVersions(asset).filter((version) => version >= target.version)) {
    if ((await versionId(asset, version)) === target.versionId) return { asset, version };
  }
  throw new SqError('not-found', text.farm.versionGone(target.uri, target.version));
}
