import type { Mat4, Vec3 } from '../math/vector.ts';

/** How a fixture's brightness varies with direction: 0 to 1, on an even grid about the light's -Z axis. */
export interface BeamProfile {
  /** Samples from 0 degrees (along -Z) to 180, both included. */
  polarSteps: number;
  /** Samples of a whole turn from +X towards +Y, the last one before 360. */
  azimuthSteps: number;
  /** Indexed by `azimuth * polarSteps + polar`. */
  values: Float32Array;
}

interface LightBase {
  name: string;
  /** A light shines along its own -Z. */
  worldFromLight: Mat4;
  /** Linear colour. */
  color: Vec3;
  /** Irradiance on a facing surface, one unit away for lights with a position. Pi makes white matte show as white. */
  intensity: number;
}

export type Light =
  | (LightBase & { type: 'directional' })
  | (LightBase & { type: 'point'; profile?: BeamProfile })
  /** Angles are radians from the axis; the light fades between them. */
  | (LightBase & { type: 'spot'; innerAngle: number; outerAngle: number });
