import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { removeFile } from '../../fileio/folders.ts';
import { isTemporaryName, type Lock, listFolder } from '../../fileio/index.ts';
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
} from '../asset.ts';
import { changeAsset } from '../change.ts';
import { causeOf } from '../explain.ts';
import { type PackPolicy, readPolicy } from '../pack/cold-versions.ts';
import { detachPacks, isFreeOfPacks, removePacks, sizeOfPacks, sparePacks } from '../pack/free-packs.ts';
import { type Packing, pack } from '../pack/pack.ts';
import { readIdentity } from '../records/identity.ts';
import { writeLog } from '../records/log.ts';
import { stagingFolders } from '../store/staging.ts';
import type { Task } from '../task.ts';
import { usersByVersion } from '../trash.ts';
import type { Workspace } from '../user/workspace.ts';
import { discard } from './discard.ts';
import { salvageTrash } from './salvage.ts';
import { removeTemporaries } from './tidy.ts';
import { checkAllReachable, checkStoresOwn, isObjectName, usedObjects } from './used-objects.ts';

export interface Collection {
  /** Versions removed from the trash for good. */
  versions: number;
  files: number;
  /** Content that another asset shares is not counted, since its space stays in use. */
  bytesFreed: number;
  /** What the repositories' policies have packed. */
  packed: Pick<Packing, 'versions' | 'bytesSaved'>;
  dryRun: boolean;
  warnings: string[];
}

interface Garbage {
  trashed: number[];
  objects: string[];
  /** By hash. */
  packs: string[];
}

/**
 * Empties the trash, frees content that no version uses, and packs as the repository's policy says. An asset about
 * which there is any doubt is left alone.
 */
export async function collectGarbage(
  workspace: Workspace,
  assets: Iterable<Asset>,
  options: Task & { dryRun?: boolean } = {},
): Promise<Collection> {
  const [packed, dryRun] = [{ versions: 0, bytesSaved: 0 }, options.dryRun ?? false];
  const result: Collection = { versions: 0, files: 0, bytesFreed: 0, packed, dryRun, warnings: [] };
  const policies = new Map<string, PackPolicy | undefined>();
  for (const asset of assets) {
    options.signal?.throwIfAborted();
    try {
      // Most assets have nothing to free, and a look without the lock is enough to know that.
      const seen = await findGarbage(workspace, asset, options);
      if (dryRun) tally(result, asset, seen);
      else if (seen.trashed.length + seen.objects.length + seen.packs.length > 0 || hasLeftovers(asset)) {
        await changeAsset(asset, (lock) => freeGarbage(workspace, asset, { ...options, lock }, result), options);
      }
      const { root } = asset.repository;
      if (!policies.has(root)) policies.set(root, policyOrWarning(asset, result.warnings));
      // Without a policy it only finishes the packing that somebody has asked for.
      const policy = policies.get(root) ?? { keep: Number.MAX_SAFE_INTEGER };
      const packing = await pack(workspace, [{ asset }], { ...options, ...policy });
      packed.versions += packing.versions;
      packed.bytesSaved += packing.bytesSaved;
      result.warnings.push(...packing.warnings);
    } catch (error) {
      options.signal?.throwIfAborted();
      result.warnings.push(text.storage.leftAlone(asset.uri, causeOf(error)));
    }
  }
  return result;
}

function policyOrWarning({ repository }: Asset, warnings: string[]): PackPolicy | undefined {
  try {
    return readPolicy(repository);
  } catch (error) {
    return void warnings.push(causeOf(error));
  }
}

async function freeGarbage(
  workspace: Workspace,
  asset: Asset,
  { lock, ...task }: Task & { lock: Lock },
  result: Collection,
): Promise<void> {
  if (stagingFolders(asset).length > 0) throw new SqError('locked', text.storage.publishRunning);
  const garbage = await findGarbage(workspace, asset, task);
  const grown = await detachPacks(asset, garbage.packs, task);
  const { count, place } = await salvageTrash(asset, garbage.objects);
  if (count > 0) result.warnings.push(text.commands.gc.salvaged(asset.uri, count, place));
  lock.assertHeld();
  emptyTrash(asset, garbage.trashed);
  tally(result, asset, garbage, grown);
  removePacks(asset, garbage.packs);
  for (const object of garbage.objects) removeFile(object);
  for (const version of listVersions(asset)) removeTemporaries(asset, recordFolder(asset, version));
}

/** `grown` is what the packs that stay have had to take over from those that go. */
function tally(result: Collection, asset: Asset, { trashed, objects, packs }: Garbage, grown = 0): void {
  result.versions += trashed.length;
  result.files += objects.length + packs.length;
  result.bytesFreed += spaceHeldBy(objects) + Math.max(0, sizeOfPacks(asset, packs) - grown);
}

async function findGarbage(workspace: Workspace, asset: Asset, task: Task): Promise<Garbage> {
  // Throws if the asset is in a newer format, which may keep content in ways that we do not know.
  readIdentity(asset);
  const trashed = listVersionsAndRecords(trashOf(asset));
  if (trashed.length > 0) checkAllReachable(workspace);
  // A reference can be published in the instant in which its version is deleted.
  const users = trashed.length > 0 ? await usersByVersion(workspace, asset) : new Map<number, string[]>();
  const needed = trashed.find((version) => users.has(version));
  if (needed) throw new SqError('conflict', text.storage.versionUsed(asset.uri, needed, users.get(needed) ?? []));

  checkStoresOwn(asset);

  const isUsed = usedObjects(asset);
  const objects = STORES.flatMap((store) =>
    listFolder(storeFolder(asset, store))
      .filter((entry) => entry.isFile() && isObjectName(entry.name))
      .map((entry) => join(storeFolder(asset, store), entry.name))
      .filter((object) => !isUsed(object)),
  );
  return { trashed, objects, packs: await sparePacks(asset, task) };
}

function hasLeftovers(asset: Asset): boolean {
  return (
    stagingFolders(asset).length > 0 ||
    isFreeOfPacks(asset) ||
    listFolder(asset.folder).some(({ name }) => isTemporaryName(name))
  );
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
