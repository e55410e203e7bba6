import { text } from '../../../messages/text.ts';
import { type EulerFilter, filterEuler, ROTATION_ORDERS, unusedSetting } from '../../math/euler-filter.ts';
import { multiply, rotation, scaling, translation } from '../../math/matrix.ts';
import type { Vec3 } from '../../math/vector.ts';
import { type Mat4, radians } from '../../math/vector.ts';
import { isWritten, refuse } from '../files/place.ts';
import { withKeys } from './keyframes.ts';
import { choice, factors, vector } from './parameters.ts';

/** Spread these into the schema of anything that is placed in space. */
export const TRANSFORM = {
  translate: vector([0, 0, 0], 'Moves it.'),
  rotate: vector([0, 0, 0], 'Rotates it, in degrees about X, Y and Z.'),
  scale: factors(1, 'Scales it, before it is rotated and moved.'),
  rotationOrder: choice(
    ROTATION_ORDERS,
    'xyz',
    'The order of the three rotations. The first letter is the axis that is turned about first.',
  ),
};

export interface Transform {
  translate: Vec3;
  rotate: Vec3;
  scale: Vec3;
  rotationOrder: (typeof ROTATION_ORDERS)[number];
  eulerFilter?: EulerFilter;
}

/** The matrix from the thing's own space to its parent's. */
export function matrixOf({ translate, rotate: written, scale, rotationOrder, eulerFilter }: Transform): Mat4 {
  const rotate = eulerFilter ? cleanRotation(written, eulerFilter, rotationOrder) : written;
  const turned = [...rotationOrder].reduce((matrix, letter) => {
    const axis: Vec3 = [Number(letter === 'x'), Number(letter === 'y'), Number(letter === 'z')];
    return multiply(rotation(axis, radians(rotate[axis.indexOf(1)])), matrix);
  }, scaling(scale));
  return multiply(translation(translate), turned);
}

/** For a transform that is applied backwards. */
export function checkInvertible(transform: Transform): void {
  if (transform.scale.includes(0)) throw refuse(transform, 'scale', text.looks.zeroScale);
}

/** What `rotate` is at its frame, once the flips are out of its keyframes. */
function cleanRotation(rotate: Vec3, filter: EulerFilter, order: string): Vec3 {
  const unused = unusedSetting(filter, (setting) => isWritten(filter, setting));
  if (unused)
    throw refuse(filter, unused.setting, text.looks.idle.with(`"${unused.cause}": "${filter[unused.cause]}"`));
  return withKeys(rotate, (keys) => filterEuler(keys, filter, order)) ?? rotate;
}
