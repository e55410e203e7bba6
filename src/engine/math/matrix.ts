import { column, cross, dot, fromColumns, type Mat4, normalize, scale, type Vec3, type Vec4 } from './vector.ts';

/** `multiply(worldFromParent, parentFromChild)` is `worldFromChild`. */
export function multiply(left: Mat4, right: Mat4): Mat4 {
  const product = new Array<number>(16);
  for (let column = 0; column < 16; column += 4) {
    for (let row = 0; row < 4; row++) {
      product[column + row] =
        left[row] * right[column] +
        left[row + 4] * right[column + 1] +
        left[row + 8] * right[column + 2] +
        left[row + 12] * right[column + 3];
    }
  }
  return product;
}

/** Scales, then rotates by the unit quaternion (x, y, z, w), then translates. */
export function compose(translation: Vec3, [x, y, z, w]: Vec4, [sx, sy, sz]: Vec3): Mat4 {
  // biome-ignore format: one column to a line
  return [
    (1 - 2 * (y * y + z * z)) * sx, 2 * (x * y + z * w) * sx, 2 * (x * z - y * w) * sx, 0,
    2 * (x * y - z * w) * sy, (1 - 2 * (x * x + z * z)) * sy, 2 * (y * z + x * w) * sy, 0,
    2 * (x * z + y * w) * sz, 2 * (y * z - x * w) * sz, (1 - 2 * (x * x + y * y)) * sz, 0,
    translation[0], translation[1], translation[2], 1,
  ];
}

/** The inverse of `compose`, for a matrix without shear. A mirroring is put into the scale along x. */
export function decompose(matrix: Mat4): [translation: Vec3, rotation: Vec4, scale: Vec3] {
  const [x, y, z] = [0, 1, 2].map((axis) => column(matrix, axis));
  const [width, height, depth] = scaleOf(matrix);
  const sign = dot(cross(x, y), z) < 0 ? -1 : 1;
  const [[a, b, c], [d, e, f], [g, h, i]] = [scale(x, sign), y, z].map(normalize);
  // Each row is the quaternion times four of one of its lanes. The longest is the most exact (Shepperd 1978).
  const rows: Vec4[] = [
    [1 + a - e - i, b + d, c + g, f - h],
    [b + d, 1 - a + e - i, f + h, g - c],
    [c + g, f + h, 1 - a - e + i, b - d],
    [f - h, g - c, b - d, 1 + a + e + i],
  ];
  const best = rows[rows.reduce((most, row, lane) => (row[lane] > rows[most][most] ? lane : most), 3)];
  const length = Math.hypot(...best) * (best[3] < 0 ? -1 : 1);
  const rotation: Vec4 = [best[0] / length, best[1] / length, best[2] / length, best[3] / length];
  return [column(matrix, 3), rotation, [sign * width, height, depth]];
}

export function translation([x, y, z]: Vec3): Mat4 {
  return [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1];
}

export function scaling([x, y, z]: Vec3): Mat4 {
  return [x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0, 0, 0, 0, 1];
}

/** Counter-clockwise, seen from the tip of the axis. */
export function rotation(axis: Vec3, radians: number): Mat4 {
  const [x, y, z] = normalize(axis).map((lane) => lane * Math.sin(radians / 2));
  return compose([0, 0, 0], [x, y, z, Math.cos(radians / 2)], [1, 1, 1]);
}

/** Stands at `eye` with -Z towards `target`, as our cameras and lights do. */
export function lookAt(eye: Vec3, target: Vec3, up: Vec3): Mat4 {
  const back = normalize([eye[0] - target[0], eye[1] - target[1], eye[2] - target[2]]);
  const right = normalize(cross(up, back));
  return fromColumns(right, cross(back, right), back, eye);
}

export function transformPoint(matrix: Mat4, [x, y, z]: Vec3): Vec3 {
  return [
    matrix[0] * x + matrix[4] * y + matrix[8] * z + matrix[12],
    matrix[1] * x + matrix[5] * y + matrix[9] * z + matrix[13],
    matrix[2] * x + matrix[6] * y + matrix[10] * z + matrix[14],
  ];
}

/** The inverse of an affine matrix. Where there is none, the result is not finite. */
export function invert([a, b, c, , d, e, f, , g, h, i, , x, y, z]: Mat4): Mat4 {
  const determinant = a * (e * i - f * h) + b * (f * g - d * i) + c * (d * h - e * g);
  // biome-ignore format: one column to a line
  const linear = [
    e * i - f * h, c * h - b * i, b * f - c * e, 0,
    f * g - d * i, a * i - c * g, c * d - a * f, 0,
    d * h - e * g, b * g - a * h, a * e - b * d, 0,
  ].map((cofactor) => cofactor / determinant);
  return multiply([...linear, 0, 0, 0, 1], translation([-x, -y, -z]));
}

/** Of the turn and stretch only. `transposed(invert(matrix))` carries normals. */
export function transposed(matrix: Mat4): Mat4 {
  return matrix.map((_, at) => (at < 12 && at % 4 < 3 ? matrix[(at % 4) * 4 + (at >> 2)] : 0));
}

/** The length of each axis. */
export function scaleOf(matrix: Mat4): Vec3 {
  const [first, second, third] = [0, 1, 2].map((axis) => Math.hypot(...column(matrix, axis)));
  return [first, second, third];
}
