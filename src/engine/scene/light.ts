// The seven types of light. Colours are linear, angles are degrees, and lengths are in the scene's own units.
import type { Image } from '../image/image.ts';
import { IDENTITY, type Mat4, type Vec3 } from '../math/vector.ts';

/** How a fixture's brightness varies with direction: 0 to 1, on an even grid about the light's -Z axis. */
export interface BeamProfile {
  /** Samples from 0 degrees (along -Z) to 180, both included. */
  polarSteps: number;
  /** Samples of a whole turn from +X towards +Y, the last one before 360. */
  azimuthSteps: number;
  /** Indexed by `azimuth * polarSteps + polar`. */
  values: Float32Array;
}

interface Common {
  name: string;
  /** A light shines along its own -Z. Scale sizes area, linear and volume lights, and what a directional one projects. */
  worldFromLight: Mat4;
  color: Vec3;
  /**
   * Multiplies the colour. It fills a spot's cone and an area's rectangle, runs along a tube, repeats every unit across a
   * directional light, and surrounds the others as a panorama.
   */
  projected?: Image;
  /** 1 makes a white matte surface that faces it show as white, before decay. Negative removes light. */
  intensity: number;
  /**
   * Made by `physicalLight`. It decays however near it is, ignores its scale, has a smooth edge to its cone, and gets
   * shadow maps that cover the whole scene.
   */
  isPhysical?: boolean;
  /** A physical light fades to nothing at this distance. */
  range?: number;
  /** Shapes the beam of a physical light. */
  profile?: BeamProfile;
  /** Shines only on instances that link it. */
  exclusive: boolean;
  shadows: boolean;
  /** The fraction of the light that is left in its shadow. */
  shadowColor: Vec3;
  /** The shadow is that of a globe of this radius; for a directional light, a globe 10 units away. 0 is hard. */
  radius: number;
  /** Soft shadows, and area and linear lights, take four times this many rays. */
  shadowSamples: number;
}

const COMMON: Common = {
  name: '',
  worldFromLight: IDENTITY,
  color: [1, 1, 1],
  intensity: 1,
  exclusive: false,
  shadows: false,
  shadowColor: [0, 0, 0],
  radius: 0,
  shadowSamples: 2,
};

export const DEFAULT_SHADOW_MAP = { resolution: 512, edgeQuality: 2, minDepth: 0.05, blendOffset: 1 };
export type ShadowMap = typeof DEFAULT_SHADOW_MAP;

export type VolumeShape = 'box' | 'sphere' | 'cylinder' | 'cone' | 'torus';

export const DEFAULT_LIGHTS = {
  point: { ...COMMON, type: 'point' as const, decay: 1 },
  /** With a `shadowMap`, the rasteriser uses it in place of rays. */
  spot: {
    ...COMMON,
    type: 'spot' as const,
    decay: 1,
    spread: 90,
    dropoff: 0,
    penumbra: 0,
    shadowMap: undefined as ShadowMap | undefined,
  },
  directional: { ...COMMON, type: 'directional' as const },
  ambient: { ...COMMON, type: 'ambient' as const, ambientShade: 0.5 },
  /** 2 along X by 1 along Y. Its size does not change how much light it gives. */
  area: { ...COMMON, type: 'area' as const, decay: 1 },
  /** 2 along X. */
  linear: { ...COMMON, type: 'linear' as const, decay: 1 },
  /** Shapes span -1 to 1, about the Z axis. A cone is `coneEndRadius` wide at +Z; a torus's ring has radius 1. */
  volume: {
    ...COMMON,
    type: 'volume' as const,
    shape: 'sphere' as VolumeShape,
    specular: true,
    decay: 1,
    decayStart: 0,
    dropoff: 0,
    dropoffStart: 0.5,
    torusRadius: 0.5,
    coneEndRadius: 0.1,
    arc: 360,
    directionality: 1,
    concentric: 1,
    directional: 0,
    radial: 0,
    /** How much noise disturbs the brightness, its cycles to a unit of the shape, and where in time it is. */
    turbulence: 0,
    turbulenceFrequency: 1,
    turbulenceTime: 0,
  },
};

export type Light = (typeof DEFAULT_LIGHTS)[keyof typeof DEFAULT_LIGHTS];
export type LightOf<Type> = Light & { type: Type };

/** A light as model files give it, after glTF's KHR_lights_punctual. */
type PhysicalParameters = Pick<Common, 'name' | 'worldFromLight' | 'color' | 'range'> & {
  /** Irradiance on a facing surface, one unit away for lights with a position. Pi makes white matte show as white. */
  intensity: number;
} & (
    | { type: 'directional' }
    | { type: 'point'; profile?: BeamProfile }
    /** Angles are radians from the axis; the light fades between them. */
    | { type: 'spot'; innerAngle: number; outerAngle: number }
  );

export function physicalLight(given: PhysicalParameters): Light {
  const { name, worldFromLight, color, range } = given;
  const shared = {
    name,
    worldFromLight,
    color,
    range,
    intensity: given.intensity / Math.PI,
    isPhysical: true,
    shadows: true,
  };
  if (given.type === 'directional') return { ...DEFAULT_LIGHTS.directional, ...shared };
  if (given.type === 'point') return { ...DEFAULT_LIGHTS.point, ...shared, decay: 2, profile: given.profile };
  const [spread, inner] = [given.outerAngle, given.innerAngle].map((angle) => (angle * 360) / Math.PI);
  return { ...DEFAULT_LIGHTS.spot, ...shared, decay: 2, spread, penumbra: Math.min(0, inner - spread) };
}
