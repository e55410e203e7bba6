// `sq pack`: which versions, in which batches. prepare-packs.ts and commit-packs.ts do the work.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { exists } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, versionFolder } from '../asset.ts';
import { checkClaim } from '../claim.ts';
import { causeOf } from '../explain.ts';
import { checkAllReachable, checkStoresOwn, objectsUsedPlainly } from '../integrity/used-objects.ts';
import { readIdentity } from '../records/identity.ts';
import { unlessDamaged } from '../records/json-file.ts';
import { readManifest } from '../records/manifest.ts';
import { withStaging } from '../store/add-version.ts';
import { stagingFolders } from '../store/staging.ts';
import { byteCounter, type Task, totalSize } from '../task.ts';
import type { Workspace } from '../user/workspace.ts';
import { checkPolicy, coldVersions, obstacleIn, type PackPolicy, versionsInUse } from './cold-versions.ts';
import { type Committed, commitPacks } from './commit-packs.ts';
import { listPacks, packsFolder } from './pack-file.ts';
import { holdsPacks, isPacked, listPacked, PACKED_NOTE, unpackedAt } from './packed-state.ts';
import { type Candidate, entriesOf, objectsOf, preparePacks, type StoredFile } from './prepare-packs.ts';
import { look } from './seen-files.ts';

export interface PackOptions extends PackPolicy, Task {
  /** Do all the reading and compressing, and change nothing. */
  dryRun?: boolean;
}

export interface PackedAsset {
  uri: string;
  versions: number[];
  /** Below zero if what went is still in use by a hard link in another asset. */
  bytesSaved: number;
}

export interface Packing {
  assets: PackedAsset[];
  versions: number;
  bytesSaved: number;
  dryRun: boolean;
  /** False if an asset had to be left alone. The warnings say why. */
  ok: boolean;
  warnings: string[];
}

/** A batch's originals go before the next is begun, so packing needs little free space. */
const BATCH_BYTES = 2 ** 30;
const ROUNDS = 3;
const OTHERS_WAIT_MS = 10_000;
const OTHERS_POLL_MS = 100;

/** Packs the cold versions of these assets. With a `version`, only that one, which has to be cold. */
export async function pack(
  workspace: Workspace,
  targets: Iterable<{ asset: Asset; version?: number }>,
  options: PackOptions = {},
): Promise<Packing> {
  checkPolicy(options);
  const { dryRun = false } = options;
  const result: Packing = { assets: [], versions: 0, bytesSaved: 0, dryRun, ok: true, warnings: [] };
  for (const { asset, version } of targets) {
    options.signal?.throwIfAborted();
    const done = { uri: asset.uri, versions: [], bytesSaved: 0, warnings: [] };
    if (version !== undefined && (await versionsInUse(workspace, asset)).has(version)) {
      throw new SqError('conflict', text.packing.inUse(`${asset.uri}@${version}`));
    }
    try {
      const cold = (await coldVersions(workspace, asset, options)).filter((each) => each === (version ?? each));
      await packAsset(workspace, asset, cold, options, done);
    } catch (error) {
      options.signal?.throwIfAborted();
      result.warnings.push(text.storage.leftAlone(asset.uri, causeOf(error)));
      result.ok = false;
    }
    const { warnings, ...packed } = done;
    if (packed.versions.length > 0 || packed.bytesSaved !== 0) result.assets.push(packed);
    result.versions += packed.versions.length;
    result.bytesSaved += packed.bytesSaved;
    result.warnings.push(...new Set(warnings));
  }
  return result;
}

/** Packs `cold`, and finishes what earlier packing has left. It adds to `done` as it goes. */
async function packAsset(
  workspace: Workspace,
  asset: Asset,
  cold: readonly number[],
  options: PackOptions,
  done: Omit<Committed, 'isUnfinished'>,
): Promise<void> {
  if (cold.length === 0 && !holdsPacks(asset)) return;
  const check = (): void => {
    readIdentity(asset);
    checkClaim(asset);
    checkStoresOwn(asset);
  };
  if (cold.length > 0) checkAllReachable(workspace);
  const fresh = packable(asset, cold, done.warnings);
  const unpackTimes = new Map([...cold, ...listPacked(asset)].map((version) => [version, unpackedAt(asset, version)]));

  for (let round = 1; ; round++) {
    const history = [
      ...packable(asset, listPacked(asset)),
      ...fresh.filter(({ version }) => !isPacked(asset, version)),
    ];
    history.sort((a, b) => a.version - b.version);
    const isShared = objectsUsedPlainly(asset, new Set(history.map(({ version }) => version)));
    const due = history.filter(needsWork(asset, isShared));
    const onBytes = byteCounter(options, 'packing', (options.dryRun ? 1 : 2) * totalSize(objectsOf(asset, due)));
    const { signal } = options;
    if (options.dryRun) {
      check();
      const { versions, bytesSaved, warnings } = await preparePacks(asset, due, { isShared, history, onBytes, signal });
      const numbers = versions.map(({ version }) => version).filter((version) => !isPacked(asset, version));
      return add(done, { versions: numbers, bytesSaved, warnings });
    }

    let isUnfinished = false;
    for (const batch of batches(asset, due)) {
      await withStaging(asset, check, options, async (staging, takeLock) => {
        const folder = join(staging.folder, 'packs');
        const prepared = await preparePacks(asset, batch, { isShared, history, folder, onBytes, signal });
        using lock = await takeLock();
        check();
        const inUse = await versionsInUse(workspace, asset);
        // Somebody who has asked for a version's folder in the meantime is about to open it.
        const isStillCold = (version: number): boolean =>
          !inUse.has(version) && unpackedAt(asset, version) === unpackTimes.get(version);
        signal?.throwIfAborted();
        const committed = await commitPacks({ staging, lock }, prepared, isStillCold);
        add(done, { ...committed, warnings: [...prepared.warnings, ...committed.warnings] });
        isUnfinished ||= committed.isUnfinished;
      });
    }
    if (!isUnfinished) return;
    if (round === ROUNDS || !(await othersHaveEnded(asset, signal))) {
      return void done.warnings.push(text.packing.unfinished(asset.uri));
    }
  }
}

function add(done: Omit<Committed, 'isUnfinished'>, more: Omit<Committed, 'isUnfinished'>): void {
  done.versions.push(...more.versions);
  done.bytesSaved += more.bytesSaved;
  done.warnings.push(...more.warnings);
}

/** Those of `versions` that can be packed at all. `warnings` is told of the others, by cause. */
export function packable(asset: Asset, versions: readonly number[], warnings: string[] = []): Candidate[] {
  const candidates: Candidate[] = [];
  const refused = new Map<keyof typeof text.packing.obstacles, number[]>();
  for (const version of versions) {
    const manifest = unlessDamaged(() => readManifest(asset, version));
    const obstacle = obstacleIn(manifest);
    if (obstacle) refused.set(obstacle, [...(refused.get(obstacle) ?? []), version]);
    else if (manifest) candidates.push({ version, manifest });
  }
  for (const [obstacle, numbers] of refused) {
    warnings.push(text.packing.staysPlain(asset.uri, numbers, text.packing.obstacles[obstacle]));
  }
  return candidates;
}

/** A packed version needs more if packing was cut short, or if a file that it shared is now its own. */
function needsWork(asset: Asset, isShared: (location: string) => boolean): (candidate: Candidate) => boolean {
  const packs = new Set(listPacks(packsFolder(asset)));
  const canGo = ({ location, sha256 }: StoredFile): boolean =>
    !isShared(location) && (packs.has(sha256) ? exists(location) : look(location)?.links === 1);
  return (candidate) =>
    !isPacked(asset, candidate.version) ||
    !exists(join(versionFolder(asset, candidate.version), PACKED_NOTE)) ||
    entriesOf(asset, candidate).some(look) ||
    objectsOf(asset, [candidate]).some(canGo);
}

function* batches(asset: Asset, candidates: readonly Candidate[]): Generator<Candidate[]> {
  const counted = new Set<string>();
  let [batch, bytes]: [Candidate[], number] = [[], 0];
  for (const candidate of candidates) {
    const added = objectsOf(asset, [candidate]).filter(({ location }) => !counted.has(location));
    for (const { location } of added) counted.add(location);
    if (bytes >= BATCH_BYTES && added.length > 0) {
      yield batch;
      [batch, bytes] = [[], 0];
    }
    batch.push(candidate);
    bytes += totalSize(added);
  }
  if (batch.length > 0) yield batch;
}

async function othersHaveEnded(asset: Asset, signal?: AbortSignal): Promise<boolean> {
  for (let waited = 0; stagingFolders(asset).length > 0; waited += OTHERS_POLL_MS) {
    if (waited > OTHERS_WAIT_MS) return false;
    await sleep(OTHERS_POLL_MS, undefined, { signal });
  }
  return true;
}
