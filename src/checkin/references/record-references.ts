import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Asset } from '../../repo/asset.ts';
import { recordedId, standInId } from '../../repo/asset-ids.ts';
import { changeAsset } from '../../repo/change.ts';
import { ensureIdentity } from '../../repo/ensure-identity.ts';
import { explain } from '../../repo/explain.ts';
import type { Reference } from '../../repo/records/manifest.ts';
import { oldNumberIn } from '../../repo/records/spelled-version.ts';
import type { Task } from '../../repo/task.ts';
import type { Trace } from './trace-source.ts';

/** A trace's uses as a manifest keeps them. Unless it is a dry run, an asset from Squirrel gets its id here. */
export async function recordReferences(
  uses: Trace['uses'],
  options: Task & { dryRun?: boolean },
): Promise<Reference[]> {
  const ids = new Map<string, string>();
  const references: Reference[] = [];
  for (const { from, written, target } of uses) {
    const { asset, version, pin, path } = target;
    const known = ids.get(asset.folder) ?? recordedId(asset);
    const assetId = known ?? (options.dryRun ? standInId(asset) : await giveId(asset, options));
    ids.set(asset.folder, assetId);
    references.push({ from, written, assetId, uri: asset.uri, version, pin, path });
  }
  return references;
}

/** For the files that still spell out a number from before a renumbering. */
export function oldNumberWarnings(references: readonly Reference[]): string[] {
  return references.flatMap((reference) => {
    const spelled = oldNumberIn(reference);
    return spelled === undefined
      ? []
      : [text.clones.stillOldNumber({ file: reference.from, spelled, means: reference })];
  });
}

/** For an asset that has none yet. Where that cannot be written, a stand-in must do. */
export async function giveId(asset: Asset, task: Task): Promise<string> {
  try {
    return await changeAsset(asset, () => ensureIdentity(asset).id, task);
  } catch (error) {
    task.signal?.throwIfAborted();
    if (explain(error) instanceof SqError) return standInId(asset);
    throw error;
  }
}
