// Previews for versions that are already stored.
import { existsSync } from 'node:fs';
import { text } from '../../messages/text.ts';
import { type AssetVersion, listVersions } from '../../repo/asset.ts';
import { causeOf } from '../../repo/explain.ts';
import { assetsIn, type Scope } from '../../repo/locate.ts';
import { resolveVersion } from '../../repo/pin.ts';
import { readPreviewRecord, readThumbnails } from '../../repo/records/preview-record.ts';
import { hasOwnThumbnails } from '../../repo/records/thumbnails.ts';
import type { Task } from '../../repo/task.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { lazyRenderer, type PreviewOptions, type PreviewOutcome, previewVersion } from './previews.ts';
import type { PreviewChoices } from './settings.ts';

export interface VersionPreview {
  uri: string;
  version: number;
  preview: PreviewOutcome;
  warnings: string[];
}

/** Renders a version's previews again. It refuses to replace thumbnails that a user added. */
export async function previewOne(
  workspace: Workspace,
  target: AssetVersion,
  options: PreviewChoices & Task = {},
): Promise<VersionPreview> {
  await using renderer = lazyRenderer();
  return {
    uri: target.asset.uri,
    version: target.version,
    ...(await previewVersion(workspace, target, { ...options, renderer })),
  };
}

/** Takes a version's poster as the artist wants it. The asset remembers the view for later versions. */
export const setPosterView = (
  workspace: Workspace,
  target: AssetVersion,
  view: string,
  task: Task = {},
): Promise<VersionPreview> => previewOne(workspace, target, { ...task, view });

/** Gives previews to every version that has none. One that fails does not stop the rest. */
export async function previewMissing(
  workspace: Workspace,
  scopes: readonly Scope[],
  options: PreviewChoices & Task = {},
): Promise<{ previews: VersionPreview[]; failures: string[] }> {
  const targets = scopes.flatMap((scope) => [...versionsIn(scope)].filter(lacksPreviews));
  return previewEach(workspace, targets, options);
}

/** `optionsFor` adds to the options, for one version. */
export async function previewEach(
  workspace: Workspace,
  targets: readonly AssetVersion[],
  options: PreviewChoices & Task,
  optionsFor?: (target: AssetVersion) => Promise<Partial<PreviewOptions>>,
): Promise<{ previews: VersionPreview[]; failures: string[] }> {
  const [previews, failures]: [VersionPreview[], string[]] = [[], []];
  await using renderer = lazyRenderer();
  for (const [done, target] of targets.entries()) {
    options.onProgress?.({ activity: 'rendering', done, total: targets.length, unit: 'items' });
    const { asset, version } = target;
    try {
      const outcome = await previewVersion(workspace, target, {
        ...options,
        ...(await optionsFor?.(target)),
        onProgress: undefined,
        renderer,
        reuse: true,
      });
      previews.push({ uri: asset.uri, version, ...outcome });
    } catch (error) {
      options.signal?.throwIfAborted();
      failures.push(text.storage.leftAlone(`${asset.uri}@${version}`, causeOf(error)));
    }
  }
  return { previews, failures };
}

export function* versionsIn(scope: Scope): Generator<AssetVersion> {
  for (const asset of assetsIn([scope])) {
    const versions = scope.wanted === undefined ? listVersions(asset) : [resolveVersion(asset, scope.wanted)];
    for (const version of versions) yield { asset, version };
  }
}

export function lacksPreviews({ asset, version }: AssetVersion): boolean {
  const { poster, frames, turntable } = readThumbnails(asset, version);
  const isWhole = poster !== null && [poster, turntable ?? '', ...frames].every((path) => existsSync(path));
  return (!isWhole || readPreviewRecord(asset, version)?.posterOnly === true) && !hasOwnThumbnails(asset, version);
}
