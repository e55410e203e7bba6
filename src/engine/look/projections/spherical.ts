import { radians, type Vec2 } from '../../math/vector.ts';
import { add, divide, multiply, vector } from '../../scene/graph-algebra.ts';
import { math } from '../../scene/texture-graph.ts';
import { length, z } from '../textures/shaping.ts';
import { type Projection, standingOn } from './projection.ts';

/** The middle of the texture faces +Z. */
export const spherical: Projection = {
  takes: ['axis', 'uAngle', 'vAngle'],
  project({ axis = 'y', uAngle, vAngle }, at, cast) {
    const position = standingOn(axis, at.position);
    const level = length(multiply(position, [1, 0, 1]));
    const copies: Vec2 = [1 / radians(uAngle), 1 / radians(vAngle)];
    const uv = add(multiply(math('atan2', position, vector(z(position), level)), copies), 0.5);
    return cast(uv, multiply(divide(at.positionWidth, vector(level, length(position))), copies));
  },
};
