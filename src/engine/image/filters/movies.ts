// Sequences into a movie and back.

import { basename, dirname, resolve } from 'node:path';
import { exists } from '../../../fileio/index.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { outputFormatOf, writeImage } from '../codecs/write-image.ts';
import { type Depth, type Image, withDepth } from '../image.ts';
import { MOVIE_EXTENSION, type MovieOptions, packMovie, requireFfmpeg, unpackMovie } from '../movie.ts';
import { type FilterOptions, type FilterResult, imagesOf, within } from './filter.ts';
import { asSequence, checkRange, findFrames, isInRange, pathAt, patternOf } from './frames.ts';
import { guardFiles, outputPattern } from './outputs.ts';

/** Black lines above and below the picture: packing adds them, and unpacking takes them off. */
interface Lines {
  leadingLines?: number;
  trailingLines?: number;
}

export interface PackOptions extends FilterOptions, Lines, Pick<MovieOptions, 'rate' | 'compression'> {
  /** `both` weaves each two images into one interlaced frame. `odd` and `even` keep those lines alone, counting from 1. */
  fieldType?: 'frame' | 'both' | 'odd' | 'even';
}

export const VIDEO_RATES = { ntsc: 29.97, pal: 25 };
const DIGITS = 4;

const linesOf = ({ leadingLines = 0, trailingLines = 0 }: Lines): [number, number] => [
  within('--leading-lines', leadingLines, 0, 100),
  within('--trailing-lines', trailingLines, 0, 100),
];

export async function packImages(source: string, options: PackOptions = {}): Promise<FilterResult> {
  const { compression, quality, fieldType = 'frame', signal } = options;
  const rate = within('--rate', options.rate ?? VIDEO_RATES.ntsc, 1, 100);
  const [leading, trailing] = linesOf(options);
  within('--quality', quality ?? 0, 0, 100);
  if (compression === 'none' && quality !== undefined)
    throw new SqError('usage', text.filters.noQuality('--compression none'));
  const { pattern, frames, warnings } = findFrames(source, options);
  const stem = pattern.digits === undefined ? pattern.before : pattern.before.replace(/[._-]$/, '');
  // Frames that have only a number are named after their folder.
  const before = /[/\\]$/.test(stem) ? stem + basename(dirname(`${stem}0`)) : stem;
  const path = pathAt(outputPattern({ before, after: '' }, '', 'mp4', options));
  if (!MOVIE_EXTENSION.test(path)) throw new SqError('usage', text.filters.notMovieName(path));
  requireFfmpeg();
  guardFiles(
    frames.map((frame) => frame.path),
    options,
  )(path);

  async function* pictures(): AsyncGenerator<Image<8>> {
    let done = 0;
    for await (const picture of asFields(imagesOf(frames, {}, options), fieldType)) {
      yield fromRows(picture.width, leading + picture.height + trailing, (row) => rowOf(picture, row - leading));
      done = Math.min(frames.length, done + (fieldType === 'both' ? 2 : 1));
      options.onFrame?.(done, frames.length);
    }
  }
  await packMovie(path, pictures(), { rate, compression, quality, isInterlaced: fieldType === 'both', signal });
  return { written: [path], warnings };
}

async function* asFields(
  bitmaps: AsyncIterable<Image<Depth>>,
  type: PackOptions['fieldType'],
): AsyncGenerator<Image<8>> {
  let waiting: Image<8> | undefined;
  let count = 0;
  for await (const image of bitmaps) {
    const picture = withDepth(image, 8);
    const { width, height } = picture;
    count++;
    if (type === 'frame') yield picture;
    else if (type !== 'both')
      yield fromRows(width, Math.ceil(height / 2), (row) => rowOf(picture, 2 * row + Number(type === 'even')));
    else if (!waiting) waiting = picture;
    else {
      const pair = [waiting, picture];
      if (waiting.width !== width || waiting.height !== height)
        throw new SqError('bad-file', text.filters.sizeChanges(count, picture, waiting));
      yield fromRows(width, height, (row) => rowOf(pair[row % 2], row));
      waiting = undefined;
    }
  }
  if (waiting) yield waiting;
}

/** Empty outside the picture. */
const rowOf = ({ width, pixels }: Image<8>, row: number): Uint8Array =>
  row < 0 ? new Uint8Array() : pixels.subarray(row * width * 4, (row + 1) * width * 4);

function fromRows(width: number, height: number, rowAt: (row: number) => Uint8Array): Image<8> {
  const pixels = new Uint8Array(width * height * 4);
  for (let row = 0; row < height; row++) pixels.set(rowAt(row), row * width * 4);
  return { width, height, pixels };
}

/** Frames are numbered from 1. How many there are is known only at the end, so each name is checked in its turn. */
export async function unpackImages(source: string, options: FilterOptions & Lines = {}): Promise<FilterResult> {
  checkRange(options);
  const [leading, trailing] = linesOf(options);
  if (!exists(source)) throw new SqError('not-found', text.filters.noSuchImage(source));
  const named = patternOf(resolve(source).replace(/[#%](?=[^/\\]*$)/g, '_'));
  const target = outputPattern(asSequence(named, DIGITS), '', 'png', options);
  outputFormatOf(pathAt(target, 1), options);
  const guard = guardFiles([source], options);
  const written: string[] = [];
  let number = 0;
  for await (const frame of unpackMovie(source)) {
    options.signal?.throwIfAborted();
    if (++number > (options.to ?? number)) break;
    if (!isInRange(number, 1, options)) continue;
    const height = frame.height - within('--leading-lines + --trailing-lines', leading + trailing, 0, frame.height - 1);
    const path = pathAt(target, number);
    guard(path);
    const picture = fromRows(frame.width, height, (row) => rowOf(frame, row + leading));
    await writeImage(path, picture, { bits: options.bits, quality: options.quality, channels: 'rgb' });
    written.push(path);
  }
  if (written.length === 0) throw new SqError('not-found', text.filters.noSuchFrames(source));
  return { written, warnings: [] };
}
