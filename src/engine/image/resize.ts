import { bitsOf, blankImage, type Depth, type Image, whiteOf } from './image.ts';

/**
 * `box` averages the area under each new pixel, and `box-by-alpha` also keeps transparent pixels from tinting their
 * neighbours. `cubic` is Catmull and Rom's, which is sharper, and is meant for floats.
 */
export type ResizeFilter = 'box' | 'box-by-alpha' | 'cubic';

/** Which source pixels along one axis make one of the result, and by how much. */
interface Taps {
  first: number;
  weights: Float64Array;
}

/** Lets colour survive where everything is transparent, for materials that ignore alpha. */
const LEAST_WEIGHT = 1e-4;
/** From this enlargement on, pixels stay squares: such an image is an icon, a palette or pixel art. */
const CRISP_FROM = 4;

export function resize<Bits extends Depth>(
  image: Image<Bits>,
  width: number,
  height: number,
  filter: ResizeFilter,
): Image<Bits> {
  if (filter === 'cubic') {
    // One axis at a time, since the cubic is wide.
    const rows = convolve(image, cubicTaps(image.width, width), cubicTaps(image.height), filter);
    return convolve(rows, cubicTaps(width), cubicTaps(image.height, height), filter);
  }
  if (width === image.width && height === image.height) return image;
  const [stepX, stepY] = [image.width / width, image.height / height];
  const across = Array.from({ length: width }, (_, x) => boxTaps(x * stepX, x * stepX + stepX, image.width));
  const down = Array.from({ length: height }, (_, y) => boxTaps(y * stepY, (y + 1) * stepY, image.height));
  return convolve(image, across, down, filter);
}

/** As large as fits in the box, in its own proportions. */
export async function resizeToFit(image: Image<8>, boxWidth: number, boxHeight = boxWidth): Promise<Image<8>> {
  const scale = Math.min(boxWidth / image.width, boxHeight / image.height);
  const [width, height] = scaledSize(image, scale);
  if (width === image.width && height === image.height) return image;
  if (scale >= CRISP_FROM) return resize(image, width, height, 'box-by-alpha');
  const { default: sharp } = await import('sharp');
  const source = sharp(image.pixels, { raw: { width: image.width, height: image.height, channels: 4 } });
  return {
    width,
    height,
    pixels: await source.resize(width, height, { fit: 'fill', kernel: 'cubic' }).raw().toBuffer(),
  };
}

/** The size, in the same proportions, at which neither side exceeds `maxSide`. */
export const fitWithin = (size: Pick<Image, 'width' | 'height'>, maxSide: number): [number, number] =>
  scaledSize(size, Math.min(1, maxSide / Math.max(size.width, size.height)));

function scaledSize({ width, height }: Pick<Image, 'width' | 'height'>, scale: number): [number, number] {
  return [Math.max(1, Math.round(width * scale)), Math.max(1, Math.round(height * scale))];
}

function boxTaps(start: number, end: number, length: number): Taps {
  const [first, stop] = [Math.floor(start), Math.min(end, length)];
  const coverageOf = (at: number): number => Math.min(at + 1, stop) - Math.max(at, start);
  return {
    first,
    weights: Float64Array.from({ length: Math.ceil(stop) - first }, (_, tap) => coverageOf(first + tap)),
  };
}

const cubic = (x: number): number =>
  x < 1 ? (1.5 * x - 2.5) * x * x + 1 : x < 2 ? ((2.5 - 0.5 * x) * x - 4) * x + 2 : 0;

/** Without `to`, the axis is left as it is. */
function cubicTaps(from: number, to?: number): Taps[] {
  if (!to) return Array.from({ length: from }, (_, first) => ({ first, weights: Float64Array.of(1) }));
  const stretch = Math.max(1, from / to);
  return Array.from({ length: to }, (_, index) => {
    const centre = ((index + 0.5) * from) / to - 0.5;
    const first = Math.max(0, Math.ceil(centre - 2 * stretch));
    const length = Math.min(from, Math.floor(centre + 2 * stretch) + 1) - first;
    const weights = Float64Array.from({ length }, (_, tap) => cubic(Math.abs(first + tap - centre) / stretch));
    const total = weights.reduce((sum, weight) => sum + weight);
    return { first, weights: weights.map((weight) => weight / total) };
  });
}

function convolve<Bits extends Depth>(
  image: Image<Bits>,
  across: Taps[],
  down: Taps[],
  filter: ResizeFilter,
): Image<Bits> {
  const result = blankImage(across.length, down.length, bitsOf(image));
  const [input, pixels, isCubic] = [image.pixels, result.pixels, filter === 'cubic'];
  const rounding = bitsOf(image) === 32 ? 0 : 0.5;
  const [alphaWeight, leastWeight] = [filter === 'box-by-alpha' ? 1 / whiteOf(image) : 0, isCubic ? 1 : LEAST_WEIGHT];
  const area = isCubic ? 1 : (image.width / result.width) * (image.height / result.height);
  let out = 0;
  for (const { first: top, weights: rowWeights } of down) {
    for (let x = 0; x < across.length; x++) {
      const { first, weights } = across[x];
      let red = 0;
      let green = 0;
      let blue = 0;
      let alpha = 0;
      let total = 0;
      for (let row = 0; row < rowWeights.length; row++) {
        const rowWeight = rowWeights[row];
        for (let tap = 0, at = ((top + row) * image.width + first) * 4; tap < weights.length; tap++, at += 4) {
          const fraction = rowWeight * weights[tap];
          const weight = fraction * (Math.max(input[at + 3], 0) * alphaWeight + leastWeight);
          red += input[at] * weight;
          green += input[at + 1] * weight;
          blue += input[at + 2] * weight;
          alpha += input[at + 3] * fraction;
          total += weight;
        }
      }
      if (isCubic) total = 1;
      pixels[out++] = red / total + rounding;
      pixels[out++] = green / total + rounding;
      pixels[out++] = blue / total + rounding;
      pixels[out++] = alpha / area + rounding;
      if (!isCubic) continue;
      // The cubic overshoots, which would draw a black ring round a sun. Its taps lie in one row or one column.
      const count = weights.length * rowWeights.length;
      const stride = weights.length > 1 ? 4 : 4 * image.width;
      for (let lane = 0, at = (top * image.width + first) * 4; lane < 4; lane++)
        pixels[out - 4 + lane] = clampedAmong(pixels[out - 4 + lane], input, at + lane, count, stride);
    }
  }
  return result;
}

function clampedAmong(
  value: number,
  values: Image<Depth>['pixels'],
  start: number,
  count: number,
  stride: number,
): number {
  let least = values[start];
  let most = least;
  for (let at = start + stride; at < start + count * stride; at += stride) {
    if (values[at] < least) least = values[at];
    if (values[at] > most) most = values[at];
  }
  return value < least ? least : Math.min(value, most);
}
