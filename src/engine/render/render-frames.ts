// The film renderer: from a subject and a list of frames to finished films, in any mode.

import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Film } from '../image/film.ts';
import { fieldTimes, weaveFields } from '../post/interlace.ts';
import { drawLines } from '../post/line-drawing.ts';
import { sketchInstances } from '../post/sketch.ts';
import type { Effects, Fields } from '../scene/effects.ts';
import type { Shot } from '../scene/shot.ts';
import type { FilmOptions } from './film-options.ts';
import type { FrameRequest } from './frame-list.ts';
import { SequenceCache } from './render-context.ts';
import { renderFilm, renderFilms } from './render-film.ts';
import { isDrawn, type Subject, type View } from './subject.ts';

/** A finished film, and how it is to be displayed. */
export interface RenderedFrame {
  film: Film;
  effects: Effects;
  /** It is meant to be seen against the studio's sweep. */
  isInStudio?: boolean;
}

export interface FramesOptions extends Omit<FilmOptions, 'turns' | 'frames' | 'fineFilms' | 'cache'> {
  view: View;
  fields?: Fields;
  /** How far a turntable moves on from one frame to the next, for the second field. */
  degreesPerFrame?: number;
}

type OnFrame = (rendered: RenderedFrame, index: number) => Promise<void>;

/** Each turn's camera and lighting stays in memory until its batch is done. */
const TURNS_AT_ONCE = 360;

/** Gives the frames in order. A subject that does not move is prepared once for all its turns. */
export async function renderFrames(
  subject: Subject,
  requests: readonly FrameRequest[],
  { view, fields = 'off', degreesPerFrame = 0, ...options }: FramesOptions,
  onFrame: OnFrame,
): Promise<void> {
  using cache = new SequenceCache();
  const times = fieldTimes(fields);
  let still: Shot | undefined;
  for (let first = 0; first < requests.length; ) {
    const isShared = !subject.isAnimated && fields === 'off' && requests[first].turn !== undefined;
    const batch = requests.slice(first, first + (isShared ? TURNS_AT_ONCE : 1));
    const frames = batch.map(({ frame }) => frame);
    const fineFilms = batch.filter(({ isCoarse }) => !isCoarse).length;
    const woven: RenderedFrame[] = [];
    const onField: OnFrame = async (rendered, index) => {
      if (woven.push(rendered) < times.length) return;
      const [earliest, films] = [woven[0], woven.splice(0).map(({ film }) => film)];
      await onFrame({ ...earliest, film: weaveFields(fields, films) }, first + index);
    };
    for (const [field, time] of times.entries()) {
      const shot = still ?? (await (subject as Required<Subject>).shotAt(frames[0] + time, view));
      if (!subject.isAnimated) still = shot;
      const turns =
        batch[0].turn === undefined ? undefined : batch.map(({ turn = 0 }) => turn + time * degreesPerFrame);
      const onProgress = (fraction: number): void =>
        options.onProgress?.((first + (batch.length * (field + fraction)) / times.length) / requests.length);
      const filmOptions = { ...options, cache, turns, frames, fineFilms, onProgress };
      await renderInMode({ ...shot, ...batch[0].view }, view.mode, filmOptions, onField);
    }
    first += batch.length;
  }
}

async function renderInMode(shot: Shot, mode: View['mode'], options: FilmOptions, onFrame: OnFrame): Promise<void> {
  const { effects = {}, lighting, scene } = shot;
  const isInStudio = lighting.type === 'studio';
  if (!isDrawn(mode) || mode === 'sketch') {
    const shaded = isDrawn(mode) ? await sketchOf(shot, options) : { ...shot, mode };
    return renderFilms(shaded, options, (film, index) => onFrame({ film, effects, isInStudio }, index));
  }
  // The renderer says where the camera stands, and fills the passes.
  await renderFilms(bare(shot), { ...options, quality: 'draft' }, (film, index) => {
    const { color } = drawLines(film, scene.instances, { thick: false, ...shot.lines, mode });
    const display: Effects = { toneMap: 'none', gamma: effects.gamma };
    return onFrame({ film: { ...film, color }, effects: display, isInStudio }, index);
  });
}

/** The same view, with as little to render as can be. */
function bare({ scene, lighting, camera, view, turn, ground, pivot, extent }: Shot): Shot {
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

async function sketchOf(shot: Shot, { width, height, pixelAspect }: FilmOptions): Promise<Shot> {
  const [plane] = shot.effects?.imagePlanes ?? [];
  if (!plane) throw new SqError('usage', text.output.sketchNeedsPlane);
  const view = await renderFilm(bare(shot), { width, height, pixelAspect, quality: 'draft' });
  const instances = sketchInstances(shot.scene.instances, view, plane);
  return { ...shot, scene: { ...shot.scene, instances }, mode: 'quick', shutterSamples: undefined };
}
