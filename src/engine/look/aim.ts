import { text } from '../../messages/text.ts';
import { lookAt } from '../math/matrix.ts';
import { cross, distanceBetween, facingAway, type Mat4, normalize, subtract, type Vec3 } from '../math/vector.ts';
import { refuse } from './files/place.ts';

/** The frame of a camera or light, whose -Z points from `position` to `target`. */
export function aimed(definition: { lookAt?: Vec3 }, position: Vec3, target: Vec3, up: Vec3 = [0, 1, 0]): Mat4 {
  if (distanceBetween(position, target) === 0) throw refuse(definition, 'lookAt', text.looks.looksAtItself);
  const backward = normalize(subtract(position, target));
  const looksAlongUp = Math.hypot(...cross(normalize(up), backward)) < 1e-6;
  return looksAlongUp ? facingAway(backward, position) : lookAt(position, target, up);
}
