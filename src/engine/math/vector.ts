export type Vec2 = readonly [number, number];
export type Vec3 = readonly [number, number, number];
export type Vec4 = readonly [number, number, number, number];

/** Sixteen numbers in column order, as in glTF. Double precision, because models may lie far from the origin. */
export type Mat4 = readonly number[];

export const IDENTITY: Mat4 = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

export const add = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Vec3, factor: number): Vec3 => [a[0] * factor, a[1] * factor, a[2] * factor];
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const normalize = (a: Vec3): Vec3 => scale(a, 1 / (Math.hypot(...a) || 1));

export function distanceBetween(a: Vec3, b: Vec3): number {
  const step = subtract(a, b);
  return Math.sqrt(dot(step, step));
}

export const cross = (a: Vec3, b: Vec3): Vec3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** Columns 0 to 2 are the axes, and column 3 the origin. */
export const column = (matrix: Mat4, index: number): Vec3 => [
  matrix[index * 4],
  matrix[index * 4 + 1],
  matrix[index * 4 + 2],
];

export const fromColumns = (x: Vec3, y: Vec3, z: Vec3, origin: Vec3 = [0, 0, 0]): Mat4 => [
  ...x,
  0,
  ...y,
  0,
  ...z,
  0,
  ...origin,
  1,
];

export const radians = (degrees: number): number => (degrees * Math.PI) / 180;

/** With Y up: `azimuth` degrees from +Z towards +X, and `elevation` degrees above the horizon. */
export function directionAt(azimuth: number, elevation: number): Vec3 {
  const level = Math.cos(radians(elevation));
  return [level * Math.sin(radians(azimuth)), Math.sin(radians(elevation)), level * Math.cos(radians(azimuth))];
}

/** Adds `degrees` to the azimuth of whatever it is applied to. */
export const turnAboutY = (degrees: number): Mat4 =>
  fromColumns(directionAt(degrees + 90, 0), [0, 1, 0], directionAt(degrees, 0));

/** A frame at `origin` whose +Z is the unit vector `backward`, upright if it can be. */
export function facingAway(backward: Vec3, origin?: Vec3): Mat4 {
  const right = normalize(cross(Math.abs(backward[1]) > 0.99999 ? [0, 0, -backward[1]] : [0, 1, 0], backward));
  return fromColumns(right, cross(backward, right), backward, origin);
}
