import { messageOf, SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { holdsDataInAlpha } from '../color/alpha-channel.ts';
import { chooseColorSpace, isNamedAsData } from '../color/choose-color-space.ts';
import { convertColors } from '../color/convert-colors.ts';
import { bitsOf, type Depth, type Image, whiteOf, withDepth } from '../image.ts';
import { fitWithin, resize } from '../resize.ts';
import { type DecodeOptions, type Decoder, type DecoderOptions, type ImageInfo, makeFinite } from './decoder.ts';
import { type ImageFormat, imageFormatOf } from './image-format.ts';

export interface DecodedImage extends Image {
  info: ImageInfo;
}

/** Beyond this, a file's two resolutions are a mistake rather than the shape of its pixels. */
const WIDEST_PIXEL = 4;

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
  painting: async () => (await import('./painting.ts')).decodePainting,
  dds: async () => (await import('./gpu/dds.ts')).decodeDds,
  ktx: async () => (await import('./gpu/ktx.ts')).decodeKtx,
  ktx2: async () => (await import('./ktx2.ts')).decodeKtx2,
  exr: async () => (await import('./exr/exr.ts')).decodeExr,
  hdr: async () => (await import('./radiance.ts')).decodeRadiance,
};

/**
 * Decodes any image we read, recognised by its content. Float files give linear floats, and the rest give bytes.
 * Colours come in the primaries of sRGB, from the space that `chooseColorSpace` decides on.
 * A failure is an `SqError` that mentions `name`.
 *
 * @example
 * const sky = await decodeImage(files.read(path), path, { role: 'color', maxSide: 2048 });
 */
export async function decodeImage(bytes: Uint8Array, name: string, options: DecodeOptions): Promise<DecodedImage> {
  const { info, ...image } = await decodeAtAnyDepth(bytes, { ...options, name });
  if (bitsOf(image) === 32) return { ...(image as Image<32>), colorSpace: 'linear', info };
  return { ...withDepth(image, 8), colorSpace: options.role === 'color' ? 'srgb' : 'linear', info };
}

/** As `decodeImage`, but it may give 16 bits. */
export async function decodeAtAnyDepth(
  bytes: Uint8Array,
  options: DecoderOptions,
): Promise<Image<Depth> & { info: ImageInfo }> {
  const { name, role, maxSide } = options;
  const isViewed = options.upright && !options.exact;
  try {
    const format = imageFormatOf(bytes);
    if (!format) throw new SqError('bad-file', bytes.length ? text.images.unknownFormat : text.images.emptyFile);
    const decode = await DECODERS[format]();
    const decoded = await decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), options);
    const { info, notes = {} } = decoded;
    const isFloat = bitsOf(decoded) === 32;
    if (decoded.pixels instanceof Float32Array) makeFinite(decoded.pixels, role);
    if (isViewed && (notes.alphaIsData || isNamedAsData(name))) makeOpaque(decoded);
    if (role === 'color' && notes.isPremultiplied && !(isViewed && holdsDataInAlpha(decoded))) unpremultiply(decoded);
    const size = fitWithin(isViewed ? withSquarePixels(decoded, notes.pixelAspect) : decoded, maxSide);
    const { width, height, pixels } = resize(decoded, ...size, role === 'color' ? 'box-by-alpha' : 'box');
    convertColors({ width, height, pixels }, chooseColorSpace(options, notes.colorSpace, isFloat));
    return { width, height, pixels, info };
  } catch (error) {
    const code = error instanceof SqError ? error.code : 'bad-file';
    throw new SqError(code, text.images.unreadable(name, reasonFor(error)), { cause: error });
  }
}

function withSquarePixels({ width, height }: Image<Depth>, aspect = 1): { width: number; height: number } {
  if (!(aspect >= 1 / WIDEST_PIXEL && aspect <= WIDEST_PIXEL) || Math.abs(aspect - 1) < 0.01) return { width, height };
  return aspect > 1 ? { width: width * aspect, height } : { width, height: height / aspect };
}

function makeOpaque(image: Image<Depth>): void {
  const white = whiteOf(image);
  for (let at = 3; at < image.pixels.length; at += 4) image.pixels[at] = white;
}

function unpremultiply({ pixels }: Image<Depth>): void {
  for (let at = 0; at < pixels.length; at += 4) {
    const alpha = pixels[at + 3];
    if (alpha > 0 && alpha < 1) for (let lane = at; lane < at + 3; lane++) pixels[lane] /= alpha;
  }
}

function reasonFor(error: unknown): string {
  if (error instanceof SqError) return error.message;
  // Reading past the end of a buffer is how a decoder meets a cut-off file; its own words would not help.
  if (error instanceof RangeError || error instanceof TypeError) return text.images.damaged;
  return `${text.images.damaged} (${messageOf(error).trim().split('\n')[0]})`;
}
