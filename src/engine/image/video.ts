// Pictures from a video file, through the ffmpeg on PATH.
import { createInterface } from 'node:readline';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Image } from './image.ts';
import { picturesIn, startFfmpeg } from './movie.ts';

export const VIDEO_EXTENSION = /\.(mp4|m4v|mov|webm|mkv|avi|ogv|wmv|flv|mpe?g|m2ts|mts|mxf)$/i;

/** None of these containers can name another file or an address, as a playlist does. */
const CONTAINERS = 'mov,matroska,avi,ogg,asf,flv,mpeg,mpegvideo,mpegts,mxf';
/** Ten hours at 60 a second, and a little more. */
const MOST_FRAMES = 2_500_000;
/** The flag of a packet that an edit leaves out. */
const DISCARDED = 0x4;

export interface VideoInfo {
  /** As stored, before any turn. */
  width: number;
  height: number;
  frames: number;
  seconds: number;
}

/** The first stream of pictures that is not a cover. */
function inputFlags(location: string): string[] {
  const guards = ['-nostdin', '-protocol_whitelist', 'file', '-format_whitelist', CONTAINERS];
  return [...guards, '-i', `file:${location}`, '-map', '0:V:0'];
}

/** Counts the frames without decoding them, since many files state no count, or a wrong one. */
export async function surveyVideo(location: string, path: string): Promise<VideoInfo & { isDamaged: boolean }> {
  const { child, failure, complaints } = startFfmpeg([
    ...inputFlags(location),
    ...'-c copy -f framecrc pipe:1'.split(' '),
  ]);
  let [width, height, tick, frames] = [0, 0, 0, 0];
  let [first, last] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  try {
    for await (const line of createInterface({ input: child.stdout })) {
      const [, key, left, right] = /^#(tb|dimensions) 0: (\d+)\D(\d+)/.exec(line) ?? [];
      if (key === 'tb') tick = Number(left) / Number(right);
      if (key === 'dimensions') [width, height] = [Number(left), Number(right)];
      if (line.startsWith('#') || Number(/F=(0x\w+)/.exec(line)?.[1]) & DISCARDED) continue;
      const [, decoded, shown, length] = line.split(',').map(Number);
      const time = Number.isSafeInteger(shown) ? shown : decoded;
      [first, last] = [Math.min(first, time), Math.max(last, time + length)];
      if (++frames > MOST_FRAMES) throw new SqError('limit', text.moreFormats.longVideo(path, MOST_FRAMES));
    }
    const said = await failure;
    if (said?.includes('matches no streams')) throw new SqError('bad-file', text.moreFormats.onlySound(path));
    if (frames === 0) throw new SqError('bad-file', text.moreFormats.unreadableVideo(path));
    return { width, height, frames, seconds: (last - first) * tick, isDamaged: complaints() !== '' };
  } finally {
    child.kill('SIGKILL');
  }
}

/** Frames from a time on, upright, with square pixels, and with no side longer than `side`. They end where ffmpeg fails. */
export async function* videoFrames(
  location: string,
  { seconds, count, side }: { seconds: number; count: number; side: number },
): AsyncGenerator<Image<8>> {
  const size = `'max(1,round(min(${side},${side}*dar)))':'max(1,round(min(${side},${side}/dar)))'`;
  // Evenly timed, so that no frame is dropped or doubled.
  const filter = `settb=1/25,setpts=N,scale=${size}:flags=bicubic+accurate_rnd+full_chroma_int`;
  const output = `-frames:v ${count} -r 25 -pix_fmt rgba -c:v pam -f image2pipe pipe:1`.split(' ');
  const seek = seconds > 0 ? ['-ss', seconds.toFixed(4)] : [];
  const { child } = startFfmpeg([...seek, ...inputFlags(location), '-vf', filter, ...output]);
  try {
    yield* picturesIn(child.stdout);
  } finally {
    child.kill('SIGKILL');
  }
}
