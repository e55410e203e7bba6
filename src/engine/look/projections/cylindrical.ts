import { radians } from '../../math/vector.ts';
import { add, divide, multiply, vector } from '../../scene/graph-algebra.ts';
import { math } from '../../scene/texture-graph.ts';
import { length, x, y, z } from '../textures/shaping.ts';
import { centred, type Projection, standingOn } from './projection.ts';

/** The middle of the texture faces +Z, and its height spans -1 to 1. */
export const cylindrical: Projection = {
  takes: ['axis', 'uAngle'],
  project({ axis = 'y', uAngle }, at, cast) {
    const position = standingOn(axis, at.position);
    const around = divide(math('atan2', x(position), z(position)), radians(uAngle));
    const arc = multiply(length(multiply(position, [1, 0, 1])), radians(uAngle));
    return cast(vector(add(around, 0.5), centred(y(position))), divide(at.positionWidth, vector(arc, 2)));
  },
};
