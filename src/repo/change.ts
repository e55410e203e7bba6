import { dirname, join } from 'node:path';
import {
  acquireLock,
  exists,
  isAbandoned,
  type Lock,
  listFolder,
  makeFolder,
  remove,
  removeEmptyFolder,
} from '../fileio/index.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { type Asset, assetAt, assetExists, metadataFolder, storeFolder } from './asset.ts';
import { sweepTransits } from './copying/transit.ts';
import { explain } from './explain.ts';
import { tidyAsset } from './integrity/tidy.ts';
import { beginChange, openChanges, writeNotice } from './journal.ts';
import { unpackPinned } from './pack/plain-version.ts';
import { refuseNewerFormat } from './records/identity.ts';
import { isAssetFolder, type Repository } from './repository.ts';
import type { Task } from './task.ts';

/** How long a command waits to tidy after a dead process. If the lock is busy, its holder has done the tidying. */
const RECOVERY_WAIT_MS = 1000;

export const lockPath = (asset: Asset): string => join(metadataFolder(asset), '.lock');

/**
 * The way to change an existing asset: `change` runs with the lock held, on a tidy asset, and every cache hears of it
 * afterwards, even if the process is killed.
 *
 * @example
 * await changeAsset(asset, () => editKeywords(asset, { add: ['wood'] }));
 */
export async function changeAsset<T>(
  asset: Asset,
  change: (lock: Lock) => T | Promise<T>,
  task: Task = {},
): Promise<T> {
  checkStillThere(asset);
  refuseNewerFormat(asset);
  return journalled(asset, async () => {
    using lock = await lockExistingAsset(asset, task);
    tidyAsset(asset);
    const result = await change(lock);
    await unpackPinned(asset, task);
    return result;
  });
}

/** Takes the lock of an asset that a colleague may move or delete while we wait for it. */
export async function lockExistingAsset(asset: Asset, task: Task): Promise<Lock> {
  checkStillThere(asset);
  makeFolder(metadataFolder(asset));
  const lock = await lockAsset(asset, task).catch((error) => {
    checkStillThere(asset);
    throw error;
  });
  if (assetExists(asset)) return lock;
  lock[Symbol.dispose]();
  throw new SqError('not-found', text.storage.assetUnknown(asset.uri));
}

function checkStillThere(asset: Asset): void {
  if (!assetExists(asset)) throw new SqError('not-found', text.storage.assetUnknown(asset.uri));
}

/**
 * Tells the journal that the asset is changing, and afterwards that it has changed. If the disk fails in between, the
 * change stays open as after a kill: caches still notice it, and the next command tidies up.
 */
export async function journalled<T>({ repository, path }: Asset, change: () => Promise<T>): Promise<T> {
  const open = beginChange(repository, path);
  const close = (): void => {
    writeNotice(repository, path);
    open[Symbol.dispose]();
  };
  let hasDiskFailed = false;
  try {
    return await change();
  } catch (error) {
    const explained = explain(error);
    hasDiskFailed = explained instanceof SqError && explained.code === 'io';
    throw error;
  } finally {
    try {
      if (!hasDiskFailed) close();
    } catch {
      // The change itself is made, so this is no failure.
    }
  }
}

export function lockAsset(asset: Asset, task: Task, timeoutMs?: number): Promise<Lock> {
  return acquireLock(lockPath(asset), {
    timeoutMs,
    signal: task.signal,
    onWait: (holder) => task.onNotice?.(text.storage.waitingFor(asset.uri, holder)),
  });
}

/** Takes away the folder of an asset whose first publish failed. Anything that ever was a version keeps it there. */
export async function removeIfUnborn(asset: Asset): Promise<void> {
  if (assetExists(asset)) return;
  if (exists(metadataFolder(asset))) {
    using _lock = await lockAsset(asset, {}, RECOVERY_WAIT_MS);
    const holdsOnly = (folder: string, names: string[]): boolean =>
      listFolder(folder).every((entry) => names.includes(entry.name));
    if (!holdsOnly(asset.folder, ['.data', '.metadata']) || !holdsOnly(metadataFolder(asset), ['.lock', 'asset.json']))
      return;
    remove(storeFolder(asset, '.data'));
    remove(join(metadataFolder(asset), 'asset.json'));
  }
  removeEmptyFolder(metadataFolder(asset));
  removeEmptyFolder(asset.folder);
}

/** Tidies after processes that died while changing this repository. Never fails: a reader may have no right to write. */
export async function recover(repository: Repository): Promise<void> {
  try {
    for (const { file, path } of openChanges(repository)) {
      if (!isAbandoned(file)) continue;
      if (path !== undefined) {
        await recoverAsset(assetAt(repository, path));
        writeNotice(repository, path);
      }
      remove(file);
    }
  } catch {
    // The next process that changes the asset tidies it first.
  }
}

async function recoverAsset(asset: Asset): Promise<void> {
  if (isAssetFolder(asset.folder) && exists(metadataFolder(asset))) {
    refuseNewerFormat(asset);
    using _lock = await lockAsset(asset, {}, RECOVERY_WAIT_MS);
    tidyAsset(asset);
    await unpackPinned(asset);
  }
  await removeIfUnborn(asset);
  sweepTransits(dirname(asset.folder));
}
