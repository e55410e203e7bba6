import { setImmediate as breathe } from 'node:timers/promises';
import { exists, flushFolder, type Lock, makeFolder, removeEmptyFolder, walk } from '../../fileio/index.ts';
import { text } from '../../messages/text.ts';
import { type Asset, storeFolder, versionFolder } from '../asset.ts';
import { setAside } from '../integrity/found.ts';
import { objectsUsedPlainly } from '../integrity/used-objects.ts';
import { PACKED_FORMAT, readIdentity, updateIdentity } from '../records/identity.ts';
import { writeLog } from '../records/log.ts';
import { readManifest } from '../records/manifest.ts';
import { locateFiles } from '../records/version-files.ts';
import { foldersAbove } from '../store/merge-files.ts';
import { sameFiles } from '../store/new-version.ts';
import { type Staging, stagingFolders } from '../store/staging.ts';
import { packPath, packsFolder } from './pack-file.ts';
import { isPacked, leaveNote, markPacked } from './packed-state.ts';
import { type Candidate, copiesIn, entriesOf, objectsOf, type Preparation } from './prepare-packs.ts';
import type { SeenFiles } from './seen-files.ts';

export interface Committed {
  /** Those that were plain before. */
  versions: number[];
  bytesSaved: number;
  warnings: string[];
  /** Another process was in the way, and a second round has something to do. */
  isUnfinished: boolean;
}

/**
 * The durable steps of packing. The packs are flushed, and were read back and hashed, before the first:
 *   1. `asset.json` says format 2, which older releases refuse;
 *   2. the packs are renamed into `.data/packs`, bases first;
 *   3. each version that is still cold gets its mark: THE COMMIT POINT;
 *   4. its folder gets the note, and loses the links and copies that are as they were when they were checked;
 *   5. the plain objects go that have a proven pack, and that nothing uses as a file any more.
 * Every step only adds, or removes what an earlier one has made spare, so a kill needs no undoing. The next
 * `sq pack` or `sq gc` finishes 4 and 5. `isStillCold` must have been asked under the lock.
 */
export async function commitPacks(
  { staging, lock }: { staging: Staging; lock: Lock },
  prepared: Preparation,
  isStillCold: (version: number) => boolean,
): Promise<Committed> {
  const { asset } = staging;
  const { packer, proven, seen } = prepared;
  const result: Committed = { versions: [], bytesSaved: 0, warnings: [], isUnfinished: false };
  // While the staging folder has lived, nothing has removed a pack.
  staging.assertAlive();
  if (packer.added.some((sha256) => exists(packPath(packsFolder(asset), sha256)))) {
    return { ...result, isUnfinished: true };
  }
  const versions = prepared.versions.filter((each) => isStillCold(each.version) && isAsPrepared(asset, each, prepared));
  if (versions.length === 0) return result;

  lock.assertHeld();
  if (makeFolder(packsFolder(asset))) flushFolder(storeFolder(asset, '.data'));
  if (readIdentity(asset)?.format !== PACKED_FORMAT) updateIdentity(asset, { format: PACKED_FORMAT });
  result.bytesSaved -= packer.commit();
  for (const candidate of versions) {
    lock.assertHeld();
    if (!isPacked(asset, candidate.version)) {
      markPacked(asset, candidate.version, candidate.manifest);
      result.versions.push(candidate.version);
    }
    result.bytesSaved += await emptyFolder(asset, candidate, seen);
  }
  if (result.versions.length > 0) writeLog(asset, `Packed the asset (versions: ${result.versions.join(', ')})`);

  // A publish under way counts on the objects that it has found in `.data`.
  if (stagingFolders(asset).length > 1) return { ...result, isUnfinished: true };
  const isUsed = objectsUsedPlainly(asset);
  for (const { location, sha256 } of objectsOf(asset, versions)) {
    if (!proven.has(sha256) || isUsed(location)) continue;
    // The lock's heartbeat has to go on, however many files there are.
    await breathe();
    lock.assertHeld();
    if (seen.isNews(location)) result.warnings.push(text.commands.repair.setAside(setAside(asset, location)));
    else result.bytesSaved += seen.removeIfUnchanged(location);
  }
  flushFolder(storeFolder(asset, '.data'));
  return result;
}

/** A transfer may have given the number to another version, and somebody may have saved over a file that stays plain. */
function isAsPrepared(asset: Asset, { version, manifest }: Candidate, { proven, seen }: Preparation): boolean {
  const now = exists(versionFolder(asset, version)) ? readManifest(asset, version) : undefined;
  const isSafe = ({ sha256, location }: { sha256: string; location: string }): boolean =>
    proven.has(sha256) || (exists(location) && !seen.isNews(location));
  return now !== undefined && sameFiles(now.files, manifest.files) && locateFiles(asset, manifest).every(isSafe);
}

/** Step 4. Whatever somebody has saved into the folder stays there. Returns the space freed. */
async function emptyFolder(asset: Asset, candidate: Candidate, seen: SeenFiles): Promise<number> {
  const { version, manifest } = candidate;
  const folder = versionFolder(asset, version);
  leaveNote(asset, version);
  const copies = new Set(copiesIn(asset, candidate));
  let freed = 0;
  for (const entry of entriesOf(asset, candidate)) {
    await breathe();
    const size = seen.removeIfUnchanged(entry);
    if (copies.has(entry)) freed += size;
  }
  const paths = [...manifest.files.map(({ path }) => path), ...manifest.emptyFolders];
  const ours = new Set([...manifest.emptyFolders, ...paths.flatMap(foldersAbove)]);
  const folders = [...walk(folder, ({ path }) => ours.has(path))].filter(
    ({ type, path }) => type === 'folder' && ours.has(path),
  );
  for (const { location } of folders.reverse()) removeEmptyFolder(location);
  flushFolder(folder);
  return freed;
}
