// The ids by which references name assets.
import type { Asset } from './asset.ts';
import { sha256Of } from './digest.ts';
import { readIdentity } from './identity.ts';
import { unlessDamaged } from './json-file.ts';
import { readLog } from './log.ts';
import { foldName } from './names.ts';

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
