import { messageOf } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { AssetFiles } from '../base/asset-files.ts';
import { previewSubject } from '../render/driver.ts';
import { EncodingSink } from './encoding-sink.ts';
import { loadSubject } from './load-subject.ts';
import type { Preview, PreviewJob, ProgressListener } from './preview-job.ts';

/** A broken scene can have thousands of faults, and the first few tell the story. */
const MAX_WARNINGS = 50;

/** Renders in this process. If the previewer fails, the result is a card with a warning that says why. */
export async function renderPreview(job: PreviewJob, onProgress?: ProgressListener): Promise<Preview> {
  const files = new AssetFiles(job.files, job.links);
  try {
    return await drawPreview(job, files, onProgress);
  } catch (error) {
    const { renderFailure } = await import('./failure-preview.ts');
    return renderFailure(job, messageOf(error), files);
  }
}

async function drawPreview(job: PreviewJob, files: AssetFiles, onProgress?: ProgressListener): Promise<Preview> {
  const { plan, settings } = job;
  const isCard = plan.previewer === 'card' || plan.previewer === 'source';
  const total = 1 + (isCard ? 1 : settings.frames);
  let done = 0;
  const sink = new EncodingSink(settings, () => onProgress?.(++done, total));
  const gallery = plan.models && (await import('./previewers/models/gallery.ts')).galleryPreviewer;
  const { subject, facts, warnings } = await loadSubject(job, settings, files, gallery);
  await previewSubject(subject, settings, sink);
  const pictures = await sink.finish();
  if (done < total) onProgress?.(total, total);
  return {
    ...pictures,
    status: isCard ? 'card' : 'rendered',
    // A card's colours say nothing about the asset.
    facts: isCard ? facts : { ...pictures.facts, ...facts },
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
