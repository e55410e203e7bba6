// Decides which pictures make a subject's preview, and which renderer takes them.

import type { Image } from '../image/image.ts';
import { withDepth } from '../image/image.ts';
import type { PictureSink } from '../image/picture-sink.ts';
import { pictureFromFilm } from '../post/display.ts';
import type { PreviewSettings } from '../scene/preview-settings.ts';
import { countFrom } from './frame-list.ts';
import { MostChangedFrame } from './most-changed-frame.ts';
import type { FrameRequest } from './render-frames.ts';
import { renderShot } from './render-shot.ts';
import { isDrawn, type Subject, type View } from './subject.ts';

/** A turn lasts about this long when it is shown, and a clip needs so many frames to be read as a movement. */
const TURN = { seconds: 2.4, framesToAClip: 8 };

/** A clip plays a whole number of times in one turn, at close to its own speed if it is short enough. */
function framesToAStep({ clip }: Subject, count: number): number {
  if (!clip) return 1;
  const repeats = Math.max(
    1,
    Math.min(Math.round(TURN.seconds / clip.seconds), Math.floor(count / TURN.framesToAClip)),
  );
  return (repeats * clip.seconds * clip.fps) / count;
}

/** The subject's own animation if it has a range of frames, and otherwise a turn. */
function takesOf(subject: Subject, own: readonly number[], count: number): FrameRequest[] {
  const plays = subject.isAnimated && own.length > 1;
  return countFrom(0, count).map((index) =>
    plays
      ? { frame: own[Math.floor((index * own.length) / count)] }
      : { frame: own[0] + index * framesToAStep(subject, count), turn: (360 * index) / count },
  );
}

/** Gives the sink a poster and the frames. A flat picture that neither moves nor has a shot gives one frame. */
export async function previewSubject(subject: Subject, settings: PreviewSettings, sink: PictureSink): Promise<void> {
  const { shotAt, flatAt } = subject;
  const { frames: own = [1], mode } = subject.defaults?.() ?? {};
  const takes = takesOf(subject, own, settings.frames);
  const view = { aspect: 1, mode };
  if (!flatAt) return previewShots(subject, takes, view, settings, sink);

  const pictureAt = async (frame: number): Promise<Image<8>> =>
    withDepth(await flatAt(frame, settings.size, settings.size), 8) as Image<8>;
  const poster = await pictureAt(subject.posterFrame ?? own[0]);
  await sink.poster(poster);
  if (shotAt) return previewShots(subject, takes, view, settings, { frame: sink.frame.bind(sink) });
  if (takes[0].turn !== undefined) return sink.frame(0, poster);
  for (const [index, { frame }] of takes.entries()) await sink.frame(index, await pictureAt(frame));
}

/** If the sink has no `poster`, none is wanted. */
async function previewShots(
  subject: Subject,
  takes: FrameRequest[],
  view: View,
  settings: PreviewSettings,
  sink: Pick<PictureSink, 'frame'> & Partial<PictureSink>,
): Promise<void> {
  const { shotAt, isAnimated, posterShot, posterFrame, isSimulated } = subject;
  const poster = async (picture: Image<8>): Promise<void> => sink.poster?.(picture);
  const frame = (index: number, picture: Image<8>): Promise<void> => sink.frame(index, picture);
  // A previewer has already set a model upright, and our own sets must not be tipped over.
  const upright = { ...settings, up: 'auto' } as const;
  if (shotAt && !isAnimated && !isDrawn(view.mode)) {
    const shot = await shotAt(takes[0].frame, view);
    return renderShot({ ...shot, mode: view.mode }, upright, { poster, frame });
  }
  if (posterShot) await renderShot(posterShot, { ...upright, frames: 1 }, { poster, frame: async () => undefined });

  const { renderFrames } = await import('./render-frames.ts');
  const { size, quality } = settings;
  const sampling = { quality, fineFilms: posterShot ? 0 : undefined, sparesCalmPixels: true };
  const options = { view, width: size, height: size, ...sampling };
  const needsPoster = sink.poster && !posterShot;
  const telling = needsPoster && isSimulated && posterFrame === undefined ? new MostChangedFrame() : undefined;
  const posterIndex = posterFrame === undefined ? 0 : takes.findIndex((take) => take.frame === posterFrame);
  await renderFrames(subject, takes, options, async ({ film, effects }, index) => {
    const picture = pictureFromFilm(film, effects);
    if (telling) telling.consider(picture);
    else if (needsPoster && index === posterIndex) await poster(picture);
    await frame(index, picture);
  });
  if (telling?.best) await poster(telling.best);
  if (needsPoster && posterFrame !== undefined && posterIndex < 0) {
    await renderFrames(subject, [{ frame: posterFrame }], options, ({ film, effects }) =>
      poster(pictureFromFilm(film, effects)),
    );
  }
}
