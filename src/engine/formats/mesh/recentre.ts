import { boundsOf } from '../../math/bounds.ts';
import { translation } from '../../math/matrix.ts';
import { IDENTITY, type Mat4 } from '../../math/vector.ts';

/** Nearer than this many times its own size, a model keeps five good digits in single precision. */
const FAR = 100;

/**
 * Narrows positions to single precision. A model far from the origin, such as a scan in map coordinates, would be
 * rounded to lumps, so it is moved to the origin and `worldFromObject` puts it back.
 */
export function recentre(precise: Float64Array): { positions: Float32Array; worldFromObject: Mat4 } {
  const { low, high, center } = boundsOf(precise);
  const size = Math.hypot(...low.map((value, axis) => high[axis] - value));
  if (!(Math.hypot(...center) > FAR * size)) return { positions: new Float32Array(precise), worldFromObject: IDENTITY };

  const positions = new Float32Array(precise.length);
  for (let at = 0; at < precise.length; at++) positions[at] = precise[at] - center[at % 3];
  return { positions, worldFromObject: translation(center) };
}
