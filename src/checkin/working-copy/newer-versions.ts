// The versions that a working copy lacks, and who changed what in them.
import { type Asset, listVersions } from '../../repo/asset.ts';
import { unlessDamaged } from '../../repo/records/json-file.ts';
import { agreedNumbers, leftOutOf, numberOf, readLineage } from '../../repo/records/lineage.ts';
import { type VersionFile, versionFiles } from '../../repo/records/version-files.ts';
import { knownVersionId } from '../../repo/records/version-id.ts';
import { summariseVersion } from '../../repo/summary.ts';
import type { NewerVersion } from './contract.ts';
import { baseVersion, byKey, keyOf, type WorkingCopy } from './working-copy.ts';

export interface Standing {
  /** `undefined` if the asset no longer has it. */
  base?: number;
  latest: number;
  /** In rising order: those after the base, and those that a pull has put below it. */
  lacking: number[];
}

/** Each takes two manifests to describe, and nobody reads a longer list. */
const MOST_DESCRIBED = 20;

export function standingOf(copy: Pick<WorkingCopy, 'asset' | 'record'>): Standing {
  const { asset, record } = copy;
  const versions = listVersions(asset);
  const [base, latest] = [baseVersion(copy, versions), versions.at(-1) ?? 0];
  // Where the base is gone, another version may have its number.
  const later = versions.filter((version) => (base === undefined ? version >= record.version : version > base));
  const below = base === undefined ? [] : unmergedIn(copy, base, versions);
  return { base, latest, lacking: [...below, ...later] };
}

/** The versions that `tip` was made without, and that the working copy has not taken in. */
export function unmergedIn(
  { asset, record }: Pick<WorkingCopy, 'asset' | 'record'>,
  tip: number,
  versions?: readonly number[],
): number[] {
  const isMerged = (version: number): boolean => record.merged.includes(knownVersionId(asset, version) ?? '');
  return leftOutOf(asset, tip, versions).filter((version) => !isMerged(version));
}

/** Of many, the last few. */
export function describeVersions(asset: Asset, versions: readonly number[]): NewerVersion[] {
  const filesOf = (version?: number): VersionFile[] =>
    (version === undefined ? [] : unlessDamaged(() => versionFiles(asset, version))) ?? [];
  return versions.slice(-MOST_DESCRIBED).map((version) => {
    const [before, after] = [byKey(filesOf(parentOf(asset, version))), byKey(filesOf(version))];
    const isModified = (file: VersionFile, old = before.get(keyOf(file.path))): boolean =>
      old !== undefined && !isSame(old, file);
    const pathsOf = (files: VersionFile[]): string[] => files.map(({ path }) => path);
    return {
      version,
      author: authorOf(asset, version),
      time: summariseVersion(asset, version).time,
      added: pathsOf([...after.values()].filter(({ path }) => !before.has(keyOf(path)))),
      modified: pathsOf([...after.values()].filter((file) => isModified(file))),
      removed: pathsOf([...before.values()].filter(({ path }) => !after.has(keyOf(path)))),
    };
  });
}

/** The server vouches for a token's name. An account's name is only what the other machine says. */
export const authorOf = (asset: Asset, version: number): string | null =>
  readLineage(asset, version)?.pushedBy ?? summariseVersion(asset, version).author;

/** The version that this one was made from, or the nearest before that which is still there. */
export function parentOf(asset: Asset, version: number): number | undefined {
  const base = readLineage(asset, version)?.base;
  if (base === null) return undefined;
  const highest = Math.min(version - 1, base ? numberOf(base, agreedNumbers(asset)) : version);
  return listVersions(asset).findLast((other) => other <= highest);
}

/** Squirrel's files have no hashes, and share their place when they are the same. */
const isSame = (a: VersionFile, b: VersionFile): boolean =>
  a.sha256 && b.sha256 ? a.sha256 === b.sha256 && a.executable === b.executable : a.location === b.location;
