import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { flushFolder, ignoring, type Lock, listFolder, move, type WalkEntry } from '../../fileio/index.ts';
import { realLocation } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, assetExists } from '../asset.ts';
import { recordedId } from '../asset-ids.ts';
import { changeAsset, journalled, lockPath } from '../change.ts';
import { checkClaim } from '../claim.ts';
import { ensureIdentity } from '../ensure-identity.ts';
import { causeOf } from '../explain.ts';
import { foundPlace, keepCopy } from '../integrity/found.ts';
import { Separator } from '../integrity/separate.ts';
import { makeCategories } from '../new-asset.ts';
import { writeLog } from '../records/log.ts';
import { renameFrames } from '../records/own-thumbnails.ts';
import { stagingFolders } from '../store/staging.ts';
import type { Task } from '../task.ts';
import { usersByVersion } from '../trash.ts';
import type { Workspace } from '../user/workspace.ts';
import { assetEntries, copyEntries, isWhollyIn, makeLinksPortable, watchForSaves } from './asset-tree.ts';
import type { Relocation } from './copy-asset.ts';
import { isTaken, occupy, takenError } from './destination.ts';
import { sweepTransits, Transit } from './transit.ts';

const PUBLISH_WAIT_MS = 120_000;
const PUBLISH_POLL_MS = 200;
/** A program that has saved into the original this many times in a row is not going to stop. */
const MAX_LATE_ROUNDS = 3;

/** Moves or renames an asset. It keeps its id, so references and lock files follow it. */
export async function moveAsset(
  workspace: Workspace,
  asset: Asset,
  destination: Asset,
  task: Task = {},
): Promise<Relocation & { warnings: string[] }> {
  for (const { folder } of [asset, destination]) sweepTransits(dirname(folder));
  if (isTaken(destination) && !isTwin(asset, destination)) throw takenError(destination);
  const users = new Set([...(await usersByVersion(workspace, asset)).values()].flat());
  const warnings = users.size > 0 ? [text.housekeeping.move.referenced([...users])] : [];
  await journalled(destination, async () => {
    await betweenPublishes(asset, task, async (lock) => {
      warnings.push(...(await relocate(asset, destination, lock, task)));
    });
    await settleAt(destination, `Moved from ${asset.uri} to ${destination.uri}`, async () => {
      if (destination.repository.root === asset.repository.root) return;
      await new Separator(destination.repository, true)
        .separate(destination, {})
        .catch((error) => warnings.push(text.storage.notSeparated(causeOf(error))));
    });
  });
  return { from: asset.uri, uri: destination.uri, path: destination.folder, warnings };
}

/** What follows an asset's arrival at a new place. The move is made, so Ctrl-C no longer stops it. */
export function settleAt(destination: Asset, logged: string, more?: () => Promise<void>): Promise<void> {
  return changeAsset(destination, async () => {
    renameFrames(destination);
    writeLog(destination, logged);
    await more?.();
  });
}

/** A publish copies its content into the asset without holding the lock, so the folder must stay until it has ended. */
export async function betweenPublishes<T>(asset: Asset, task: Task, change: (lock: Lock) => Promise<T>): Promise<T> {
  const attempt = async (lock: Lock): Promise<{ result: T } | undefined> => {
    checkClaim(asset);
    return stagingFolders(asset).length > 0 ? undefined : { result: await change(lock) };
  };
  for (let waited = 0; ; waited += PUBLISH_POLL_MS) {
    const outcome = await changeAsset(asset, attempt, task);
    if (outcome) return outcome.result;
    if (waited === 0) task.onNotice?.(text.housekeeping.move.waiting(asset.uri));
    if (waited > PUBLISH_WAIT_MS) throw new SqError('locked', text.housekeeping.move.stillPublishing(asset.uri));
    await sleep(PUBLISH_POLL_MS, undefined, { signal: task.signal });
  }
}

/**
 * On one volume the move is a single rename. Across volumes the durable steps are:
 *   1. a hidden copy is built beside the destination, read back and flushed;
 *   2. it is renamed into place;
 *   3. what was saved into the original meanwhile is kept in the copy's `found/`;
 *   4. the original is renamed out of sight, then removed.
 * A kill between 2 and 4 leaves the asset in both places, and the same move run again goes on from 3. Returns warnings.
 */
async function relocate(asset: Asset, destination: Asset, lock: Lock, task: Task): Promise<string[]> {
  const isResumed = isTaken(destination);
  if (!isResumed) {
    ensureIdentity(asset);
    makeLinksPortable(asset);
    makeCategories(destination);
    if (tryRename(asset, destination, lock)) return [];
  }
  const savedMeanwhile = watchForSaves(asset);
  if (!isResumed) await copyAcross(asset, destination, lock, task);
  else if (!isTwin(asset, destination) || !(await isWhollyIn(asset, destination, task))) throw takenError(destination);

  using transit = new Transit(dirname(asset.folder));
  const warnings = keepLateSaves(destination, savedMeanwhile);
  lock.assertHeld();
  move(asset.folder, transit.folder);
  flushFolder(dirname(asset.folder));
  return warnings;
}

/** Ends with a look that finds nothing new, so that only an instant passes before the original goes. */
function keepLateSaves(destination: Asset, savedMeanwhile: () => WalkEntry[]): string[] {
  const warnings: string[] = [];
  for (let saved = savedMeanwhile(); saved.length > 0; saved = savedMeanwhile()) {
    if (warnings.length === MAX_LATE_ROUNDS)
      throw new SqError('source-changed', text.housekeeping.move.stillChanging(saved[0].location, destination.uri));
    const place = foundPlace(destination, 'moved');
    for (const { path, location } of saved) keepCopy(location, join(place, path));
    warnings.push(text.housekeeping.move.savedMeanwhile(saved.length, place));
  }
  return warnings;
}

function tryRename(asset: Asset, destination: Asset, lock: Lock): boolean {
  lock.assertHeld();
  const isRenamed = ignoring(['EXDEV'], () => {
    occupy(destination, asset.folder);
    return true;
  });
  if (!isRenamed) return false;
  lock.movedTo(lockPath(destination));
  for (const { folder } of [destination, asset]) flushFolder(dirname(folder));
  return true;
}

async function copyAcross(asset: Asset, destination: Asset, lock: Lock, task: Task): Promise<void> {
  using transit = new Transit(dirname(destination.folder));
  await copyEntries(asset, assetEntries(asset), { ...destination, folder: transit.folder }, task);
  task.signal?.throwIfAborted();
  lock.assertHeld();
  transit.assertAlive();
  occupy(destination, transit.folder);
  flushFolder(dirname(destination.folder));
}

/** Another folder with the same id. One folder reached by two paths is no twin, and shows by holding our lock too. */
function isTwin(asset: Asset, other: Asset): boolean {
  if (!assetExists(other) || realLocation(asset.folder) === realLocation(other.folder)) return false;
  const [ours, theirs] = [asset, other].map(recordedId);
  return ours !== undefined && ours === theirs && listFolder(lockPath(other)).length === 0;
}
