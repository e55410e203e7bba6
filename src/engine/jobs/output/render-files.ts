import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { AssetFiles } from '../../base/asset-files.ts';
import { findOutputFormat, outputFormatOf } from '../../image/codecs/write-image.ts';
import { cropFilm } from '../../image/film.ts';
import { MOVIE_EXTENSION, requireFfmpeg } from '../../image/movie.ts';
import { LOOK_FILE_KINDS } from '../../look/file-kinds.ts';
import { type FramesOptions, renderFrames } from '../../render/render-frames.ts';
import type { Eye } from '../../render/render-settings.ts';
import type { Subject } from '../../render/subject.ts';
import { DEFAULT_PREVIEW_SETTINGS } from '../../scene/preview-settings.ts';
import { type JobSubject, loadSubject } from '../load-subject.ts';
import { abridge } from '../preview.ts';
import type { ProgressListener } from '../preview-job.ts';
import type { PreviewPlan } from '../previewers/previewer.ts';
import { eyeTurn, withSettings } from './apply-settings.ts';
import { flatFrame } from './final-image.ts';
import { OutputFiles } from './output-files.ts';
import { aovsOf, passNames } from './passes.ts';
import type { RenderedFiles, RenderJob } from './render-job.ts';
import { planRender, type RenderPlan } from './render-plan.ts';
import { checkStrokeSettings, STROKES_EXTENSION, writeStrokes } from './write-strokes.ts';

/** Renders in this process. Progress counts frames, with fractions, or hundredths of a lone picture. */
export async function renderFiles(given: RenderJob, onProgress?: ProgressListener): Promise<RenderedFiles> {
  const job = checked(given);
  const files = new AssetFiles(job.files, job.links);
  const { subject, warnings } = await loadForRender(job, files);
  const plan = planRender(job, subject);
  if (STROKES_EXTENSION.test(job.output)) {
    const { frames, width, height, fps } = plan;
    return {
      files: await writeStrokes(subject, plan, job.output, files),
      frames,
      width,
      height,
      fps,
      warnings: abridge(warnings),
    };
  }
  const output = new OutputFiles(job.output, plan, files);
  const { requests, eyes, frames, fps, region } = plan;
  if (output.isOneFile && requests.length > 0 && requests.length < frames.length)
    throw new SqError('usage', text.output.movieInParts(job.output));
  warnings.push(...likelyMistakes(job, subject, plan));

  if (requests.length > 0) {
    output.prepare(job.plan.files);
    const total = requests.length > 1 ? requests.length : 100;
    for (const [index, eye] of eyes.entries()) {
      const report = (fraction: number): void => onProgress?.((total * (index + fraction)) / eyes.length, total);
      await (plan.isFlat
        ? writeFlat(subject, plan, output, report)
        : writeRendered(subject, plan, output, report, eye));
    }
    await output.finish();
  }
  const { width, height } = region ?? plan;
  return { files: output.written, frames, width, height, fps, warnings: abridge(warnings) };
}

/** Renders that succeed, but are seldom what was meant. */
function likelyMistakes(
  { plan: { previewer, files }, settings }: RenderJob,
  subject: Subject,
  plan: RenderPlan,
): string[] {
  if (previewer === 'source' && /\.json$/i.test(files[0]))
    return [text.output.notNamedAsLook(files[0], LOOK_FILE_KINDS)];
  if (plan.frames.length > 1) return subject.isAnimated || plan.turntable ? [] : [text.output.nothingMoves];
  const isChosen = settings.frames ?? subject.defaults?.(settings.camera).frames;
  return subject.isSimulated && !isChosen ? [text.output.onlyFirstFrame] : [];
}

/** Refuses what can be told to be wrong before anything is loaded. */
function checked(job: RenderJob): RenderJob {
  const { output, settings, plan, name } = job;
  if (MOVIE_EXTENSION.test(output)) {
    if (settings.bits !== undefined) throw new SqError('usage', text.output.notForMovies('--bits'));
    requireFfmpeg();
  } else if (STROKES_EXTENSION.test(output)) checkStrokeSettings(job);
  else if (findOutputFormat(output)) outputFormatOf(output, { bits: settings.bits });
  else throw new SqError('usage', text.output.unknownOutput(output));
  if (plan.previewer === 'card') throw new SqError('bad-file', text.output.nothingToRender(plan.files[0] ?? name));
  const hasUp = ['model', 'blend', 'archive'].includes(plan.previewer);
  if (!hasUp && (settings.up ?? 'auto') !== 'auto') throw new SqError('usage', text.output.upNeedsModel);
  return { ...job, settings: { ...settings, passes: passNames(settings.passes ?? []) } };
}

async function loadForRender(job: RenderJob, files: AssetFiles): Promise<JobSubject> {
  const { width, height = 0, up = 'auto', view, quality, fps } = job.settings;
  const size = Math.max(width ?? (await ownSizeOf(job.plan, files)), height);
  return loadSubject(job, { size, up, view, fps, quality }, files);
}

/** Textures are reduced to suit the picture as they are loaded, so this must be known first. */
async function ownSizeOf({ previewer, files: [path] }: PreviewPlan, files: AssetFiles): Promise<number> {
  if (previewer !== 'look-scene') return DEFAULT_PREVIEW_SETTINGS.size;
  const { sceneSize } = await import('../previewers/looks/look-scene.ts');
  return sceneSize(path, files);
}

async function writeFlat(
  subject: Subject,
  { requests, width, height, region }: RenderPlan,
  output: OutputFiles,
  report: (fraction: number) => void,
): Promise<void> {
  for (const [index, { frame }] of requests.entries()) {
    const whole = flatFrame(await (subject as Required<Subject>).flatAt(frame, width, height));
    await output.write(region ? { ...whole, film: cropFilm(whole.film, region) } : whole, frame);
    report((index + 1) / requests.length);
  }
}

async function writeRendered(
  subject: Subject,
  plan: RenderPlan,
  output: OutputFiles,
  onProgress: (fraction: number) => void,
  eye?: Eye,
): Promise<void> {
  const { width, height, pixelAspect, region, quality, camera, mode, fields, passes, frames } = plan;
  const view = { aspect: (width * pixelAspect) / height, camera, mode, eye };
  const options: FramesOptions = {
    ...{ view, width, height, pixelAspect, region, quality, fields, onProgress },
    passes: plan.depth || passes.includes('depth') ? ['depth'] : [],
    aovs: aovsOf(passes),
    degreesPerFrame: 360 / frames.length,
  };
  const adjusted = withSettings(subject, plan);
  const turnsEyes = eye && !(await adjusted.shotAt?.(frames[0], view))?.camera;
  const requests = turnsEyes
    ? plan.requests.map(({ frame, turn = 0 }) => ({ frame, turn: turn + eyeTurn(eye) }))
    : plan.requests;
  await renderFrames(adjusted, requests, options, (rendered, index) =>
    output.write(rendered, requests[index].frame, eye),
  );
}
