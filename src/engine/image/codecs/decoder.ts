// What every image decoder takes, gives and checks.

import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { ImageUse } from '../color/choose-color-space.ts';
import type { ColorSpace } from '../color/color-space.ts';
import type { Depth, Image, TextureRole } from '../image.ts';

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

/** What a file says about its pixels. A decoder only reports it: `decodeImage` acts on it. */
export interface ImageNotes {
  /** From a profile or an attribute. */
  colorSpace?: ColorSpace;
  /** The width of a pixel over its height. */
  pixelAspect?: number;
  /** The fourth channel is declared to be something other than transparency. */
  alphaIsData?: boolean;
  /** The colours, which must be floats, are multiplied by alpha. */
  isPremultiplied?: boolean;
}

export interface DecodeOptions extends Omit<ImageUse, 'name' | 'exact'> {
  /** A larger image is reduced until neither side is longer. */
  maxSide: number;
  /**
   * Show it as it is meant to be seen: turned as its camera noted, with square pixels, and opaque if its fourth channel
   * is data. Textures are not, since their UVs would no longer fit, and a material may want that channel.
   */
  upright?: boolean;
}

/** With `exact`, the image is to be edited: it keeps its 16 bits, its grid of pixels and its fourth channel. */
export type DecoderOptions = DecodeOptions & ImageUse;

/**
 * Gives the file's numbers as they are, in whatever colour space. May reduce the image by itself, where that is
 * cheaper than doing it afterwards.
 */
export type Decoder = (
  bytes: Buffer,
  options: DecoderOptions,
) => Promise<Image<Depth> & { info: ImageInfo; notes?: ImageNotes }>;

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
