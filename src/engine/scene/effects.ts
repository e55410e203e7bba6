// What can be done to a film. Colours are linear, angles are degrees, and lengths are in the scene's own units.

import type { Film } from '../image/film.ts';
import type { Image } from '../image/image.ts';
import { linearFromSrgb } from '../math/color.ts';
import type { Mat4, Vec2, Vec3 } from '../math/vector.ts';
import type { Material } from './material.ts';
import type { ToonOutlines } from './toon-outlines.ts';

const WHITE: Vec3 = [1, 1, 1];

type ShaderGlowType = 'off' | 'linear' | 'spectral' | 'rimHalo';

/** The environment's glow, around surfaces whose shader has a `glowIntensity`. */
export const DEFAULT_SHADER_GLOW = {
  glowType: 'linear' as ShaderGlowType,
  haloType: 'linear' as ShaderGlowType,
  autoExposure: true,
  threshold: 0,
  glowColor: [0.392, 0.392, 0.392] as Vec3,
  haloColor: [0.392, 0.392, 0.392] as Vec3,
  glowIntensity: 1,
  haloIntensity: 1,
  glowSpread: 0.05,
  haloSpread: 0.3,
  eccentricity: 0.1,
  radialNoise: 0,
  starLevel: 0,
  starPoints: 4,
  rotation: 0,
  glowOpacity: 0,
  haloLensFlare: 0,
};
export type ShaderGlow = typeof DEFAULT_SHADER_GLOW;

const TINT = { color: WHITE, intensity: 1, spread: 1 };
const BREAKUP = {
  radialNoise: 0,
  noiseFreq: 0.5,
  noise2d: 0,
  opacity: 0,
  noiseThreshold: 1,
  noiseScale: [1, 1] as Vec2,
  noiseOffset: [0, 0] as Vec2,
};
export type Breakup = typeof BREAKUP;

export const DEFAULT_LIGHT_GLOW = {
  type: 'linear' as 'linear' | 'exponential' | 'ball' | 'spectral' | 'rainbow',
  ...TINT,
  ...BREAKUP,
  starLevel: 0,
  starPoints: 4,
  rotation: 0,
};
export type LightGlow = typeof DEFAULT_LIGHT_GLOW;

export const DEFAULT_LIGHT_HALO = {
  type: 'linear' as 'linear' | 'exponential' | 'ball' | 'lensFlare' | 'rimHalo',
  ...TINT,
};
export type LightHalo = typeof DEFAULT_LIGHT_HALO;

/** `spread` is the radius of a point light's sphere; a spot's cone is `spread` times as wide as its beam. */
export const DEFAULT_LIGHT_FOG = { type: 'linear' as 'linear' | 'exponential' | 'ball', ...TINT, ...BREAKUP };
export type LightFog = typeof DEFAULT_LIGHT_FOG;

export const DEFAULT_LENS_FLARE = {
  flareColor: [linearFromSrgb(160 / 255), linearFromSrgb(160 / 255), 1] as Vec3,
  flareIntensity: 1,
  numCircles: 20,
  minSize: 0.1,
  maxSize: 1,
  colorSpread: 0.5,
  focus: 0.6,
  hexagon: false,
  horizontal: 0,
  vertical: 0,
  length: 1,
};
export type LensFlare = typeof DEFAULT_LENS_FLARE;

/** A light as the camera sees it. It need not light anything. An effect that is off is absent. */
export interface VisibleLight {
  /** Area, linear and volume lights count as points. */
  type: 'point' | 'spot' | 'directional';
  /** Shines along its own -Z. */
  worldFromLight: Mat4;
  color: Vec3;
  /** 1 makes a glow whose core is white. */
  intensity: number;
  decay: number;
  /** Spots only. With `shadows`, objects cast shafts of shade through linear fog. */
  cone?: { spread: number; penumbra: number; dropoff: number; shadows: boolean };
  glow?: LightGlow;
  halo?: LightHalo;
  /** Points and spots only. */
  fog?: LightFog;
  lensFlare?: LensFlare;
}

export interface DepthOfField {
  fStop: number;
  /** In millimetres. */
  focalLength: number;
  /** In feet. */
  focalDistance: number;
  /** Focuses on whatever is in the middle of the image, and on `focalDistance` if nothing is. */
  autoFocus: boolean;
  unitsPerFoot: number;
}

export const DEFAULT_CHROMA_KEY = {
  keyColor: [0, 0, 1] as Vec3,
  hueRange: 0.5,
  satRange: 0.5,
  valRange: 0.5,
  threshold: 0.5,
};
export type ChromaKey = typeof DEFAULT_CHROMA_KEY;

export interface ImagePlane {
  /** For a sequence, the file that shows at this frame. */
  image: Image;
  priority: number;
  rgbMult: Vec3;
  rgbOffset: Vec3;
  mask: { type: 'off' | 'image' } | { type: 'file'; image: Image } | ({ type: 'chromaKey' } & ChromaKey);
  invertMask: boolean;
  /** Corners from the camera's axis, at `distance` before it (which an orthographic camera does not need). */
  placement?: { bottomLeft: Vec2; topRight: Vec2; distance: number };
  /** The part of the image that is shown, in its pixels from the bottom left. No `coverage`: its whole size. */
  offset: Vec2;
  coverage?: Vec2;
  wrapH: boolean;
  wrapV: boolean;
}

export const DEFAULT_POST_FILTER = { center: 8, adjacent: 1, diagonal: 1 };
export type PostFilter = typeof DEFAULT_POST_FILTER;

/** Everything that is done to one frame's film. What is absent is off. */
export interface Effects {
  /** Give it only if some shader glows, since it costs a pass. */
  glow?: ShaderGlow;
  filmGrain?: number;
  filter?: Vec3;
  lights?: readonly VisibleLight[];
  depthOfField?: DepthOfField;
  imagePlanes?: readonly ImagePlane[];
  outlines?: readonly ToonOutlines[];
  /** Gas and hair. Each draws itself on the film, in front of what the depth pass says is further away. */
  overlays?: readonly ((film: Film) => void)[];
  /** The overlays cast shadows on the surfaces. */
  overlaysShade?: boolean;
  postFilter?: PostFilter;
  /** Objects without their background, and without the edge pixels that they cover less than this. */
  composite?: { coverageThreshold: number };
  /** Makes alpha the objects' matte, even where a background shows. */
  matte?: boolean;
  /** The turntable's curve (the default), which rolls highlights off, or none, which clips them. */
  toneMap?: 'neutral' | 'none';
  gamma?: number;
}

export type Fields = 'off' | 'both' | 'odd' | 'even';

/** How one shader is drawn in the modes wire and hidden line. No `lineColor`: the shader's own colour. */
export interface ShaderLines {
  lineColor?: Vec3;
  useFillColor: boolean;
  fillColor: Vec3;
  uPatchLines: number;
  vPatchLines: number;
}

export const DEFAULT_SHADER_LINES: ShaderLines = {
  useFillColor: true,
  fillColor: WHITE,
  uPatchLines: 0,
  vPatchLines: 0,
};

export interface LineDrawing {
  mode: 'wire' | 'hiddenLine';
  thick: boolean;
  /** Absent: transparent. */
  background?: Vec3;
  /** For shaders that do not take the defaults. */
  shaders?: ReadonlyMap<Material, ShaderLines>;
  /** The global override of every shader's settings. */
  override?: ShaderLines;
}
