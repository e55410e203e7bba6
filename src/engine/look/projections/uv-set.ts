import { apply } from '../../scene/graph-algebra.ts';
import { attribute } from '../../scene/texture-graph.ts';
import { atUv } from '../textures/sites.ts';
import type { Projection } from './projection.ts';

/** A mesh has at most two. */
export const uvSet: Projection = {
  takes: ['uvSet', 'output'],
  isUnplaced: true,
  project({ uvSet: index, output }, at, cast) {
    if (output === 'success') return { color: apply('step', index + 0.5, attribute('uvSetCount')), coverage: 1 };
    const { uv, uvWidth } = index === 1 ? atUv(attribute('uv1')) : at.world;
    return cast(uv, uvWidth);
  },
};
