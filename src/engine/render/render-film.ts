import type { Film, PassName, Rectangle } from '../image/film.ts';
import { cropFilm } from '../image/film.ts';
import { applyEffects } from '../post/apply-effects.ts';
import { layUnder } from '../post/matte.ts';
import { passesNeeded } from '../post/passes-needed.ts';
import type { Shot } from '../scene/shot.ts';
import type { FilmOptions, RenderedFilm } from './film-options.ts';
import { type FramePlan, planFrames } from './frame-plan.ts';
import { PreparedFrame, type ShadedImages } from './prepared-frame.ts';
import type { RenderContext } from './render-context.ts';
import { SequenceCache } from './render-context.ts';

function passesOf({ effects = {}, scene }: Shot, options: FilmOptions): Set<PassName> {
  const passes = new Set([...passesNeeded(effects), ...(options.passes ?? [])]);
  const hasHoles = scene.instances.some(({ material }) => (material.classic?.terms.matteTransparency ?? 0) !== 0);
  if (hasHoles && (effects.matte || effects.composite)) passes.add('matte');
  if (passes.has('matte')) passes.add('background');
  return passes;
}

async function shadeShutterSamples(
  plans: FramePlan[],
  context: RenderContext,
  turn: number,
  passes: Set<PassName>,
  onProgress: (fraction: number) => void,
): Promise<ShadedImages> {
  const mean: Record<string, Float32Array> = {};
  for (const [index, plan] of plans.entries()) {
    const prepared = await PreparedFrame.prepare(plan, context.next());
    const images = await prepared.shade(turn, passes, (fraction) => onProgress((index + fraction) / plans.length));
    for (const [name, image] of Object.entries(images)) {
      mean[name] ??= new Float32Array(image.length);
      const sum = mean[name];
      for (let at = 0; at < image.length; at++) sum[at] += image[at] / plans.length;
    }
  }
  return { ...mean, color: mean.color };
}

function postProcess(film: Film, { effects, scene }: Shot, frame: number): Film {
  if (effects) return applyEffects(film, effects, { instances: scene.instances, frame });
  if (film.passes.background) layUnder(film.color, film.passes.background, false);
  return film;
}

function cutOut(film: RenderedFilm, region: Rectangle | undefined): RenderedFilm {
  if (!region || (region.width === film.width && region.height === film.height)) return film;
  const aovs = Object.entries(film.aovs).map(([name, color]) => [
    name,
    cropFilm({ ...film, color, passes: {} }, region).color,
  ]);
  return { ...cropFilm(film, region), aovs: Object.fromEntries(aovs) };
}

/** Renders and post-processes one film for each of `options.turns`, in order, from one preparation. */
export async function renderFilms(
  shot: Shot,
  options: FilmOptions,
  onFilm: (film: RenderedFilm, index: number) => Promise<void>,
): Promise<void> {
  using own = new SequenceCache();
  const { cache = own } = options;
  const isStill = shot.hasStillSurfaces && !options.turns;
  const deliver = async (film: RenderedFilm, turn: number): Promise<void> => {
    const finished = postProcess(film, shot, options.frames?.[turn] ?? turn + 1);
    await onFilm(cutOut({ ...finished, aovs: film.aovs }, options.region), turn);
    options.onProgress?.((turn + 1) / (options.turns?.length ?? 1));
  };
  if (isStill && cache.plate) return deliver(cache.plate, 0);
  const [plan, ...shutterSamples] = planFrames(shot, options);
  const { left, top, width, height } = plan.region;
  const region = { left, top, imageWidth: options.width, imageHeight: options.height };
  const passes = passesOf(shot, options);
  const count = options.turns?.length ?? 1;
  const prepared = await PreparedFrame.prepare(plan, cache.frames.next());
  for (let turn = 0; turn < count; turn++) {
    const onProgress = (fraction: number): void => options.onProgress?.((turn + fraction) / count);
    const { color, ...blurred } = await (shutterSamples.length > 0
      ? shadeShutterSamples(shutterSamples, cache.shutterSamples, turn, passes, onProgress)
      : prepared.shade(turn, passes, onProgress));
    const depth = passes.has('depth') ? await prepared.depth(turn) : undefined;
    const film = { width, height, color, passes: { ...blurred, depth }, camera: prepared.camera(turn), region };
    const rendered = { ...film, aovs: await prepared.aovs(turn) };
    if (isStill && shot.effects?.overlays) cache.plate = rendered;
    await deliver(rendered, turn);
  }
}

/**
 * Renders one linear image on all cores, and does the shot's effects to it.
 *
 * @example
 * const film = await renderFilm(shot, { width: 645, height: 486, passes: ['depth'], aovs: { id: 'objectId' } });
 */
export async function renderFilm(shot: Shot, options: FilmOptions): Promise<RenderedFilm> {
  const films: RenderedFilm[] = [];
  await renderFilms(shot, { ...options, turns: options.turns?.slice(0, 1) }, async (film) => void films.push(film));
  return films[0];
}
