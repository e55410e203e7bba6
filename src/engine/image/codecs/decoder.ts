// What every image decoder takes, gives and checks.

import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { Image, TextureRole } from '../image.ts';

/** A 32K panorama, and a little more. */
export const MAX_PIXELS = 600_000_000;
/** For formats that are unpacked whole at 16 bytes a pixel: a 16K panorama. */
export const MAX_FLOAT_PIXELS = 16_384 * 8_192;

/** What the file holds, before any reduction. */
export interface ImageInfo {
  width: number;
  height: number;
  channels: number;
  bits: number;
}

export interface DecodeOptions {
  role: TextureRole;
  /** A larger image is reduced until neither side is longer. */
  maxSide: number;
  /** Turn a photograph as its camera noted. Textures are never turned, since their UVs would no longer fit. */
  upright?: boolean;
}

/** May reduce the image by itself, where that is cheaper than doing it afterwards. */
export type Decoder = (bytes: Buffer, options: DecodeOptions) => Promise<Image & { info: ImageInfo }>;

/** Call with the header's word, before allocating anything. */
export function checkDimensions(width: number, height: number, limit = MAX_PIXELS): void {
  if (!(width >= 1 && height >= 1)) throw damaged();
  if (width * height > limit) {
    throw new SqError('limit', text.images.tooManyPixels(width, height, Math.floor(limit / 1e6)));
  }
}

export const damaged = (): SqError => new SqError('bad-file', text.images.damaged);

export const unsupported = (feature: string): SqError => new SqError('bad-file', text.images.unsupported(feature));

/** The largest half float. */
const BRIGHTEST = 65_504;

/** NaN and Inf are a renderer's accidents. Each takes its left neighbour's value, so that it neither glares nor spreads. */
export function makeFinite(pixels: Float32Array, role: TextureRole): void {
  const lowest = role === 'color' ? 0 : -BRIGHTEST;
  for (let at = 0; at < pixels.length; at++) {
    const value = pixels[at];
    if (value >= lowest && value <= BRIGHTEST) continue;
    if (Number.isFinite(value)) pixels[at] = value < lowest ? lowest : BRIGHTEST;
    else pixels[at] = at >= 4 ? pixels[at - 4] : Number(at === 3);
  }
}
