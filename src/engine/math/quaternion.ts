import { compose } from './matrix.ts';
import { add, cross, dot, type Mat4, scale, type Vec3, type Vec4 } from './vector.ts';

export const UNTURNED: Vec4 = [0, 0, 0, 1];

/** `turn`, and then a turn about `by` through as many radians as that is long. */
export function turnedBy(turn: Vec4, by: Vec3): Vec4 {
  const angle = Math.sqrt(dot(by, by));
  if (angle === 0) return turn;
  const [axis, cosine] = [scale(by, Math.sin(angle / 2) / angle), Math.cos(angle / 2)];
  const own: Vec3 = [turn[0], turn[1], turn[2]];
  const vector = add(add(scale(own, cosine), scale(axis, turn[3])), cross(axis, own));
  const w = cosine * turn[3] - dot(axis, own);
  const length = Math.sqrt(dot(vector, vector) + w * w);
  return [...scale(vector, 1 / length), w / length];
}

export const poseOf = (position: Vec3, turn: Vec4): Mat4 => compose(position, turn, [1, 1, 1]);
