import type { Vec3 } from '../math/vector.ts';
import type { Input } from './texture-graph.ts';

/** Lengths are in the scene's own units. Light is halved every `halfDistance` through fog of density 1. */
export type Fog = { color: Vec3; halfDistance: number } & (
  | { type: 'constant' }
  /** `densities` are evenly spaced from the lowest altitude to the highest; at least two. */
  | { type: 'layered'; altitudeMin: number; altitudeMax: number; densities: ArrayLike<number> }
  | { type: 'maxMin'; minDistance: number; maxDistance: number }
);

/** What is around a scene. */
export interface Atmosphere {
  /** Shown behind the scene, with `uv0` across the image and `viewDirection` towards the camera. Absent: transparent. */
  background?: Input;
  fog?: Fog;
  /** The master intensity times the master colour. It multiplies the shot's `lights`. */
  master?: Vec3;
}
