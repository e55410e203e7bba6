// Position-based dynamics in small steps (Macklin and others, 2019). `free` is 1 for a particle, and 0 if it is pinned.

import { addTo, lengthOf, sumNormals, transformInto } from '../../../math/packed-vectors.ts';
import { poseOf, turnedBy } from '../../../math/quaternion.ts';
import { add, column, cross, dot, scale, type Vec3, type Vec4 } from '../../../math/vector.ts';
import type { Lattice, Springs } from './lattice.ts';

const TARGET = new Float64Array(3);
const TURN_ITERATIONS = 3;

/**
 * The fraction of its error that a spring takes away in one step, so that it feels the same for any step. At a
 * `stiffness` of 0.5 it swings at `pace` radians a second.
 */
export function gripOf(stiffness: number, pace: number, seconds: number): number {
  const swing = pace * seconds * stiffness;
  return (swing * swing) / (swing * swing + (1 - stiffness) * (1 - stiffness));
}

export function pullSprings(
  { ends, lengths }: Springs,
  positions: Float64Array,
  free: Float64Array,
  grip: number,
): void {
  for (let spring = 0; spring < lengths.length && grip > 0; spring++) {
    const a = ends[2 * spring];
    const b = ends[2 * spring + 1];
    const x = positions[3 * b] - positions[3 * a];
    const y = positions[3 * b + 1] - positions[3 * a + 1];
    const z = positions[3 * b + 2] - positions[3 * a + 2];
    const length = lengthOf(x, y, z);
    const give = length * (free[a] + free[b]);
    if (give === 0) continue;
    const pull = (grip * (length - lengths[spring])) / give;
    addTo(positions, 3 * a, x, y, z, pull * free[a]);
    addTo(positions, 3 * b, x, y, z, -pull * free[b]);
  }
}

/** Draws the ends of each spring to the same offset from their goals. Unlike springs, this never buckles a surface. */
export function shareOffsets(
  { ends }: Springs,
  positions: Float64Array,
  goals: Float64Array,
  free: Float64Array,
  grip: number,
): void {
  for (let end = 0; end < ends.length && grip > 0; end += 2) {
    const a = ends[end];
    const b = ends[end + 1];
    const fraction = grip / (free[a] + free[b] || 1);
    for (let lane = 0; lane < 3; lane++) {
      const gap = positions[3 * b + lane] - goals[3 * b + lane] - positions[3 * a + lane] + goals[3 * a + lane];
      positions[3 * a + lane] += gap * fraction * free[a];
      positions[3 * b + lane] -= gap * fraction * free[b];
    }
  }
}

export function meanOf(lanes: Float64Array): Vec3 {
  let [x, y, z] = [0, 0, 0];
  for (let at = 0; at < lanes.length; at += 3) {
    x += lanes[at];
    y += lanes[at + 1];
    z += lanes[at + 2];
  }
  return scale([x, y, z], 3 / lanes.length);
}

/** Six times the volume, by the divergence theorem. It leaves the gradient of that in `normals`. */
export function measureVolume({ triangles }: Lattice, positions: Float64Array, normals: Float64Array): number {
  sumNormals(positions, triangles, triangles, normals);
  let sum = 0;
  for (let at = 0; at < positions.length; at++) sum += positions[at] * normals[at];
  return sum / 3;
}

export function restoreVolume(
  missing: number,
  positions: Float64Array,
  normals: Float64Array,
  free: Float64Array,
): void {
  let give = 0;
  for (let at = 0; at < positions.length; at++) give += normals[at] * normals[at] * free[(at / 3) | 0];
  if (give === 0) return;
  for (let at = 0; at < positions.length; at++) positions[at] += (normals[at] * free[(at / 3) | 0] * missing) / give;
}

/** Shape matching (Müller and others, 2005 and 2016). It starts from the last turn that fitted, and returns the new one. */
export function matchShape(
  rest: Float64Array,
  positions: Float64Array,
  free: Float64Array,
  grip: number,
  last: Vec4,
): Vec4 {
  const [middle, home] = [meanOf(positions), meanOf(rest)];
  const spread = new Float64Array(9);
  for (let at = 0; at < positions.length; at += 3) {
    const x = positions[at] - middle[0];
    const y = positions[at + 1] - middle[1];
    const z = positions[at + 2] - middle[2];
    for (let axis = 0; axis < 3; axis++) addTo(spread, 3 * axis, x, y, z, rest[at + axis] - home[axis]);
  }
  let turn = last;
  for (let iteration = 0; iteration < TURN_ITERATIONS; iteration++) {
    const pose = poseOf(middle, turn);
    let [torque, fit]: [Vec3, number] = [[0, 0, 0], 0];
    for (let axis = 0; axis < 3; axis++) {
      const wanted: Vec3 = [spread[3 * axis], spread[3 * axis + 1], spread[3 * axis + 2]];
      torque = add(torque, cross(column(pose, axis), wanted));
      fit += dot(column(pose, axis), wanted);
    }
    turn = turnedBy(turn, scale(torque, 1 / (Math.abs(fit) || 1)));
  }
  const pose = poseOf(middle, turn);
  for (let at = 0; at < positions.length; at += 3) {
    transformInto(pose, rest[at] - home[0], rest[at + 1] - home[1], rest[at + 2] - home[2], TARGET);
    for (let lane = 0; lane < 3; lane++)
      positions[at + lane] += (TARGET[lane] - positions[at + lane]) * grip * free[at / 3];
  }
  return turn;
}
