// From a film's light to what a screen shows.

import { Heap } from '../backend/runtime/heap.ts';
import type { Film } from '../image/film.ts';
import type { Image } from '../image/image.ts';
import { srgbFromLinear } from '../math/color.ts';
import { saturate } from '../math/scalars.ts';
import type { Vec3 } from '../math/vector.ts';
import type { Effects } from '../scene/effects.ts';
import { isFlat } from './matte.ts';

type Display = Pick<Effects, 'toneMap' | 'gamma' | 'matte' | 'composite'>;

/** The tone map, in ../backend/kernels/frame/display.ts, takes this much off all but the darkest colours. */
const TOE = 0.04;
/** The curve's table is spaced by square roots, which is close to how the curve itself runs. */
const TABLE_STEPS = 4096;
/** Few enough to stay in the cache. */
const PIXELS_AT_ONCE = 4096;

let heap: Heap | undefined;

/** What to add to each lane of an ink or a photograph, for the tone map's toe to take away again. */
export function toeOffset(darkest: number, { toneMap }: Display): number {
  if (toneMap === 'none' || darkest <= 0) return 0;
  return darkest < TOE ? Math.sqrt(4 * TOE * darkest) - darkest : TOE;
}

/** The light that shows as `color`, short of the highlights. */
export function lightShownAs([red, green, blue]: Vec3, display: Display): Vec3 {
  const offset = toeOffset(Math.min(red, green, blue), display);
  return [red + offset, green + offset, blue + offset];
}

function expose({ color }: Film, display: Display, into: Float32Array | Uint8ClampedArray, white: number): void {
  const { toneMap, gamma = 1 } = display;
  heap ??= new Heap();
  const start = heap.end;
  const curve = new Float32Array(TABLE_STEPS + 2).map(
    (_, step) => white * srgbFromLinear(saturate(step / TABLE_STEPS) ** 2) ** gamma,
  );
  const pixels = heap.allocate(PIXELS_AT_ONCE * 4 * color.BYTES_PER_ELEMENT);
  const settings = { steps: TABLE_STEPS, white, isFlat: isFlat(display), isToneMapped: toneMap !== 'none' };
  const job = heap.record('Display', { ...settings, pixels, curve: heap.copy(curve) });
  for (let first = 0; first < color.length; first += PIXELS_AT_ONCE * 4) {
    const part = color.subarray(first, first + PIXELS_AT_ONCE * 4);
    heap.place(pixels, part);
    heap.kernels.displayPixels(job, part.length / 4);
    into.set(heap.floats(pixels, part.length), first);
  }
  heap.rewind(start);
}

/** Straight sRGB and alpha from 0 to 1, for formats deeper than a byte. */
export function displayedPixels(film: Film, display: Display): Float32Array {
  const pixels = new Float32Array(film.color.length);
  expose(film, display, pixels, 1);
  return pixels;
}

export function pictureFromFilm(film: Film, display: Display): Image<8> {
  const bytes = new Uint8ClampedArray(film.color.length);
  expose(film, display, bytes, 255);
  return { width: film.width, height: film.height, pixels: new Uint8Array(bytes.buffer) };
}
