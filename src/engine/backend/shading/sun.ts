import { memoizeWeakly } from '../../base/memoize.ts';
import type { Image } from '../../image/image.ts';
import { directionAt, dot, normalize, radians, type Vec3 } from '../../math/vector.ts';

export interface Sun {
  direction: Vec3;
  irradiance: Vec3;
  /** The panorama without it. */
  sky: Image;
}

/** Radiance above this many times the panorama's mean belongs to the sun, if it lies near the brightest pixel. */
const CEILING = 24;
const REACH_DEGREES = 8;
/** A lamp with less than this fraction of all the light casts no shadow worth drawing. */
const MIN_FRACTION = 0.03;

const brightness = (pixels: Float32Array, at: number): number => Math.max(pixels[at], pixels[at + 1], pixels[at + 2]);

/** Every frame of an animation asks about the same panorama. */
export const sunIn = memoizeWeakly(extractSun);

/** Takes the sun, or the one dominant lamp, out of a panorama, so that it can be a light that casts a shadow. */
function extractSun(image: Image): Sun | undefined {
  const { width, height, pixels } = image;
  if (!(pixels instanceof Float32Array)) return undefined;
  const elevationOf = (row: number): number => 90 - (180 * (row + 0.5)) / height;
  const solidAngleOf = (row: number): number =>
    (Math.cos(radians(elevationOf(row))) * 2 * Math.PI ** 2) / (width * height);
  const directionOf = (pixel: number): Vec3 =>
    directionAt((-360 * ((pixel % width) + 0.5)) / width, elevationOf(Math.floor(pixel / width)));

  let [total, brightest] = [0, 0];
  for (let row = 0, pixel = 0; row < height; row++) {
    const solidAngle = solidAngleOf(row);
    for (const end = pixel + width; pixel < end; pixel++) {
      total += brightness(pixels, pixel * 4) * solidAngle;
      if (brightness(pixels, pixel * 4) > brightness(pixels, brightest * 4)) brightest = pixel;
    }
  }

  const ceiling = (CEILING * total) / (4 * Math.PI);
  const peak = directionOf(brightest);
  const sky = pixels.slice();
  const [irradiance, center] = [
    [0, 0, 0],
    [0, 0, 0],
  ] as [number, number, number][];
  for (let pixel = 0; pixel < width * height; pixel++) {
    const excess = 1 - ceiling / brightness(pixels, pixel * 4);
    if (!(excess > 0 && excess < 1) || dot(directionOf(pixel), peak) < Math.cos(radians(REACH_DEGREES))) continue;
    const fraction = excess * solidAngleOf(Math.floor(pixel / width));
    for (let lane = 0; lane < 3; lane++) {
      irradiance[lane] += pixels[pixel * 4 + lane] * fraction;
      center[lane] += directionOf(pixel)[lane] * brightness(pixels, pixel * 4) * fraction;
      sky[pixel * 4 + lane] *= 1 - excess;
    }
  }
  if (!(Math.max(...irradiance) > MIN_FRACTION * total)) return undefined;
  return { direction: normalize(center), irradiance, sky: { ...image, pixels: sky } };
}
