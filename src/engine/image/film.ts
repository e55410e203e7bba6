import type { Mat4, Vec2, Vec3 } from '../math/vector.ts';

/**
 * How the world falls on the whole image, whose pixel (0, 0) spans 0..1 from the top left. A point (x, y, z) of
 * camera space has depth -z, and lands at `center + zoom * (x, -y)`, the second term divided by depth in perspective.
 */
export interface FilmCamera {
  /** Rigid, in the scene's own space and units. Looks along its -Z. */
  worldFromCamera: Mat4;
  perspective: boolean;
  /** Pixels to a unit (at depth 1, in perspective), across and down. They differ if pixels are not square. */
  zoom: Vec2;
  center: Vec2;
  /** Lines are drawn between these depths only. Default: everything in front of the camera. */
  near?: number;
  far?: number;
}

/** In pixels from the top left. */
export interface Rectangle {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** Where a film lies in the whole image. */
interface FilmRegion {
  left: number;
  top: number;
  imageWidth: number;
  imageHeight: number;
}

export interface FilmPasses {
  /** One number a pixel: the depth of the nearest surface in scene units, or Infinity. Never an average. */
  depth?: Float32Array;
  /** RGBA like `color`: the shaded colour of what is visible, times its shader's `glowIntensity`. */
  glow?: Float32Array;
  /** RGBA like `color`: the background alone. When it is given, `color` holds the objects alone. */
  background?: Float32Array;
  /** RGBA like `color`: the objects as they would look if every light that casts shadows were blocked. */
  shade?: Float32Array;
  /** One number a pixel, where the matte is not the objects' alpha, as with `matteTransparency`. */
  matte?: Float32Array;
}

export type PassName = keyof FilmPasses;

/** A rendered image before any display transform. All arrays run by rows from the top. */
export interface Film {
  width: number;
  height: number;
  /** Linear RGBA, premultiplied and already exposed: 1 is white. */
  color: Float32Array;
  passes: FilmPasses;
  camera: FilmCamera;
  region: FilmRegion;
}

/** What a film will show, known before it is rendered. */
export type FilmView = Pick<Film, 'width' | 'height' | 'camera' | 'region'>;

/** Where the camera's axis meets the film, in the film's own pixels. */
export const axisOnFilm = ({ camera, region }: FilmView): Vec2 => [
  camera.center[0] - region.left,
  camera.center[1] - region.top,
];

/** A point of camera space, in the film's own pixels. */
export function project({ camera, region }: FilmView, [x, y, z]: Vec3): Vec2 {
  const shrink = camera.perspective ? -1 / z : 1;
  return [
    camera.center[0] - region.left + camera.zoom[0] * x * shrink,
    camera.center[1] - region.top - camera.zoom[1] * y * shrink,
  ];
}

/** How many scene units the height of a pixel spans at a depth. */
export const pixelSizeAt = ({ perspective, zoom }: FilmCamera, depth: number): number =>
  (perspective ? depth : 1) / zoom[1];

/** The part of a film, and of its passes, within a rectangle of its own pixels. */
export function cropFilm(film: Film, { left, top, width, height }: Rectangle): Film {
  const crop = (values: Float32Array): Float32Array => {
    const lanes = values.length / (film.width * film.height);
    const part = new Float32Array(width * height * lanes);
    for (let y = 0; y < height; y++) {
      const start = ((top + y) * film.width + left) * lanes;
      part.set(values.subarray(start, start + width * lanes), y * width * lanes);
    }
    return part;
  };
  const passes = Object.entries(film.passes).map(([name, values]) => [name, values && crop(values)]);
  const region = { ...film.region, left: film.region.left + left, top: film.region.top + top };
  return { ...film, width, height, color: crop(film.color), passes: Object.fromEntries(passes), region };
}
