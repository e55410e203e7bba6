import type { Asset } from '../asset.ts';
import { unlessDamaged } from '../records/json-file.ts';
import { type Lineage, leftOutOf } from '../records/lineage.ts';
import { type IdSource, knownVersionId } from '../records/version-id.ts';
import type { Latest, NewVersion } from './new-version.ts';

/** The lineage of a version that is about to follow `latest`. Its base is that one, unless a working copy knows better. */
export function lineageOf(
  asset: Asset,
  { base, copiedFrom }: Pick<NewVersion, 'base' | 'copiedFrom'>,
  latest: Latest,
  versions: readonly number[],
): Lineage {
  if (latest.version === 0 && !base) return { base: null, copiedFrom };
  const idOf = (version: number, source?: IdSource): string | undefined =>
    unlessDamaged(() => knownVersionId(asset, version, source));
  const tips = new Set([latest.version, base?.version ?? latest.version]);
  const passed = [
    ...[...tips].flatMap((tip) => leftOutOf(asset, tip, versions)),
    ...versions.filter((version) => base && version > base.version),
  ];
  const seen = [...new Set(passed)].flatMap((version) => idOf(version) ?? []);
  return {
    base: base ?? { version: latest.version, id: idOf(latest.version, latest.manifest) },
    seen: seen.length > 0 ? seen : undefined,
    workingCopy: base && true,
    copiedFrom,
  };
}
