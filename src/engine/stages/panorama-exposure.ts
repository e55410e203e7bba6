import type { TextureImage } from '../scene/texture-graph.ts';

/** Where the typical brightness of the surroundings is put. */
const MIDDLE_GREY = 0.2;
/** Under a mean radiance above this, even the grey ball would burn out. */
const BRIGHTEST_MEAN = 1.5;
/** Pixels darker than this share of the mean are voids, such as a painted-out floor, and are not metered. */
const VOID_SHARE = 1e-4;

/**
 * What to multiply a panorama by. Files come at any scale, so it is metered as a camera would: by the mean of the
 * logarithm, which a sun or a street lamp hardly moves.
 */
export function panoramaExposure(image: TextureImage): number {
  if (image.pixels instanceof Uint8Array) return 1;
  const mean = averageOver(image, (luminance) => luminance);
  if (!(mean > 0)) return 1;
  const logarithm = (luminance: number): number | undefined =>
    luminance > mean * VOID_SHARE ? Math.log(luminance) : undefined;
  return Math.min(MIDDLE_GREY / Math.exp(averageOver(image, logarithm)), BRIGHTEST_MEAN / mean);
}

/** The average over the sphere, where rows near the poles count for little. */
function averageOver(
  { width, height, pixels }: TextureImage,
  measure: (luminance: number) => number | undefined,
): number {
  let [sum, area] = [0, 0];
  for (let row = 0; row < height; row++) {
    const weight = Math.sin((Math.PI * (row + 0.5)) / height);
    for (let at = row * width * 4; at < (row + 1) * width * 4; at += 4) {
      const value = measure(0.2126 * pixels[at] + 0.7152 * pixels[at + 1] + 0.0722 * pixels[at + 2]);
      if (value === undefined) continue;
      sum += value * weight;
      area += weight;
    }
  }
  return sum / area;
}
