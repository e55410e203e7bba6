import { resolve } from 'node:path';
import { type Depth, type Image, withDepth } from '../image.ts';
import { readColorMap, writeColorMap } from './color-map.ts';
import { type Filter, within } from './filter.ts';
import { nearestColorIn } from './nearest-color.ts';
import { COLOR_COUNT, channelOf, choosePalette, packColor } from './palette.ts';

/** The fractions of a pixel's error that go right, down and left, down, and down and right. */
const DITHERS = {
  none: undefined,
  fs: [3 / 8, 0, 3 / 8, 2 / 8],
  'modified-fs': [7 / 16, 3 / 16, 5 / 16, 1 / 16],
};

export interface QuantizeOptions {
  /** 2 to this power colours: 1 to 16, by default 8. */
  bitDepth?: number;
  averageDeviation?: boolean;
  dither?: keyof typeof DITHERS;
  /** `input`: pure black gets no colour of its own. `output`: it is written as 0, 0, 1. */
  blackElimination?: 'off' | 'input' | 'output' | 'both';
  /** Files to take the palette from, and to save it in. */
  colormapIn?: string;
  colormapOut?: string;
}

const BLACK = 0;
const NEARLY_BLACK = 1;

/** All frames share one palette, so that a sequence does not flicker. Alpha is kept as it is. */
export function quantize(options: QuantizeOptions = {}): Filter {
  const { averageDeviation = false, dither = 'none', blackElimination = 'off', colormapIn, colormapOut } = options;
  const size = 2 ** within('--bit-depth', options.bitDepth ?? 8, 1, 16);
  const eliminates = (side: string): boolean => blackElimination === side || blackElimination === 'both';
  let nearest: (color: number) => number;
  return {
    suffix: '_quant',
    isExact: true,
    reads: colormapIn === undefined ? [] : [colormapIn],
    writes: colormapOut === undefined ? [] : [resolve(colormapOut)],
    async prepare(frames) {
      const chosen =
        colormapIn === undefined
          ? choosePalette(await countColors(frames, eliminates('input')), size, averageDeviation)
          : readColorMap(colormapIn);
      const palette = chosen.map((color) => (color === BLACK && eliminates('output') ? NEARLY_BLACK : color));
      if (colormapOut !== undefined) writeColorMap(colormapOut, palette);
      nearest = nearestColorIn(palette);
    },
    apply: (image) => withPalette(withDepth(image, 8), nearest, DITHERS[dither]),
  };
}

async function countColors(frames: AsyncIterable<Image<Depth>>, ignoresBlack: boolean): Promise<Float64Array> {
  // Only the pages that hold a colour in use are ever touched.
  const counts = new Float64Array(COLOR_COUNT);
  for await (const frame of frames) {
    const { pixels } = withDepth(frame, 8);
    for (let at = 0; at < pixels.length; at += 4) {
      if (pixels[at + 3] > 0) counts[packColor(pixels[at], pixels[at + 1], pixels[at + 2])]++;
    }
  }
  if (ignoresBlack) counts[BLACK] = 0;
  return counts;
}

function withPalette(
  { width, height, pixels: source }: Image<Depth>,
  nearest: (color: number) => number,
  fractions?: number[],
): Image<Depth> {
  const pixels = source.slice();
  // Errors carried into this row and the next, with a spare pixel at each end.
  let [errors, below] = [new Float32Array((width + 2) * 3), new Float32Array((width + 2) * 3)];
  const wanted = new Float32Array(3);
  for (let y = 0, at = 0; y < height; y++) {
    for (let slot = 3; slot <= width * 3; slot += 3, at += 4) {
      for (let lane = 0; lane < 3; lane++)
        wanted[lane] = Math.min(255, Math.max(0, source[at + lane] + errors[slot + lane]));
      const color = nearest(packColor(wanted[0] + 0.5, wanted[1] + 0.5, wanted[2] + 0.5));
      for (let lane = 0; lane < 3; lane++) {
        pixels[at + lane] = channelOf(color, lane);
        if (!fractions || source[at + 3] === 0) continue;
        const error = wanted[lane] - pixels[at + lane];
        errors[slot + 3 + lane] += error * fractions[0];
        for (let side = -1; side <= 1; side++) below[slot + 3 * side + lane] += error * fractions[side + 2];
      }
    }
    [errors, below] = [below, errors.fill(0)];
  }
  return { width, height, pixels };
}
