import { add, divide, multiply } from '../../scene/graph-algebra.ts';
import { type Input, math } from '../../scene/texture-graph.ts';
import { length } from '../textures/shaping.ts';
import { centred, type Projection, seenAlong } from './projection.ts';

/** Where a mirror ball, seen from +Z, shows the unit vector `direction`. */
export const mirrorBallUv = (direction: Input): Input => centred(math('normalize', add(direction, [0, 0, 1])));

/** Wraps the disc of the texture round the origin, like a sweet in its paper, with one pinch at the back. */
export const ballProjection: Projection = {
  takes: ['axis'],
  project({ axis = 'z' }, at, cast) {
    const uv = mirrorBallUv(math('normalize', seenAlong(axis, at.position)));
    return cast(uv, divide(at.positionWidth, multiply(length(at.position), 4)));
  },
};
