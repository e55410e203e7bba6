import { type Filter, mapPixels, within } from './filter.ts';

export interface GammaOptions {
  /** Multipliers, 0 to 100. */
  red?: number;
  green?: number;
  blue?: number;
  /** Each value is first raised to this power, so more than 1 darkens. */
  power?: number;
}

export function gamma({ red = 1, green = 1, blue = 1, power = 1 }: GammaOptions = {}): Filter {
  const gains = Object.entries({ red, green, blue }).map(([name, gain]) => within(`--${name}`, gain, 0, 100));
  within('--power', power, 0.01, 100);
  return {
    suffix: '_gamma',
    apply: (bitmap) =>
      mapPixels(bitmap, (pixel) => {
        for (let lane = 0; lane < 3; lane++)
          pixel[lane] = (power === 1 ? pixel[lane] : pixel[lane] ** power) * gains[lane];
      }),
  };
}
