// What makes a glow or a fog uneven: the rays of a star, streaks, and smoke.

import { tilingNoise } from '../../math/random.ts';
import { mix, saturate, smoothstep } from '../../math/scalars.ts';
import { radians } from '../../math/vector.ts';
import type { Breakup, LightGlow } from '../../scene/effects.ts';

/** A gain at a place measured from the light, in radii to the right and up. */
export type Pattern = (x: number, y: number) => number;

/** In radii of the glow. */
export const STAR_REACH = 1.7;
const RAY_WIDTH = 0.022;
const STREAKS_PER_FREQUENCY = 48;
const STREAK_STEPS = 4096;
const SMOKE_STEPS = 256;

/** The light of a star's rays. They are kept `finest` radii wide, and fainter to match, so that they never flicker. */
export function star(
  shape: Pick<LightGlow, 'starLevel' | 'starPoints' | 'rotation'>,
  finest: number,
): Pattern | undefined {
  const points = Math.round(shape.starPoints);
  if (shape.starLevel <= 0 || points < 1) return undefined;
  const angles = Array.from({ length: points }, (_, ray) => radians(shape.rotation + (360 * ray) / points));
  const [cosines, sines] = [angles.map(Math.cos), angles.map(Math.sin)];
  // A lone ray is a comet's tail.
  const rootWidth = points === 1 ? 5 * RAY_WIDTH : RAY_WIDTH;
  return (x, y) => {
    let light = 0;
    for (let ray = 0; ray < points; ray++) {
      const along = x * cosines[ray] + y * sines[ray];
      const aside = y * cosines[ray] - x * sines[ray];
      const left = 1 - along / STAR_REACH;
      if (along < -rootWidth || left <= 0 || Math.abs(aside) > 12 * Math.max(rootWidth, finest)) continue;
      const width = rootWidth * mix(0.25, 1, Math.min(1, left));
      const root = smoothstep(-rootWidth, 2 * rootWidth, along);
      const drawn = Math.max(width, finest);
      const across = 1 / (1 + 0.5 * (aside / drawn) ** 2);
      light = Math.max(
        light,
        (root * left * left * left * across * across * width) / drawn / (0.5 + 2 * Math.abs(along)),
      );
    }
    return light * shape.starLevel;
  };
}

/** Streaks from the middle outwards, with a mean of about 1. */
export function streaks(radialNoise: number, noiseFreq: number): Pattern | undefined {
  if (radialNoise <= 0) return undefined;
  const count = Math.max(2, Math.round(noiseFreq * STREAKS_PER_FREQUENCY));
  const gains = Float32Array.from({ length: STREAK_STEPS + 1 }, (_, step) => {
    const turn = step / STREAK_STEPS;
    const noise = 0.55 * tilingNoise(turn, 0, count) + 0.45 * tilingNoise(turn, 0, 3 * count + 1);
    return Math.max(0, mix(1, 6.2 * noise ** 3, radialNoise));
  });
  return (x, y) => {
    const gain = gains[Math.round((Math.atan2(y, x) / (2 * Math.PI) + 0.5) * STREAK_STEPS)];
    // Where they meet, streaks would be finer than pixels.
    return mix(1, gain, saturate(Math.sqrt(x * x + y * y) * 6));
  };
}

let smokeTile: Float32Array | undefined;

function smokeAt(u: number, v: number): number {
  smokeTile ??= Float32Array.from({ length: (SMOKE_STEPS + 1) ** 2 }, (_, at) => {
    const [x, y] = [(at % (SMOKE_STEPS + 1)) / SMOKE_STEPS, Math.floor(at / (SMOKE_STEPS + 1)) / SMOKE_STEPS];
    // Bending the lookup hides the noise's square lattice, and draws it out into wisps.
    const [bentX, bentY] = [x + 0.09 * tilingNoise(x, y, 7), y + 0.09 * tilingNoise(x, y, 6)];
    return [8, 17, 35, 71].reduce((sum, cells) => sum + (4.35 / cells) * tilingNoise(bentX, bentY, cells), 0);
  });
  const x = (u - Math.floor(u)) * (SMOKE_STEPS - 1e-6);
  const y = (v - Math.floor(v)) * (SMOKE_STEPS - 1e-6);
  const upper = (y | 0) * (SMOKE_STEPS + 1) + (x | 0);
  const lower = upper + SMOKE_STEPS + 1;
  const across = x - (x | 0);
  return mix(
    mix(smokeTile[upper], smokeTile[upper + 1], across),
    mix(smokeTile[lower], smokeTile[lower + 1], across),
    y - (y | 0),
  );
}

function smoke({ noise2d, noiseThreshold, noiseScale, noiseOffset }: Breakup): Pattern | undefined {
  if (noise2d <= 0) return undefined;
  const clearBelow = mix(0.55, 0.1, noiseThreshold);
  const [across, up] = noiseScale.map((size) => 0.4 / Math.max(size, 0.01));
  return (x, y) => {
    const density = smoothstep(clearBelow, 0.9, smokeAt(x * across + noiseOffset[0], y * up + noiseOffset[1]));
    return Math.max(0, mix(1, 2 * density, noise2d));
  };
}

/** Streaks and smoke together. */
export function unevenness(breakup: Breakup): Pattern | undefined {
  const [rays, clouds] = [streaks(breakup.radialNoise, breakup.noiseFreq), smoke(breakup)];
  return rays && clouds ? (x, y) => rays(x, y) * clouds(x, y) : (rays ?? clouds);
}
