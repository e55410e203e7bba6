// Small pieces of arithmetic that many patterns share.

import { TURN } from '../../math/scalars.ts';
import { add, apply, divide, lanes, mix, multiply, saturate, subtract, vector } from '../../scene/graph-algebra.ts';
import { type Input, math } from '../../scene/texture-graph.ts';
import { isWritten } from '../files/place.ts';
import type { Mapped } from '../values/mapped.ts';
import type { Lookup } from './lookup.ts';

/** Keeps a division by a width finite. */
export const NARROWEST = 1e-6;

export const x = (input: Input): Input => lanes(input, 'r');
export const y = (input: Input): Input => lanes(input, 'g');
export const z = (input: Input): Input => lanes(input, 'b');

export const sum = (...terms: Input[]): Input => terms.reduce(add);
export const product = (...factors: Input[]): Input => factors.reduce(multiply);
export const square = (input: Input): Input => multiply(input, input);
export const abs = (input: Input): Input => apply('abs', input);
export const min = (a: Input, b: Input): Input => apply('min', a, b);
export const max = (a: Input, b: Input): Input => apply('max', a, b);
export const floor = (input: Input): Input => apply('floor', input);
export const fract = (input: Input): Input => math('fract', input);
export const sqrt = (input: Input): Input => math('sqrt', input);
export const dot = (a: Input, b: Input): Input => math('dot', a, b);
export const length = (input: Input): Input => math('length', input);
export const smoothstep = (low: Input, high: Input, input: Input): Input => math('smoothstep', low, high, input);

/** 1 at 0, and 1/e at `reach`. */
export const decay = (input: Input, reach: Input): Input =>
  math('exp', multiply(input, divide(-1, max(reach, NARROWEST))));

/** Rises from 0 to 1 as `depth` crosses 0, over `width`. */
export const edge = (depth: Input, width: Input): Input => saturate(add(divide(depth, max(width, NARROWEST)), 0.5));

export const largestLane = (input: Input): Input => max(x(input), max(y(input), z(input)));

/** Of u and v, whatever the other lanes hold. */
export const planeLength = (input: Input): Input => length(multiply(input, [1, 1, 0]));

/** One width for a pattern that is alike in all directions. */
export const meanUvWidth = (at: Lookup): Input => dot(at.uvWidth, [0.5, 0.5, 0]);

/** With a `contrast` of 0 the two colours are averaged. */
export const twoTone = (first: Input, second: Input, fraction: Input, contrast: Input): Input =>
  mix(first, second, mix(0.5, fraction, contrast));

/** For colours whose defaults are only for show: where a number is wanted, one left out is `grey` instead. */
export function toneOf<Name extends string>(
  definition: Record<Name, Mapped>,
  name: Name,
  grey: number,
  at: Lookup,
): Input {
  return at.target === 'number' && !isWritten(definition, name) ? grey : at.input(definition[name]);
}

/** Longitude and latitude from 0 to 1, with -Z in the middle, as it is seen from inside. */
export function latLongOf(direction: Input): Input {
  const level = length(multiply(direction, [1, 0, 1]));
  const angles = math('atan2', direction, vector(subtract(0, z(direction)), level));
  return add(multiply(angles, [1 / TURN, 1 / Math.PI, 0]), [0.5, 0.5, 0]);
}

/** Rec. 709. */
export const luminance = (color: Input): Input =>
  typeof color === 'number' ? color : dot(color, [0.2126, 0.7152, 0.0722]);
