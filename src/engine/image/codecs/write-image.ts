import { dirname, extname } from 'node:path';
import sharp, { type Sharp } from 'sharp';
import { makeFolder, saveAtomically } from '../../../fileio/index.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { bitsOf, type Depth, type Image, withDepth } from '../image.ts';
import { type ExrChannel, encodeExr } from './exr/encode-exr.ts';

/** Each format's depths, of which the first is the default for floats, and its longest side. */
const FORMATS = {
  png: { extension: /^\.png$/i, depths: [8, 16], longestSide: 2 ** 31 },
  jpeg: { extension: /^\.jpe?g$/i, depths: [8], longestSide: 65_500 },
  tiff: { extension: /^\.tiff?$/i, depths: [8, 16], longestSide: 2 ** 31 },
  webp: { extension: /^\.webp$/i, depths: [8], longestSide: 16_383 },
  exr: { extension: /^\.exr$/i, depths: [16, 32], longestSide: 2 ** 31 },
};

export type OutputFormat = keyof typeof FORMATS;

export interface WriteOptions {
  /** For each channel. Default: 16 for EXR and for 16-bit pixels where the format can, else 8. */
  bits?: number;
  /** 1 to 100, for JPEG (default 92) and WebP (default lossless). */
  quality?: number;
  /** Default `rgba`. JPEG has no alpha, and shows the picture over black. `grey` is for pixels that are grey. */
  channels?: 'rgba' | 'rgb' | 'grey';
  /** The numbers are not colours: they get no sRGB curve, and are not multiplied by alpha. */
  isData?: boolean;
  /** More channels, for EXR alone. */
  extraChannels?: readonly ExrChannel[];
}

const JPEG_QUALITY = 92;
const EXR_CHANNELS = { rgba: 'RGBA', rgb: 'RGB', grey: 'Y' };

export const findOutputFormat = (path: string): OutputFormat | undefined =>
  (Object.keys(FORMATS) as OutputFormat[]).find((name) => FORMATS[name].extension.test(extname(path)));

/** The format that the extension names. Call it before long work: it throws whatever `writeImage` would refuse. */
export function outputFormatOf(path: string, { bits, quality }: WriteOptions = {}): OutputFormat {
  const format = findOutputFormat(path);
  if (!format) throw new SqError('usage', text.filters.unknownOutput(path));
  const { depths } = FORMATS[format];
  if (bits !== undefined && !depths.includes(bits))
    throw new SqError('usage', text.filters.noSuchDepth(format, depths));
  if (quality === undefined) return format;
  if (format !== 'jpeg' && format !== 'webp') throw new SqError('usage', text.filters.noQuality(format.toUpperCase()));
  if (!(quality >= 1 && quality <= 100)) throw new SqError('usage', text.filters.outOfRange('--quality', 1, 100));
  return format;
}

/**
 * Writes PNG, JPEG, TIFF, WebP or EXR, by the extension, whole or not at all. Missing folders are made.
 * Floats are clipped, not tone-mapped, when the format holds none.
 *
 * @example
 * await writeImage('beauty.png', film, { bits: 16 });
 */
export async function writeImage(path: string, image: Image<Depth>, options: WriteOptions = {}): Promise<void> {
  const format = outputFormatOf(path, options);
  const { longestSide } = FORMATS[format];
  if (Math.max(image.width, image.height) > longestSide) {
    throw new SqError('limit', text.filters.tooLargeFor(format, longestSide));
  }
  const bytes = format === 'exr' ? exrOf(image, options) : await encodeWithSharp(image, format, options).toBuffer();
  makeFolder(dirname(path));
  saveAtomically(path, bytes);
}

function encodeWithSharp(image: Image<Depth>, format: Exclude<OutputFormat, 'exr'>, options: WriteOptions): Sharp {
  const { channels = 'rgba', quality, isData } = options;
  const isDeep = (options.bits ?? bitsOf(image)) === 16 && FORMATS[format].depths.includes(16);
  const { width, height, pixels } = withDepth(image, isDeep ? 16 : 8, isData);
  const encoder = sharp(pixels, { raw: { width, height, channels: 4 }, limitInputPixels: false });
  if (isDeep) encoder.toColourspace(channels === 'grey' ? 'grey16' : 'rgb16');
  else if (channels === 'grey') encoder.toColourspace('b-w');
  if (channels !== 'rgba') encoder.removeAlpha();
  if (format === 'png') return encoder.png({ compressionLevel: 4, adaptiveFiltering: true });
  if (format === 'tiff') return encoder.tiff({ compression: 'deflate', predictor: 'horizontal' });
  if (format === 'webp') return encoder.webp(quality === undefined ? { lossless: true } : { quality });
  return encoder.jpeg({ quality: quality ?? JPEG_QUALITY, chromaSubsampling: '4:4:4' });
}

function exrOf(
  image: Image<Depth>,
  { bits = 16, channels = 'rgba', isData, extraChannels = [] }: WriteOptions,
): Buffer {
  const straight = withDepth(image, 32, isData).pixels;
  // Light with no alpha at all, such as a glow, is kept if it came as floats.
  const keepsGlow = bitsOf(image) === 32;
  const premultiply = (value: number, at: number): number =>
    at % 4 === 3 || (keepsGlow && straight[at | 3] === 0) ? value : value * straight[at | 3];
  const values = isData || channels !== 'rgba' ? straight : straight.map(premultiply);
  const own = [...EXR_CHANNELS[channels]].map(
    (name, offset) => ({ name, values, offset, stride: 4, bits }) as ExrChannel,
  );
  return encodeExr(image.width, image.height, [...own, ...extraChannels]);
}
