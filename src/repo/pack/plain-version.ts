// For commands that need a version as a folder. The unpacking itself is loaded only if there is some to do.
import { errorCode } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Asset, AssetVersion } from '../asset.ts';
import { changeAsset } from '../change.ts';
import { causeOf } from '../explain.ts';
import { readPins } from '../pin.ts';
import type { Task } from '../task.ts';
import { holdsPacks, isPacked } from './packed-state.ts';

/** Makes a version a plain folder, and says whether it was packed. Needs the asset's lock. */
export async function makePlain(asset: Asset, version: number, task: Task = {}): Promise<boolean> {
  if (!isPacked(asset, version)) return false;
  await (await import('./unpack.ts')).unpackFolder(asset, version, task);
  return true;
}

/** As `makePlain`, taking the lock if there is something to do. */
export async function unpackVersion({ asset, version }: AssetVersion, task: Task = {}): Promise<boolean> {
  if (!isPacked(asset, version)) return false;
  try {
    return await changeAsset(asset, () => makePlain(asset, version, task), task);
  } catch (error) {
    if (!['EACCES', 'EPERM', 'EROFS'].includes(errorCode(error) ?? '')) throw error;
    throw new SqError('io', text.packing.cannotUnpack(`${asset.uri}@${version}`), { cause: error });
  }
}

/**
 * The latest and the pinned versions are never left packed, whatever has made them so: a transfer, a deletion by hand.
 * A failure is only told, so that it cannot stand in the way of a repair. Needs the asset's lock.
 */
export async function unpackPinned(asset: Asset, task: Task = {}): Promise<void> {
  if (!holdsPacks(asset)) return;
  for (const version of new Set(Object.values(readPins(asset)))) {
    await makePlain(asset, version, task).catch((error) => {
      task.signal?.throwIfAborted();
      task.onNotice?.(causeOf(error));
    });
  }
}
