import { messageOf, SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { AssetFiles } from '../base/asset-files.ts';
import { previewSubject } from '../render/driver.ts';
import { warmRenderContext } from '../render/render-context.ts';
import { EncodingSink } from './encoding-sink.ts';
import { loadSubject } from './load-subject.ts';
import type { Preview, PreviewJob, ProgressListener } from './preview-job.ts';
import type { PreviewerName } from './previewers/previewer.ts';
import { isCard, previewerOfPoster } from './previewers/table.ts';

/** A broken scene can have thousands of faults, and the first few tell the story. */
const MAX_WARNINGS = 50;
/** These read for longer than threads take to start, and nearly always need them. */
const SLOW_TO_LOAD: PreviewerName[] = ['model', 'blend', 'shader', 'texture-set'];

/** Renders in this process. If the previewer fails, the result is a card with a warning that says why. */
export async function renderPreview(job: PreviewJob, onProgress?: ProgressListener): Promise<Preview> {
  const files = new AssetFiles(job.files, job.links);
  try {
    return await drawPreview(job, files, onProgress);
  } catch (error) {
    const { renderFailure } = await import('./failure-preview.ts');
    const card = await renderFailure(job, messageOf(error), files);
    // A program that is missing may have been installed by the next time.
    return error instanceof SqError && error.code === 'not-found' ? { ...card, transient: true } : card;
  }
}

async function drawPreview(job: PreviewJob, files: AssetFiles, onProgress?: ProgressListener): Promise<Preview> {
  const { plan, settings } = job;
  const total = 1 + (isCard(plan) ? 1 : settings.frames);
  let done = 0;
  const sink = new EncodingSink(settings, () => onProgress?.(++done, total));
  if (SLOW_TO_LOAD.includes(plan.previewer)) warmRenderContext();
  const previewer = await previewerOfPoster(plan, settings);
  const { subject, facts, warnings } = await loadSubject(job, settings, files, previewer);
  await previewSubject(subject, settings, sink);
  const pictures = await sink.finish();
  if (done < total) onProgress?.(total, total);
  return {
    ...pictures,
    status: isCard(plan) ? 'card' : 'rendered',
    // A card's colours say nothing about the asset.
    facts: isCard(plan) ? facts : { ...pictures.facts, ...facts },
    warnings: abridge(warnings),
    used: files.use(),
  };
}

/** Sorted, since textures finish decoding in any order. */
export function abridge(warnings: string[]): string[] {
  const shown = warnings.sort().slice(0, MAX_WARNINGS);
  return shown.length < warnings.length
    ? [...shown, text.previews.moreWarnings(warnings.length - shown.length)]
    : shown;
}
