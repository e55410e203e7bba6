// What each version was made from. Numbers alone do not tell: a version that two clones made at once gets the higher one.
import { join } from 'node:path';
import { type Asset, listVersions, metadataFolder, recordFolder, trashOf } from '../asset.ts';
import { FORMAT, formatJson, readJsonFile, unlessDamaged } from './json-file.ts';
import { isVersionId } from './version-id.ts';

/** `version` is the number at the time. A version that only Squirrel knows has no `id`. */
export interface Base {
  version: number;
  id?: string;
}

/** `.vNNNN/base.json`. Older releases write none. */
export interface Lineage {
  /** `null` for an asset's first version. Absent if it arrived from a release that did not say. */
  base?: Base | null;
  /** The ids of other versions that were there, and that its author merged or chose to pass over. */
  seen?: string[];
  workingCopy?: boolean;
  /** The version of another asset that its files were copied from. */
  copiedFrom?: { uri: string; version: number };
  /** It was made in another repository. */
  received?: boolean;
  /** The name of the token that it was pushed with. */
  pushedBy?: string;
}

/** Version ids, and the numbers that transfers have given them. */
type Numbers = Readonly<Record<string, number>>;

const LINEAGE_RECORD = 'base.json';

/** How many versions back a publish looks. A push compares the whole history. */
const DEEPEST = 100;

/** As `writeVersion` takes it. */
export const lineageRecord = (lineage: Lineage): Record<string, string> => ({
  [LINEAGE_RECORD]: formatJson({ format: FORMAT, ...lineage }),
});

/** A damaged one counts as none. */
export function readLineage(place: Asset, version: number): Lineage | undefined {
  const file = join(recordFolder(place, version), LINEAGE_RECORD);
  return unlessDamaged(() => readJsonFile<Lineage & { format: number }>(file, isValid));
}

function isValid({ base, seen = [], copiedFrom, pushedBy = '' }: Lineage): boolean {
  return (
    (!base || (Number.isSafeInteger(base.version) && (base.id === undefined || isVersionId(base.id)))) &&
    seen.every(isVersionId) &&
    (!copiedFrom || (typeof copiedFrom.uri === 'string' && Number.isSafeInteger(copiedFrom.version))) &&
    typeof pushedBy === 'string'
  );
}

/** `undefined` if the asset has taken part in no transfer, so that every version has the number it was made with. */
export function agreedNumbers(asset: Asset): Numbers | undefined {
  const isValid = ({ numbers }: { numbers: Numbers }): boolean => Object.values(numbers).every(Number.isSafeInteger);
  const file = join(metadataFolder(asset), 'sync.json');
  return unlessDamaged(() => readJsonFile<{ format: number; numbers: Numbers }>(file, isValid))?.numbers;
}

/** The number that a base has today. */
export const numberOf = ({ id = '', version }: Base, numbers: Numbers = {}): number => numbers[id] ?? version;

/**
 * The versions below `tip` that it was made without, and that are this repository's to merge: colleagues' that a pull
 * has put under work done here, and those made here that a colleague's push has gone over.
 */
export function leftOutOf(asset: Asset, tip: number, versions?: readonly number[]): number[] {
  const numbers = agreedNumbers(asset);
  if (!numbers) return [];
  const live = versions ?? listVersions(asset);
  const [known, leftOut]: [Set<number>, number[]] = [new Set(), []];
  const isOwn = (lineage?: Lineage): boolean => lineage !== undefined && !lineage.received;
  for (let [at, steps] = [tip, 0]; steps < DEEPEST; steps++) {
    const lineage = readLineage(asset, at) ?? readLineage(trashOf(asset), at);
    if (lineage?.base === undefined) break;
    for (const id of lineage.seen ?? []) known.add(numbers[id]);
    const base = lineage.base ? numberOf(lineage.base, numbers) : 0;
    const skipped = live.filter((version) => version > base && version < at && !known.has(version));
    leftOut.unshift(...skipped.filter((version) => isOwn(readLineage(asset, version)) !== isOwn(lineage)));
    if (base === 0 || base >= at) break;
    at = base;
  }
  return leftOut;
}
