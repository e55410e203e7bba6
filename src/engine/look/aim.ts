import { text } from '../../messages/text.ts';
import { lookAt } from '../scene/matrix.ts';
import { add, cross, facingAway, type Mat4, normalize, scale, type Vec3 } from '../scene/vector.ts';
import { refuse } from './files/place.ts';

export const distanceBetween = (a: Vec3, b: Vec3): number => Math.hypot(...add(a, scale(b, -1)));

/** The frame of a camera or light, whose -Z points from `position` to `target`. */
export function aimed(definition: { lookAt?: Vec3 }, position: Vec3, target: Vec3, up: Vec3 = [0, 1, 0]): Mat4 {
  if (distanceBetween(position, target) === 0) throw refuse(definition, 'lookAt', text.looks.looksAtItself);
  const backward = normalize(add(position, scale(target, -1)));
  const looksAlongUp = Math.hypot(...cross(normalize(up), backward)) < 1e-6;
  return looksAlongUp ? facingAway(backward, position) : lookAt(position, target, up);
}
