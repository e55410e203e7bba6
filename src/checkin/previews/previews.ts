import { join } from 'node:path';
import { AssetFiles, choosePreviewer } from '../../engine/client.ts';
import { loadRenderer } from '../../engine/heavy.ts';
import type { Preview, Renderer } from '../../engine/types.ts';
import { exists } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type AssetVersion, listVersions, storeFolder } from '../../repo/asset.ts';
import { changeAsset } from '../../repo/change.ts';
import { resolveVersion } from '../../repo/pin.ts';
import { keepPreviewSettings } from '../../repo/records/identity.ts';
import { FORMAT } from '../../repo/records/json-file.ts';
import {
  objectsOfPreview,
  type PreviewRecord,
  readPreviewRecord,
  readThumbnails,
  type Thumbnails,
} from '../../repo/records/preview-record.ts';
import { hasOwnThumbnails, setRenderedThumbnails, storePictures } from '../../repo/records/thumbnails.ts';
import type { Task } from '../../repo/task.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { withSupportAside } from '../references/supporting-files.ts';
import { visibleFiles } from '../references/visible-files.ts';
import { type HashedJob, hasSameInputs, inputsOf, LOOK_REVISION } from './inputs.ts';
import { type PreviewChoices, previewFileAmong, previewSettingsOf, settingsToKeep } from './settings.ts';

export interface PreviewOutcome extends Thumbnails {
  status: 'rendered' | 'card' | 'queued' | 'skipped';
  /** If they are queued: the job, for `sq jobs`. */
  job?: string;
  /** Nothing visible had changed, so an earlier version's pictures are shared. */
  reused: boolean;
}

export interface PreviewOptions extends PreviewChoices, Task {
  /** Share the pictures of an earlier version that looks the same. */
  reuse?: boolean;
  /** Draw one frame for now. The version counts as lacking previews until it has them all. */
  posterOnly?: boolean;
  /** Called under the asset's lock, with what was made. Throwing leaves the version's pictures as they are. */
  beforeStoring?(made: Pick<Preview, 'status' | 'warnings'>): void;
  /** Gives a renderer that the caller keeps, and is not called if nothing is to be rendered. */
  renderer: () => Promise<Renderer>;
}

export const NO_PREVIEW: PreviewOutcome = {
  status: 'skipped',
  poster: null,
  frames: [],
  turntable: null,
  reused: false,
};

/** How far back to look for a version that looks the same, as after a revert. */
const VERSIONS_TO_COMPARE = 8;

/** Renders and stores a version's previews. A file that cannot be shown gives a card and a warning, not an error. */
export async function previewVersion(
  workspace: Workspace,
  target: AssetVersion,
  options: PreviewOptions,
): Promise<{ preview: PreviewOutcome; warnings: string[] }> {
  const { asset, version } = target;
  refuseOwnThumbnails(target);
  const { job, warnings: unreachable } = await previewJob(workspace, target, options);
  const earlier = options.reuse ? matchingRecord(target, job) : undefined;
  const isCutShort = !earlier && options.posterOnly === true && job.settings.frames > 1;
  if (isCutShort) job.settings = { ...job.settings, frames: 1 };
  const onProgress = (done: number, total: number): void =>
    options.onProgress?.({ activity: 'rendering', done, total, unit: 'items' });
  const made = earlier ?? (await (await options.renderer()).render(job, { signal: options.signal, onProgress }));

  const store = async (): Promise<PreviewRecord> => {
    resolveVersion(asset, version);
    refuseOwnThumbnails(target);
    options.beforeStoring?.(made);
    const record = 'format' in made ? made : await storeRendered(target, job, made, isCutShort);
    await setRenderedThumbnails(asset, version, record);
    keepPreviewSettings(asset, settingsToKeep({ ...options, file: options.file && job.plan.files[0] }));
    return record;
  };
  const { status, warnings } = await changeAsset(asset, store, options);
  const hasNoView = options.view !== undefined && !['model', 'blend'].includes(job.plan.previewer);
  return {
    preview: { status, ...readThumbnails(asset, version), reused: earlier !== undefined },
    warnings: [...unreachable, ...warnings, ...(hasNoView ? [text.posters.viewNeedsModel] : [])],
  };
}

/** A renderer that starts at its first use. */
export function lazyRenderer(): (() => Promise<Renderer>) & AsyncDisposable {
  let started: Promise<Renderer> | undefined;
  const renderer = (): Promise<Renderer> => {
    started ??= loadRenderer().then(({ startRenderer }) => startRenderer());
    return started;
  };
  const end = async (): Promise<void> => (await started?.catch(() => undefined))?.[Symbol.dispose]();
  return Object.assign(renderer, { [Symbol.asyncDispose]: end });
}

export async function previewJob(
  workspace: Workspace,
  target: AssetVersion,
  choices: PreviewChoices,
): Promise<{ job: HashedJob; warnings: string[] }> {
  const { asset } = target;
  const { links, warnings, ...visible } = await visibleFiles(workspace, target);
  const ownPaths = visible.files.filter(({ referenced }) => !referenced).map(({ path }) => path);
  const files = withSupportAside(visible.files);
  const plan = await choosePreviewer(new AssetFiles(files, links), previewFileAmong(ownPaths, asset, choices.file));
  return { job: { name: asset.name, files, links, plan, settings: previewSettingsOf(asset, choices) }, warnings };
}

function refuseOwnThumbnails({ asset, version }: AssetVersion): void {
  if (hasOwnThumbnails(asset, version))
    throw new SqError('conflict', text.storage.ownThumbnails(`${asset.uri}@${version}`));
}

function matchingRecord({ asset }: AssetVersion, job: HashedJob): PreviewRecord | undefined {
  const isStored = (object: string): boolean => exists(join(storeFolder(asset, '.thumbnaildata'), object));
  for (const version of listVersions(asset).slice(-VERSIONS_TO_COMPARE).reverse()) {
    const record = readPreviewRecord(asset, version);
    if (record && !record.posterOnly && hasSameInputs(job, record.inputs) && objectsOfPreview(record).every(isStored))
      return record;
  }
  return undefined;
}

async function storeRendered(
  { asset }: AssetVersion,
  job: HashedJob,
  preview: Preview,
  isCutShort: boolean,
): Promise<PreviewRecord> {
  const [poster, turntable, ...frames] = await storePictures(asset, [
    { name: 'poster.png', bytes: preview.poster },
    { name: 'turntable.webp', bytes: preview.turntable },
    ...preview.frames.map((bytes) => ({ name: 'frame.jpg', bytes })),
  ]);
  const { status, facts, warnings } = preview;
  // A card has no turntable to wait for.
  const posterOnly = (isCutShort && status === 'rendered') || undefined;
  return {
    format: FORMAT,
    status,
    posterOnly,
    poster,
    turntable,
    frames,
    facts,
    warnings,
    inputs: inputsOf(job, preview),
    look: LOOK_REVISION,
    settings: posterOnly ? undefined : { ...job.settings },
  };
}
