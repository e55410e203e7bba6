import { SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { findProgram } from '../../../base/find-program.ts';
import type { Image } from '../../../image/image.ts';
import { surveyVideo, type VideoInfo, videoFrames } from '../../../image/video.ts';
import { countFrom } from '../../../render/frame-list.ts';
import type { Subject } from '../../../render/subject.ts';
import type { Previewer } from '../previewer.ts';
import { letterbox } from './flat-image.ts';

/** A video that is this small, as stored and as shown, is quicker to decode once than to seek in. */
const SHORT = { storedPixels: 500e6, shownPixels: 50e6 };

/** The middle frame as the poster, and frames from all through the video as the animation. */
export const videoPreviewer: Previewer = async ({ files: [path] }, { files, settings: { size }, warn }) => {
  const location = files.location(path);
  if (!findProgram('ffmpeg')) throw new SqError('not-found', text.moreFormats.needsFfmpeg(process.platform));
  const video = await surveyVideo(location, path);
  if (video.isDamaged) warn(text.moreFormats.damagedVideo(path));
  const pictureAt = await openFrames(location, video, size);
  const posterFrame = 1 + (video.frames >> 1);
  const middle = (await pictureAt(posterFrame)) ?? (await pictureAt(1));
  if (!middle) throw new SqError('bad-file', text.moreFormats.unreadableVideo(path));

  let shown = { frame: posterFrame, picture: middle };
  /** A frame that cannot be decoded holds the one before. */
  async function flatAt(frame: number, width: number, height: number): Promise<Image<8>> {
    const picture = frame === shown.frame ? undefined : await pictureAt(frame);
    if (picture) shown = { frame, picture };
    return letterbox(shown.picture, width, height);
  }
  const subject: Subject = {
    flatAt,
    isAnimated: true,
    posterFrame,
    defaults: () => ({ frames: countFrom(1, video.frames) }),
  };

  const [long, short] = [Math.max(video.width, video.height), Math.min(video.width, video.height)];
  const [width, height] = middle.width < middle.height ? [short, long] : [long, short];
  const [seconds, fps] = [video.seconds, video.frames / video.seconds].map((value) => Number(value.toFixed(3)));
  return {
    subject,
    facts: { width, height, resolution: long, frames: video.frames, ...(seconds > 0 && { seconds, fps }) },
  };
};

/** Frames count from 1. */
async function openFrames(
  location: string,
  { width, height, frames, seconds }: VideoInfo,
  side: number,
): Promise<(frame: number) => Promise<Image<8> | undefined>> {
  async function decode(from: number, count: number): Promise<Image<8>[]> {
    // Half a frame early, since ffmpeg gives the first frame that is not before the time.
    const wanted = { seconds: ((from - 1.5) * seconds) / frames, count, side };
    const pictures: Image<8>[] = [];
    for await (const picture of videoFrames(location, wanted)) pictures.push(picture);
    return pictures;
  }
  const isShort = frames * width * height <= SHORT.storedPixels && frames * side * side <= SHORT.shownPixels;
  const all = isShort ? await decode(1, frames) : undefined;
  return async (frame) => (all ? all[Math.floor(frame) - 1] : (await decode(Math.floor(frame), 1))[0]);
}
