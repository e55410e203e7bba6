// The shapes of glows and halos, by distance from their middle in radii. All are 0 from 1 on.

import { mix, saturate, smoothstep } from '../../math/scalars.ts';
import { rgbOf } from '../hue.ts';

type FadeType = 'linear' | 'exponential' | 'ball' | 'spectral' | 'rainbow' | 'lensFlare' | 'rimHalo';

/** Red is bent least by a lens's flaws, and so reaches farthest. */
const SPECTRAL_REACH = [1, 0.74, 0.52];
const RING = 0.8;
const TABLE_STEPS = 1024;

const bell = (distance: number, width: number): number => Math.exp(-((distance / width) ** 2));
/** The long tail of scattered light, about a point that is much brighter than white. */
const core = (r: number, width: number): number => (1 + (r / width) ** 2) ** -1.25;
const slowFade = (r: number): number => saturate(1 - r) ** 2.6 * (0.42 + 4 * core(r, 0.07));

function rainbow(r: number, lane: number): number {
  const place = (r - RING) / 0.17;
  const band = rgbOf([saturate(0.5 - place * 0.7) * 0.75, 0.85, 1])[lane];
  return 0.13 * band * saturate(1 - place * place) ** 2 + slowFade(r / 0.55) * 0.8;
}

const FADES: Record<FadeType, (r: number, lane: number) => number> = {
  linear: slowFade,
  exponential: (r) => 5 * Math.exp(-13 * r) * (1 - r * r),
  ball: (r) => (1 - smoothstep(0.55, 1, r)) ** 2 * (mix(0.7, 0.3, smoothstep(0, 0.7, r)) + 1.5 * core(r, 0.1)),
  spectral: (r, lane) => slowFade(r / SPECTRAL_REACH[lane]),
  rainbow,
  lensFlare: (r, lane) =>
    0.7 * slowFade(r / 0.9) +
    [0.2, 0.1, 0.12][lane] * bell(r - 0.5 - 0.025 * (1 - lane), 0.035) +
    0.04 * bell(r, 0.4) * (1 - r),
  rimHalo: (r) =>
    (0.42 * bell(r - RING, r < RING ? 0.13 : 0.06) + 0.7 * bell(r, 0.26) + 0.03) * (1 - smoothstep(0.85, 1, r)),
};

/** A fade as a table of red, green and blue, which `fadeAt` reads. */
export function fadeTable(type: FadeType, reshape = (value: number, _r: number): number => value): Float32Array {
  return Float32Array.from({ length: (TABLE_STEPS + 2) * 3 }, (_, at) => {
    const r = Math.floor(at / 3) / TABLE_STEPS;
    return r < 1 ? reshape(FADES[type](r, at % 3), r) : 0;
  });
}

export function fadeAt(table: Float32Array, r: number, lane: number): number {
  const place = Math.min(r, 1) * TABLE_STEPS;
  const step = place | 0;
  return mix(table[step * 3 + lane], table[step * 3 + 3 + lane], place - step);
}
