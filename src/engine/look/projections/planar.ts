import { multiply } from '../../scene/graph-algebra.ts';
import { centred, type Projection, seenAlong } from './projection.ts';

/** One copy spans -1 to 1. */
export const planar: Projection = {
  takes: ['axis'],
  project: ({ axis = 'z' }, at, cast) => cast(centred(seenAlong(axis, at.position)), multiply(at.positionWidth, 0.5)),
};
