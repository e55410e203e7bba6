import { exists, flushFolder, ignoring, MISSING, makeFolder, move } from '../fileio/index.ts';
import { realLocation } from '../fileio/paths.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import {
  type Asset,
  type AssetVersion,
  listVersions,
  recordFolder,
  trashOf,
  versionFolder,
  versionName,
} from './asset.ts';
import { idsOf } from './asset-ids.ts';
import { openCaches, usersOf } from './cache/all-caches.ts';
import { lateUsersOf } from './cache/late-references.ts';
import { changeAsset } from './change.ts';
import { checkClaim } from './claim.ts';
import { announceLatest } from './integrity/tidy.ts';
import { makePlain, unpackPinned } from './pack/plain-version.ts';
import { readPins, resolveVersion } from './pin.ts';
import { updateIdentity } from './records/identity.ts';
import { writeLog } from './records/log.ts';
import { LATEST } from './records/pin-links.ts';
import { namesRepository, ReferencedAssets } from './referenced-assets.ts';
import { nextVersion } from './store/new-version.ts';
import type { Task } from './task.ts';
import type { Workspace } from './user/workspace.ts';

export interface Collapse {
  uri: string;
  deleted: number[];
  /** The latest, and those that a pin or a reference protects. */
  kept: number[];
}

/** Moves a version to the trash, unless it is pinned, referenced or the only one. */
export function deleteVersion(workspace: Workspace, { asset, version }: AssetVersion, task?: Task): Promise<void> {
  const change = async (): Promise<void> => {
    checkClaim(asset);
    resolveVersion(asset, version);
    const pins = pinsOn(asset).get(version);
    if (pins) throw new SqError('conflict', text.storage.versionPinned(asset.uri, version, pins));
    const users = (await usersByVersion(workspace, asset)).get(version);
    if (users) throw new SqError('conflict', text.storage.versionUsed(asset.uri, version, users));
    const remaining = listVersions(asset).filter((other) => other !== version);
    if (remaining.length === 0) throw new SqError('conflict', text.storage.onlyVersion(asset.uri));
    await makePlain(asset, remaining[remaining.length - 1], task);
    // `LATEST` steps back first, so that it never dangles.
    announceLatest(asset, remaining[remaining.length - 1]);
    moveToTrash(asset, [version]);
  };
  return changeAsset(asset, change, task);
}

/** What `collapseAsset` would do now. */
export async function planCollapse(workspace: Workspace, asset: Asset): Promise<Collapse> {
  const [versions, pins, users] = [listVersions(asset), pinsOn(asset), await usersByVersion(workspace, asset)];
  const isKept = (version: number): boolean => version === versions.at(-1) || pins.has(version) || users.has(version);
  return { uri: asset.uri, deleted: versions.filter((version) => !isKept(version)), kept: versions.filter(isKept) };
}

/** Moves every unprotected version but the latest to the trash. With `only`, no more than those. */
export function collapseAsset(
  workspace: Workspace,
  asset: Asset,
  only?: readonly number[],
  task?: Task,
): Promise<Collapse> {
  const change = async (): Promise<Collapse> => {
    checkClaim(asset);
    const deleted = (await planCollapse(workspace, asset)).deleted.filter((version) => only?.includes(version) ?? true);
    moveToTrash(asset, deleted);
    return { uri: asset.uri, deleted, kept: listVersions(asset) };
  };
  return changeAsset(asset, change, task);
}

/** Brings a version back from the trash, by default the highest there, and returns its number. */
export function restoreVersion(asset: Asset, wanted?: number, task?: Task): Promise<number> {
  const change = async (): Promise<number> => {
    checkClaim(asset);
    const trash = trashOf(asset);
    const trashed = listVersions(trash);
    const version = wanted ?? trashed.at(-1) ?? 0;
    if (!trashed.includes(version)) throw new SqError('not-found', text.storage.notInTrash(asset.uri, trashed));
    if (exists(versionFolder(asset, version))) {
      throw new SqError(
        'conflict',
        text.storage.notAFreePlace(`${asset.uri}@${version}`, versionFolder(asset, version)),
      );
    }
    // The record first: moving the folder is what restores the version.
    ignoring(MISSING, () => move(recordFolder(trash, version), recordFolder(asset, version)));
    move(versionFolder(trash, version), versionFolder(asset, version));
    flushFolder(asset.folder);
    await unpackPinned(asset, task);
    announceLatest(asset, resolveVersion(asset));
    writeLog(asset, `Restored version ${versionName(version)} from the trash`);
    return version;
  };
  return changeAsset(asset, change, task);
}

/** For each of an asset's versions that others reference, their URIs. */
export async function usersByVersion(workspace: Workspace, asset: Asset): Promise<Map<number, string[]>> {
  const caches = await openCaches(workspace);
  const users = new Map<number, string[]>();
  const referenced = new ReferencedAssets(workspace);
  const ids = idsOf(asset);
  for (const user of [...ids.flatMap((id) => usersOf(caches, id)), ...lateUsersOf(workspace, ids)]) {
    // A clone, or a copy made by hand, has the id of its original, and versions of its own.
    const meant = await referenced.version(user.reference);
    const isWhereNamed = meant && namesRepository(user.reference.uri, meant.asset.repository);
    if (isWhereNamed && realLocation(meant.asset.folder) !== realLocation(asset.folder)) continue;
    const { version } = user.reference;
    users.set(version, [...new Set([...(users.get(version) ?? []), `${user.asset.uri}@${user.version}`])]);
  }
  return users;
}

function pinsOn(asset: Asset): Map<number, string[]> {
  const pins = new Map<number, string[]>();
  for (const [pin, version] of Object.entries(readPins(asset))) {
    if (pin !== LATEST) pins.set(version, [...(pins.get(version) ?? []), pin]);
  }
  return pins;
}

/** Moving a version's folder is what deletes it; `tidyAsset` sends the record after it if we are killed in between. */
function moveToTrash(asset: Asset, versions: readonly number[]): void {
  if (versions.length === 0) return;
  const trash = trashOf(asset);
  // An asset from Squirrel has not recorded its highest number yet.
  updateIdentity(asset, { highestVersion: nextVersion(asset) - 1 });
  makeFolder(trash.folder);
  for (const version of versions) {
    move(versionFolder(asset, version), versionFolder(trash, version));
    ignoring(MISSING, () => move(recordFolder(asset, version), recordFolder(trash, version)));
    writeLog(asset, `Moved version ${versionName(version)} to the trash`);
  }
  flushFolder(trash.folder);
  flushFolder(asset.folder);
}
