// The shape of the guides when nothing acts on them.

import { addTo, lengthOf, normalizeAt } from '../../../math/packed-vectors.ts';
import { randomAt } from '../../../math/random.ts';
import { POSE } from './follicles.ts';
import type { Hair } from './hair-schema.ts';

export interface Guides {
  count: number;
  /** Points to a guide, its root included. */
  size: number;
  /** Of each piece of a guide. */
  lengths: Float64Array;
  /** Each point in the axes of its follicle. */
  shapes: Float64Array;
}

/** However hard it is combed, a hair leaves the skin. */
const LEAST_RISE = 0.15;

export function shapeGuides(hair: Hair, poses: Float64Array, seed: number): Guides {
  const { follicles: count, segments, comb, scraggle } = hair;
  const size = segments + 1;
  const [lengths, shapes] = [new Float64Array(count), new Float64Array(3 * count * size)];
  const heading = new Float64Array(3);
  for (let guide = 0; guide < count; guide++) {
    const combed = (axis: number): number => {
      const at = guide * POSE.size + axis;
      return comb[0] * poses[at] + comb[1] * poses[at + 1] + comb[2] * poses[at + 2];
    };
    const stray = (lane: number): number => 2 * scraggle * (2 * randomAt(guide, lane, seed) - 1);
    const lean = [combed(POSE.across) + stray(4), combed(POSE.along) + stray(5)];
    lengths[guide] = (hair.length * (1 - hair.lengthRand * randomAt(guide, 3, seed))) / segments;
    for (let point = 1, at = 3 * (guide * size + 1); point < size; point++, at += 3) {
      const fraction = point / segments;
      heading[0] = lean[0] * fraction;
      heading[1] = lean[1] * fraction;
      heading[2] = Math.max(1, LEAST_RISE * lengthOf(heading[0], heading[1], 0));
      normalizeAt(heading);
      shapes.copyWithin(at, at - 3, at);
      addTo(shapes, at, heading[0], heading[1], heading[2], lengths[guide]);
    }
  }
  return { count, size, lengths, shapes };
}

/** Their points in world space, with the follicles in these poses. */
export function restingPoints({ count, size, shapes }: Guides, poses: Float64Array): Float64Array {
  const points = new Float64Array(shapes.length);
  for (let guide = 0, at = 0; guide < count; guide++) {
    for (let point = 0; point < size; point++, at += 3) {
      for (let lane = 0, pose = guide * POSE.size; lane < 3; lane++, pose++) {
        points[at + lane] =
          poses[pose] +
          shapes[at] * poses[pose + POSE.across] +
          shapes[at + 1] * poses[pose + POSE.along] +
          shapes[at + 2] * poses[pose + POSE.normal];
      }
    }
  }
  return points;
}

/** Puts the point at `at` this far from the one before it. */
export function holdAt(points: Float64Array, at: number, length: number): void {
  const x = points[at] - points[at - 3];
  const y = points[at + 1] - points[at - 2];
  const z = points[at + 2] - points[at - 1];
  addTo(points, at, x, y, z, length / (lengthOf(x, y, z) || length) - 1);
}
