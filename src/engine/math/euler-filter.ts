// Maya's Euler filter. An orientation has endless sets of angles, and a track that jumps between them flips when played.
import type { Vec3 } from './vector.ts';

/** By Maya's numbers, 0 to 3: leave alone, wrap into ±180°, add whole turns, take the nearest equal angles. */
export const EULER_MODES = ['none', 'wrap', 'turns', 'nearest'] as const;
/** What `turns` and `nearest` keep close to, by Maya's numbers 0 to 2. */
export const EULER_REFERENCES = ['zero', 'initial', 'previous'] as const;

/** The axis that is turned about first comes first. */
export const ROTATION_ORDERS = ['xyz', 'xzy', 'yxz', 'yzx', 'zxy', 'zyx'] as const;

export interface EulerFilter {
  smooth: (typeof EULER_MODES)[number];
  nearestTo: (typeof EULER_REFERENCES)[number];
  /** How much each axis counts in the distance. */
  weight: Vec3;
  /** Default: the first sample. */
  initialRotation?: Vec3;
}

export const DEFAULT_EULER_FILTER: EulerFilter = { smooth: 'nearest', nearestTo: 'previous', weight: [1, 1, 1] };

const ZERO: Vec3 = [0, 0, 0];

const each = (value: (axis: number) => number): Vec3 => [value(0), value(1), value(2)];

/** Whole turns are added until each angle is within half a turn of the reference. One that is stays as it is. */
const cut = (angles: Vec3, reference: Vec3): Vec3 =>
  each((axis) => {
    const gap = reference[axis] - angles[axis];
    return Math.abs(gap) <= 180 ? angles[axis] : angles[axis] + 360 * Math.round(gap / 360);
  });

/**
 * The same orientations, in degrees about X, Y and Z, without flips. `order` names the axes as they are turned about.
 *
 * @example
 * filterEuler([[170, 0, 0], [-175, 0, 0]], DEFAULT_EULER_FILTER); // [[170, 0, 0], [185, 0, 0]]
 */
export function filterEuler(samples: readonly Vec3[], filter: EulerFilter, order = 'xyz'): Vec3[] {
  const { smooth, nearestTo, weight, initialRotation = samples[0] } = filter;
  const middle = 'xyz'.indexOf(order[1]);
  let reference = smooth === 'wrap' || nearestTo === 'zero' ? ZERO : initialRotation;
  const distance = (angles: Vec3): number =>
    angles.reduce((sum, angle, axis) => sum + weight[axis] * (angle - reference[axis]) ** 2, 0);
  return samples.map((angles) => {
    if (smooth === 'none') return angles;
    const own = cut(angles, reference);
    const twin = cut(
      each((axis) => (axis === middle ? 180 - angles[axis] : angles[axis] + 180)),
      reference,
    );
    const chosen = smooth === 'nearest' && distance(twin) < distance(own) ? twin : own;
    if (smooth !== 'wrap' && nearestTo === 'previous') reference = chosen;
    return chosen;
  });
}

/** The first setting that is given though it would do nothing, and the one that makes it so. */
export function unusedSetting(
  { smooth, nearestTo }: EulerFilter,
  isGiven: (setting: keyof EulerFilter) => boolean,
): { setting: keyof EulerFilter; cause: 'smooth' | 'nearestTo' } | undefined {
  const hasReference = smooth === 'turns' || smooth === 'nearest';
  if (isGiven('weight') && smooth !== 'nearest') return { setting: 'weight', cause: 'smooth' };
  if (isGiven('nearestTo') && !hasReference) return { setting: 'nearestTo', cause: 'smooth' };
  if (!isGiven('initialRotation') || (hasReference && nearestTo !== 'zero')) return undefined;
  return { setting: 'initialRotation', cause: hasReference ? 'nearestTo' : 'smooth' };
}
