import { translation } from '../../math/matrix.ts';
import { IDENTITY, type Mat4 } from '../../math/vector.ts';

/** Nearer than this many times its own size, a model keeps five good digits in single precision. */
const FAR = 100;

/**
 * Narrows positions to single precision. A model far from the origin, such as a scan in map coordinates, would be
 * rounded to lumps, so it is moved to the origin and `worldFromObject` puts it back.
 */
export function recentre(precise: Float64Array): { positions: Float32Array; worldFromObject: Mat4 } {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (let at = 0; at < precise.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      if (precise[at + axis] < low[axis]) low[axis] = precise[at + axis];
      if (precise[at + axis] > high[axis]) high[axis] = precise[at + axis];
    }
  }
  const [x, y, z] = low.map((value, axis) => (value + high[axis]) / 2);
  const size = Math.hypot(...low.map((value, axis) => high[axis] - value));
  if (!(Math.hypot(x, y, z) > FAR * size)) return { positions: new Float32Array(precise), worldFromObject: IDENTITY };

  const positions = new Float32Array(precise.length);
  for (let at = 0; at < precise.length; at += 3) {
    positions[at] = precise[at] - x;
    positions[at + 1] = precise[at + 1] - y;
    positions[at + 2] = precise[at + 2] - z;
  }
  return { positions, worldFromObject: translation([x, y, z]) };
}
