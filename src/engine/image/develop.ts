// Exposes an image file of any range for the screen.

import { srgbFromLinear } from '../math/color.ts';
import { holdsDataInAlpha } from './color/alpha-channel.ts';
import type { Image } from './image.ts';

export interface Exposure {
  gain: number;
  /** Whether highlights are rolled off. An image that fits the display is shown exactly as it is. */
  shoulder: boolean;
  /** The fourth channel is not transparency. */
  ignoresAlpha: boolean;
}

const METER_SAMPLES = 20_000;
const KNEE = 0.7;
/** An image is left at its own exposure unless its highlights are dimmer, or its middle brighter, than this. */
const DIMMEST_HIGHLIGHT = 0.1;
const BRIGHTEST_MEDIAN = 1;
const TARGET = { highlight: 0.6, median: 0.5 };
const TABLE_STEPS = 16_383;
const SRGB_BYTE = Uint8Array.from(
  { length: TABLE_STEPS + 1 },
  (_, step) => 255 * srgbFromLinear(step / TABLE_STEPS) + 0.5,
);

export const srgbByte = (linear: number): number =>
  SRGB_BYTE[Math.round(Math.min(1, Math.max(0, linear)) * TABLE_STEPS)];

export function meter(image: Image): Exposure {
  const [{ pixels }, ignoresAlpha] = [image, holdsDataInAlpha(image)];
  if (pixels instanceof Uint8Array) return { gain: 1, shoulder: false, ignoresAlpha };
  const stride = 4 * (Math.floor(pixels.length / 4 / METER_SAMPLES) | 1);
  const lit: number[] = [];
  for (let at = 0; at < pixels.length; at += stride) {
    const peak = Math.max(pixels[at], pixels[at + 1], pixels[at + 2]);
    if (peak > 0) lit.push(peak);
  }
  const sorted = Float32Array.from(lit).sort();
  const [median, highlight] = [0.5, 0.995].map((fraction) => sorted[Math.floor(fraction * sorted.length)] ?? 1);
  let gain = 1;
  if (median > BRIGHTEST_MEDIAN) gain = TARGET.median / median;
  else if (highlight < DIMMEST_HIGHLIGHT) gain = TARGET.highlight / highlight;
  return { gain, shoulder: highlight * gain > 1, ignoresAlpha };
}

/** The image as a display shows it. Pass one exposure to all images that belong together. */
export function develop(image: Image, { gain, shoulder, ignoresAlpha } = meter(image)): Image<8> {
  const { width, height, pixels: input } = image;
  if (input instanceof Uint8Array) {
    return { width, height, pixels: ignoresAlpha ? input.map((value, at) => (at % 4 === 3 ? 255 : value)) : input };
  }
  const pixels = new Uint8Array(input.length);
  for (let at = 0; at < input.length; at += 4) {
    const peak = gain * Math.max(input[at], input[at + 1], input[at + 2]);
    const shown = shoulder && peak > KNEE ? 1 - (1 - KNEE) ** 2 / (peak + 1 - 2 * KNEE) : peak;
    // Scaling all three alike keeps the hue; what is far too bright fades to white, as on film.
    const scale = peak > 0 ? (gain * shown) / peak : 0;
    const whiteness = 1 - 1 / (0.15 * (peak - shown) + 1);
    for (let lane = at; lane < at + 3; lane++) {
      const value = input[lane] * scale * (1 - whiteness) + shown * whiteness;
      pixels[lane] = srgbByte(value);
    }
    pixels[at + 3] = ignoresAlpha ? 255 : Math.min(1, input[at + 3]) * 255 + 0.5;
  }
  return { width, height, pixels };
}
