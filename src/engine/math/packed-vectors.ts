// Vectors that lie one after another in a typed array, for loops that cannot afford an array for each.
// `at` is the index of a vector's first lane.

import type { Mat4, Vec3 } from './vector.ts';

type Lanes = Float64Array | Float32Array;

export const vectorAt = (values: ArrayLike<number>, index: number): Vec3 => [
  values[index * 3],
  values[index * 3 + 1],
  values[index * 3 + 2],
];

/** `Math.hypot` is many times slower. */
export const lengthOf = (x: number, y: number, z: number): number => Math.sqrt(x * x + y * y + z * z);

export const distanceAt = (lanes: Lanes, a: number, b: number): number =>
  lengthOf(lanes[a] - lanes[b], lanes[a + 1] - lanes[b + 1], lanes[a + 2] - lanes[b + 2]);

export function addTo(lanes: Lanes, at: number, x: number, y: number, z: number, gain: number): void {
  lanes[at] += x * gain;
  lanes[at + 1] += y * gain;
  lanes[at + 2] += z * gain;
}

/** Writes the transformed point to `out[at..at + 2]`. With `w` 0 it is a direction. */
export function transformInto(matrix: Mat4, x: number, y: number, z: number, out: Lanes, at = 0, w = 1): void {
  out[at] = matrix[0] * x + matrix[4] * y + matrix[8] * z + matrix[12] * w;
  out[at + 1] = matrix[1] * x + matrix[5] * y + matrix[9] * z + matrix[13] * w;
  out[at + 2] = matrix[2] * x + matrix[6] * y + matrix[10] * z + matrix[14] * w;
}

/** The same for the vector at `from[first]`. `out` may be `from`. */
export function transformAt(matrix: Mat4, from: Lanes, first: number, out: Lanes, at = 0, w = 1): void {
  transformInto(matrix, from[first], from[first + 1], from[first + 2], out, at, w);
}

/** With `w` 0 they are directions. */
export function transformAll(
  matrix: Mat4,
  lanes: ArrayLike<number>,
  w = 1,
  out = new Float64Array(lanes.length),
): Float64Array {
  const [a, b, c, , d, e, f, , g, h, i] = matrix;
  const [tx, ty, tz] = [matrix[12] * w, matrix[13] * w, matrix[14] * w];
  for (let at = 0; at < out.length; at += 3) {
    out[at] = a * lanes[at] + d * lanes[at + 1] + g * lanes[at + 2] + tx;
    out[at + 1] = b * lanes[at] + e * lanes[at + 1] + h * lanes[at + 2] + ty;
    out[at + 2] = c * lanes[at] + f * lanes[at + 1] + i * lanes[at + 2] + tz;
  }
  return out;
}

/** Returns the length that it had. */
export function normalizeAt(lanes: Lanes, at = 0): number {
  const length = lengthOf(lanes[at], lanes[at + 1], lanes[at + 2]);
  if (length > 0) for (let lane = at; lane < at + 3; lane++) lanes[lane] /= length;
  return length;
}

export function crossInto(a: Float64Array, i: number, b: Float64Array, j: number, out: Float64Array, at: number): void {
  out[at] = a[i + 1] * b[j + 2] - a[i + 2] * b[j + 1];
  out[at + 1] = a[i + 2] * b[j] - a[i] * b[j + 2];
  out[at + 2] = a[i] * b[j + 1] - a[i + 1] * b[j];
}

/** Takes from the vector at `at` its part along the unit vector at `axis`, and normalizes the rest. */
export function squareTo(lanes: Float64Array, at: number, axes: Float64Array, axis: number): number {
  const along = lanes[at] * axes[axis] + lanes[at + 1] * axes[axis + 1] + lanes[at + 2] * axes[axis + 2];
  addTo(lanes, at, axes[axis], axes[axis + 1], axes[axis + 2], -along);
  return normalizeAt(lanes, at);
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

/** Makes each a unit long, in place. */
export function normalizeAll<Values extends Lanes>(lanes: Values): Values {
  for (let at = 0; at < lanes.length; at += 3) normalizeAt(lanes, at);
  return lanes;
}

/** Twice the area of the triangles between `places`, along their normals, summed at each of their `corners`. */
export function sumNormals(positions: Lanes, places: Uint32Array, corners: Uint32Array, out: Lanes): void {
  out.fill(0);
  for (let first = 0; first < places.length; first += 3) {
    const a = 3 * places[first];
    const b = 3 * places[first + 1];
    const c = 3 * places[first + 2];
    const ux = positions[b] - positions[a];
    const uy = positions[b + 1] - positions[a + 1];
    const uz = positions[b + 2] - positions[a + 2];
    const vx = positions[c] - positions[a];
    const vy = positions[c + 1] - positions[a + 1];
    const vz = positions[c + 2] - positions[a + 2];
    for (let corner = first; corner < first + 3; corner++) {
      addTo(out, 3 * corners[corner], uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx, 1);
    }
  }
}
