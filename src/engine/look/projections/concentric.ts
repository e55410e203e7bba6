import { multiply, subtract, vector } from '../../scene/graph-algebra.ts';
import { fract, length } from '../textures/shaping.ts';
import type { Projection } from './projection.ts';

/** In each unit cube, one column of the texture, chosen at random, runs out from the middle to the corners. */
export const concentric: Projection = {
  takes: [],
  project(_, { position, positionWidth }, cast) {
    const pace = 2 / Math.sqrt(3);
    const outward = multiply(length(subtract(fract(position), 0.5)), pace);
    return cast(vector({ node: 'noise', type: 'cell', position }, outward), multiply(positionWidth, [0, pace]));
  },
};
