// Blend shapes and skinning, for every loader.

import { normalizeAt } from '../../math/packed-vectors.ts';
import type { Mat4 } from '../../math/vector.ts';
import type { Geometry } from '../../scene/scene.ts';
import { DualQuaternionBlend } from './dual-quaternions.ts';

const MOST_INFLUENCES = 8;
/** Small enough not to count beside any real weight. */
const TOKEN_WEIGHT = 1e-12;

/** Offsets from the rest shape, three to a vertex. */
export interface MorphTarget {
  weight: number;
  positions?: ArrayLike<number>;
  normals?: ArrayLike<number>;
}

/** `width` joints to a row, and their weights. */
export interface Influences {
  width: number;
  joints: ArrayLike<number>;
  weights: ArrayLike<number>;
  /** The row of each vertex. Absent: its own number. */
  rows?: ArrayLike<number>;
}

/** What `skin` was given. */
export interface Skinning {
  rest: Geometry;
  influences: readonly Influences[];
  joints: readonly Mat4[];
}

/** By the positions that came of it, which loaders pass on inside geometries of their own. */
const skinnings = new WeakMap<Float32Array, Skinning>();

/** How a geometry came to its pose, if by joints. An export stores that in place of every pose. */
export const skinningOf = ({ positions }: Geometry): Skinning | undefined => skinnings.get(positions);

export function morph(rest: Geometry, targets: readonly MorphTarget[]): Geometry {
  const active = targets.filter((target) => target.weight !== 0);
  if (active.length === 0) return rest;
  const blend = (base: Float32Array, name: 'positions' | 'normals'): Float32Array => {
    const values = base.slice();
    for (const { weight, [name]: offsets = [] } of active) {
      for (let at = 0; at < offsets.length; at++) values[at] += weight * offsets[at];
    }
    return values;
  };
  const normals = rest.normals && blend(rest.normals, 'normals');
  if (normals) normalizeEach(normals, 3);
  return { ...rest, positions: blend(rest.positions, 'positions'), normals };
}

/** Collects joints and weights by position, in any order. A position that is given none follows joint 0. */
export class InfluenceTable {
  readonly #joints: Int32Array;
  readonly #weights: Float32Array;

  constructor(positionCount: number) {
    this.#joints = new Int32Array(positionCount * MOST_INFLUENCES);
    this.#weights = new Float32Array(positionCount * MOST_INFLUENCES);
    for (let position = 0; position < positionCount; position++)
      this.#weights[position * MOST_INFLUENCES] = TOKEN_WEIGHT;
  }

  /** When a position has no room left, its weakest influence gives way. */
  add(position: number, joint: number, weight: number): void {
    let weakest = position * MOST_INFLUENCES;
    for (let at = weakest + 1; at < (position + 1) * MOST_INFLUENCES; at++) {
      if (this.#weights[at] < this.#weights[weakest]) weakest = at;
    }
    if (weight > this.#weights[weakest]) [this.#joints[weakest], this.#weights[weakest]] = [joint, weight];
  }

  /** For the vertices that were made from these positions. */
  of(sources: Int32Array): Influences {
    return { width: MOST_INFLUENCES, joints: this.#joints, weights: this.#weights, rows: sources };
  }
}

/**
 * Each joint's matrix takes the rest shape to the pose; an unweighted vertex stays as it is. The matrices are blended
 * linearly, and by dual quaternions as far as `dualShareOf` says for a vertex, from 0 to 1.
 */
export function skin(
  rest: Geometry,
  influences: readonly Influences[],
  joints: readonly Mat4[],
  dualShareOf?: (vertex: number) => number,
): Geometry {
  const dual = dualShareOf && new DualQuaternionBlend(joints);
  const positions = rest.positions.slice();
  const normals = rest.normals?.slice();
  const tangents = rest.tangents?.slice();
  const blended = new Float64Array(16);
  for (let vertex = 0; vertex < positions.length / 3; vertex++) {
    if (!blendJoints(blended, vertex, influences, joints, dual)) continue;
    dual?.mixInto(blended, dualShareOf?.(vertex) ?? 0);
    transformInPlace(blended, positions, 3 * vertex, 1);
    if (normals) transformInPlace(blended, normals, 3 * vertex, 0);
    if (tangents) transformInPlace(blended, tangents, 4 * vertex, 0);
  }
  if (normals) normalizeEach(normals, 3);
  if (tangents) normalizeEach(tangents, 4);
  // glTF can blend only linearly.
  if (!dual) skinnings.set(positions, { rest, influences, joints });
  return { ...rest, positions, normals, tangents };
}

function blendJoints(
  blended: Float64Array,
  vertex: number,
  influences: readonly Influences[],
  joints: readonly Mat4[],
  dual?: DualQuaternionBlend,
): boolean {
  let total = 0;
  blended.fill(0);
  for (const set of influences) {
    const first = set.width * (set.rows ? set.rows[vertex] : vertex);
    const end = Math.min(first + set.width, set.weights.length);
    for (let at = first; at < end; at++) {
      const weight = set.weights[at];
      const joint = joints[set.joints[at]];
      if (!(weight > 0) || !joint) continue;
      total += weight;
      dual?.add(set.joints[at], weight);
      for (let cell = 0; cell < 16; cell++) blended[cell] += weight * joint[cell];
    }
  }
  for (let cell = 0; cell < 16; cell++) blended[cell] /= total;
  return total > 0;
}

/** `w` is 1 for a point and 0 for a direction. */
function transformInPlace(matrix: Float64Array, values: Float32Array, at: number, w: number): void {
  const x = values[at];
  const y = values[at + 1];
  const z = values[at + 2];
  for (let row = 0; row < 3; row++) {
    values[at + row] = matrix[row] * x + matrix[row + 4] * y + matrix[row + 8] * z + matrix[row + 12] * w;
  }
}

/** Makes unit length, in place, the first three of every `width` numbers. */
export function normalizeEach(directions: Float32Array | Float64Array, width: number): void {
  for (let at = 0; at < directions.length; at += width) normalizeAt(directions, at);
}
