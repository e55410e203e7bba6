import { ballProjection } from './ball.ts';
import { throughCamera } from './camera.ts';
import { concentric } from './concentric.ts';
import { cubic } from './cubic.ts';
import { cylindrical } from './cylindrical.ts';
import { alongRay } from './environment.ts';
import { planar } from './planar.ts';
import type { Projection } from './projection.ts';
import { spherical } from './spherical.ts';
import { triplanar } from './triplanar.ts';
import { uvSet } from './uv-set.ts';

/** A new projection is one file and one line here. */
export const PROJECTIONS = {
  none: { takes: [], isUnplaced: true, project: () => ({ color: 0, coverage: 0 }) },
  planar,
  spherical,
  cylindrical,
  ball: ballProjection,
  cubic,
  triplanar,
  concentric,
  camera: throughCamera,
  environment: alongRay,
  uv: uvSet,
} satisfies Record<string, Projection>;
