import { type Asset, trashOf, versionFolder } from '../asset.ts';
import { changeAsset } from '../change.ts';
import { stagingFolders } from '../store/staging.ts';
import type { Task } from '../task.ts';
import { detachPacks, removePacks, sparePacks } from './free-packs.ts';
import { holdsPacks, listPacked } from './packed-state.ts';
import { unpackVersion } from './plain-version.ts';

export interface Unpacking {
  /** Those that were packed. */
  versions: { uri: string; version: number; path: string }[];
}

/** Unpacks one version of each asset, or without a `version` all. An asset with no packed version left loses its packs. */
export async function unpack(
  targets: Iterable<{ asset: Asset; version?: number }>,
  task: Task = {},
): Promise<Unpacking> {
  const result: Unpacking = { versions: [] };
  for (const { asset, version: only } of targets) {
    for (const version of only === undefined ? listPacked(asset) : [only]) {
      if (!(await unpackVersion({ asset, version }, task))) continue;
      result.versions.push({ uri: asset.uri, version, path: versionFolder(asset, version) });
    }
    const isAllPlain = (): boolean => holdsPacks(asset) && [asset, trashOf(asset)].flatMap(listPacked).length === 0;
    const dropPacks = async (): Promise<void> => {
      if (!isAllPlain() || stagingFolders(asset).length > 0) return;
      const spare = await sparePacks(asset, task, [asset, trashOf(asset)]);
      await detachPacks(asset, spare, task);
      removePacks(asset, spare);
    };
    if (isAllPlain()) await changeAsset(asset, dropPacks, task);
  }
  return result;
}
