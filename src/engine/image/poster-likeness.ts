// Whether two posters show the same thing, whatever their size.
import { openPoster } from './contact-sheet.ts';
import type { Image } from './image.ts';

/** The smallest posters have this size. */
const SIDE = 64;
/** Of 255, on average over the subject. */
const MAX_DIFFERENCE = 6;
/** Two fine textures can have one average colour. Their grain must not differ by more than this share of its strength. */
const MAX_GRAIN_DIFFERENCE = 0.35;
/** Added to that strength, so that the noise of compression on a plain surface decides nothing. */
const LEAST_GRAIN = 0.5;

export const glimpseOf = (poster: Uint8Array | undefined): Promise<Image<8> | undefined> => openPoster(poster, SIDE);

export function areAlike(first: Image<8> | undefined, second: Image<8> | undefined): boolean {
  if (!first || !second || first.width !== second.width || first.height !== second.height) return false;
  const { difference, grain } = differencesOf(first, second);
  return difference <= MAX_DIFFERENCE && grain <= MAX_GRAIN_DIFFERENCE;
}

export function differencesOf(first: Image<8>, second: Image<8>): { difference: number; grain: number } {
  const [a, b, row] = [first.pixels, second.pixels, 4 * first.width];
  const grainAt = (pixels: Uint8Array, at: number): number =>
    pixels[at] - (pixels[at - 4] + pixels[at + 4] + pixels[at - row] + pixels[at + row]) / 4;
  let [difference, count, grainDifference, grainStrength] = [0, 0, 0, 0];
  for (let at = row + 4; at < a.length - row - 4; at += 4) {
    const changes = [0, 1, 2].map((lane) => Math.abs(a[at + lane] - b[at + lane]));
    // The backdrop is the same in both, and would water the difference down.
    if (Math.max(...changes) === 0 && Math.abs(grainAt(a, at + 1)) < 1) continue;
    count++;
    difference += Math.max(...changes);
    grainDifference += Math.abs(grainAt(a, at + 1) - grainAt(b, at + 1));
    grainStrength += Math.abs(grainAt(a, at + 1)) + Math.abs(grainAt(b, at + 1)) + LEAST_GRAIN;
  }
  return count === 0
    ? { difference: 0, grain: 0 }
    : { difference: difference / count, grain: grainDifference / grainStrength };
}
