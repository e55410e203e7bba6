// MP4, through the ffmpeg on PATH.

import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { dirname, resolve } from 'node:path';
import { flushAll, makeFolder, move, remove, temporaryName } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { findProgram } from '../base/find-program.ts';
import type { Image } from './image.ts';

export const MOVIE_EXTENSION = /\.(mp4|m4v|mov)$/i;

export interface MovieOptions {
  /** Frames a second. Default 24. */
  rate?: number;
  /** `h264`, the default, plays everywhere. `none` keeps every value, and `jpeg` lets an editor cut at any frame. */
  compression?: 'h264' | 'jpeg' | 'none';
  /** 0 to 100. Default 80. */
  quality?: number;
  /** Each frame holds two fields, the top one first. */
  isInterlaced?: boolean;
  signal?: AbortSignal;
}

const DEFAULT_RATE = 24;
const DEFAULT_QUALITY = 80;
/** 29.97 and its kin are short for these whole rates times 1000 / 1001. */
const NTSC_RATES = [24, 30, 60];
const LAST_WORDS = 600;

/** Call it before long work. */
export function requireFfmpeg(): string {
  const ffmpeg = findProgram('ffmpeg');
  if (!ffmpeg) throw new SqError('not-found', text.filters.noFfmpeg);
  return ffmpeg;
}

/** `failure` never rejects: it gives what ffmpeg said, if it did not succeed. */
export function startFfmpeg(flags: string[]): {
  child: ChildProcessWithoutNullStreams;
  failure: Promise<string | undefined>;
  /** What it has said, even if it went on. */
  complaints(): string;
} {
  const child = spawn(requireFfmpeg(), ['-hide_banner', '-loglevel', 'error', ...flags]);
  let said = '';
  child.stderr.on('data', (chunk: Buffer) => {
    said = (said + chunk).slice(-LAST_WORDS);
  });
  // If it is gone before it reads, its exit says why.
  child.stdin.on('error', () => {});
  const failure = new Promise<string | undefined>((settle) => {
    child.on('error', (error) => settle(error.message));
    child.on('close', (code, signal) => settle(code === 0 ? undefined : said.trim() || String(signal ?? code)));
  });
  return { child, failure, complaints: () => said };
}

function codecFlags({ compression = 'h264', quality = DEFAULT_QUALITY, isInterlaced }: MovieOptions): string[] {
  const fields = isInterlaced ? ',setfield=tff' : '';
  const roughness = 1 - quality / 100;
  if (compression === 'none') return ['-vf', `format=rgb24${fields}`, '-c:v', 'png'];
  if (compression === 'jpeg') {
    return ['-vf', `format=yuvj422p${fields}`, '-c:v', 'mjpeg', '-q:v', String(Math.round(2 + 29 * roughness ** 2))];
  }
  // H.264 wants even sides, and players guess the colours unless they are told.
  const scale = `scale=out_color_matrix=bt709:flags=accurate_rnd+full_chroma_int:interl=${Number(isInterlaced ?? false)}`;
  return [
    ...['-vf', `pad=ceil(iw/2)*2:ceil(ih/2)*2,${scale},format=yuv420p${fields}`],
    ...['-c:v', 'libx264', '-crf', String(Math.round(10 + 35 * roughness))],
    ...['-colorspace', 'bt709', '-color_primaries', 'bt709', '-color_trc', 'iec61966-2-1'],
    ...(isInterlaced ? ['-flags', '+ildct+ilme'] : []),
  ];
}

function spellRate(rate: number): string {
  const whole = NTSC_RATES.find((each) => Math.abs(each / 1.001 - rate) < 0.005);
  return whole ? `${whole}000/1001` : String(rate);
}

/** Red, green and blue, over black. */
function flattened({ pixels }: Image<8>): Buffer {
  const bytes = Buffer.allocUnsafe((pixels.length / 4) * 3);
  for (let from = 0, to = 0; from < pixels.length; from += 4) {
    for (let lane = 0; lane < 3; lane++) bytes[to++] = (pixels[from + lane] * pixels[from + 3] + 127) / 255;
  }
  return bytes;
}

/**
 * Writes frames of one size as a movie, whole or not at all, and returns how many there were. Only one is held at a time.
 *
 * @example
 * await packMovie('turntable.mp4', renderedFrames(), { rate: 25 });
 */
export async function packMovie(
  path: string,
  frames: AsyncIterable<Image<8>> | Iterable<Image<8>>,
  options: MovieOptions = {},
): Promise<number> {
  const temporary = temporaryName(resolve(path));
  const begin = ({ width, height }: Image<8>): ReturnType<typeof startFfmpeg> & { width: number; height: number } => {
    const input = `-f rawvideo -pix_fmt rgb24 -s ${width}x${height} -framerate ${spellRate(options.rate ?? DEFAULT_RATE)} -i pipe:0`;
    const output = ['-movflags', '+faststart', '-f', /\.mov$/i.test(path) ? 'mov' : 'mp4', `file:${temporary}`];
    makeFolder(dirname(temporary));
    return { ...startFfmpeg([...input.split(' '), ...codecFlags(options), ...output]), width, height };
  };
  let encoder: ReturnType<typeof begin> | undefined;
  let count = 0;
  try {
    for await (const frame of frames) {
      options.signal?.throwIfAborted();
      encoder ??= begin(frame);
      const { child, width, height } = encoder;
      if (frame.width !== width || frame.height !== height) {
        throw new SqError('bad-file', text.filters.sizeChanges(count + 1, frame, { width, height }));
      }
      if (await new Promise((done) => child.stdin.write(flattened(frame), done))) break;
      count++;
    }
    if (!encoder) throw new SqError('usage', text.filters.noFrames);
    encoder.child.stdin.end();
    const failure = await encoder.failure;
    if (failure !== undefined) throw new SqError('io', text.filters.ffmpegFailed(failure));
    await flushAll([temporary]);
    move(temporary, path);
    return count;
  } catch (error) {
    encoder?.child.kill('SIGKILL');
    await encoder?.failure;
    remove(temporary);
    throw error;
  }
}

const PAM_HEADER = /^P7\nWIDTH (\d+)\nHEIGHT (\d+)\n.*?ENDHDR\n/s;
const LONGEST_HEADER = 128;
/** Either keeps frames from being dropped or doubled. ffmpeg has the first since 5.1, and had the second until 9. */
const FRAME_TIMING_OPTIONS = ['fps_mode', 'vsync'];

/** The frames of an MP4 or QuickTime file, one at a time. No other file or address is opened, whatever it holds. */
export async function* unpackMovie(path: string): AsyncGenerator<Image<8>> {
  const input = ['-nostdin', '-protocol_whitelist', 'file', '-f', 'mov', '-i', `file:${resolve(path)}`];
  const output = '-map 0:v:0 -sws_flags accurate_rnd+full_chroma_int -pix_fmt rgba -c:v pam -f image2pipe pipe:1';
  for (const option of FRAME_TIMING_OPTIONS) {
    const { child, failure } = startFfmpeg([...input, `-${option}`, 'passthrough', ...output.split(' ')]);
    try {
      yield* picturesIn(child.stdout);
      const said = await failure;
      if (said === undefined) return;
      const mayTryNext = option !== FRAME_TIMING_OPTIONS.at(-1) && said.includes(`Unrecognized option '${option}'`);
      if (!mayTryNext) throw new SqError('bad-file', text.filters.unreadableMovie(path, said));
    } finally {
      child.kill('SIGKILL');
    }
  }
}

export async function* picturesIn(stream: AsyncIterable<Buffer>): AsyncGenerator<Image<8>> {
  let rest: Buffer = Buffer.alloc(0);
  let picture: Image<8> | undefined;
  let filled = 0;
  for await (const chunk of stream) {
    rest = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    while (rest.length > 0) {
      if (!picture) {
        const header = PAM_HEADER.exec(rest.toString('latin1', 0, LONGEST_HEADER));
        if (!header) break;
        const [width, height] = [Number(header[1]), Number(header[2])];
        [picture, filled] = [{ width, height, pixels: new Uint8Array(width * height * 4) }, 0];
        rest = rest.subarray(header[0].length);
      }
      const copied = rest.copy(picture.pixels, filled);
      [rest, filled] = [rest.subarray(copied), filled + copied];
      if (filled < picture.pixels.length) break;
      yield picture;
      picture = undefined;
    }
  }
}
