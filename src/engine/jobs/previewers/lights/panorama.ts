import { decodeImage } from '../../../image/codecs/decode-image.ts';
import type { Image } from '../../../image/image.ts';
import type { Shot } from '../../../scene/shot.ts';
import { imageFacts } from '../images/flat-image.ts';
import type { Previewer } from '../previewer.ts';
import { referenceBalls } from './reference-balls.ts';

/** The panorama's width, in pictures. That is sharp in the chrome ball, and a little soft behind it. */
const PICTURES_AROUND = 4;
const WIDEST = 4096;

/** Chrome and grey balls under the turning panorama. */
export const panoramaPreviewer: Previewer = async ({ files: [path] }, context) => {
  const { files, settings } = context;
  const maxSide = Math.min(WIDEST, settings.size * PICTURES_AROUND);
  const { info, ...image } = await decodeImage(files.read(path), path, { role: 'color', maxSide });
  const lighting = { type: 'panorama', image: sideLit(image), exposure: panoramaExposure(image) } as const;
  const shot: Shot = { ...referenceBalls(), lighting };
  return { subject: { shotAt: () => shot }, facts: imageFacts(info) };
};

/** Where the typical brightness of the surroundings is put. */
const MIDDLE_GREY = 0.2;
/** Under a mean radiance above this, even the grey ball would burn out. */
const BRIGHTEST_MEAN = 1.1;
/** A dim file is left up to this much darker than the meter asks, so that night stays night. */
const NIGHT_DIMMING = 3;
/** Where the main light is put at the start, as a fraction of the width: to the left, and a little behind the camera. */
const LIGHT_PLACE = 0.17;
/** Pixels darker than this fraction of the mean are voids, such as a painted-out floor, and are not metered. */
const VOID_FRACTION = 1e-4;

/**
 * What to multiply a panorama by. Files come at any scale, so it is metered as a camera would: by the mean of the
 * logarithm, which a sun or a street lamp hardly moves.
 */
function panoramaExposure(image: Image): number {
  if (image.pixels instanceof Uint8Array) return 1;
  const mean = averageOver(image, (luminance) => luminance);
  if (!(mean > 0)) return 1;
  const logarithm = (luminance: number): number | undefined =>
    luminance > mean * VOID_FRACTION ? Math.log(luminance) : undefined;
  const metered = Math.min(MIDDLE_GREY / Math.exp(averageOver(image, logarithm)), BRIGHTEST_MEAN / mean);
  return Math.min(metered, Math.max(1, metered / NIGHT_DIMMING));
}

/** The panorama turned so that the poster's balls are lit from the side, instead of standing dark against the sun. */
function sideLit(image: Image): Image {
  const { width, height, pixels } = image;
  const [cos, sin] = [Math.cos, Math.sin].map((wave) =>
    averageOver(image, (luminance, place) => luminance * wave(2 * Math.PI * place)),
  );
  const shift = Math.round((LIGHT_PLACE - Math.atan2(sin, cos) / (2 * Math.PI) + 1) * width) % width;
  const turned = pixels instanceof Float32Array ? new Float32Array(pixels.length) : new Uint8Array(pixels.length);
  for (let row = 0; row < height; row++) {
    const [start, cut, end] = [0, width - shift, width].map((column) => 4 * (row * width + column));
    turned.set(pixels.subarray(start, cut), start + 4 * shift);
    turned.set(pixels.subarray(cut, end), start);
  }
  return { ...image, pixels: turned };
}

/** The average over the sphere, where rows near the poles count for little. */
function averageOver(
  { width, height, pixels }: Image,
  measure: (luminance: number, place: number) => number | undefined,
): number {
  let [sum, area] = [0, 0];
  for (let row = 0; row < height; row++) {
    const weight = Math.sin((Math.PI * (row + 0.5)) / height);
    for (let column = 0, at = row * width * 4; column < width; column++, at += 4) {
      const value = measure(0.2126 * pixels[at] + 0.7152 * pixels[at + 1] + 0.0722 * pixels[at + 2], column / width);
      if (value === undefined) continue;
      sum += value * weight;
      area += weight;
    }
  }
  return sum / area;
}
