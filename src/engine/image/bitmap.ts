import { linearFromSrgb, srgbFromLinear } from '../math/color.ts';

/** RGBA with straight alpha, top row first. Whole numbers are sRGB, as in a `Picture`, and floats are linear. */
export interface Bitmap {
  width: number;
  height: number;
  pixels: Uint8Array | Uint16Array | Float32Array;
}

export const bitsOf = ({ pixels }: Bitmap): 8 | 16 | 32 => (pixels.BYTES_PER_ELEMENT * 8) as 8 | 16 | 32;

/** The value that stands for white. */
export const whiteOf = (bitmap: Bitmap): number => (bitsOf(bitmap) === 32 ? 1 : 2 ** bitsOf(bitmap) - 1);

const ARRAYS = { 8: Uint8Array, 16: Uint16Array, 32: Float32Array };

/** The same colours in another depth. `isData` keeps the numbers instead, as for normals or a matte. */
export function withDepth(bitmap: Bitmap, bits: 8 | 16 | 32, isData = false): Bitmap {
  if (bitsOf(bitmap) === bits) return bitmap;
  const { width, height, pixels: source } = bitmap;
  const result = { width, height, pixels: new ARRAYS[bits](source.length) };
  const [from, to] = [whiteOf(bitmap), whiteOf(result)];
  const curve = isData || (from > 1 && to > 1) ? undefined : bits === 32 ? linearFromSrgb : srgbFromLinear;
  // Whole numbers have few values, and a power for each pixel is slow.
  const table = curve && from > 1 ? new Float32Array(from + 1).map((_, value) => curve(value / from)) : undefined;
  for (let at = 0; at < source.length; at++) {
    const value = curve && at % 4 < 3 ? (table?.[source[at]] ?? curve(source[at])) : source[at] / from;
    result.pixels[at] = bits === 32 ? value : Math.min(1, Math.max(0, value)) * to + 0.5;
  }
  return result;
}

export function isOpaque(bitmap: Bitmap): boolean {
  const [{ pixels }, white] = [bitmap, whiteOf(bitmap)];
  for (let at = 3; at < pixels.length; at += 4) if (pixels[at] < white) return false;
  return true;
}
