import type { Bitmap } from '../bitmap.ts';

/** Which source pixels make one of the result, and by how much. */
interface Taps {
  first: number;
  weights: number[];
}

/** Catmull and Rom's cubic, which leaves a picture of the same size as it is. */
function cubic(distance: number): number {
  const x = Math.abs(distance);
  return x < 1 ? (1.5 * x - 2.5) * x * x + 1 : x < 2 ? ((2.5 - 0.5 * x) * x - 4) * x + 2 : 0;
}

function tapsFor(from: number, to: number): Taps[] {
  const stretch = Math.max(1, from / to);
  return Array.from({ length: to }, (_, index) => {
    const centre = ((index + 0.5) * from) / to - 0.5;
    const [first, last] = [
      Math.max(0, Math.ceil(centre - 2 * stretch)),
      Math.min(from - 1, Math.floor(centre + 2 * stretch)),
    ];
    const weights = Array.from({ length: last - first + 1 }, (_, tap) => cubic((first + tap - centre) / stretch));
    const total = weights.reduce((sum, weight) => sum + weight);
    return { first, weights: weights.map((weight) => weight / total) };
  });
}

/** Brings each row to `length` pixels, and gives the rows back as columns. Twice is a whole resize. */
function resampleAndTurn({ width, height, pixels }: Bitmap, length: number): Bitmap {
  const result = new Float32Array(length * height * 4);
  const taps = tapsFor(width, length);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < length; column++) {
      const { first, weights } = taps[column];
      for (let lane = 0; lane < 4; lane++) {
        let sum = 0;
        let least = Number.POSITIVE_INFINITY;
        let most = Number.NEGATIVE_INFINITY;
        for (let tap = 0, at = (row * width + first) * 4 + lane; tap < weights.length; tap++, at += 4) {
          const value = pixels[at];
          sum += value * weights[tap];
          if (value < least) least = value;
          if (value > most) most = value;
        }
        // The cubic overshoots, which would draw a black ring round a sun.
        result[(column * height + row) * 4 + lane] = sum < least ? least : Math.min(sum, most);
      }
    }
  }
  return { width: height, height: length, pixels: result };
}

/** Each of the four channels by itself, as floats. */
export const resample = (bitmap: Bitmap, width: number, height: number): Bitmap =>
  resampleAndTurn(resampleAndTurn(bitmap, width), height);
