import { text } from '../../../messages/text.ts';
import { checkPixels, FILTER_LIMITS } from '../codecs/read-image.ts';
import { bitsOf, type Depth, type Image, isOpaque, withDepth } from '../image.ts';
import { resize as resizeImage } from '../resize.ts';
import { type Filter, mapPixels, within } from './filter.ts';

export const SIZE_PRESETS = {
  ntsc: { width: 645, height: 486 },
  pal: { width: 768, height: 576 },
  '4:2:2': { width: 720, height: 486 },
  slide: { width: 2048, height: 1366 },
  academy: { width: 1828, height: 1332 },
  'full-cine': { width: 2048, height: 1556 },
  'abekas-ntsc': { width: 720, height: 486 },
  'abekas-pal': { width: 720, height: 576 },
};

/** Where all is clear, the colours still count for this much, and so survive. */
const FAINTEST_ALPHA = 1e-6;

export interface ResizeOptions {
  /** With one side alone, the other keeps the proportions. With neither, NTSC. */
  width?: number;
  height?: number;
  /** What is written: the colours (the default), the alpha as a grey, or both. */
  part?: 'image' | 'mask' | 'both';
}

export function resize(options: ResizeOptions = {}): Filter {
  const { part = 'image' } = options;
  const wanted = options.width === undefined && options.height === undefined ? SIZE_PRESETS.ntsc : options;
  for (const side of [wanted.width, wanted.height]) within('--size', side ?? 1, 1, FILTER_LIMITS.side);
  return {
    suffix: '_resize',
    channels: ({ image: 'rgb', mask: 'grey', both: 'rgba' } as const)[part],
    apply(image, warn) {
      const factor = wanted.width ? wanted.width / image.width : (wanted.height ?? 1) / image.height;
      const [width, height] = [wanted.width ?? image.width * factor, wanted.height ?? image.height * factor].map(
        (side) => Math.max(1, Math.round(side)),
      );
      checkPixels({ width, height });
      checkPixels({ width, height: image.height });
      if (part === 'image' && !isOpaque(image)) {
        warn(text.filters.alphaDropped);
        // Weighted by an alpha that is then dropped, the faintest rim would show at full strength, in steps and specks.
        return inLinearLight(
          mapPixels(image, (pixel) => pixel.fill(1, 3)),
          width,
          height,
        );
      }
      const resized = inLinearLight(image, width, height);
      return part === 'mask' ? mapPixels(resized, alphaAsGrey) : resized;
    },
  };
}

function alphaAsGrey(pixel: Float64Array): void {
  pixel.fill(pixel[3], 0, 3).fill(1, 3);
}

/** Colours are weighted by alpha, so that what lies under a clear pixel leaves no fringe. */
function inLinearLight(image: Image<Depth>, width: number, height: number): Image<Depth> {
  const linear = withDepth(image, 32);
  if (isOpaque(image)) return withDepth(resizeImage(linear, width, height, 'cubic'), bitsOf(image));
  const weigh = (source: Image<32>, power: 1 | -1): Image<32> =>
    mapPixels(source, (pixel) => {
      const weight = Math.max(pixel[3], FAINTEST_ALPHA);
      for (let lane = 0; lane < 3; lane++) pixel[lane] *= power > 0 ? weight : 1 / weight;
    });
  return withDepth(weigh(resizeImage(weigh(linear, 1), width, height, 'cubic'), -1), bitsOf(image));
}
