// Skinning that keeps the volume of a twisted limb: Kavan, Collins, Žára and O'Sullivan 2008, "Geometric Skinning with
// Approximate Dual Quaternion Blending". A joint's stretch is blended linearly, and applied before its rigid motion.

import { compose, decompose, multiply, transposed } from '../../math/matrix.ts';
import { column, cross, dot, fromColumns, type Mat4, normalize, scale } from '../../math/vector.ts';

/** The turn, its dual part, and the nine numbers of the stretch. */
const WIDTH = 17;

function split(joint: Mat4): number[] {
  const isMirrored = dot(cross(column(joint, 0), column(joint, 1)), column(joint, 2)) < 0;
  const across = scale(normalize(column(joint, 0)), isMirrored ? -1 : 1);
  const forward = normalize(cross(across, column(joint, 1)));
  const [, [x, y, z, w]] = decompose(fromColumns(across, cross(forward, across), forward));
  const stretch = multiply(transposed(compose([0, 0, 0], [x, y, z, w], [1, 1, 1])), joint);
  const [tx, ty, tz] = scale(column(joint, 3), 0.5);
  const dual = [
    tx * w + ty * z - tz * y,
    ty * w + tz * x - tx * z,
    tz * w + tx * y - ty * x,
    -tx * x - ty * y - tz * z,
  ];
  return [x, y, z, w, ...dual, ...column(stretch, 0), ...column(stretch, 1), ...column(stretch, 2)];
}

/** Blends the joints of one vertex after another. */
export class DualQuaternionBlend {
  readonly #joints: Float64Array;
  readonly #sum = new Float64Array(WIDTH);
  #total = 0;

  constructor(joints: readonly Mat4[]) {
    this.#joints = Float64Array.from(joints.flatMap(split));
  }

  add(joint: number, weight: number): void {
    const [joints, sum, first] = [this.#joints, this.#sum, WIDTH * joint];
    // A turn has two quaternions, and the nearer one takes the short way.
    let agreement = 0;
    for (let lane = 0; lane < 4; lane++) agreement += sum[lane] * joints[first + lane];
    for (let lane = 0; lane < WIDTH; lane++)
      sum[lane] += (lane < 8 && agreement < 0 ? -weight : weight) * joints[first + lane];
    this.#total += weight;
  }

  /** Moves `matrix` by `share` of the way to the blend of what was added, and starts again. */
  mixInto(matrix: Float64Array, share: number): void {
    const sum = this.#sum;
    const length = Math.hypot(sum[0], sum[1], sum[2], sum[3]);
    const [x, y, z, w, dx, dy, dz, dw] = sum.subarray(0, 8).map((lane) => lane / length);
    const move = [
      dx * w - dw * x + y * dz - z * dy,
      dy * w - dw * y + z * dx - x * dz,
      dz * w - dw * z + x * dy - y * dx,
    ];
    const turn = compose([0, 0, 0], [x, y, z, w], [1, 1, 1]);
    for (let row = 0; row < 3 && length > 0; row++) {
      for (let axis = 0, at = 8; axis < 3; axis++, at += 3) {
        const cell = (turn[row] * sum[at] + turn[row + 4] * sum[at + 1] + turn[row + 8] * sum[at + 2]) / this.#total;
        matrix[4 * axis + row] += share * (cell - matrix[4 * axis + row]);
      }
      matrix[12 + row] += share * (2 * move[row] - matrix[12 + row]);
    }
    sum.fill(0);
    this.#total = 0;
  }
}
