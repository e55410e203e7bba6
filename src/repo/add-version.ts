import { ignoringAsync, inParallel, makeFolder } from '../fileio/index.ts';
import { type Asset, assetExists, listVersions, metadataFolder } from './asset.ts';
import { journalled, lockAsset, removeIfUnborn } from './change.ts';
import { commitVersion } from './commit-version.ts';
import { DigestMemo } from './digest-memo.ts';
import { HeldContent } from './held-content.ts';
import { Intake } from './intake.ts';
import type { ManifestFile } from './manifest.ts';
import { makeAssetFolder } from './new-asset.ts';
import { type AddedVersion, checkAllowed, latestOf, type NewVersion } from './new-version.ts';
import { Staging } from './staging.ts';
import { byteCounter, type Task, totalSize } from './task.ts';
import { tidyAsset } from './tidy.ts';
import type { Workspace } from './workspace.ts';

/** Enough to keep the disk busy while one file is being hashed. */
const FILES_IN_FLIGHT = 4;

/**
 * Stores the next version of an asset, making the asset if need be. When this returns the version is durable; if it
 * throws or is killed, the version is whole or absent. The lock is held only briefly, not while content is copied.
 */
export async function addVersion(
  workspace: Workspace,
  asset: Asset,
  request: NewVersion,
  task: Task = {},
): Promise<AddedVersion> {
  checkAllowed(asset, request);
  return journalled(asset, async () => {
    try {
      return await stageAndCommit(workspace, asset, request, task);
    } catch (error) {
      await removeIfUnborn(asset).catch(() => undefined);
      throw error;
    }
  });
}

async function stageAndCommit(
  workspace: Workspace,
  asset: Asset,
  request: NewVersion,
  task: Task,
): Promise<AddedVersion> {
  using staging = await beginStaging(asset, request, task);
  const memo = new DigestMemo(workspace, asset, { fresh: request.readBack });
  const recorded = latestOf(asset, listVersions(asset), request.clean).files;
  const intake = new Intake(new HeldContent(asset, recorded, memo, task.signal), {
    staging: staging.folder,
    donors: request.donors,
    likelySizes: new Set(recorded.map((file) => file.size)),
    readBack: request.readBack,
    onBytes: byteCounter(task, 'storing', totalSize(request.files)),
  });
  const files: ManifestFile[] = [];
  await inParallel(request.files, FILES_IN_FLIGHT, async (file) => files.push(await intake.add(file, request.inPlace)));
  await intake.flush();

  using lock = await lockAsset(asset, task);
  const added = await commitVersion({ asset, request, staging, intake, lock, task }, files);
  memo.save();
  return added;
}

async function beginStaging(asset: Asset, request: NewVersion, task: Task): Promise<Staging> {
  for (let attempt = 0; ; attempt++) {
    // A colleague whose first publish has failed may take the empty folders away just as we enter them.
    const lock = await ignoringAsync(attempt < 3 ? ['ENOENT'] : [], () => {
      if (assetExists(asset)) makeFolder(metadataFolder(asset));
      else makeAssetFolder(asset);
      return lockAsset(asset, task);
    });
    if (!lock) continue;
    using _held = lock;
    tidyAsset(asset);
    checkAllowed(asset, request);
    return new Staging(asset);
  }
}
