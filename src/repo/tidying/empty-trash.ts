// Removing deleted assets for good.
import { lstatSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { removeVisible } from '../../fileio/folders.ts';
import { flushFolder, listFolder, move, walk } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Asset } from '../asset.ts';
import { lockExistingAsset, lockPath } from '../change.ts';
import { isRealFolder } from '../integrity/listing.ts';
import { checkAllReachable, checkStoresOwn } from '../integrity/used-objects.ts';
import type { Scope } from '../locate.ts';
import { readIdentity } from '../records/identity.ts';
import type { Repository } from '../repository.ts';
import type { Task } from '../task.ts';
import { usersByVersion } from '../trash.ts';
import type { Workspace } from '../user/workspace.ts';
import { entryIds, layWithin, listEntries, removeVacantEntry, type TrashEntry, trashFolder } from './asset-trash.ts';
import { forEachAsset } from './each-asset.ts';
import { unpublishedFiles } from './unpublished.ts';

export interface Emptied {
  /** The URIs that the removed assets had. */
  removed: string[];
  /** Content that another asset shares is not counted, since its space stays in use. */
  bytesFreed: number;
  dryRun: boolean;
  /** Why any asset was left in the trash. */
  warnings: string[];
}

/** `sq gc` often runs at night, and nobody should wake to find yesterday's mistake beyond repair. */
export const DAYS_IN_TRASH = 30;
const DAY_MS = 86_400_000;
const PREFIX = '.emptied-';

/** For `sq gc`: removes the deleted assets of these scopes that have waited long enough, and counts the others. */
export async function emptyOldTrash(
  workspace: Workspace,
  scopes: readonly Scope[],
  options: Task & { dryRun?: boolean },
): Promise<Emptied & { waiting: number }> {
  const entries = scopes.flatMap(({ repository, path }) =>
    listEntries([repository]).filter(({ asset }) => layWithin(asset, path)),
  );
  const old = entries.filter(({ time }) => time !== null && Date.now() - Date.parse(time) > DAYS_IN_TRASH * DAY_MS);
  if (!options.dryRun) for (const { repository } of scopes) sweepTrash(repository);
  return { ...(await emptyTrash(workspace, old, options)), waiting: entries.length - old.length };
}

/** An asset about which there is any doubt stays. */
export async function emptyTrash(
  workspace: Workspace,
  entries: readonly TrashEntry[],
  options: Task & { dryRun?: boolean } = {},
): Promise<Emptied> {
  const { dryRun = false } = options;
  const named = entries.map((entry) => ({ ...entry, uri: entry.asset.uri }));
  const { done, failures } = await forEachAsset(named, options, async (entry) => {
    const bytes = dryRun
      ? await measureRemovable(workspace, entry.asset)
      : await removeEntry(workspace, entry, options);
    return { uri: entry.uri, bytes };
  });
  return {
    removed: done.map(({ uri }) => uri),
    bytesFreed: done.reduce((sum, { bytes }) => sum + bytes, 0),
    dryRun,
    warnings: failures.map(({ uri, message }) => text.storage.leftAlone(uri, message)),
  };
}

/** The asset leaves the trash in one step, so that half of it can never be restored. */
async function removeEntry(workspace: Workspace, { id, asset }: TrashEntry, task: Task): Promise<number> {
  const gone = { ...asset, folder: join(trashFolder(asset.repository), PREFIX + id) };
  let bytes: number;
  {
    using lock = await lockExistingAsset(asset, task);
    bytes = await measureRemovable(workspace, asset);
    lock.assertHeld();
    move(asset.folder, gone.folder);
    lock.movedTo(lockPath(gone));
  }
  for (const { folder } of [asset, gone]) flushFolder(dirname(folder));
  removeVacantEntry(asset.repository, id);
  removeAssetFolder(gone.folder);
  return bytes;
}

/** The space that removing it would free. Throws if it must stay. */
async function measureRemovable(workspace: Workspace, asset: Asset): Promise<number> {
  // Throws if the asset is in a newer format, which may keep things in ways that we do not know.
  readIdentity(asset);
  checkStoresOwn(asset);
  checkAllReachable(workspace);
  // A reference can be published in the instant of the deletion, and a user can be restored after it.
  const users = [...new Set([...(await usersByVersion(workspace, asset)).values()].flat())];
  if (users.length > 0) throw new SqError('conflict', text.tidying.used(asset.uri, users));
  const unpublished = await unpublishedFiles(asset);
  if (unpublished.length > 0)
    throw new SqError('conflict', text.tidying.unpublished(unpublished.length, unpublished[0]));

  const sightings = new Map<bigint, bigint>();
  let bytes = 0;
  for (const { location, type } of walk(asset.folder)) {
    const stats = type === 'file' ? lstatSync(location, { bigint: true, throwIfNoEntry: false }) : undefined;
    if (!stats) continue;
    sightings.set(stats.ino, (sightings.get(stats.ino) ?? 0n) + 1n);
    if (sightings.get(stats.ino) === stats.nlink) bytes += Number(stats.size);
  }
  return bytes;
}

/** Links go before what they lead to, because Samba hides one that leads nowhere: pins, then versions, then stores. */
function removeAssetFolder(folder: string): void {
  const rank = (name: string): number => (name === name.toUpperCase() ? 0 : name.endsWith('data') ? 2 : 1);
  const names = listFolder(folder).map(({ name }) => name);
  for (const name of names.sort((a, b) => rank(a) - rank(b))) removeVisible(join(folder, name));
  removeVisible(folder);
}

/** Finishes what killed processes left in the trash. */
function sweepTrash(repository: Repository): void {
  const trash = trashFolder(repository);
  for (const entry of isRealFolder(trash) ? listFolder(trash) : []) {
    if (entry.isDirectory() && entry.name.startsWith(PREFIX)) removeAssetFolder(join(trash, entry.name));
  }
  for (const id of entryIds(repository)) {
    // A younger one may be waiting for its asset.
    const changed = lstatSync(join(trash, id), { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Date.now() - changed > DAY_MS) removeVacantEntry(repository, id);
  }
}
