import type { Vec3 } from './vector.ts';

export class Bounds {
  readonly low = new Float64Array(3).fill(Number.POSITIVE_INFINITY);
  readonly high = new Float64Array(3).fill(Number.NEGATIVE_INFINITY);

  readonly include = (x: number, y: number, z: number): void => {
    const { low, high } = this;
    if (x < low[0]) low[0] = x;
    if (y < low[1]) low[1] = y;
    if (z < low[2]) low[2] = z;
    if (x > high[0]) high[0] = x;
    if (y > high[1]) high[1] = y;
    if (z > high[2]) high[2] = z;
  };

  readonly includeAll = (positions: ArrayLike<number>): void => {
    for (let at = 0; at < positions.length; at += 3) this.include(positions[at], positions[at + 1], positions[at + 2]);
  };

  get center(): Vec3 {
    return [(this.low[0] + this.high[0]) / 2, (this.low[1] + this.high[1]) / 2, (this.low[2] + this.high[2]) / 2];
  }

  get halfSize(): Vec3 {
    return [(this.high[0] - this.low[0]) / 2, (this.high[1] - this.low[1]) / 2, (this.high[2] - this.low[2]) / 2];
  }
}

export function boundsOf(positions: ArrayLike<number>): Bounds {
  const bounds = new Bounds();
  bounds.includeAll(positions);
  return bounds;
}
