import { extname } from 'node:path';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { readImage } from '../codecs/read-image.ts';
import { findOutputFormat, outputFormatOf, type WriteOptions, writeImage } from '../codecs/write-image.ts';
import { bitsOf, type Depth, type Image, isOpaque, whiteOf } from '../image.ts';
import { type Frame, type FrameRange, findFrames, pathAt } from './frames.ts';
import { guardFiles, type OutputOptions, outputPattern } from './outputs.ts';

export interface FilterOptions extends FrameRange, OutputOptions, Pick<WriteOptions, 'bits' | 'quality'> {
  signal?: AbortSignal;
  onFrame?(done: number, total: number): void;
}

export interface FilterResult {
  /** Absolute paths. */
  written: string[];
  warnings: string[];
}

/** What `sq image` can do to each frame. */
export interface Filter {
  /** Goes after the source's name. */
  suffix: string;
  /** Which of the result's channels are written. Default: with alpha, if it has any. */
  channels?: WriteOptions['channels'];
  /** Its colours must be stored exactly, so not as JPEG. */
  isExact?: boolean;
  /** Files other than frames that it reads and writes. */
  reads?: readonly string[];
  writes?: readonly string[];
  /** Sees all frames before the first is changed. */
  prepare?(frames: AsyncIterable<Image<Depth>>): Promise<void>;
  /** Replace the reading and writing of images. */
  read?(path: string): Image<Depth>;
  store?: { extension: string; write(path: string, image: Image<Depth>): void };
  apply(image: Image<Depth>, warn: (message: string) => void): Image<Depth>;
}

/**
 * Runs a filter over an image or a sequence, a frame at a time. Every name is checked before anything is written.
 *
 * @example
 * await filterImages('shot.####.png', resize({ width: 640, height: 480 }), { output: 'small/' });
 */
export async function filterImages(source: string, filter: Filter, options: FilterOptions = {}): Promise<FilterResult> {
  const { pattern, frames, warnings } = findFrames(source, options);
  const target = outputPattern(
    pattern,
    filter.suffix,
    filter.store?.extension ?? extensionFor(frames[0].path, filter),
    options,
  );
  const paths = frames.map(({ number }) => pathAt(target, number));
  const written = [...paths, ...(filter.writes ?? [])];
  const format = filter.store ? undefined : outputFormatOf(paths[0], options);
  if (filter.isExact && (format === 'jpeg' || options.quality !== undefined))
    throw new SqError('usage', text.filters.needsExact);
  written.forEach(guardFiles([...frames.map(({ path }) => path), ...(filter.reads ?? [])], options));

  await filter.prepare?.(imagesOf(frames, filter, options));
  const warned = new Set(warnings);
  let done = 0;
  for await (const image of imagesOf(frames, filter, options)) {
    const result = filter.apply(image, (message) => warned.add(message));
    const channels = filter.channels ?? (isOpaque(result) ? 'rgb' : 'rgba');
    // Halves would lose some of a 32-bit EXR.
    const bits = options.bits ?? (format === 'exr' && hasFullFloats(image) ? 32 : undefined);
    if (filter.store) filter.store.write(paths[done], result);
    else await writeImage(paths[done], result, { bits, quality: options.quality, channels });
    done++;
    options.onFrame?.(done, frames.length);
  }
  return { written, warnings: [...warned] };
}

const hasFullFloats = (image: Image<Depth> & { info?: { bits: number } }): boolean =>
  bitsOf(image) === 32 && image.info?.bits === 32;

/** The source's own, if sq writes that. */
function extensionFor(path: string, { isExact }: Filter): string {
  const format = findOutputFormat(path);
  if (format && !(isExact && (format === 'jpeg' || format === 'exr'))) return extname(path).slice(1);
  return /\.(hdr|rgbe)$/i.test(path) && !isExact ? 'exr' : 'png';
}

export async function* imagesOf(
  frames: readonly Frame[],
  { read }: Partial<Filter>,
  { signal }: FilterOptions,
): AsyncGenerator<Image<Depth>> {
  for (const { path } of frames) {
    signal?.throwIfAborted();
    yield read ? read(path) : await readImage(path);
  }
}

/** The value, if it is within the limits. `name` is what the user called it. */
export function within(name: string, value: number, least: number, most: number): number {
  if (!(value >= least && value <= most)) throw new SqError('usage', text.filters.outOfRange(name, least, most));
  return value;
}

/** `change` gets each pixel as four numbers on which 1 is white, and alters them in place. The depth stays. */
export function mapPixels<Bits extends Depth>(image: Image<Bits>, change: (pixel: Float64Array) => void): Image<Bits> {
  const { width, height } = image;
  const [pixels, white] = [image.pixels.slice() as typeof image.pixels, whiteOf(image)];
  const pixel = new Float64Array(4);
  for (let at = 0; at < pixels.length; at += 4) {
    for (let lane = 0; lane < 4; lane++) pixel[lane] = pixels[at + lane] / white;
    change(pixel);
    for (let lane = 0; lane < 4; lane++) {
      pixels[at + lane] = white === 1 ? pixel[lane] : Math.min(1, Math.max(0, pixel[lane])) * white + 0.5;
    }
  }
  return { width, height, pixels };
}
