import { pictureFromFilm } from './effects/display.ts';
import { withDepth } from './image/bitmap.ts';
import type { Picture, PictureSink } from './image/picture.ts';
import { TellingPicture } from './motion/telling-picture.ts';
import { countFrom } from './output/frame-list.ts';
import type { PreviewSettings } from './preview-settings.ts';
import { renderShot } from './render-shot.ts';
import { isDrawn, type Subject } from './subject.ts';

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

/**
 * Gives the sink a poster and the frames: the subject's own animation if it has a range of frames, and otherwise a
 * turntable. A flat picture that neither moves nor has a shot gives one frame.
 */
export async function previewSubject(subject: Subject, settings: PreviewSettings, sink: PictureSink): Promise<void> {
  const { size, quality, frames: count } = settings;
  const { shotAt, flatAt, isAnimated } = subject;
  const { frames: own = [1], mode } = subject.wishes?.() ?? {};
  const plays = isAnimated && own.length > 1;
  const frames = plays
    ? countFrom(0, count).map((index) => own[Math.floor((index * own.length) / count)])
    : countFrom(0, count).map((index) => own[0] + index * framesToAStep(subject, count));

  if (flatAt) {
    const pictureAt = async (frame: number): Promise<Picture> =>
      withDepth(await flatAt(frame, size, size), 8) as Picture;
    const poster = await pictureAt(subject.posterFrame ?? own[0]);
    await sink.poster(poster);
    if (!shotAt && !plays) return sink.frame(0, poster);
    if (!shotAt) for (const [index, frame] of frames.entries()) await sink.frame(index, await pictureAt(frame));
  }
  if (!shotAt) return;

  const poster = async (picture: Picture): Promise<void> => (flatAt ? undefined : sink.poster(picture));
  const view = { aspect: 1, mode };
  if (!isAnimated && !isDrawn(mode)) {
    const shot = { ...(await shotAt(own[0], view)), mode };
    // A stage has already set a model upright, and our own sets must not be tipped over.
    return renderShot(
      shot,
      { ...settings, up: 'auto' },
      { poster, frame: (index, picture) => sink.frame(index, picture) },
    );
  }
  const { shootTakes } = await import('./output/shoot-takes.ts');
  const takes = frames.map((frame, index) => ({ frame, turn: plays ? undefined : (360 * index) / count }));
  const { posterFrame, posterShot, isSimulated } = subject;
  if (posterShot)
    await renderShot(posterShot, { ...settings, up: 'auto', frames: 1 }, { poster, frame: async () => undefined });
  const posterIndex = flatAt || posterShot ? -1 : posterFrame === undefined ? 0 : frames.indexOf(posterFrame);
  const telling = isSimulated && posterFrame === undefined ? new TellingPicture() : undefined;
  const options = { view, width: size, height: size, quality, fineFilms: posterShot ? 0 : undefined };
  await shootTakes(subject, takes, options, async ({ film, effects }, index) => {
    const picture = pictureFromFilm(film, effects);
    if (telling) telling.consider(picture);
    else if (index === posterIndex) await poster(picture);
    await sink.frame(index, picture);
  });
  if (telling?.best) await poster(telling.best);
  if (!flatAt && posterFrame !== undefined && posterIndex < 0) {
    await shootTakes(subject, [{ frame: posterFrame }], options, ({ film, effects }) =>
      poster(pictureFromFilm(film, effects)),
    );
  }
}
