// From the chromaticities of red, green, blue and white to the matrix that leads to those of sRGB.

import type { Vec3 } from '../../math/vector.ts';

/** Three columns. As a colour space's primaries: its red, green and blue in linear Rec. 709. */
export type Matrix = readonly Vec3[];

/** x and y of red, green, blue and white. */
export type Chromaticities = readonly number[];

const D65 = [0.3127, 0.329];
const ACES_WHITE = [0.32168, 0.33767];

export const CHROMATICITIES = {
  rec709: [0.64, 0.33, 0.3, 0.6, 0.15, 0.06, ...D65],
  rec2020: [0.708, 0.292, 0.17, 0.797, 0.131, 0.046, ...D65],
  displayP3: [0.68, 0.32, 0.265, 0.69, 0.15, 0.06, ...D65],
  adobeRgb: [0.64, 0.33, 0.21, 0.71, 0.15, 0.06, ...D65],
  ap0: [0.7347, 0.2653, 0, 1, 0.0001, -0.077, ...ACES_WHITE],
  ap1: [0.713, 0.293, 0.165, 0.83, 0.128, 0.044, ...ACES_WHITE],
  xyz: [1, 0, 0, 1, 0, 0, 1 / 3, 1 / 3],
} satisfies Record<string, Chromaticities>;

/** Cone responses from XYZ, for adapting one white to another. */
const BRADFORD: Matrix = [
  [0.8951, -0.7502, 0.0389],
  [0.2664, 1.7135, -0.0685],
  [-0.1614, 0.0367, 1.0296],
];
/** Profiles round their numbers. Nearer to Rec. 709 than this, no byte would change by more than rounding does. */
const SAME = 2e-3;

/** Nothing if they are Rec. 709's own, or make no sense. White stays white, except in XYZ, which is absolute. */
export function primariesOf(xy: Chromaticities): Matrix | undefined {
  const isXyz = CHROMATICITIES.xyz.every((value, index) => index > 5 || Math.abs(value - xy[index]) < SAME);
  return primariesFromXyz(xyzOf(xy), isXyz ? whiteAt(D65) : whiteAt(xy.slice(6)));
}

/** The same from the XYZ of red, green and blue as they look under `white`. */
export function primariesFromXyz(columns: Matrix, white: Vec3): Matrix | undefined {
  const [from, to] = [times(BRADFORD, white), times(BRADFORD, whiteAt(D65))];
  const target = xyzOf(CHROMATICITIES.rec709);
  const primaries = columns.map((column) => {
    const cones = times(BRADFORD, column);
    const adapted = byLane((lane) => (cones[lane] * to[lane]) / from[lane]);
    return solve(target, solve(BRADFORD, adapted));
  });
  const differs = primaries.some((column, at) => column.some((value, lane) => Math.abs(value - +(at === lane)) > SAME));
  return differs && primaries.flat().every(Number.isFinite) ? primaries : undefined;
}

/** The XYZ of red, green and blue, which add up to a white of luminance 1. */
export function xyzOf(xy: Chromaticities): Matrix {
  const columns = [0, 2, 4].map((at): Vec3 => [xy[at], xy[at + 1], 1 - xy[at] - xy[at + 1]]);
  const amounts = solve(columns, whiteAt(xy.slice(6)));
  return columns.map((column, at) => byLane((lane) => column[lane] * amounts[at]));
}

const whiteAt = ([x, y]: readonly number[]): Vec3 => [x / y, 1, (1 - x - y) / y];
const byLane = (value: (lane: number) => number): Vec3 => [value(0), value(1), value(2)];
const times = ([a, b, c]: Matrix, [x, y, z]: Vec3): Vec3 => byLane((lane) => a[lane] * x + b[lane] * y + c[lane] * z);

/** How much of each column makes up `sum`, by Cramer's rule. */
const solve = (columns: Matrix, sum: Vec3): Vec3 =>
  byLane((index) => determinant(columns.with(index, sum)) / determinant(columns));

function determinant([a, b, c]: Matrix): number {
  return a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
}
