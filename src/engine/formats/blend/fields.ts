import type { Vec3 } from '../../math/vector.ts';
import type { BlendStruct } from './file/blend-struct.ts';

export const hasBits = (struct: BlendStruct, field: string, bits: number): boolean =>
  (struct.number(field) & bits) !== 0;

export function vectorIn(struct: BlendStruct, field: string, absent = 0): Vec3 {
  const [x = absent, y = absent, z = absent] = struct.numbers(field);
  return [x, y, z];
}

/** From three fields such as `specr`, `specg` and `specb`. */
export const colorIn = (struct: BlendStruct, prefix = ''): Vec3 => [
  struct.number(`${prefix}r`),
  struct.number(`${prefix}g`),
  struct.number(`${prefix}b`),
];
