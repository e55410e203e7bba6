import { compose, invert, multiply, rotation, scaling, translation } from '../../math/matrix.ts';
import { UNTURNED } from '../../math/quaternion.ts';
import { IDENTITY, type Mat4, radians, type Vec3, type Vec4 } from '../../math/vector.ts';
import type { Prim } from './composition/prim.ts';
import { isNumbers, type Numbers, stringsOf, type Value } from './layer.ts';

const RESET = '!resetXformStack!';
const INVERT = '!invert!';
const ORIGIN: Vec3 = [0, 0, 0];
const UNSCALED: Vec3 = [1, 1, 1];

/** Applies a prim's transform operations, of which the last in the list is the first to act on a point. */
export function placePrim(prim: Prim, worldFromParent: Mat4): Mat4 {
  let matrix = worldFromParent;
  for (const entry of stringsOf(prim.value('xformOpOrder'))) {
    const name = entry.startsWith(INVERT) ? entry.slice(INVERT.length) : entry;
    const operation = operationMatrix(name.split(':')[1] ?? '', prim.value(name));
    matrix = entry === RESET ? IDENTITY : multiply(matrix, name === entry ? operation : invert(operation));
  }
  return matrix;
}

export function worldFromPrim(prim: Prim): Mat4 {
  return prim.parent ? placePrim(prim, worldFromPrim(prim.parent)) : IDENTITY;
}

export function rotationAbout(axis: string, degrees: number): Mat4 {
  return rotation(alongAxis(axis, 1, 0), radians(degrees));
}

/** Element `index` of parallel arrays of translations, rotations and scales, any of which may be missing or short. */
export function composeAt(index: number, translations?: Numbers, rotations?: Numbers, scales?: Numbers): Mat4 {
  return compose(
    vectorAt(translations, index, ORIGIN),
    quaternionAt(rotations, index),
    vectorAt(scales, index, UNSCALED),
  );
}

export function matrixAt(matrices: Numbers | undefined, index: number): Mat4 {
  return matrices && matrices.length >= 16 * (index + 1)
    ? [...matrices.subarray(16 * index, 16 * (index + 1))]
    : IDENTITY;
}

export function vectorAt(vectors: Numbers | undefined, index: number, fallback: Vec3): Vec3 {
  const at = 3 * index;
  return vectors && at + 3 <= vectors.length ? [vectors[at], vectors[at + 1], vectors[at + 2]] : fallback;
}

/** Made unit length, because half precision leaves it a little off. */
function quaternionAt(quaternions: Numbers | undefined, index: number): Vec4 {
  const [real, x, y, z] = quaternions?.subarray(4 * index, 4 * index + 4) ?? [];
  const length = Math.hypot(real, x, y, z);
  return length > 0 ? [x / length, y / length, z / length, real / length] : UNTURNED;
}

function alongAxis(axis: string, value: number, others: number): Vec3 {
  return [axis === 'X' ? value : others, axis === 'Y' ? value : others, axis === 'Z' ? value : others];
}

function operationMatrix(type: string, value: Value | undefined): Mat4 {
  if (typeof value === 'number') {
    const axis = type.slice(-1);
    if (type.startsWith('rotate')) return rotationAbout(axis, value);
    return type.startsWith('scale') ? scaling(alongAxis(axis, value, 1)) : translation(alongAxis(axis, value, 0));
  }
  if (!isNumbers(value)) return IDENTITY;
  // USD's rows act on row vectors, so its sixteen numbers are in the order of our columns.
  if (type === 'transform') return matrixAt(value, 0);
  if (type === 'translate') return composeAt(0, value);
  if (type === 'orient') return composeAt(0, undefined, value);
  if (type === 'scale') return composeAt(0, undefined, undefined, value);
  // The angles are always about X, Y and Z; the name says which turn comes first.
  const axes = [...(/^rotate([XYZ]{3})$/.exec(type)?.[1] ?? '')];
  const angles = vectorAt(value, 0, ORIGIN);
  return axes.reduce((matrix, axis) => multiply(rotationAbout(axis, angles['XYZ'.indexOf(axis)]), matrix), IDENTITY);
}
