import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { AssetFiles } from '../../base/asset-files.ts';
import { createLoadContext } from '../../formats/load-context.ts';
import { MOVIE_EXTENSION, requireFfmpeg } from '../../image/movie.ts';
import { findOutputFormat, outputFormatOf } from '../../image/write-image.ts';
import { LOOK_FILE_SORTS } from '../../look/file-sorts.ts';
import { cropFilm } from '../../post/regions.ts';
import type { Eye } from '../../render/render-settings.ts';
import { type ShootOptions, shootTakes } from '../../render/shoot-takes.ts';
import type { Subject } from '../../render/subject.ts';
import { DEFAULT_PREVIEW_SETTINGS } from '../../scene/preview-settings.ts';
import { abridge } from '../preview.ts';
import type { ProgressListener } from '../preview-job.ts';
import type { StagePlan } from '../previewers/previewer.ts';
import { STAGES } from '../previewers/table.ts';
import { flatExposure } from './final-image.ts';
import { OutputFiles } from './output-files.ts';
import { aovsOf, passNames } from './passes.ts';
import type { RenderedFiles, RenderJob } from './render-job.ts';
import { planRender, type RenderPlan } from './render-plan.ts';
import { directed, eyeTurn } from './viewpoints.ts';
import { checkStrokeSettings, STROKES_EXTENSION, writeStrokes } from './write-strokes.ts';

/** Renders in this process. Progress counts frames, with fractions, or hundredths of a lone picture. */
export async function renderFiles(given: RenderJob, onProgress?: ProgressListener): Promise<RenderedFiles> {
  const job = checked(given);
  const files = new AssetFiles(job.files, job.links);
  const warnings: string[] = [];
  const subject = await stage(job, files, (warning) => warnings.push(warning));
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
  const { takes, eyes, frames, fps, region } = plan;
  if (output.isReel && takes.length > 0 && takes.length < frames.length)
    throw new SqError('usage', text.output.reelInParts(job.output));
  warnings.push(...likelySlips(job, subject, plan));

  if (takes.length > 0) {
    output.prepare(job.plan.files);
    const total = takes.length > 1 ? takes.length : 100;
    for (const [index, eye] of eyes.entries()) {
      const report = (share: number): void => onProgress?.((total * (index + share)) / eyes.length, total);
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
function likelySlips({ plan: { stage, files }, settings }: RenderJob, subject: Subject, plan: RenderPlan): string[] {
  if (stage === 'source' && /\.json$/i.test(files[0])) return [text.output.notNamedAsLook(files[0], LOOK_FILE_SORTS)];
  if (plan.frames.length > 1) return subject.isAnimated || plan.turntable ? [] : [text.output.nothingMoves];
  const isChosen = settings.frames ?? subject.wishes?.(settings.camera).frames;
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
  if (plan.stage === 'card') throw new SqError('bad-file', text.output.nothingToRender(plan.files[0] ?? name));
  const hasUp = plan.stage === 'model' || plan.stage === 'blend';
  if (!hasUp && (settings.up ?? 'auto') !== 'auto') throw new SqError('usage', text.output.upNeedsModel);
  return { ...job, settings: { ...settings, passes: passNames(settings.passes ?? []) } };
}

async function stage(
  { name, plan, settings }: RenderJob,
  files: AssetFiles,
  onWarning: (warning: string) => void,
): Promise<Subject> {
  const { width, height = 0, up = 'auto', quality, fps } = settings;
  const size = Math.max(width ?? (await ownSizeOf(plan, files)), height);
  const loading = createLoadContext(files, { size, quality: quality === 'final' ? 'high' : quality, onWarning });
  const staging = await STAGES[plan.stage]();
  return (await staging(plan, { ...loading, name, settings: { size, up, fps } })).subject;
}

/** Textures are reduced to suit the picture as they are loaded, so this must be known first. */
async function ownSizeOf({ stage, files: [path] }: StagePlan, files: AssetFiles): Promise<number> {
  if (stage !== 'look-scene') return DEFAULT_PREVIEW_SETTINGS.size;
  const { sceneSize } = await import('../previewers/looks/look-scene.ts');
  return sceneSize(path, files);
}

async function writeFlat(
  subject: Subject,
  { takes, width, height, region }: RenderPlan,
  output: OutputFiles,
  report: (share: number) => void,
): Promise<void> {
  for (const [index, { frame }] of takes.entries()) {
    const whole = flatExposure(await (subject as Required<Subject>).flatAt(frame, width, height));
    await output.write(region ? { ...whole, film: cropFilm(whole.film, region) } : whole, frame);
    report((index + 1) / takes.length);
  }
}

async function writeRendered(
  subject: Subject,
  plan: RenderPlan,
  output: OutputFiles,
  onProgress: (share: number) => void,
  eye?: Eye,
): Promise<void> {
  const { width, height, pixelAspect, region, quality, camera, mode, fields, passes, frames } = plan;
  const view = { aspect: (width * pixelAspect) / height, camera, mode, eye };
  const options: ShootOptions = {
    ...{ view, width, height, pixelAspect, region, quality, fields, onProgress },
    passes: plan.depth || passes.includes('depth') ? ['depth'] : [],
    aovs: aovsOf(passes),
    degreesPerFrame: 360 / frames.length,
  };
  const aimed = directed(subject, plan);
  const turnsEyes = eye && !(await aimed.shotAt?.(frames[0], view))?.camera;
  const takes = turnsEyes
    ? plan.takes.map(({ frame, turn = 0 }) => ({ frame, turn: turn + eyeTurn(eye) }))
    : plan.takes;
  await shootTakes(aimed, takes, options, (exposure, index) => output.write(exposure, takes[index].frame, eye));
}
