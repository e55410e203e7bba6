// The lens filter and the grain, which lie evenly over the whole image.

import type { Film } from '../image/film.ts';
import { randomAt } from '../math/random.ts';
import type { Vec3 } from '../math/vector.ts';

/** At a grain of 1, a middle grey strays by up to this fraction of itself. */
const GRAIN_DEPTH = 0.9;
const MIDDLE_GREY = 0.18;
/** Each dye layer has some grain of its own. */
const COLOR_FRACTION = 0.25;

export function applyFilter({ color }: Film, filter: Vec3): void {
  for (let at = 0; at < color.length; at += 4) {
    for (let lane = 0; lane < 3; lane++) color[at + lane] *= filter[lane];
  }
}

/** Like photon noise, it grows as the root of the light. It keeps the mean, and is new in every frame. */
export function addGrain({ width, height, color, region }: Film, amount: number, frame: number): void {
  const seed = Math.round(frame * 2) * 5;
  for (let y = region.top, at = 0; y < region.top + height; y++) {
    for (let x = region.left; x < region.left + width; x++, at += 4) {
      const shared = (randomAt(x, y, seed + 3) - randomAt(x, y, seed + 4)) * (1 - COLOR_FRACTION);
      for (let lane = 0; lane < 3; lane++) {
        const light = Math.max(0, color[at + lane]);
        const reach = Math.min(light, amount * GRAIN_DEPTH * Math.sqrt(light * MIDDLE_GREY));
        color[at + lane] += reach * (shared + (2 * randomAt(x, y, seed + lane) - 1) * COLOR_FRACTION);
      }
    }
  }
}
