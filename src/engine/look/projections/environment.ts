import { TURN } from '../../math/scalars.ts';
import { multiply } from '../../scene/graph-algebra.ts';
import { latLongOf } from '../textures/shaping.ts';
import type { Projection } from './projection.ts';

/** What a panorama shows behind the point. Only the projector's turn matters. */
export const alongRay: Projection = {
  takes: [],
  project(_, at, cast) {
    const uv = latLongOf(multiply(at.view, -1));
    // A graph cannot tell how the view changes within a pixel. This is right for a surface a few units away.
    return cast(uv, multiply(at.positionWidth, [0.25 / TURN, 0.25 / Math.PI]));
  },
};
