import { startingViewpoint } from '../backend/prepare-shot.ts';
import { viewpointOf } from '../backend/raster/framing.ts';
import { EMPTY_PLACEMENT, fitToUnitSphere } from '../backend/raster/placement.ts';
import { QUALITIES, type Quality } from '../backend/raster/quality.ts';
import type { Rectangle } from '../backend/raster/views.ts';
import type { Film, PassName } from '../image/film.ts';
import { IDENTITY } from '../math/vector.ts';
import { developFilm } from '../post/develop-film.ts';
import { layUnder } from '../post/matte.ts';
import { needsWholeImage, passesNeeded } from '../post/passes-needed.ts';
import { cropFilm } from '../post/regions.ts';
import { drawableInstances } from '../scene/drawable.ts';
import { createMaterial } from '../scene/material.ts';
import type { Shot } from '../scene/shot.ts';
import { squareSize } from './camera.ts';
import type { FilmOptions, RenderedFilm } from './film-options.ts';
import { type FramePlan, PreparedFrame, type ShadedImages } from './prepared-frame.ts';
import type { RenderContext } from './render-context.ts';
import { SequenceCache } from './sequence-cache.ts';

/** An extent is made of samples, so a frame may reach this much further. */
const EXTENT_SLACK = 1.05;
const NO_NORMALS = new Float32Array(0);
const FINEST_OCCLUSION = 480;

/** A scene under its own sky mostly stands on a wide floor, so its occlusion needs finer maps than a model's. */
function qualityOf({ lighting }: Shot, name: keyof typeof QUALITIES): Quality {
  const quality = QUALITIES[name];
  if (lighting.type !== 'own') return quality;
  return {
    ...quality,
    occlusionMapSize: Math.min(FINEST_OCCLUSION, quality.occlusionMapSize * 2.5),
    latticeSamples: quality.latticeSamples * 2,
  };
}

/** The shot's own plan, then one for each of its moments. They share one render space, which holds the whole movement. */
function planFrames(shot: Shot, options: FilmOptions): FramePlan[] {
  const { width, height, quality = 'standard', up = 'auto', turns } = options;
  const shots = [shot, ...(shot.moments ?? [])];
  const drawn = shots.map(({ scene }) => drawableInstances(scene.instances));
  const extent = shot.extent && [
    {
      name: '',
      geometry: { ...shot.extent, normals: NO_NORMALS },
      material: createMaterial(),
      worldFromObject: IDENTITY,
      sourceIndex: -1,
    },
  ];
  const all = [...drawn.flat(), ...(extent ?? [])];
  const isEmpty = all.length === 0 && (shot.camera !== undefined || shot.atmosphere !== undefined);
  const upright = up === 'auto' ? shot.scene.up : up;
  const whole = isEmpty ? EMPTY_PLACEMENT : fitToUnitSphere(all, upright);
  // A render space that grew with each frame would shake the camera and the ground.
  const steady = extent && fitToUnitSphere(extent, upright);
  const placement = steady && steady.scale < whole.scale * EXTENT_SLACK ? steady : whole;
  const isPathTraced = quality === 'final';
  const isTraced = isPathTraced || shot.mode === 'raytrace';
  const common = { placement, quality: qualityOf(shot, quality), isTraced, isPathTraced };
  // A still is framed for its own angle alone, as if only the lighting turned.
  const framed: Shot = turns ? shot : { ...shot, turn: 'lighting' };
  const start = startingViewpoint(framed, { ...common, instances: extent ?? all }, squareSize(options));
  const isPart = options.region && !needsWholeImage(shot.effects ?? {});
  return shots.map((each, index) => ({
    shot: each,
    placed: { ...common, instances: drawn[index] },
    start: each.camera ? viewpointOf(each.camera, placement) : start,
    options: index === 0 ? options : { ...options, aovs: undefined },
    region: isPart && options.region ? options.region : { left: 0, top: 0, width, height },
    momentCount: Math.max(1, shots.length - 1),
  }));
}

function passesOf({ effects = {}, scene }: Shot, options: FilmOptions): Set<PassName> {
  const passes = new Set([...passesNeeded(effects), ...(options.passes ?? [])]);
  const hasHoles = scene.instances.some(({ material }) => (material.classic?.terms.matteTransparency ?? 0) !== 0);
  if (hasHoles && (effects.matte || effects.composite)) passes.add('matte');
  if (passes.has('matte')) passes.add('background');
  return passes;
}

async function shadeMoments(
  plans: FramePlan[],
  context: RenderContext,
  turn: number,
  passes: Set<PassName>,
  onProgress: (share: number) => void,
): Promise<ShadedImages> {
  const mean: Record<string, Float32Array> = {};
  for (const [index, plan] of plans.entries()) {
    const prepared = await PreparedFrame.prepare(plan, context.next());
    const images = await prepared.shade(turn, passes, (share) => onProgress((index + share) / plans.length));
    for (const [name, image] of Object.entries(images)) {
      mean[name] ??= new Float32Array(image.length);
      const sum = mean[name];
      for (let at = 0; at < image.length; at++) sum[at] += image[at] / plans.length;
    }
  }
  return { ...mean, color: mean.color };
}

function develop(film: Film, { effects, scene }: Shot, frame: number): Film {
  if (effects) return developFilm(film, effects, { instances: scene.instances, frame });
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

/** Renders and develops one film for each of `options.turns`, in order, from one preparation. */
export async function renderFilms(
  shot: Shot,
  options: FilmOptions,
  onFilm: (film: RenderedFilm, index: number) => Promise<void>,
): Promise<void> {
  using own = new SequenceCache();
  const { cache = own } = options;
  const isStill = shot.hasStillSurfaces && !options.turns;
  const deliver = async (film: RenderedFilm, turn: number): Promise<void> => {
    const developed = develop(film, shot, (options.frame ?? 1) + turn);
    await onFilm(cutOut({ ...developed, aovs: film.aovs }, options.region), turn);
    options.onProgress?.((turn + 1) / (options.turns?.length ?? 1));
  };
  if (isStill && cache.plate) return deliver(cache.plate, 0);
  const [plan, ...moments] = planFrames(shot, options);
  const { left, top, width, height } = plan.region;
  const region = { left, top, imageWidth: options.width, imageHeight: options.height };
  const passes = passesOf(shot, options);
  const count = options.turns?.length ?? 1;
  const prepared = await PreparedFrame.prepare(plan, cache.frames.next());
  for (let turn = 0; turn < count; turn++) {
    const onProgress = (share: number): void => options.onProgress?.((turn + share) / count);
    const { color, ...blurred } = await (moments.length > 0
      ? shadeMoments(moments, cache.moments, turn, passes, onProgress)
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
