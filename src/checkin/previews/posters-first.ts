import { availableParallelism } from 'node:os';
import { inParallel } from '../../fileio/index.ts';
import { text } from '../../messages/text.ts';
import { type AssetVersion, listVersions } from '../../repo/asset.ts';
import { readable } from '../../repo/cache/asset-record.ts';
import { causeOf } from '../../repo/explain.ts';
import { readManifest } from '../../repo/records/manifest.ts';
import { readPreviewRecord } from '../../repo/records/preview-record.ts';
import { type Progress, type Task, totalSize } from '../../repo/task.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { lazyRenderer, previewVersion } from './previews.ts';
import { lacksPreviews } from './render-again.ts';
import type { PreviewChoices } from './settings.ts';

/** For each renderer: while one is drawn, the pictures of the one before are stored and the next is prepared. */
const VERSIONS_AT_ONCE = 2;
/**
 * Much of a small model's preview runs on one thread, so two renderers keep the cores busier. Large versions all go to
 * the first, so that two never need their memory at once.
 */
const SHARED = { fewestVersions: 8, mostBytes: 8 << 20 };

/**
 * Gives previews to those of many versions that lack them: first a poster to each asset, then the turntables. One that
 * fails does not stop the rest, and a later call goes on where this one ended. Returns warnings by `uri@version`.
 */
export async function previewPostersFirst(
  workspace: Workspace,
  targets: readonly AssetVersion[],
  { onProgress, ...options }: PreviewChoices & Task,
): Promise<Map<string, string[]>> {
  const warnings = new Map<string, string[]>();
  await using first = lazyRenderer();
  await using second = lazyRenderer();
  const draw = async (activity: Progress['activity'], chosen: readonly AssetVersion[]): Promise<void> => {
    const isShared = chosen.length >= SHARED.fewestVersions && availableParallelism() > 1;
    let [done, atSecond] = [0, 0];
    await inParallel(chosen, VERSIONS_AT_ONCE * (isShared ? 2 : 1), async (target) => {
      onProgress?.({ activity, done, total: chosen.length, unit: 'items' });
      const key = `${target.asset.uri}@${target.version}`;
      const goesToSecond = isShared && atSecond < VERSIONS_AT_ONCE && isSmall(target);
      atSecond += Number(goesToSecond);
      try {
        const how = {
          ...options,
          renderer: goesToSecond ? second : first,
          reuse: true,
          posterOnly: activity === 'posters',
        };
        warnings.set(key, (await previewVersion(workspace, target, how)).warnings);
      } catch (error) {
        options.signal?.throwIfAborted();
        warnings.set(key, [text.storage.previewNotStored(causeOf(error))]);
      }
      atSecond -= Number(goesToSecond);
      done++;
    });
  };
  const lacksPoster = ({ asset, version }: AssetVersion): boolean =>
    version === listVersions(asset).at(-1) && !readPreviewRecord(asset, version);
  const lacking = targets.filter(lacksPreviews);
  await draw('posters', lacking.filter(lacksPoster));
  await draw('rendering', lacking.filter(lacksPreviews));
  return warnings;
}

function isSmall({ asset, version }: AssetVersion): boolean {
  const manifest = readable(() => readManifest(asset, version));
  return manifest !== undefined && manifest.references.length === 0 && totalSize(manifest.files) <= SHARED.mostBytes;
}
