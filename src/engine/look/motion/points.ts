import type { Mat4 } from '../../math/vector.ts';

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

/** Part of the way from one frame's matrix to the next one's. */
export const matrixBetween = (from: Mat4, to: Mat4, t: number): Mat4 =>
  from === to || t === 1 ? to : from.map((lane, at) => lane + (to[at] - lane) * t);

/** Room for the numbers of one step, which is allocated anew only when it must grow. */
export class Scratch {
  #lanes = new Float64Array(0);

  filled(length: number, value = 0): Float64Array {
    if (this.#lanes.length < length) this.#lanes = new Float64Array(2 * length);
    return this.#lanes.fill(value, 0, length);
  }
}
