// The one place that chooses a preview's frames and its poster. The renderers draw the list that they are given.

import type { Image } from '../image/image.ts';
import { withDepth } from '../image/image.ts';
import { pictureFromFilm } from '../post/display.ts';
import type { PreviewSettings } from '../scene/preview-settings.ts';
import type { Shot } from '../scene/shot.ts';
import { DirectRenderer, isPlain } from './direct-renderer.ts';
import { countFrom, type FrameRequest, turntableOf } from './frame-list.ts';
import { RenderContext } from './render-context.ts';
import type { FramesOptions } from './render-frames.ts';
import { isDrawn, type Subject } from './subject.ts';

/** Takes pictures as they are made, in any order, and owns them from then on. Awaiting it keeps memory bounded. */
export interface PictureSink {
  poster(picture: Image<8>): Promise<void>;
  /** `index` counts from 0. */
  frame(index: number, picture: Image<8>): Promise<void>;
  /** It is done with a frame's pixels once `frame` has settled, so they need not be its own. */
  borrowsFrames?: boolean;
}

type OnPicture = (index: number, picture: Image<8>) => Promise<void>;

/** A turn lasts about this long when it is shown, and a clip needs so many frames to be read as a movement. */
const TURN = { seconds: 2.4, framesToAClip: 8 };
const ignore = async (): Promise<void> => {};

/**
 * Gives the sink a poster and the frames, on all cores (`SQ_THREADS` overrides) and to the same bytes on any number.
 * A flat picture that neither moves nor has a shot gives one frame.
 *
 * @example
 * await previewSubject({ shotAt: () => ({ scene, lighting: { type: 'studio' } }) }, DEFAULT_PREVIEW_SETTINGS, sink);
 */
export async function previewSubject(subject: Subject, settings: PreviewSettings, sink: PictureSink): Promise<void> {
  const { flatAt, posterShot } = subject;
  const shotAt = subject.staysFlat ? undefined : subject.shotAt;
  const { size, quality, frames: count } = settings;
  const { frames: own = [1], mode } = subject.defaults?.() ?? {};
  const options = { view: { aspect: 1, mode }, width: size, height: size, quality };
  const frames = chooseFrames(subject, own, count);
  const [onPoster, onFrame] = [sink.poster.bind(sink), sink.frame.bind(sink)];

  if (flatAt) {
    const pictureAt = async (frame: number): Promise<Image<8>> => withDepth(await flatAt(frame, size, size), 8);
    const poster = await pictureAt(subject.posterFrame ?? own[0]);
    await onPoster(poster);
    if (!shotAt && frames[0].turn !== undefined) return onFrame(0, poster);
    if (!shotAt) for (const [index, { frame }] of frames.entries()) await onFrame(index, await pictureAt(frame));
  } else if (posterShot)
    await previewStill(posterShot, posterShot.poster ? 0 : 1, options, { poster: onPoster, frame: ignore });
  if (!shotAt) return;

  const rest = { poster: flatAt || posterShot ? ignore : onPoster, frame: onFrame, borrowsFrames: sink.borrowsFrames };
  if (subject.isAnimated || isDrawn(mode)) await previewFrameByFrame(subject, frames, options, rest);
  else await previewStill({ ...(await shotAt(own[0], options.view)), mode }, count, options, rest);
}

/** The subject's own animation if it has a range of frames, and otherwise a turn. */
function chooseFrames({ isAnimated, clip }: Subject, own: readonly number[], count: number): FrameRequest[] {
  const indices = countFrom(0, count);
  if (isAnimated && own.length > 1)
    return indices.map((index) => ({ frame: own[Math.floor((index * own.length) / count)] }));
  if (!clip) return turntableOf(countFrom(own[0], count));
  // A clip plays a whole number of times in one turn, at close to its own speed if it is short enough.
  const fitting = Math.min(Math.round(TURN.seconds / clip.seconds), Math.floor(count / TURN.framesToAClip));
  return turntableOf(countFrom(own[0], count, (Math.max(1, fitting) * clip.seconds * clip.fps) / count));
}

/** The poster is the shot's own, or else a closer view of a long thing, or else the first frame. */
async function previewStill(shot: Shot, count: number, options: FramesOptions, sink: PictureSink): Promise<void> {
  if (shot.poster?.scene) {
    const { scene, ...poster } = shot.poster;
    await previewStill({ ...shot, scene, poster }, 0, options, sink);
    if (count > 0) await previewStill({ ...shot, poster: undefined }, count, options, { ...sink, poster: ignore });
    return;
  }
  using context = new RenderContext();
  const isDirect = isPlain(shot) && options.quality !== 'final';
  const direct = isDirect ? new DirectRenderer(context.next(), shot, options) : undefined;
  const viewpoint = shot.poster ? undefined : direct?.closerViewpoint();
  const apart = shot.poster || viewpoint ? [{ frame: 1, view: shot.poster, viewpoint }] : [];
  const wanted = [...apart, ...turntableOf(countFrom(1, count))];
  const requests = wanted.map((request, index) => ({ ...request, isCoarse: index > 0 }));
  const onPicture: OnPicture = async (index, lent) => {
    const picture = index > 0 && sink.borrowsFrames ? lent : { ...lent, pixels: lent.pixels.slice() };
    if (index === 0) await sink.poster(picture);
    if (index >= apart.length) await sink.frame(index - apart.length, picture);
  };
  await (direct ? direct.draw(requests, onPicture) : drawFilms({ shotAt: () => shot }, requests, options, onPicture));
  context.handOn();
}

/** A prime, so that the bytes that are compared fall in every column and lane. */
const STRIDE = 13;

/** Of the frames of a simulation, finds the one in which the most has happened since the first. */
class MostChangedFrame {
  best?: Image<8>;
  #first?: Image<8>;
  #most = -1;

  consider(picture: Image<8>): void {
    this.#first ??= picture;
    const [first, { pixels }] = [this.#first.pixels, picture];
    let change = 0;
    for (let at = 0; at < pixels.length; at += STRIDE) change += Math.abs(pixels[at] - first[at]);
    if (change <= this.#most) return;
    this.#most = change;
    this.best = picture;
  }
}

/** The poster is the frame that the subject names, or else a simulation's most changed, or else the first. */
async function previewFrameByFrame(
  subject: Subject,
  frames: FrameRequest[],
  options: FramesOptions,
  sink: PictureSink,
): Promise<void> {
  const { posterShot, posterFrame = frames[0].frame } = subject;
  const mostChanged = subject.isSimulated && subject.posterFrame === undefined ? new MostChangedFrame() : undefined;
  const requests: FrameRequest[] = frames.map((request) => ({ ...request, isCoarse: posterShot !== undefined }));
  if (!frames.some(({ frame }) => frame === posterFrame)) requests.push({ frame: posterFrame });
  const posterIndex = requests.findIndex(({ frame }) => frame === posterFrame);
  await drawFilms(subject, requests, { ...options, skipsUniformPixels: true }, async (index, picture) => {
    if (mostChanged) mostChanged.consider(picture);
    else if (index === posterIndex) await sink.poster(picture);
    if (index < frames.length) await sink.frame(index, picture);
  });
  if (mostChanged?.best) await sink.poster(mostChanged.best);
}

/** The film renderer brings all the effects with it, so it is loaded only for those who need it. */
async function drawFilms(
  subject: Subject,
  requests: FrameRequest[],
  options: FramesOptions,
  onPicture: OnPicture,
): Promise<void> {
  const { renderFrames } = await import('./render-frames.ts');
  await renderFrames(subject, requests, options, ({ film, effects }, index) =>
    onPicture(index, pictureFromFilm(film, effects)),
  );
}
