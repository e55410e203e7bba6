import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { Filter } from './filter.ts';
import { mapPixels } from './filter.ts';

const brightest = (pixel: Float64Array): number => Math.max(pixel[0], pixel[1], pixel[2]);
const darkest = (pixel: Float64Array): number => Math.min(pixel[0], pixel[1], pixel[2]);
const toGrey = (pixel: Float64Array, grey: number): void => void pixel.fill(grey, 0, 3);

const MODES = {
  'grey-lightness': (pixel) => toGrey(pixel, brightest(pixel)),
  luminance: (pixel) => toGrey(pixel, 0.3 * pixel[0] + 0.59 * pixel[1] + 0.11 * pixel[2]),
  saturation: (pixel) => toGrey(pixel, brightest(pixel) > 0 ? 1 - darkest(pixel) / brightest(pixel) : 0),
  'color-lightness': () => {},
  // A grey has no hue, and stays as it is.
  hue(pixel) {
    const [low, high] = [darkest(pixel), brightest(pixel)];
    for (let lane = 0; lane < 3 && high > low; lane++) pixel[lane] = (high * (pixel[lane] - low)) / (high - low);
  },
  complement(pixel) {
    for (let lane = 0; lane < 3; lane++) pixel[lane] = Math.max(0, 1 - pixel[lane]);
  },
  'two-tone': (pixel) => toGrey(pixel, Number(brightest(pixel) > 0)),
  minimize: (pixel) => toGrey(pixel, 0),
  maximize: (pixel) => toGrey(pixel, 1),
} satisfies Record<string, (pixel: Float64Array) => void>;

export interface ConvertOptions {
  mode?: keyof typeof MODES;
  /** Some of the letters RGBA. Colour channels left out count as 0, and `A` alone is taken as a grey. */
  extract?: string;
  /** `alpha` is a grey matte. The alpha of `rgba` is the source's if `A` is extracted, and else that matte. */
  outputType?: 'rgb' | 'alpha' | 'rgba';
}

export function convert({ mode = 'grey-lightness', extract = 'RGB', outputType = 'rgb' }: ConvertOptions = {}): Filter {
  if (!/^[rgba]{1,4}$/i.test(extract)) throw new SqError('usage', text.filters.badExtract(extract));
  const kept = [...'RGBA'].map((letter) => Number(extract.toUpperCase().includes(letter)));
  const isAlphaAlone = !kept.slice(0, 3).includes(1);
  return {
    suffix: '_convert',
    channels: outputType === 'alpha' ? 'grey' : outputType,
    apply: (bitmap) =>
      mapPixels(bitmap, (pixel) => {
        for (let lane = 0; lane < 3; lane++) pixel[lane] = isAlphaAlone ? pixel[3] : pixel[lane] * kept[lane];
        MODES[mode](pixel);
        if (outputType === 'alpha') toGrey(pixel, brightest(pixel));
        pixel[3] = outputType !== 'rgba' ? 1 : kept[3] ? pixel[3] : Math.min(1, brightest(pixel));
      }),
  };
}
