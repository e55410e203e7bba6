// Where shadow maps are seen from, when they must cover the whole scene.
import { facingAway, normalize, scale, type Vec3 } from '../../math/vector.ts';
import { lookingIn, parallelView, perspectiveView } from '../raster/views.ts';
import type { Fields } from '../runtime/heap.ts';

/** Texels kept free around a shadow map, for its filter. */
const MARGIN = 6;
const COARSE_STEP = 4;
/** From this far, one view takes in the whole scene; nearer lights need a cube. */
const OUTSIDE = 1.25;
const CUBE: Vec3[] = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 0],
  [0, -1, 0],
  [0, 0, 1],
  [0, 0, -1],
];

/** The one view of a shadow cast from the unit vector `toLight`. */
export function distantShadowView(toLight: Vec3, size: number): Fields<'View'> {
  return parallelView(lookingIn(toLight), size / 2 - MARGIN, size, size);
}

/** That view, and one with texels `COARSE_STEP` times as wide. */
export function softShadowViews(toLight: Vec3, size: number): Fields<'View'>[] {
  const coarse = size / COARSE_STEP + 2 * MARGIN;
  const zoom = (size / 2 - MARGIN) / COARSE_STEP;
  return [distantShadowView(toLight, size), parallelView(lookingIn(toLight), zoom, coarse, coarse)];
}

export function nearShadowViews(position: Vec3, size: number): Fields<'View'>[] {
  const distance = Math.hypot(...position);
  const look = (backward: Vec3, slope: number): Fields<'View'> =>
    perspectiveView(facingAway(backward, position), (size / 2 - MARGIN) / slope, size, size);
  if (distance > OUTSIDE) return [look(normalize(position), 1 / Math.sqrt(distance ** 2 - 1))];
  return CUBE.map((forward) => look(scale(forward, -1), 1));
}
