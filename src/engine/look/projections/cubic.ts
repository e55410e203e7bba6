import { divide, multiply } from '../../scene/graph-algebra.ts';
import { abs, largestLane } from '../textures/shaping.ts';
import { strongestFaceUv } from './box-faces.ts';
import type { Projection } from './projection.ts';

/** The same texture on the six faces of a box, cast from its centre. */
export const cubic: Projection = {
  takes: [],
  project(_, at, cast) {
    const reach = largestLane(abs(at.position));
    return cast(strongestFaceUv(divide(at.position, reach), at.position), divide(at.positionWidth, multiply(reach, 2)));
  },
};
