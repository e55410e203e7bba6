import { messageOf, SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { Image } from '../image.ts';
import { fitWithin, resize } from '../resize.ts';
import { type DecodeOptions, type Decoder, type ImageInfo, makeFinite } from './decoder.ts';
import { type ImageFormat, imageFormatOf } from './image-format.ts';

export interface DecodedImage extends Image {
  info: ImageInfo;
}

const withSharp = async (): Promise<Decoder> => (await import('./sharp-formats.ts')).decodeWithSharp;

const DECODERS: Record<ImageFormat, () => Promise<Decoder>> = {
  png: withSharp,
  jpeg: withSharp,
  tiff: withSharp,
  webp: withSharp,
  gif: withSharp,
  avif: withSharp,
  bmp: async () => (await import('./bmp.ts')).decodeBmp,
  tga: async () => (await import('./tga.ts')).decodeTga,
  psd: async () => (await import('./psd.ts')).decodePsd,
  ktx2: async () => (await import('./ktx2.ts')).decodeKtx2,
  exr: async () => (await import('./exr/exr.ts')).decodeExr,
  hdr: async () => (await import('./radiance.ts')).decodeRadiance,
};

/**
 * Decodes any image we read, recognised by its content. Float files give linear floats, and the rest give bytes.
 * A failure is an `SqError` that mentions `name`.
 *
 * @example
 * const sky = await decodeImage(files.read(path), path, { role: 'color', maxSide: 2048 });
 */
export async function decodeImage(bytes: Uint8Array, name: string, options: DecodeOptions): Promise<DecodedImage> {
  try {
    const format = imageFormatOf(bytes);
    if (!format) throw new SqError('bad-file', bytes.length ? text.images.unknownFormat : text.images.emptyFile);
    const decode = await DECODERS[format]();
    const decoded = await decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), options);
    if (decoded.pixels instanceof Float32Array) makeFinite(decoded.pixels, options.role);
    const { width, height, pixels } = resize(
      decoded,
      ...fitWithin(decoded, options.maxSide),
      options.role === 'color' ? 'box-by-alpha' : 'box',
    );
    const colorSpace = options.role === 'color' && pixels instanceof Uint8Array ? 'srgb' : 'linear';
    return { width, height, pixels, colorSpace, info: decoded.info };
  } catch (error) {
    const code = error instanceof SqError ? error.code : 'bad-file';
    throw new SqError(code, text.images.unreadable(name, reasonFor(error)), { cause: error });
  }
}

function reasonFor(error: unknown): string {
  if (error instanceof SqError) return error.message;
  // Reading past the end of a buffer is how a decoder meets a cut-off file; its own words would not help.
  if (error instanceof RangeError || error instanceof TypeError) return text.images.damaged;
  return `${text.images.damaged} (${messageOf(error).trim().split('\n')[0]})`;
}
