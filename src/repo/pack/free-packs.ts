// Freeing the packs that no version needs. The durable steps:
//   1. each pack that is built on one of them is written again on another base, read back, and renamed over itself;
//   2. they are removed;
//   3. with the last one, the asset is format 1 again.
// Old and new packs of one content can stand for each other, so every mixture that a kill leaves is whole.
// All of it needs the asset's lock, and that no packing is under way.
import { join } from 'node:path';
import { removeFile } from '../../fileio/folders.ts';
import { flushFolder, remove, removeEmptyFolder, temporaryName } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, listRecords, listVersionsAndRecords, storeFolder } from '../asset.ts';
import { readIdentity, updateIdentity } from '../records/identity.ts';
import { FORMAT } from '../records/json-file.ts';
import { readManifest } from '../records/manifest.ts';
import { locateFiles } from '../records/version-files.ts';
import { digestFile } from '../store/digest.ts';
import type { Task } from '../task.ts';
import { Bases, type Choice } from './bases.ts';
import { unlessUnreadable } from './content.ts';
import { listPacks, packDamaged, packPath, packsFolder } from './pack-file.ts';
import { holdsPacks, isPacked } from './packed-state.ts';
import { Packer } from './packer.ts';
import { look } from './seen-files.ts';

/** The contents whose packs no version in `places` needs. Throws if a manifest cannot be read. */
export async function sparePacks(asset: Asset, { signal }: Task, places = [asset]): Promise<string[]> {
  if (!holdsPacks(asset)) return [];
  const packs = new Set(listPacks(packsFolder(asset)));
  const versions = places.flatMap((place) => listVersionsAndRecords(place).map((version) => ({ place, version })));
  const files = versions.flatMap(({ place, version }) => {
    const manifest = readManifest(place, version);
    if (!manifest && isPacked(place, version)) throw new SqError('damaged', text.storage.linksLost(version));
    return manifest ? locateFiles(asset, manifest).filter(({ sha256 }) => packs.has(sha256)) : [];
  });
  const isAllPlain = !versions.some(({ place, version }) => isPacked(place, version));
  const needed = new Set<string>();
  for (const { location, sha256 } of new Map(files.map((file) => [file.location, file])).values()) {
    // Once every version is plain again, a pack stays only if it is the last good copy.
    const plain = isAllPlain ? await unlessUnreadable(() => digestFile(location, { signal })) : undefined;
    if (plain?.sha256 !== sha256) needed.add(sha256);
  }
  return [...packs].filter((sha256) => !needed.has(sha256));
}

export const sizeOfPacks = (asset: Asset, contents: readonly string[]): number =>
  contents.reduce((sum, sha256) => sum + (look(packPath(packsFolder(asset), sha256))?.size ?? 0), 0);

/** Step 1. Returns by how many bytes those packs have grown. Throws if one of them is damaged. */
export async function detachPacks(asset: Asset, spare: readonly string[], { signal }: Task): Promise<number> {
  if (spare.length === 0) return 0;
  const orphans = newBases(asset, new Set(spare));
  const before = sizeOfPacks(asset, [...orphans.keys()]);
  const folder = temporaryName(storeFolder(asset, '.data'));
  try {
    const packer = new Packer(asset, { folder, signal });
    for (const [sha256, choice] of orphans) {
      const source = { sha256, path: sha256, location: join(storeFolder(asset, '.data'), sha256), packed: true };
      if (!(await packer.add(source, () => choice))) throw packDamaged(packPath(packsFolder(asset), sha256));
    }
    await packer.prove();
    return packer.commit() - before;
  } finally {
    remove(folder);
  }
}

/** Steps 2 and 3. The trash must hold no packed version. */
export function removePacks(asset: Asset, spare: readonly string[]): void {
  if (!holdsPacks(asset)) return;
  const folder = packsFolder(asset);
  for (const sha256 of spare) removeFile(packPath(folder, sha256));
  flushFolder(folder);
  if (!isFreeOfPacks(asset)) return;
  if (readIdentity(asset)?.format !== FORMAT) updateIdentity(asset, { format: FORMAT });
  removeEmptyFolder(folder);
}

/** Whether it has a folder for packs, but no use for one. */
export function isFreeOfPacks(asset: Asset): boolean {
  const hasPacked = (): boolean => listRecords(asset).some((version) => isPacked(asset, version));
  return holdsPacks(asset) && listPacks(packsFolder(asset)).length === 0 && !hasPacked();
}

/**
 * The packs whose base is going, each with its new one. The first to be built on a pack that goes takes its place in
 * the family, and the others follow it there. So no chain gets longer, and none can come to be a loop.
 */
function newBases(asset: Asset, going: ReadonlySet<string>): Map<string, Choice | undefined> {
  const folder = packsFolder(asset);
  const bases = new Bases(folder);
  const chains = listPacks(folder)
    .filter((sha256) => !going.has(sha256))
    .map((sha256) => {
      const chain = bases.chainOf(sha256);
      // Nothing says what it is built on, so nothing may go.
      if (!chain) throw packDamaged(packPath(folder, sha256));
      return chain;
    })
    .filter(([, base]) => going.has(base))
    .sort((a, b) => a.length - b.length || bases.stepOf(a[0]) - bases.stepOf(b[0]));
  const [heirs, choices] = [new Map<string, string>(), new Map<string, Choice | undefined>()];
  for (const [orphan, ...ancestors] of chains) {
    const nearest = ancestors.findIndex((ancestor) => !going.has(ancestor) || heirs.has(ancestor));
    for (const gone of nearest < 0 ? ancestors : ancestors.slice(0, nearest)) heirs.set(gone, orphan);
    const base = heirs.get(ancestors[nearest]) ?? ancestors[nearest];
    choices.set(orphan, nearest < 0 ? undefined : { base, step: bases.stepOf(orphan) });
  }
  return choices;
}
