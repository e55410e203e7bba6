// A few points that stand for everything that a camera must keep in view.

import { transformInto } from '../../math/packed-vectors.ts';
import { IDENTITY, type Mat4 } from '../../math/vector.ts';
import type { Geometry, Instance } from '../../scene/scene.ts';

/** Of more points than this, only some are looked at. Among particles, that leaves the few strays out. */
const MOST_SAMPLED = 2500;
const STEPS = [-2, -1, 0, 1, 2];
const DIRECTIONS = new Float64Array(
  STEPS.flatMap((x) => STEPS.flatMap((y) => STEPS.map((z) => [x, y, z])))
    .filter((direction) => direction.some((lane) => Math.abs(lane) === 2))
    .flat(),
);
const POINT = new Float64Array(3);

/** The furthest point in each of 98 directions, of all that is added. */
export class Extent {
  readonly #reaches = new Float64Array(DIRECTIONS.length / 3).fill(Number.NEGATIVE_INFINITY);
  readonly #furthest = new Float32Array(DIRECTIONS.length);
  readonly #added = new WeakSet<Instance>();

  addInstance(instance: Instance): void {
    if (!this.#added.has(instance)) this.addPoints(instance.geometry.positions, instance.worldFromObject);
    this.#added.add(instance);
  }

  addPoints(positions: ArrayLike<number>, worldFromOwn: Mat4 = IDENTITY): void {
    const stride = 3 * Math.ceil(positions.length / 3 / MOST_SAMPLED);
    const reaches = this.#reaches;
    for (let at = 0; at < positions.length; at += stride) {
      transformInto(worldFromOwn, positions[at], positions[at + 1], positions[at + 2], POINT);
      for (let index = 0, lane = 0; index < reaches.length; index++, lane += 3) {
        const reach = DIRECTIONS[lane] * POINT[0] + DIRECTIONS[lane + 1] * POINT[1] + DIRECTIONS[lane + 2] * POINT[2];
        if (reach <= reaches[index]) continue;
        reaches[index] = reach;
        this.#furthest.set(POINT, lane);
      }
    }
  }

  /** Absent if nothing was added. */
  geometry(): Geometry | undefined {
    return Number.isFinite(this.#reaches[0]) ? { topology: 'points', positions: this.#furthest } : undefined;
  }
}
