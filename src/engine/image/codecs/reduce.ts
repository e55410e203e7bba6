import type { Raster } from './raster.ts';

/** Lets colour survive where everything is transparent, for materials that ignore alpha. */
const LEAST_WEIGHT = 1e-4;

/**
 * Averages the area under each new pixel. With `byAlpha`, transparent pixels do not tint their neighbours; without,
 * the four channels are unrelated numbers.
 */
export function reduce(source: Raster, width: number, height: number, byAlpha: boolean): Raster {
  if (width === source.width && height === source.height) return source;
  const isFloat = source.pixels instanceof Float32Array;
  const pixels = isFloat ? new Float32Array(width * height * 4) : new Uint8Array(width * height * 4);
  const [stepX, stepY] = [source.width / width, source.height / height];
  const rounding = isFloat ? 0 : 0.5;
  const alphaWeight = byAlpha ? (isFloat ? 1 : 1 / 255) : 0;
  const input = source.pixels;

  for (let y = 0, out = 0; y < height; y++) {
    const [top, bottom] = [y * stepY, Math.min((y + 1) * stepY, source.height)];
    for (let x = 0; x < width; x++, out += 4) {
      const left = x * stepX;
      const right = Math.min(left + stepX, source.width);
      let red = 0;
      let green = 0;
      let blue = 0;
      let alpha = 0;
      let total = 0;
      for (let row = Math.floor(top); row < bottom; row++) {
        const rowShare = Math.min(row + 1, bottom) - Math.max(row, top);
        for (let column = Math.floor(left); column < right; column++) {
          const at = (row * source.width + column) * 4;
          const share = rowShare * (Math.min(column + 1, right) - Math.max(column, left));
          const weight = share * (Math.max(input[at + 3], 0) * alphaWeight + LEAST_WEIGHT);
          red += input[at] * weight;
          green += input[at + 1] * weight;
          blue += input[at + 2] * weight;
          alpha += input[at + 3] * share;
          total += weight;
        }
      }
      pixels[out] = red / total + rounding;
      pixels[out + 1] = green / total + rounding;
      pixels[out + 2] = blue / total + rounding;
      pixels[out + 3] = alpha / (stepX * stepY) + rounding;
    }
  }
  return { width, height, pixels };
}
