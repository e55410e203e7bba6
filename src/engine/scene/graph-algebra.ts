import type { Vec4 } from '../math/vector.ts';
import { combine, type Input, type MathOperation, math, swizzle, type TextureNode } from './texture-graph.ts';

// Builders of texture graphs that work out constants at once. A translation can then tell that an input is switched
// off, and can fill the material's few parameters that take no graph.

export const isNode = (input: Input): input is TextureNode => typeof input === 'object' && 'node' in input;

/** The four lanes of a constant. */
export function constantOf(input: Input): Vec4 | undefined {
  if (isNode(input)) return undefined;
  return typeof input === 'number' ? [input, input, input, input] : [input[0], input[1], input[2] ?? 0, input[3] ?? 1];
}

const FOLDS: Partial<Record<MathOperation, (a: number, b: number, c: number) => number>> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  power: (a, b) => a ** b,
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  abs: Math.abs,
  exp: Math.exp,
  sin: Math.sin,
  cos: Math.cos,
  step: (edge, x) => (x < edge ? 0 : 1),
  mix: (a, b, t) => a + (b - a) * t,
  clamp: (x, low, high) => Math.min(Math.max(x, low), high),
};

export function apply(operation: MathOperation, ...inputs: Input[]): Input {
  const fold = FOLDS[operation];
  const constants = inputs.map(constantOf);
  if (!fold || constants.includes(undefined)) return math(operation, ...inputs);
  const lane = (index: number): number => {
    const [a, b, c] = constants.map((constant) => constant?.[index] ?? 0);
    const result = fold(a, b, c);
    return Number.isFinite(result) ? result : 0;
  };
  return inputs.every((input) => typeof input === 'number') ? lane(0) : [lane(0), lane(1), lane(2), lane(3)];
}

export const add = (a: Input, b: Input): Input => (b === 0 ? a : a === 0 ? b : apply('add', a, b));
export const subtract = (a: Input, b: Input): Input => (b === 0 ? a : apply('subtract', a, b));
export const divide = (a: Input, b: Input): Input => (b === 1 ? a : apply('divide', a, b));
export const oneMinus = (a: Input): Input => subtract(1, a);
export const saturate = (a: Input): Input => apply('clamp', a, 0, 1);
export const mix = (a: Input, b: Input, t: Input): Input =>
  t === 0 || a === b ? a : t === 1 ? b : apply('mix', a, b, t);

export function multiply(a: Input, b: Input): Input {
  if (a === 0 || b === 0) return 0;
  return a === 1 ? b : b === 1 ? a : apply('multiply', a, b);
}

/** A vector from the first lanes of two to four inputs. */
export function vector(...inputs: Input[]): Input {
  if (inputs.some(isNode)) return combine(...inputs);
  const [x, y, z = 0, w = 1] = inputs.map((input) => constantOf(input)?.[0] ?? 0);
  return [x, y, z, w];
}

/** Picks lanes by the letters `rgba`. */
export function lanes(input: Input, letters: string): Input {
  const constant = constantOf(input);
  if (!constant) return swizzle(input, letters);
  const picked = [...letters].map((letter) => constant['rgba'.indexOf(letter)]);
  return picked.length === 1 ? picked[0] : vector(...picked);
}

/** The first three lanes of `color`, then `alpha`. */
export const withAlpha = (color: Input, alpha: Input): Input =>
  vector(lanes(color, 'r'), lanes(color, 'g'), lanes(color, 'b'), alpha);

/** The sum of each column times the matching lane of `input`. */
export const transform = (input: Input, columns: readonly Input[]): Input =>
  columns.reduce<Input>((sum, column, lane) => add(sum, multiply(lanes(input, 'rgba'[lane]), column)), 0);

/** What a node reads. */
export function sourcesOf(node: TextureNode): readonly Input[] {
  if ('inputs' in node) return node.inputs;
  if ('input' in node) return [node.input];
  if ('position' in node) return [node.position];
  return 'uv' in node && node.uv !== undefined ? [node.uv] : [];
}
