// The ids by which references name assets.

import { foldName } from '../fileio/paths.ts';
import type { Asset } from './asset.ts';
import { readIdentity } from './records/identity.ts';
import { unlessDamaged } from './records/json-file.ts';
import { readLog } from './records/log.ts';
import { sha256Of } from './store/digest.ts';

const STAND_IN_PREFIX = 'unrecorded-';

export const recordedId = (asset: Asset): string | undefined => unlessDamaged(() => readIdentity(asset))?.id;

/** For an asset from Squirrel that cannot be given an id, as on a read-only disk. It outlasts a move, but not a new name. */
export function standInId(asset: Asset): string {
  const [first] = readLog(asset);
  const origin = [foldName(asset.name), first?.time, first?.user, first?.text];
  return STAND_IN_PREFIX + sha256Of(JSON.stringify(origin)).slice(0, 32);
}

export const isStandInId = (id: string): boolean => id.startsWith(STAND_IN_PREFIX);

/** Every id that a reference to this asset may hold. */
export function idsOf(asset: Asset): string[] {
  return [recordedId(asset) ?? [], standInId(asset)].flat();
}
