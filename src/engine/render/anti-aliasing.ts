// Adaptive anti-aliasing: the whole image at the least level, then pixels that stand out again at the greatest.
import { codeOf, type Fields } from '../backend/runtime/heap.ts';
import type { AntiAliasing } from '../scene/shot.ts';

/** At a threshold of 0, neighbours must differ by this much, in roughly even steps from black to white. */
const MOST_CONTRAST = 0.25;

export interface Sampling {
  first: Fields<'Frame'> & { supersampling: number };
  /** For the pixels whose contrast is above `contrast`. */
  second?: { supersampling: number; contrast: number };
}

/** Level n has about n samples along a pixel's side, and one pass has two. */
const passesAt = (level: number): number => Math.max(1, Math.ceil(level / 2));

export function samplingOf({ aaMin, aaMax, aaThreshold, jitter }: AntiAliasing): Sampling {
  const pattern = codeOf('Pattern', aaMax === 0 ? 'center' : jitter ? 'rotated' : 'regular');
  const [least, most] = [passesAt(aaThreshold >= 1 ? aaMax : Math.min(aaMin, aaMax)), passesAt(aaMax)];
  const second = { supersampling: most, contrast: (1 - aaThreshold) * MOST_CONTRAST };
  return { first: { pattern, supersampling: least }, second: most > least ? second : undefined };
}

/** A byte for each pixel of an RGBA image, set if it differs from a neighbour by more than `contrast`. */
export function contrastMask(color: Float32Array, width: number, contrast: number): Uint8Array {
  const levels = new Float32Array(color.length);
  for (let at = 0; at < color.length; at++) levels[at] = color[at] > 1 ? 1 : Math.sqrt(color[at]);
  const mask = new Uint8Array(color.length / 4);
  const compare = (pixel: number, other: number): void => {
    for (let lane = 0; lane < 4; lane++) {
      if (Math.abs(levels[pixel * 4 + lane] - levels[other * 4 + lane]) > contrast) mask[pixel] = mask[other] = 1;
    }
  };
  for (let pixel = 0; pixel < mask.length; pixel++) {
    if (pixel % width > 0) compare(pixel, pixel - 1);
    if (pixel >= width) compare(pixel, pixel - width);
  }
  return mask;
}
