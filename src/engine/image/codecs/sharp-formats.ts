import sharp, { type Sharp } from 'sharp';
import type { Image } from '../image.ts';
import { fitWithin, resize } from '../resize.ts';
import { checkDimensions, type Decoder, MAX_FLOAT_PIXELS, MAX_PIXELS, makeFinite } from './decoder.ts';

/** An image with more pixels than this is not held whole while another is. */
const LARGE_PIXELS = 4096 * 4096;

let largeDecodes: Promise<unknown> = Promise.resolve();

/** PNG, JPEG, TIFF, WebP, GIF and AVIF. Only bytes with one of their signatures come here, never SVG or a path. */
export const decodeWithSharp: Decoder = async (bytes, { role, maxSide, upright = false }) => {
  const image = sharp(bytes, {
    limitInputPixels: false,
    failOn: 'error',
    ignoreIcc: role === 'data',
    autoOrient: upright,
  });
  const header = await image.metadata();
  const { width, height } = upright ? header.autoOrient : header;
  const isFloat = header.depth === 'float' || header.depth === 'double';
  checkDimensions(width, height, isFloat ? MAX_FLOAT_PIXELS : MAX_PIXELS);
  const bits = isFloat ? 32 : header.depth.endsWith('short') ? 16 : 8;
  const info = { width, height, channels: header.channels, bits };
  // Otherwise sharp takes 16-bit colour through Display P3, and it comes back a little changed.
  if (header.space === 'rgb16' && header.hasProfile) image.pipelineColourspace('srgb');
  const size = fitWithin(info, maxSide);
  const read = (): Promise<Image> => (isFloat ? readFloats(image, header.space) : readBytes(image));

  if (Math.max(width, height) <= maxSide) return { ...(await read()), info };
  if (!header.hasAlpha) {
    image.resize(...size, { fit: 'fill', kernel: 'linear' });
    return { ...(await read()), info };
  }
  // sharp premultiplies when it resizes, which would wipe out whatever lies under a zero in the fourth channel.
  const isLarge = width * height > LARGE_PIXELS;
  const reduced = (isLarge ? largeDecodes : Promise.resolve()).then(read).then((whole) => {
    if (whole.pixels instanceof Float32Array) makeFinite(whole.pixels, role);
    return resize(whole, ...size, role === 'color' ? 'box-by-alpha' : 'box');
  });
  // The queue must hold neither the pixels nor a failure.
  if (isLarge) largeDecodes = Promise.allSettled([reduced]).then(() => {});
  return { ...(await reduced), info };
};

async function readBytes(image: Sharp): Promise<Image> {
  const { data, info } = await image.toColourspace('srgb').ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, pixels: new Uint8Array(data.buffer, data.byteOffset, data.length) };
}

/** Staying in the file's own colour space leaves the numbers as they are. */
async function readFloats(image: Sharp, space: string): Promise<Image> {
  const { data, info } = await image.toColourspace(space).raw({ depth: 'float' }).toBuffer({ resolveWithObject: true });
  const { width, height, channels } = info;
  const values = new Float32Array(data.buffer, data.byteOffset, data.length / 4);
  if (channels === 4) return { width, height, pixels: values };
  const pixels = new Float32Array(width * height * 4);
  for (let at = 0, out = 0; at < values.length; at += channels, out += 4) {
    for (let lane = 0; lane < 3; lane++) pixels[out + lane] = values[channels < 3 ? at : at + lane];
    pixels[out + 3] = channels === 2 ? values[at + 1] : 1;
  }
  return { width, height, pixels };
}
