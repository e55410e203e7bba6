// What classic shaders add to a material. ./classic-shader.ts makes these from a shader's own parameters.
import type { Image } from '../image/image.ts';

import type { Input } from './texture-graph.ts';

/** Each is a field of the kernels' `Surface`. As given here, none has any effect. */
export const NO_CLASSIC_TERMS = {
  phongColor: 0 as Input,
  shinyness: 20 as Input,
  blinnColor: 0 as Input,
  eccentricity: 0.3 as Input,
  specularRolloff: 0.3 as Input,
  /** The fraction of a perfect mirror's image that is added. */
  mirrorColor: 0 as Input,
  /** Takes the place of this fraction of the diffuse and emitted light. */
  transparency: 0 as Input,
  /** Albedo for light from behind. */
  translucentColor: 0 as Input,
  /** Albedo for light from any side, whatever its angle. */
  undirectedColor: 0 as Input,
  glowIntensity: 0 as Input,
  matteTransparency: 0 as Input,
};
export type ClassicTerms = typeof NO_CLASSIC_TERMS;

/** What cannot vary over a surface. Lengths are in the scene's own units. */
export const DEFAULT_CLASSIC_SETTINGS = {
  /** A panorama that is mirrored in place of the surroundings, where reflections are not traced. */
  reflection: undefined as Image | undefined,
  useReflectionMap: false,
  reflectBackground: false,
  /** Looked up by the hue (u) and the mean (v) of the shaded colour. */
  shadingMap: undefined as Image | undefined,
  translucenceDepth: 0.5,
  opacityDepth: 0,
  transparencyDepth: 0,
  useBackColor: false,
  hideSource: false,
  reflectLimit: 1,
  refractLimit: 6,
  shadowLimit: 0,
  refractionJitter: 0,
  refractionSamples: 1,
  surfaceWidth: 0,
  chromaticAberration: 0,
};
export type ClassicSettings = typeof DEFAULT_CLASSIC_SETTINGS;

export interface ClassicSurface {
  terms: ClassicTerms;
  settings: ClassicSettings;
  /** About how much it mirrors head on, which tells whether a preview should spend rays on it. */
  polish: number;
}
