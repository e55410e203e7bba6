// Each shading model has its own rule for how an amount of anisotropy splits one roughness into two.

import { add, apply, divide, mix, multiply, oneMinus, saturate, vector } from '../../scene/graph-algebra.ts';
import type { Anisotropy } from '../../scene/material.ts';
import type { Input } from '../../scene/texture-graph.ts';

/** Nothing where the amount is 0, so that the material costs no more than any other. */
type Rule = (roughness: Input, amount: Input, direction: Input) => Anisotropy | undefined;

const squared = (value: Input): Input => multiply(value, value);
const root = (value: Input): Input => apply('power', value, 0.5);

/** Anticlockwise from the tangent. */
export const directionAt = (radians: Input): Input => vector(apply('cos', radians), apply('sin', radians));

export const gltfAnisotropy: Rule = (roughness, amount, direction) =>
  amount === 0
    ? undefined
    : { direction, along: mix(squared(roughness), 1, squared(amount)), across: squared(roughness) };

/** Disney's rule, which Standard Surface follows. */
export const aspectAnisotropy: Rule = (roughness, amount, direction) => {
  if (amount === 0) return undefined;
  const aspect = root(oneMinus(apply('clamp', amount, 0, 0.98)));
  const alpha = squared(roughness);
  return { direction, along: apply('min', divide(alpha, aspect), 1), across: multiply(alpha, aspect) };
};

export const openPbrAnisotropy: Rule = (roughness, amount, direction) => {
  if (amount === 0) return undefined;
  const ratio = oneMinus(saturate(amount));
  const along = multiply(squared(roughness), root(divide(2, add(squared(ratio), 1))));
  return { direction, along, across: multiply(along, ratio) };
};
