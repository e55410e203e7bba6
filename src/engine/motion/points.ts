import type { Mat4 } from '../scene/vector.ts';

/** Point masses in world space. The arrays may be longer than `count` needs. */
export interface Points {
  count: number;
  positions: Float64Array;
  /** In units a second. */
  velocities: Float64Array;
  masses: Float64Array;
}

export const createPoints = (count: number, mass = 1): Points => ({
  count,
  positions: new Float64Array(3 * count),
  velocities: new Float64Array(3 * count),
  masses: new Float64Array(count).fill(mass),
});

/** `Math.hypot` is many times slower. */
export const lengthOf = (x: number, y: number, z: number): number => Math.sqrt(x * x + y * y + z * z);

export function addTo(lanes: Float64Array, at: number, x: number, y: number, z: number, gain: number): void {
  lanes[at] += x * gain;
  lanes[at + 1] += y * gain;
  lanes[at + 2] += z * gain;
}

/** Writes the transformed point to `out[at..at + 2]`. With `w` 0 it is a direction. */
export function transformInto(matrix: Mat4, x: number, y: number, z: number, out: Float64Array, at = 0, w = 1): void {
  out[at] = matrix[0] * x + matrix[4] * y + matrix[8] * z + matrix[12] * w;
  out[at + 1] = matrix[1] * x + matrix[5] * y + matrix[9] * z + matrix[13] * w;
  out[at + 2] = matrix[2] * x + matrix[6] * y + matrix[10] * z + matrix[14] * w;
}

export function transformAll(matrix: Mat4, lanes: ArrayLike<number>, w = 1): Float64Array {
  const out = new Float64Array(lanes.length);
  for (let at = 0; at < out.length; at += 3) transformInto(matrix, lanes[at], lanes[at + 1], lanes[at + 2], out, at, w);
  return out;
}

export function normalizeAt(lanes: Float64Array | Float32Array, at = 0): number {
  const length = lengthOf(lanes[at], lanes[at + 1], lanes[at + 2]);
  if (length > 0) for (let lane = at; lane < at + 3; lane++) lanes[lane] /= length;
  return length;
}

/** Part of the way from one frame's matrix to the next one's. */
export const matrixBetween = (from: Mat4, to: Mat4, share: number): Mat4 =>
  from === to || share === 1 ? to : from.map((lane, at) => lane + (to[at] - lane) * share);

/** Room for the numbers of one step, which is allocated anew only when it must grow. */
export class Scratch {
  #lanes = new Float64Array(0);

  filled(length: number, value = 0): Float64Array {
    if (this.#lanes.length < length) this.#lanes = new Float64Array(2 * length);
    return this.#lanes.fill(value, 0, length);
  }
}

/** Turns the unit vector `direction` by an angle, towards the side that `turn`, from 0 to 1, says. */
export function tilt(direction: Float64Array, cosine: number, turn: number): void {
  const x = direction[0];
  const y = direction[1];
  const z = direction[2];
  // The orthonormal basis of Duff and others.
  const sign = z < 0 ? -1 : 1;
  const a = -1 / (sign + z);
  const sine = Math.sqrt(Math.max(0, 1 - cosine * cosine));
  const u = sine * Math.cos(2 * Math.PI * turn);
  const v = sine * Math.sin(2 * Math.PI * turn);
  direction[0] = cosine * x + u * (1 + sign * x * x * a) + v * x * y * a;
  direction[1] = cosine * y + u * sign * x * y * a + v * (sign + y * y * a);
  direction[2] = cosine * z - u * sign * x - v * y;
}
