import sharp, { type Metadata, type Sharp, type SharpOptions } from 'sharp';
import { chooseColorSpace, imposedSpace } from '../color/choose-color-space.ts';
import { SRGB } from '../color/color-space.ts';
import { needsConverting } from '../color/convert-colors.ts';
import { readIccProfile } from '../color/icc-profile.ts';
import { blankImage, type Depth, type Image, whiteOf } from '../image.ts';
import { fitWithin, resize } from '../resize.ts';
import { checkDimensions, type Decoder, MAX_FLOAT_PIXELS, MAX_PIXELS, makeFinite } from './decoder.ts';
import { checkTiffDepth, headerNotes } from './header-notes.ts';
import { imageFormatOf } from './image-format.ts';

/** An image with more pixels than this is not held whole while another is. */
const LARGE_PIXELS = 4096 * 4096;
/** As many as Photoshop allows. */
const MOST_CHANNELS = 56;
const SHARP_FORMATS = ['png', 'jpeg', 'tiff', 'webp', 'gif', 'avif'];
/** White, for the kinds of whole number that only TIFF has, and that sharp would take for bytes. */
const ODD_WHITES: Record<string, number> = {
  char: 2 ** 7 - 1,
  short: 2 ** 15 - 1,
  int: 2 ** 31 - 1,
  uint: 2 ** 32 - 1,
};

let largeDecodes: Promise<unknown> = Promise.resolve();

/** libvips's own cap on a TIFF's memory is below a large strip, or Photoshop's layers. Our limit on pixels stands. */
const open = (bytes: Uint8Array, options: SharpOptions = {}): Sharp =>
  sharp(bytes, {
    limitInputPixels: false,
    limitInputChannels: MOST_CHANNELS,
    unlimited: imageFormatOf(bytes) === 'tiff',
    ...options,
  });

/** The size from the header alone, for a sound file in one of sharp's formats. */
export async function sizeInHeader(bytes: Uint8Array): Promise<{ width: number; height: number } | undefined> {
  if (!SHARP_FORMATS.includes(imageFormatOf(bytes) ?? '')) return undefined;
  return open(bytes)
    .metadata()
    .catch(() => undefined);
}

/** PNG, JPEG, TIFF, WebP, GIF and AVIF. Only bytes with one of their signatures come here, never SVG or a path. */
export const decodeWithSharp: Decoder = async (bytes, options) => {
  const { role, maxSide, upright = false } = options;
  if (imageFormatOf(bytes) === 'tiff') checkTiffDepth(bytes);
  const header = await open(bytes).metadata();
  const { width, height } = upright ? header.autoOrient : header;
  const isFloat = header.depth === 'float' || header.depth === 'double';
  const asFloats = isFloat || header.depth in ODD_WHITES;
  checkDimensions(width, height, (asFloats ? MAX_FLOAT_PIXELS : MAX_PIXELS) * (5 / Math.max(5, header.channels)));
  const bits = isFloat || header.depth.endsWith('int') ? 32 : header.depth.endsWith('short') ? 16 : 8;
  const info = { width, height, channels: header.channels, bits };

  const profile = header.icc && readIccProfile(header.icc);
  // A profile of tables is left to sharp, which gives sRGB. Inks mean nothing without theirs.
  const sharpConverts =
    header.space === 'cmyk' || (header.hasProfile && !profile && !asFloats && !imposedSpace(options));
  const { alphaIndex = 0, ...notes } = headerNotes(bytes, profile, header.exif);
  if (sharpConverts) notes.colorSpace = SRGB;
  // Programs tag floats with the profile of their screen, but the floats are linear.
  if (isFloat && profile) notes.colorSpace = { ...profile, curve: 1 };
  if (upright && (header.orientation ?? 1) > 4 && notes.pixelAspect) notes.pixelAspect = 1 / notes.pixelAspect;

  const image = open(bytes, { failOn: 'error', ignoreIcc: !sharpConverts, autoOrient: upright });
  // Otherwise sharp takes 16-bit colour through Display P3, and it comes back a little changed.
  if (sharpConverts && header.space === 'rgb16') image.pipelineColourspace('srgb');
  // Converted from 8 bits, the shadows would show bands.
  const isDeep =
    bits > 8 && (options.exact || needsConverting(chooseColorSpace(options, notes.colorSpace, false), false));
  const read = (): Promise<Image<Depth>> =>
    asFloats ? readNumbers(image, header, alphaIndex) : readColors(image, isDeep, alphaIndex);

  if (Math.max(width, height) <= maxSide) return { ...(await read()), info, notes };
  const size = fitWithin(info, maxSide);
  if (!header.hasAlpha) {
    image.resize(...size, { fit: 'fill', kernel: 'linear' });
    return { ...(await read()), info, notes };
  }
  // sharp premultiplies when it resizes, which would wipe out whatever lies under a zero in the fourth channel.
  const isLarge = width * height > LARGE_PIXELS;
  const reduced = (isLarge ? largeDecodes : Promise.resolve()).then(read).then((whole) => {
    if (whole.pixels instanceof Float32Array) makeFinite(whole.pixels, role);
    return resize(whole, ...size, role === 'color' ? 'box-by-alpha' : 'box');
  });
  // The queue must hold neither the pixels nor a failure.
  if (isLarge) largeDecodes = Promise.allSettled([reduced]).then(() => {});
  return { ...(await reduced), info, notes };
};

async function readColors(image: Sharp, isDeep: boolean, alphaIndex: number): Promise<Image<Depth>> {
  const { data, info } = await image
    .toColourspace(isDeep ? 'rgb16' : 'srgb')
    .ensureAlpha()
    .raw({ depth: isDeep ? 'ushort' : 'uchar' })
    .toBuffer({ resolveWithObject: true });
  const pixels = isDeep
    ? new Uint16Array(data.buffer, data.byteOffset, data.length / 2)
    : new Uint8Array(data.buffer, data.byteOffset, data.length);
  return toRgba({ width: info.width, height: info.height, pixels }, 3, alphaIndex);
}

/** Staying in the file's own colour space leaves the numbers as they are. */
async function readNumbers(image: Sharp, { space, depth }: Metadata, alphaIndex: number): Promise<Image<Depth>> {
  const { data, info } = await image
    .pipelineColourspace(space)
    .toColourspace(space)
    .raw({ depth: 'float' })
    .toBuffer({ resolveWithObject: true });
  const values = new Float32Array(data.buffer, data.byteOffset, data.length / 4);
  const white = ODD_WHITES[depth];
  const pixels = white ? Uint16Array.from(values, (value) => Math.max(0, value / white) * 65_535 + 0.5) : values;
  return toRgba({ width: info.width, height: info.height, pixels }, info.channels < 3 ? 1 : 3, alphaIndex);
}

/** From pixels of any number of channels, of which the first one or three are the colour. */
function toRgba({ width, height, pixels: values }: Image<Depth>, colors: 1 | 3, alphaIndex: number): Image<Depth> {
  const channels = values.length / (width * height);
  if (channels === 4 && colors === 3) return { width, height, pixels: values };
  const image = blankImage(width, height, (8 * values.BYTES_PER_ELEMENT) as Depth);
  const [{ pixels }, white, alpha] = [image, whiteOf(image), colors + alphaIndex];
  for (let at = 0, out = 0; at < values.length; at += channels, out += 4) {
    for (let lane = 0; lane < 3; lane++) pixels[out + lane] = values[colors === 1 ? at : at + lane];
    pixels[out + 3] = alpha < channels ? values[at + alpha] : white;
  }
  return image;
}
