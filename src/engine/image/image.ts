import { linearFromSrgb, srgbFromLinear } from '../math/color.ts';

interface PixelArrays {
  8: Uint8Array;
  16: Uint16Array;
  32: Float32Array;
}

/** Bits for each channel. 32 means floats. */
export type Depth = keyof PixelArrays;

/**
 * RGBA with straight alpha, top row first, every value finite. `Image<8>` is ready for a screen, and a plain `Image`
 * is what a texture can be.
 */
export interface Image<Bits extends Depth = 8 | 32> {
  width: number;
  height: number;
  pixels: PixelArrays[Bits];
  /** How whole numbers encode red, green and blue. Default: sRGB. Floats and alpha are always linear. */
  colorSpace?: 'srgb' | 'linear';
}

/** `color` maps are sRGB unless they hold floats; `data` maps (normals, roughness, masks) are taken as they are. */
export type TextureRole = 'color' | 'data';

const ARRAYS = { 8: Uint8Array, 16: Uint16Array, 32: Float32Array };

/** Transparent black. */
export function blankImage<Bits extends Depth>(width: number, height: number, bits: Bits): Image<Bits> {
  return { width, height, pixels: new ARRAYS[bits](width * height * 4) as PixelArrays[Bits] };
}

export const bitsOf = <Bits extends Depth>({ pixels }: Image<Bits>): Bits => (pixels.BYTES_PER_ELEMENT * 8) as Bits;

/** The value that stands for white. */
export const whiteOf = (image: Image<Depth>): number => (bitsOf(image) === 32 ? 1 : 2 ** bitsOf(image) - 1);

export const isSrgb = ({ pixels, colorSpace }: Image): boolean =>
  colorSpace !== 'linear' && pixels instanceof Uint8Array;

/** The same colours in another depth. `isData` keeps the numbers instead, as for normals or a matte. */
export function withDepth<Bits extends Depth>(image: Image<Depth>, bits: Bits, isData = false): Image<Bits> {
  if (bitsOf(image) === bits) return image as Image<Bits>;
  const [source, result] = [image.pixels, blankImage(image.width, image.height, bits)];
  const [from, to] = [whiteOf(image), whiteOf(result)];
  const curve = isData || (from > 1 && to > 1) ? undefined : bits === 32 ? linearFromSrgb : srgbFromLinear;
  // Whole numbers have few values, and a power for each pixel is slow.
  const table = curve && from > 1 ? new Float32Array(from + 1).map((_, value) => curve(value / from)) : undefined;
  for (let at = 0; at < source.length; at++) {
    const value = curve && at % 4 < 3 ? (table?.[source[at]] ?? curve(source[at])) : source[at] / from;
    result.pixels[at] = bits === 32 ? value : Math.min(1, Math.max(0, value)) * to + 0.5;
  }
  return result;
}

export function isOpaque(image: Image<Depth>): boolean {
  const [{ pixels }, white] = [image, whiteOf(image)];
  for (let at = 3; at < pixels.length; at += 4) if (pixels[at] < white) return false;
  return true;
}
