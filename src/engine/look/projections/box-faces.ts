import { add, apply, lanes, multiply, oneMinus } from '../../scene/graph-algebra.ts';
import type { Input } from '../../scene/texture-graph.ts';
import { abs, max, sum, x, y, z } from '../textures/shaping.ts';
import { centred, seenAlong } from './projection.ts';

/** The positive and the negative face on each axis. */
export const FACE_PAIRS = [
  ['right', 'left'],
  ['top', 'bottom'],
  ['front', 'back'],
] as const;

/** For X, Y and Z: 1 if the vector leans most that way, else 0. */
export function strongestAxis(input: Input): Input[] {
  const size = abs(input);
  const isX = apply('step', max(y(size), z(size)), x(size));
  const isY = multiply(oneMinus(isX), apply('step', z(size), y(size)));
  return [isX, isY, oneMinus(add(isX, isY))];
}

/** On the face of `axis` (0 to 2) that `facing` points to. The sides are upright from outside, and the top meets the front. */
export function faceUv(position: Input, facing: Input, axis: number): Input {
  const flips = axis === 1 ? ([0, 1] as const) : ([1, 0] as const);
  const isBehind = oneMinus(apply('step', 0, lanes(facing, 'rgb'[axis])));
  return centred(
    multiply(seenAlong((['x', 'y', 'z'] as const)[axis], position), oneMinus(multiply(isBehind, multiply(flips, 2)))),
  );
}

/** On whichever face `facing` points to most. */
export const strongestFaceUv = (position: Input, facing: Input): Input =>
  sum(...strongestAxis(facing).map((weight, axis) => multiply(faceUv(position, facing, axis), weight)));
