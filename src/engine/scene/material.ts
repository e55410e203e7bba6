import type { ClassicSurface } from './classic-surface.ts';
import type { Input } from './texture-graph.ts';

/** A reflection that is drawn out in one direction, as on brushed metal. */
export interface Anisotropy {
  /** In tangent space: x along increasing u, and y along increasing v. */
  direction: Input;
  /** GGX's alpha along that direction and across it. For the reflection, they take the place of `roughness`. */
  along: Input;
  across: Input;
}

/** A film whose interference colours the reflection, as on a soap bubble or heated steel. */
export interface ThinFilm {
  weight: Input;
  /** In nanometres. */
  thickness: Input;
  ior: Input;
}

/**
 * The one surface model that every file format is translated into: glTF's metal and roughness with its extensions,
 * plus subsurface scattering. Roughness is perceptual (GGX alpha is its square).
 */
export interface Material {
  name: string;
  baseColor: Input;
  metallic: Input;
  roughness: Input;
  anisotropy?: Anisotropy;
  thinFilm?: ThinFilm;
  /** Radiance; 1 shows as white. */
  emission: Input;
  /** Scale and tint the reflection of non-metals. */
  specular: Input;
  specularColor: Input;
  ior: number;
  /** A tangent-space normal with lanes in -1..1; green points along increasing v (the OpenGL convention). */
  normal?: Input;
  /** Moves the surface along its normal, in the object's own units. `withRelief` does that before rendering. */
  displacement?: Input;
  /** Baked ambient occlusion. */
  occlusion: Input;
  opacity: Input;
  alphaMode: 'opaque' | 'mask' | 'blend';
  alphaCutoff: number;
  clearcoat: Input;
  clearcoatRoughness: Input;
  sheenColor: Input;
  sheenRoughness: Input;
  /** The fraction of light that passes through, tinted by the base colour. */
  transmission: Input;
  /** A thin wall lets light straight through; a solid bends it. */
  thinWalled: boolean;
  /** White light has this colour after `attenuationDistance` world units inside the solid. */
  attenuationColor: readonly [number, number, number];
  attenuationDistance: number;
  subsurface: Input;
  subsurfaceColor: Input;
  /** Shows the base colour as it is. */
  unlit: boolean;
  /** What the file says. Whether back faces are hidden is decided for each instance: see `oneSided`. */
  doubleSided: boolean;
  /** Highlights, mirroring and transparency that follow the rules of classic shaders, not of physics. */
  classic?: ClassicSurface;
}

/** A light grey plastic, except for what is given. */
export function createMaterial(parameters: Partial<Material> = {}): Material {
  return {
    name: '',
    baseColor: 0.6,
    metallic: 0,
    roughness: 0.5,
    emission: 0,
    specular: 1,
    specularColor: 1,
    ior: 1.5,
    occlusion: 1,
    opacity: 1,
    alphaMode: 'opaque',
    alphaCutoff: 0.5,
    clearcoat: 0,
    clearcoatRoughness: 0,
    sheenColor: 0,
    sheenRoughness: 0.3,
    transmission: 0,
    thinWalled: false,
    attenuationColor: [1, 1, 1],
    attenuationDistance: Number.POSITIVE_INFINITY,
    subsurface: 0,
    subsurfaceColor: 0.8,
    unlit: false,
    doubleSided: true,
    ...parameters,
  };
}
