import { inParallel } from '../../fileio/index.ts';
import { text } from '../../messages/text.ts';
import { type AssetVersion, listVersions } from '../../repo/asset.ts';
import { causeOf } from '../../repo/explain.ts';
import { readPreviewRecord } from '../../repo/records/preview-record.ts';
import type { Progress, Task } from '../../repo/task.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { lazyRenderer, previewVersion } from './previews.ts';
import { lacksPreviews } from './render-again.ts';
import type { PreviewChoices } from './settings.ts';

/** While one is drawn, the pictures of the one before are stored and the next is prepared. */
const VERSIONS_AT_ONCE = 3;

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
  await using renderer = lazyRenderer();
  const draw = async (activity: Progress['activity'], chosen: readonly AssetVersion[]): Promise<void> => {
    let done = 0;
    await inParallel(chosen, VERSIONS_AT_ONCE, async (target) => {
      onProgress?.({ activity, done, total: chosen.length, unit: 'items' });
      const key = `${target.asset.uri}@${target.version}`;
      try {
        const how = { ...options, renderer, reuse: true, posterOnly: activity === 'posters' };
        warnings.set(key, (await previewVersion(workspace, target, how)).warnings);
      } catch (error) {
        options.signal?.throwIfAborted();
        warnings.set(key, [text.storage.previewNotStored(causeOf(error))]);
      }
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
