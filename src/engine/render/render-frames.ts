// From a subject to films, in any mode.
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Film } from '../image/film.ts';
import { fieldTimes, weaveFields } from '../post/interlace.ts';
import { drawLines } from '../post/line-drawing.ts';
import { sketchInstances } from '../post/sketch.ts';
import type { Effects, Fields } from '../scene/effects.ts';
import type { Shot } from '../scene/shot.ts';
import type { FilmOptions } from './film-options.ts';
import { renderFilm, renderFilms } from './render-film.ts';
import { SequenceCache } from './sequence-cache.ts';
import { isDrawn, type Setup, type Subject, type View } from './subject.ts';

/** One picture to take. */
export interface FrameRequest {
  frame: number;
  /** In degrees, if it is part of a turntable. */
  turn?: number;
}

/** A developed film, and how it is to be displayed. */
export interface RenderedFrame {
  film: Film;
  effects: Effects;
  /** It is meant to be seen against the studio's sweep. */
  isInStudio?: boolean;
}

export interface FramesOptions extends Omit<FilmOptions, 'turns' | 'frame'> {
  view: View;
  fields?: Fields;
  /** How far a turntable moves on from one frame to the next, for the second field. */
  degreesPerFrame?: number;
}

type OnExposure = (exposure: RenderedFrame, index: number) => Promise<void>;

/** Each turn's camera and lighting stays in memory until its batch is done. */
const TURNS_AT_ONCE = 360;

/** Gives the exposures in order. A subject that does not move is prepared once for all its turns. */
export async function renderFrames(
  subject: Subject,
  takes: readonly FrameRequest[],
  options: FramesOptions,
  onExposure: OnExposure,
): Promise<void> {
  const { view, fields = 'off', degreesPerFrame = 0, onProgress } = options;
  const setupAt = async (frame: number): Promise<Setup> => (subject as Required<Subject>).shotAt(frame, view);
  // Shared by all takes, so that surfaces that stand still are rendered once.
  using cache = new SequenceCache();
  const within = (first: number, count: number): FramesOptions => ({
    ...options,
    cache,
    onProgress: (share) => onProgress?.((first + share * count) / takes.length),
  });

  if (!subject.isAnimated && fields === 'off' && takes.length > 0 && takes[0].turn !== undefined) {
    const setup = await setupAt(takes[0].frame);
    // Grain must differ from frame to frame, and be the same whichever frames are rendered together.
    const batchSize = setup.effects?.filmGrain ? 1 : TURNS_AT_ONCE;
    for (let first = 0; first < takes.length; first += batchSize) {
      const batch = takes.slice(first, first + batchSize);
      await shoot(setup, batch, within(first, batch.length), (exposure, index) => onExposure(exposure, first + index));
    }
    return;
  }

  let still: Setup | undefined;
  for (const [index, { frame, turn }] of takes.entries()) {
    const times = fieldTimes(fields);
    const exposures: RenderedFrame[] = [];
    for (const [field, time] of times.entries()) {
      const setup = still ?? (await setupAt(frame + time));
      if (!subject.isAnimated) still = setup;
      const take = { frame, turn: turn === undefined ? undefined : turn + time * degreesPerFrame };
      await shoot(
        setup,
        [take],
        within(index + field / times.length, 1 / times.length),
        async (exposure) => void exposures.push(exposure),
      );
    }
    const films = exposures.map(({ film }) => film);
    await onExposure({ ...exposures[0], film: weaveFields(fields, films) }, index);
  }
}

async function shoot(
  setup: Setup,
  takes: readonly FrameRequest[],
  options: FramesOptions,
  onExposure: OnExposure,
): Promise<void> {
  const { mode } = options.view;
  const turns = takes[0].turn === undefined ? undefined : takes.map(({ turn = 0 }) => turn);
  const filming = { ...options, turns, frame: takes[0].frame };
  const { effects = {}, lighting, scene } = setup;
  const isInStudio = lighting.type === 'studio';
  if (!isDrawn(mode) || mode === 'sketch') {
    const shot = isDrawn(mode) ? await sketchOf(setup, options) : { ...setup, mode };
    return renderFilms(shot, filming, (film, index) => onExposure({ film, effects, isInStudio }, index));
  }
  // The renderer says where the camera stands, and fills the passes.
  await renderFilms(bare(setup), { ...filming, quality: 'draft' }, (film, index) => {
    const { color } = drawLines(film, scene.instances, { thick: false, ...setup.lines, mode });
    return onExposure(
      { film: { ...film, color }, effects: { toneMap: 'none', gamma: effects.gamma }, isInStudio },
      index,
    );
  });
}

/** The same view, with as little to render as can be. */
function bare({ scene, lighting, camera, view, turn, ground, pivot, extent }: Setup): Shot {
  return {
    scene,
    camera,
    view,
    turn,
    ground,
    pivot,
    extent,
    lighting: lighting.type === 'panorama' ? lighting : { type: 'own' },
  };
}

async function sketchOf(setup: Setup, { width, height, pixelAspect }: FramesOptions): Promise<Shot> {
  const [plane] = setup.effects?.imagePlanes ?? [];
  if (!plane) throw new SqError('usage', text.output.sketchNeedsPlane);
  const view = await renderFilm(bare(setup), { width, height, pixelAspect, quality: 'draft' });
  const instances = sketchInstances(setup.scene.instances, view, plane);
  return { ...setup, scene: { ...setup.scene, instances }, mode: 'quick', moments: undefined };
}
