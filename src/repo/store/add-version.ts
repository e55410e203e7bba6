import { ignoringAsync, type Lock, makeFolder } from '../../fileio/index.ts';
import { type Asset, assetExists, metadataFolder } from '../asset.ts';
import { journalled, lockAsset, lockExistingAsset, removeIfUnborn } from '../change.ts';
import { tidyAsset } from '../integrity/tidy.ts';
import { makeAssetFolder } from '../new-asset.ts';
import { byteCounter, type Task, totalSize } from '../task.ts';
import type { Workspace } from '../user/workspace.ts';
import { commitVersion } from './commit-version.ts';
import { DigestMemo } from './digest-memo.ts';
import { HeldContent } from './held-content.ts';
import { Intake } from './intake.ts';
import {
  type AddedVersion,
  checkAllowed,
  latestOf,
  likelyLatest,
  type NewVersion,
  staysInPlace,
} from './new-version.ts';
import { Staging } from './staging.ts';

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
  const check = (): void => checkAllowed(asset, request);
  return withStaging(asset, check, task, (staging, takeLock) =>
    stageAndCommit(workspace, request, { staging, takeLock, task }),
  );
}

/**
 * Gives `work` a staging folder in the asset, whose own folders are made if need be, and the way to take its lock.
 * `check` throws to refuse: it runs first, and again under the lock.
 */
export async function withStaging<T>(
  asset: Asset,
  check: () => void,
  task: Task,
  work: (staging: Staging, takeLock: () => Promise<Lock>) => Promise<T>,
): Promise<T> {
  check();
  // An asset that is moved while we wait for its lock must not be begun afresh in the old place.
  const existed = assetExists(asset);
  const takeLock = (): Promise<Lock> => (existed ? lockExistingAsset : lockAsset)(asset, task);
  const stageAndWork = async (): Promise<T> => {
    using staging = await beginStaging(asset, check, existed ? takeLock : () => lockNewAsset(asset, task));
    return await work(staging, takeLock);
  };
  return journalled(asset, () =>
    stageAndWork().catch(async (error) => {
      await removeIfUnborn(asset).catch(() => undefined);
      throw error;
    }),
  );
}

async function stageAndCommit(
  workspace: Workspace,
  request: NewVersion,
  { staging, takeLock, task }: { staging: Staging; takeLock: () => Promise<Lock>; task: Task },
): Promise<AddedVersion> {
  const { asset } = staging;
  const memo = new DigestMemo(workspace, asset, { fresh: request.readBack });
  const recorded = (request.latest ?? latestOf(asset, [likelyLatest(asset)], request.clean)).files;
  const intake = new Intake(new HeldContent(asset, recorded, memo, task.signal), {
    staging: staging.folder,
    donors: request.donors,
    likelySizes: new Set(recorded.map((file) => file.size)),
    readBack: request.readBack,
    onBytes: byteCounter(task, 'storing', totalSize(request.files)),
  });
  const files = await intake.takeAll(request.files, (file) => intake.add(file, staysInPlace(request, file)));

  using lock = await takeLock();
  const added = await commitVersion({ asset, request, staging, intake, lock, task }, files);
  memo.save();
  return added;
}

async function beginStaging(asset: Asset, check: () => void, takeLock: () => Promise<Lock>): Promise<Staging> {
  using _lock = await takeLock();
  tidyAsset(asset);
  check();
  return new Staging(asset);
}

async function lockNewAsset(asset: Asset, task: Task): Promise<Lock> {
  for (let attempt = 0; ; attempt++) {
    // A colleague whose first publish has failed may take the empty folders away just as we enter them.
    const lock = await ignoringAsync(attempt < 3 ? ['ENOENT'] : [], () => {
      if (assetExists(asset)) makeFolder(metadataFolder(asset));
      else makeAssetFolder(asset);
      return lockAsset(asset, task);
    });
    if (lock) return lock;
  }
}
