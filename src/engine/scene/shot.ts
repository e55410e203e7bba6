import type { Image } from '../image/image.ts';
import type { Vec3 } from '../math/vector.ts';
import type { Effects, LineDrawing } from './effects.ts';
import type { Light } from './light.ts';
import type { PathTracing } from './path-tracing.ts';
import type { Camera, Geometry, Scene } from './scene.ts';
import type { Input } from './texture-graph.ts';

export type Lighting =
  /** Our own rig, which stays with the camera and so flatters every side. The scene's lights are ignored. */
  | { type: 'studio' }
  /** A latitude-longitude image lights the scene and shows behind it. */
  | { type: 'panorama'; image: Image; exposure: number }
  /** The scene's own lights and an even fill. With `auto`, the picture is exposed as a camera would. */
  | { type: 'scene'; ambient: number; exposure: number | 'auto' }
  /**
   * Darkness, but for the shot's `lights`. `surroundings` is a panorama fixed in the world that shows in reflections, and
   * that lights the scene with `surroundingsLight` times its brightness.
   */
  | { type: 'own'; surroundings?: Image; surroundingsLight?: number };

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

export const DEFAULT_ANTI_ALIASING = { aaMin: 0, aaMax: 4, aaThreshold: 0.7, jitter: true };
export type AntiAliasing = typeof DEFAULT_ANTI_ALIASING;

export const DEFAULT_RAY_LIMITS = { maxReflections: 10, maxRefractions: 10, maxShadowLevels: 10 };
export type RayLimits = typeof DEFAULT_RAY_LIMITS;

/**
 * `quick` shades vertices, `raycast` pixels, and `raytrace` follows reflection and refraction too. Without a mode, the
 * rasteriser follows one ray through glass and in mirrors, as for a turntable.
 */
export type Mode = 'quick' | 'raycast' | 'raytrace';

/** A scene and how to photograph it: all that the renderer needs for a poster and a turntable. */
export interface Shot {
  scene: Scene;
  lighting: Lighting;
  /** Absent: framed tightly, and steadily through the turn. */
  camera?: Camera;
  /** Where the automatic camera starts, in degrees: around the up axis from the front, and above the horizon. */
  view?: { azimuth: number; elevation: number };
  /** What turns about the up axis: the whole scene before the camera (the default), or only its lighting. */
  turn?: 'scene' | 'lighting';
  /** A point of the axis that the scene turns about. Default: the middle of its bounds. */
  pivot?: Vec3;
  /** What lies under the scene: only its shadow (the default), a checker that shows through glass, or nothing. */
  ground?: 'shadow' | 'checker' | 'none';
  /** A camera and lighting for the poster alone, and perhaps a scene. Otherwise the poster is the first frame. */
  poster?: { camera: Camera; lighting: Lighting; scene?: Scene };
  /** These shine as well as the `lighting`. */
  lights?: readonly Light[];
  atmosphere?: Atmosphere;
  mode?: Mode;
  /** In the mode quick, each edge is shaded at this many points between its ends. Default: 0. */
  shadingFrequency?: number;
  /** Absent: as the quality says. */
  antiAliasing?: AntiAliasing;
  rayLimits?: RayLimits;
  /** For the quality `final`. */
  pathTracing?: Partial<PathTracing>;
  /** Motion blur: the same shot at several times while the shutter is open. The colour is their mean. */
  shutterSamples?: readonly Shot[];
  effects?: Effects;
  /** For the modes that draw lines. */
  lines?: Omit<LineDrawing, 'mode'>;
  /** Points around all that an animation shows. Render space is fitted to them, and an automatic camera frames them alone. */
  extent?: Geometry;
  /** The other frames of its animation differ from it in their effects only. */
  hasStillSurfaces?: boolean;
}
