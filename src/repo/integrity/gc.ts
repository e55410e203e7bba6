import { lstatSync } from 'node:fs';
import { basename, join } from 'node:path';
import { removeFile } from '../../fileio/folders.ts';
import { isTemporaryName, type Lock, listFolder, readLink } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import {
  type Asset,
  listVersions,
  listVersionsAndRecords,
  recordFolder,
  STORES,
  storeFolder,
  trashOf,
  versionFolder,
} from '../asset.ts';
import { changeAsset } from '../change.ts';
import { causeOf } from '../explain.ts';
import { readIdentity } from '../records/identity.ts';
import { writeLog } from '../records/log.ts';
import { readManifest } from '../records/manifest.ts';
import { objectsOfPreview, readPreviewRecord, thumbnailFolder } from '../records/preview-record.ts';
import { linkedFiles } from '../records/version-files.ts';
import { isRepository } from '../repository.ts';
import { sha256InName } from '../store/digest.ts';
import { stagingFolders } from '../store/staging.ts';
import type { Task } from '../task.ts';
import { usersByVersion } from '../trash.ts';
import { readRepositoryList } from '../user/repository-list.ts';
import type { Workspace } from '../user/workspace.ts';
import { discard } from './discard.ts';
import { haveSameBytes } from './found.ts';
import { salvageTrash } from './salvage.ts';
import { removeTemporaries } from './tidy.ts';

export interface Collection {
  /** Versions removed from the trash for good. */
  versions: number;
  files: number;
  /** Content that another asset shares is not counted, since its space stays in use. */
  bytesFreed: number;
  dryRun: boolean;
  warnings: string[];
}

interface Garbage {
  trashed: number[];
  objects: string[];
}

const SQUIRREL_OBJECT = /\.sqv\d{4,}(\.|$)/;

/** Empties the trash and frees content that no version uses. An asset about which there is any doubt is left alone. */
export async function collectGarbage(
  workspace: Workspace,
  assets: Iterable<Asset>,
  options: Task & { dryRun?: boolean } = {},
): Promise<Collection> {
  const result: Collection = { versions: 0, files: 0, bytesFreed: 0, dryRun: options.dryRun ?? false, warnings: [] };
  for (const asset of assets) {
    options.signal?.throwIfAborted();
    try {
      // Most assets have nothing to free, and a look without the lock is enough to know that.
      const seen = await findGarbage(workspace, asset);
      if (options.dryRun) tally(result, seen);
      else if (seen.trashed.length + seen.objects.length > 0 || hasLeftovers(asset)) {
        await changeAsset(asset, (lock) => freeGarbage(workspace, asset, lock, result), options);
      }
    } catch (error) {
      options.signal?.throwIfAborted();
      result.warnings.push(text.storage.leftAlone(asset.uri, causeOf(error)));
    }
  }
  return result;
}

async function freeGarbage(workspace: Workspace, asset: Asset, lock: Lock, result: Collection): Promise<void> {
  if (stagingFolders(asset).length > 0) throw new SqError('locked', text.storage.publishRunning);
  const garbage = await findGarbage(workspace, asset);
  const { count, place } = await salvageTrash(asset, garbage.objects);
  if (count > 0) result.warnings.push(text.commands.gc.salvaged(asset.uri, count, place));
  lock.assertHeld();
  emptyTrash(asset, garbage.trashed);
  tally(result, garbage);
  for (const object of garbage.objects) removeFile(object);
  for (const version of listVersions(asset)) removeTemporaries(asset, recordFolder(asset, version));
}

function tally(result: Collection, { trashed, objects }: Garbage): void {
  result.versions += trashed.length;
  result.files += objects.length;
  result.bytesFreed += spaceHeldBy(objects);
}

async function findGarbage(workspace: Workspace, asset: Asset): Promise<Garbage> {
  // Throws if the asset is in a newer format, which may keep content in ways that we do not know.
  readIdentity(asset);
  const trashed = listVersionsAndRecords(trashOf(asset));
  if (trashed.length > 0) checkAllReachable(workspace);
  // A reference can be published in the instant in which its version is deleted.
  const users = trashed.length > 0 ? await usersByVersion(workspace, asset) : new Map<number, string[]>();
  const needed = trashed.find((version) => users.has(version));
  if (needed) throw new SqError('conflict', text.storage.versionUsed(asset.uri, needed, users.get(needed) ?? []));

  // Copies of the asset have the same link, and their versions use the same content.
  const linked = STORES.map((store) => storeFolder(asset, store)).find((folder) => readLink(folder) !== undefined);
  if (linked) throw new SqError('conflict', text.storage.storeIsLink(linked));

  const isUsed = usedObjects(asset);
  const objects = STORES.flatMap((store) =>
    listFolder(storeFolder(asset, store))
      .filter((entry) => entry.isFile() && isObjectName(entry.name))
      .map((entry) => join(storeFolder(asset, store), entry.name))
      .filter((object) => !isUsed(object)),
  );
  return { trashed, objects };
}

/** Any other file in a store was put there by hand, and stays. */
const isObjectName = (name: string): boolean => sha256InName(name) !== undefined || SQUIRREL_OBJECT.test(name);

/** A repository whose disk is not mounted may reference what is in the trash. */
function checkAllReachable(workspace: Workspace): void {
  const gone = readRepositoryList(workspace).repositories.find(({ root }) => !isRepository(root));
  if (gone)
    throw new SqError('not-found', text.storage.usersOutOfReach(text.storage.repositoryGone(gone.name, gone.root)));
}

/** Tells whether any manifest, record or link mentions an object. Throws if a manifest cannot be read. */
function usedObjects(asset: Asset): (object: string) => boolean {
  const used = new Set<string>();
  // Over SMB a link looks like a file. So a file that no record accounts for, such as a user's own thumbnail, may be
  // a link to any object with its content.
  const unaccounted = new Map<number, string[]>();
  const versions = listVersionsAndRecords(asset);
  // With every version gone by hand, the content is all that is left of the asset.
  if (listVersions(asset).length === 0) throw new SqError('damaged', text.storage.noVersions(asset.uri));
  for (const version of versions) {
    const record = readPreviewRecord(asset, version);
    const manifest = readManifest(asset, version);
    const files = linkedFiles(asset, versionFolder(asset, version), '.data');
    const pictures = linkedFiles(asset, thumbnailFolder(asset, version), '.thumbnaildata');
    // A careless copy turns links into small text files or drops them, and then nothing says what the version uses.
    if (!manifest && (files.length === 0 || files.some(({ object, original }) => !object && !original))) {
      throw new SqError('damaged', text.storage.linksLost(version));
    }
    for (const { location } of [...files, ...pictures]) used.add(basename(location));
    for (const { object } of manifest?.files ?? []) if (object) used.add(object);
    for (const object of record ? objectsOfPreview(record) : []) used.add(object);
    const listed = new Set(manifest?.files.map(({ path }) => path));
    for (const file of [...files.filter(({ path }) => !listed.has(path)), ...(record ? [] : pictures)]) {
      if (!file.object && !file.original)
        unaccounted.set(file.size, [...(unaccounted.get(file.size) ?? []), file.location]);
    }
  }
  const mayBeLinked = (object: string): boolean =>
    (unaccounted.get(lstatSync(object, { throwIfNoEntry: false })?.size ?? -1) ?? []).some((file) =>
      haveSameBytes(file, object),
    );
  return (object) => used.has(basename(object)) || mayBeLinked(object);
}

function hasLeftovers(asset: Asset): boolean {
  return stagingFolders(asset).length > 0 || listFolder(asset.folder).some(({ name }) => isTemporaryName(name));
}

/** The trash goes first and in one step, so that no version can be restored without its content. */
function emptyTrash(asset: Asset, trashed: readonly number[]): void {
  discard(asset, trashOf(asset).folder);
  if (trashed.length > 0) writeLog(asset, `Emptied the trash (versions: ${trashed.join(', ')})`);
}

function spaceHeldBy(objects: readonly string[]): number {
  return objects.reduce((sum, object) => {
    const stats = lstatSync(object, { throwIfNoEntry: false });
    return sum + (stats?.nlink === 1 ? stats.size : 0);
  }, 0);
}
