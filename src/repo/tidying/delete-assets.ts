import { dirname } from 'node:path';
import { errorCode, flushFolder, type Lock, move } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Asset } from '../asset.ts';
import { journalled, lockExistingAsset, lockPath } from '../change.ts';
import { checkClaim } from '../claim.ts';
import { makeLinksPortable } from '../copying/asset-tree.ts';
import { chooseDestination, isTaken, occupy } from '../copying/destination.ts';
import { betweenPublishes, settleAt } from '../copying/move-asset.ts';
import { makeCategories, placeAsset } from '../new-asset.ts';
import { refuseNewerFormat } from '../records/identity.ts';
import { writeLog } from '../records/log.ts';
import { isPinLocked, LATEST, readPinLinks } from '../records/pin-links.ts';
import type { Task } from '../task.ts';
import { usersByVersion } from '../trash.ts';
import type { Workspace } from '../user/workspace.ts';
import { type DeletedAsset, describeEntry, prepareEntry, removeVacantEntry, type TrashEntry } from './asset-trash.ts';
import { forEachAsset, type Outcomes } from './each-asset.ts';

/**
 * Moves whole assets to their repositories' trash, each by one rename. One stays if a colleague has locked it, if a pin
 * of it is locked, or if an asset that stays references it.
 */
export async function deleteAssets(
  workspace: Workspace,
  wanted: readonly Asset[],
  task: Task = {},
): Promise<Outcomes<DeletedAsset>> {
  const assets = [...new Map(wanted.map((asset) => [asset.uri, asset])).values()];
  const allowed = await forEachAsset(assets, task, async (asset) => {
    checkUnlocked(asset);
    return [asset.uri, (await usersOf(workspace, asset)).map(withoutVersion)] as const;
  });
  const leaving = withoutThoseInUse(new Map(allowed.done));
  return forEachAsset(assets, task, async (asset) => {
    try {
      return await deleteAsset(workspace, asset, leaving, task);
    } finally {
      leaving.delete(asset.uri);
    }
  });
}

/** From each asset's users, the assets that nothing outside the list needs, directly or through others. */
function withoutThoseInUse(users: ReadonlyMap<string, readonly string[]>): Set<string> {
  const leaving = new Set(users.keys());
  for (let before = -1; before !== leaving.size; ) {
    before = leaving.size;
    for (const uri of leaving) if (users.get(uri)?.some((user) => !leaving.has(user))) leaving.delete(uri);
  }
  return leaving;
}

/** The references of those in `leaving`, which are about to follow, protect nothing. */
async function deleteAsset(
  workspace: Workspace,
  asset: Asset,
  leaving: ReadonlySet<string>,
  task: Task,
): Promise<DeletedAsset> {
  return betweenPublishes(asset, task, async (lock) => {
    checkUnlocked(asset);
    const users = (await usersOf(workspace, asset)).filter((user) => !leaving.has(withoutVersion(user)));
    if (users.length > 0) throw new SqError('conflict', text.tidying.used(asset.uri, users));
    makeLinksPortable(asset);
    const entry = prepareEntry(asset);
    try {
      renameLocked(asset, entry.asset, lock, () => move(asset.folder, entry.asset.folder));
    } catch (error) {
      removeVacantEntry(asset.repository, entry.id);
      throw error;
    }
    writeLog(entry.asset, 'Moved the asset to the trash');
    return describeEntry(entry);
  });
}

/** Puts an asset back where it was, or at `to`, which is read as the destination of a move within its repository. */
export async function restoreAsset(
  workspace: Workspace,
  { id, asset }: TrashEntry,
  to: string | undefined,
  task: Task = {},
): Promise<Asset> {
  const { repository } = asset;
  const named = to?.startsWith('/') ? `${repository.name}:${to}` : to;
  const destination =
    named === undefined ? placeAsset(repository, asset.path.split('/')) : chooseDestination(workspace, asset, named);
  if (destination.repository.root !== repository.root)
    throw new SqError('usage', text.tidying.otherRepository(asset.uri));
  if (isTaken(destination)) throw new SqError('conflict', text.tidying.placeTaken(destination.uri, id));
  refuseNewerFormat(asset);
  await journalled(destination, async () => {
    using lock = await lockExistingAsset(asset, task);
    makeCategories(destination);
    renameLocked(asset, destination, lock, () => occupy(destination, asset.folder));
  });
  removeVacantEntry(repository, id);
  await settleAt(destination, 'Restored the asset from the trash');
  return destination;
}

/** The lock is in the asset's folder, and travels with it. */
function renameLocked(from: Asset, to: Asset, lock: Lock, rename: () => void): void {
  lock.assertHeld();
  try {
    rename();
  } catch (error) {
    throw errorCode(error) === 'EXDEV' ? new SqError('io', text.tidying.otherVolume(from.uri)) : error;
  }
  lock.movedTo(lockPath(to));
  for (const { folder } of [to, from]) flushFolder(dirname(folder));
}

function checkUnlocked(asset: Asset): void {
  checkClaim(asset);
  const locked = [...readPinLinks(asset).keys()].filter((pin) => pin !== LATEST && isPinLocked(asset, pin));
  if (locked.length > 0) throw new SqError('locked', text.tidying.pinsLocked(asset.uri, locked));
}

/** The versions of other assets that reference any version of this one. */
async function usersOf(workspace: Workspace, asset: Asset): Promise<string[]> {
  const users = [...(await usersByVersion(workspace, asset)).values()].flat();
  return [...new Set(users)].filter((user) => withoutVersion(user) !== asset.uri);
}

const withoutVersion = (uri: string): string => uri.slice(0, uri.lastIndexOf('@'));
