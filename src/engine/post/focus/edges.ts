// Where one surface ends in front of another, one depth a pixel is not enough. This makes up for what it lacks.

import type { Film } from '../../image/film.ts';
import { mix, saturate } from '../../math/scalars.ts';

export const NONE = -1;
/** Below this squared difference, the colours of two surfaces say little about how they share a pixel. */
const LEAST_CONTRAST = 0.01;
/** A surface's rim is seldom quite the colour of what is next to it, so the outline's shape has a say too. */
const TRUST_IN_COLOR = 0.6;

/** Backgrounds mostly run level, as horizons do, so what is beside a hidden pixel says more than what is above it. */
const UPRIGHT_DOUBT = 3;

/** For each pixel, its nearest surface alone: the colour, the signed blur radius, and the fraction that it covers. */
export interface Surfaces {
  color: Float32Array;
  radii: Float32Array;
  weights: Float32Array;
}

/** For each pixel near an outline, a close pixel of the surface behind it, and how far away that is. */
export interface Hidden {
  sources: Int32Array;
  distances: Float32Array;
  /** The steps along rows and columns to the nearest outline of any surface. */
  rimSteps: Float32Array;
}

/** Whether `far` is another surface behind `near`, to judge by their radii. */
const liesBehind = (far: number, near: number): boolean =>
  far - near > 1 + 0.25 * Math.min(Math.abs(near), Math.abs(far));

/** The fraction of a pixel and its neighbours that is nearer than the radius `divide`. The pixel itself counts most. */
function coverageAround(radii: Float32Array, width: number, pixel: number, divide: number): number {
  const x = pixel % width;
  let fraction = 0;
  for (let down = -1; down <= 1; down++) {
    for (let across = -1; across <= 1; across++) {
      const other = pixel + down * width + (x + across >= 0 && x + across < width ? across : 0);
      if ((radii[other] ?? radii[pixel]) < divide) fraction += (down ? 0.2 : 0.6) * (across ? 0.2 : 0.6);
    }
  }
  return fraction;
}

/** How much of the colour `near`, and not of `far`, is in `mixed`. All three are pixels. */
function coverageOf(color: Float32Array, mixed: number, near: number, far: number, guess: number): number {
  let along = LEAST_CONTRAST * guess;
  let contrast = LEAST_CONTRAST;
  for (let lane = 0; lane < 4; lane++) {
    const step = color[near * 4 + lane] - color[far * 4 + lane];
    along += (color[mixed * 4 + lane] - color[far * 4 + lane]) * step;
    contrast += step * step;
  }
  return saturate(along / contrast);
}

/**
 * An anti-aliased pixel mixes two surfaces. Blurred with the far one it would make a halo, and kept with the near one
 * a rim of sharp background. So it is unmixed, by the purer pixels to either side.
 */
export function separateEdges({ width, height, color }: Film, radii: Float32Array): Surfaces {
  const surfaces = { color: color.slice(), radii: radii.slice(), weights: new Float32Array(radii.length).fill(1) };
  const rise = (from: number, to: number): number =>
    Number(liesBehind(radii[to], radii[from])) - Number(liesBehind(radii[from], radii[to]));
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      const across = Math.sign((x > 0 ? rise(pixel - 1, pixel) : 0) + (x < width - 1 ? rise(pixel, pixel + 1) : 0));
      const down = Math.sign(
        (y > 0 ? rise(pixel - width, pixel) : 0) + (y < height - 1 ? rise(pixel, pixel + width) : 0),
      );
      if (across === 0 && down === 0) continue;
      const outward = (steps: number): number =>
        Math.max(0, Math.min(height - 1, y + down * steps)) * width +
        Math.max(0, Math.min(width - 1, x + across * steps));
      const isFar = rise(outward(-1), pixel) > 0;
      const [inner, outer] = isFar ? [outward(-1), pixel] : [pixel, outward(1)];
      const [deeper, farther] = isFar ? [outward(-2), outward(1)] : [outward(-1), outward(2)];
      const near = rise(deeper, inner) === 0 ? deeper : inner;
      const far = rise(outer, farther) === 0 ? farther : outer;
      if (rise(near, far) <= 0) continue;
      const guess = coverageAround(radii, width, pixel, (radii[inner] + radii[outer]) / 2);
      surfaces.weights[pixel] = mix(guess, coverageOf(color, pixel, near, far, guess), TRUST_IN_COLOR);
      surfaces.radii[pixel] = radii[inner];
      surfaces.color.set(color.subarray(near * 4, near * 4 + 4), pixel * 4);
    }
  }
  return surfaces;
}

/** A blurred outline lets through what it hid, for which the nearest thing that can be seen has to stand in. */
export function findHidden(radii: Float32Array, width: number): Hidden {
  const sources = new Int32Array(radii.length).fill(NONE);
  const distances = new Float32Array(radii.length).fill(Number.POSITIVE_INFINITY);
  const doubts = distances.slice();
  const rimSteps = distances.slice();
  const consider = (pixel: number, neighbour: number): void => {
    const isRim = liesBehind(radii[neighbour], radii[pixel]);
    rimSteps[pixel] = Math.min(rimSteps[pixel], isRim ? 1 : rimSteps[neighbour] + 1);
    const source = isRim ? neighbour : sources[neighbour];
    if (source === NONE || !liesBehind(radii[source], radii[pixel])) return;
    const across = (source % width) - (pixel % width);
    const down = Math.floor(source / width) - Math.floor(pixel / width);
    const distance = Math.sqrt(across * across + down * down);
    const doubt = across * across + (UPRIGHT_DOUBT * down) ** 2;
    if (doubt >= doubts[pixel] || distance > Math.abs(radii[pixel]) + Math.abs(radii[source]) + 3) return;
    doubts[pixel] = doubt;
    distances[pixel] = distance;
    sources[pixel] = source;
  };
  for (let pixel = 0; pixel < radii.length; pixel++) {
    if (pixel % width > 0) consider(pixel, pixel - 1);
    if (pixel >= width) consider(pixel, pixel - width);
  }
  for (let pixel = radii.length - 1; pixel >= 0; pixel--) {
    if (pixel % width < width - 1) consider(pixel, pixel + 1);
    if (pixel + width < radii.length) consider(pixel, pixel + width);
  }
  return { sources, distances, rimSteps };
}
