// Which versions may be packed.
import { foldName } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, listVersions } from '../asset.ts';
import { readPins } from '../pin.ts';
import { unlessDamaged } from '../records/json-file.ts';
import { type Manifest, readManifest } from '../records/manifest.ts';
import { type Repository, repositorySettings } from '../repository.ts';
import { usersByVersion } from '../trash.ts';
import { pairsOf, settingOf } from '../user/ini.ts';
import type { Workspace } from '../user/workspace.ts';
import { isPacked, PACKED_NOTE, unpackedAt } from './packed-state.ts';

export interface PackPolicy {
  /** So many of the newest versions stay plain. Default 1. */
  keep?: number;
  /** Only versions that were published, and last unpacked, longer ago: `12h`, `30d`, `8w`, `6m` or `1y`. */
  olderThan?: string;
}

const HOURS: Record<string, number> = { h: 1, d: 24, w: 7 * 24, m: 30 * 24, y: 365 * 24 };

/** Throws for a value that means nothing. */
export function checkPolicy(policy: PackPolicy): PackPolicy {
  const { keep = 1, olderThan } = policy;
  if (!Number.isSafeInteger(keep) || keep < 1) throw new SqError('usage', text.packing.badKeep);
  if (olderThan !== undefined) ageInMs(olderThan);
  return policy;
}

/** The section `[pack]` of `.repo_root`. Without a setting there, `sq gc` packs nothing. */
export function readPolicy(repository: Repository): PackPolicy | undefined {
  const settings = repositorySettings(repository);
  const unknown = pairsOf(settings, 'pack').find(([key]) => !/^(keep|older_than)$/i.test(key));
  if (unknown) throw new SqError('usage', text.packing.badPolicy(repository.name, unknown[0]));
  const [keep, olderThan] = ['keep', 'older_than'].map((key) => settingOf(settings, 'pack', key));
  if (keep === undefined && olderThan === undefined) return undefined;
  return checkPolicy({ keep: keep === undefined ? undefined : Number(keep), olderThan });
}

function ageInMs(age: string): number {
  const [, count, unit] = /^(\d{1,6}) ?([hdwmy])$/.exec(age.toLowerCase()) ?? [];
  if (!unit) throw new SqError('usage', text.packing.badAge(age));
  return Number(count) * HOURS[unit] * 3_600_000;
}

/** The latest, the pinned and the referenced. Other programs open their folders. */
export async function versionsInUse(workspace: Workspace, asset: Asset): Promise<Set<number>> {
  return new Set([...Object.values(readPins(asset)), ...(await usersByVersion(workspace, asset)).keys()]);
}

/** The plain versions that are not in use, and that the policy gives up. */
export async function coldVersions(workspace: Workspace, asset: Asset, policy: PackPolicy): Promise<number[]> {
  const older = listVersions(asset)
    .slice(0, -(policy.keep ?? 1))
    .filter((version) => !isPacked(asset, version));
  const inUse = older.length > 0 ? await versionsInUse(workspace, asset) : new Set();
  const isOldEnough = (version: number): boolean => {
    if (policy.olderThan === undefined) return true;
    const published = Date.parse(unlessDamaged(() => readManifest(asset, version))?.time ?? '') || 0;
    return Date.now() - Math.max(published, unpackedAt(asset, version)) >= ageInMs(policy.olderThan);
  };
  return older.filter((version) => !inUse.has(version) && isOldEnough(version));
}

/** What keeps a version plain, however cold it is. A folder of Squirrel's is the only record of its version. */
export function obstacleIn(manifest: Manifest | undefined): 'noManifest' | 'linkedInPlace' | 'hasNote' | undefined {
  if (!manifest) return 'noManifest';
  if (manifest.files.some(({ object }) => object === undefined)) return 'linkedInPlace';
  const paths = [...manifest.files.map(({ path }) => path), ...manifest.emptyFolders];
  return paths.some((path) => foldName(path.split('/')[0]) === foldName(PACKED_NOTE)) ? 'hasNote' : undefined;
}
