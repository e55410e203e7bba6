// Replacing damaged or missing content with a good copy. All of it needs the asset's lock.
import { accessSync, constants, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { flushAll, flushFolder, listFolder, makeFolder, move, remove, temporaryName } from '../../fileio/index.ts';
import { type Asset, storeFolder, versionFolder } from '../asset.ts';
import { locationsOf } from '../cache/all-caches.ts';
import type { Cache } from '../cache/cache.ts';
import { digestContent, isPackIntact, type Stored, unlessUnreadable } from '../pack/content.ts';
import { packPath, packsFolder } from '../pack/pack-file.ts';
import { Packer } from '../pack/packer.ts';
import type { Manifest } from '../records/manifest.ts';
import { readPinLinks } from '../records/pin-links.ts';
import { objectName, sha256InName } from '../store/digest.ts';
import type { RemoteCopies } from '../sync/fetch-content.ts';
import type { Task } from '../task.ts';
import { keepDamaged } from './found.ts';
import type { Problem } from './verify.ts';

export interface Elsewhere {
  caches: readonly Cache[];
  remotes: RemoteCopies;
}

/** Everywhere that this content might still be, plain or packed, nearest first. */
export async function* copiesOf(
  asset: Asset,
  problem: Problem,
  manifests: ReadonlyMap<number, Manifest>,
  { caches, remotes }: Elsewhere,
): AsyncGenerator<Stored> {
  const { sha256 = '' } = problem;
  for (const location of new Set(placesOf(asset, problem, manifests, caches))) {
    if (location !== problem.location && isReadableFile(location)) yield { location };
    const pack = packPath(join(dirname(location), 'packs'), sha256);
    if (pack !== problem.location && isReadableFile(pack)) yield { location, sha256, packed: true };
  }
  for await (const location of remotes.of(sha256)) yield { location };
}

function* placesOf(
  asset: Asset,
  { sha256 = '', path, versions }: Problem,
  manifests: ReadonlyMap<number, Manifest>,
  caches: readonly Cache[],
): Generator<string> {
  const data = storeFolder(asset, '.data');
  for (const { name } of listFolder(data)) if (sha256InName(name) === sha256) yield join(data, name);
  yield join(data, objectName(sha256, path));
  yield* locationsOf(caches, sha256);
  for (const version of versions.toReversed()) {
    yield join(versionFolder(asset, version), path);
    for (const [pin, pinned] of readPinLinks(asset)) if (pinned === version) yield join(asset.folder, pin, path);
    for (const source of manifests.get(version)?.sources ?? []) {
      yield basename(source) === path ? source : join(source, path);
    }
  }
}

/**
 * The candidate is hashed as it is copied, so only the right content can take the object's place. Returns where what
 * was there has been kept, or `undefined` if no candidate was right.
 */
export async function healObject(
  asset: Asset,
  { location, path, sha256 }: Problem,
  candidates: AsyncIterable<Stored>,
  mode: number,
  { signal }: Task,
): Promise<string[] | undefined> {
  if (sha256 === undefined) return undefined;
  makeFolder(dirname(location));
  for await (const candidate of candidates) {
    const copy = temporaryName(dirname(location));
    try {
      if ((await unlessUnreadable(() => digestContent(candidate, { to: copy, mode, signal })))?.sha256 !== sha256)
        continue;
      await flushAll([copy]);
      const kept = keepDamaged(asset, location, path);
      move(copy, location);
      flushFolder(dirname(location));
      return kept === undefined ? [] : [kept];
    } finally {
      remove(copy);
    }
  }
  return undefined;
}

/** Writes the pack again, with no base, from the first copy that is right. Those built on it are then whole again too. */
export async function healPack(
  asset: Asset,
  { path, sha256 = '' }: Problem,
  candidates: AsyncIterable<Stored>,
  { signal }: Task,
): Promise<boolean> {
  if (await isPackIntact(packsFolder(asset), sha256, { signal })) return true;
  const folder = temporaryName(storeFolder(asset, '.data'));
  try {
    const packer = new Packer(asset, { folder, signal });
    for await (const candidate of candidates) {
      if (!(await packer.add({ ...candidate, sha256, path }, () => undefined))) continue;
      await packer.prove();
      packer.commit();
      return true;
    }
    return false;
  } finally {
    remove(folder);
  }
}

function isReadableFile(path: string): boolean {
  try {
    accessSync(path, constants.R_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
