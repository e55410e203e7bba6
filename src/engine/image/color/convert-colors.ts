import { linearFromSrgb, srgbFromLinear } from '../../math/color.ts';
import { bitsOf, type Depth, type Image, whiteOf } from '../image.ts';
import { type ColorSpace, DATA } from './color-space.ts';

/** Fine enough that interpolating in it is right to a step of 16 bits. */
const ENCODING_STEPS = 65_536;

let srgbTable: Float32Array | undefined;

/** Whether pixels in `space` are not yet what an `Image` holds: sRGB for whole numbers, linear Rec. 709 for floats. */
export const needsConverting = (space: ColorSpace, isFloat: boolean): boolean =>
  space !== DATA && (space.primaries !== undefined || space.curve !== (isFloat ? 1 : 'srgb'));

/** Converts the pixels where they are. Colours beyond the range of sRGB are clipped. */
export function convertColors(image: Image<Depth>, space: ColorSpace): void {
  const [{ pixels }, white, isFloat] = [image, whiteOf(image), bitsOf(image) === 32];
  if (!needsConverting(space, isFloat)) return;
  const { curve, primaries } = space;
  const decode: (value: number, lane: number) => number =
    curve === 'srgb' ? linearFromSrgb : typeof curve === 'function' ? curve : (value) => value ** curve;
  const [red, green, blue] = [0, 1, 2].map((lane): ((value: number) => number) => {
    if (isFloat) return curve === 1 ? (value) => value : (value) => decode(value, lane);
    const table = new Float32Array(white + 1).map((_, value) => decode(value / white, lane));
    return (value) => table[value];
  });
  const matrix = primaries?.flat() ?? [1, 0, 0, 0, 1, 0, 0, 0, 1];
  for (let at = 0; at < pixels.length; at += 4) {
    const r = red(pixels[at]);
    const g = green(pixels[at + 1]);
    const b = blue(pixels[at + 2]);
    for (let lane = 0; lane < 3; lane++) {
      const linear = Math.max(0, r * matrix[lane] + g * matrix[3 + lane] + b * matrix[6 + lane]);
      pixels[at + lane] = isFloat ? linear : encode(linear) * white + 0.5;
    }
  }
}

function encode(linear: number): number {
  srgbTable ??= new Float32Array(ENCODING_STEPS + 2).map((_, step) => srgbFromLinear(step / ENCODING_STEPS));
  const place = Math.min(linear, 1) * ENCODING_STEPS;
  const below = Math.floor(place);
  return srgbTable[below] + (srgbTable[below + 1] - srgbTable[below]) * (place - below);
}
