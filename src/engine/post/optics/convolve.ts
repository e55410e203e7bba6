// Convolution through the Fourier transform, whose cost does not depend on the kernel's size or shape.
import type { CoarseGrid } from '../coarse-grid.ts';

/** A square of complex numbers whose side is a power of two. */
export interface Spectrum {
  size: number;
  real: Float32Array;
  imaginary: Float32Array;
}

const createSpectrum = (size: number): Spectrum => ({
  size,
  real: new Float32Array(size * size),
  imaginary: new Float32Array(size * size),
});

function transpose(values: Float32Array, size: number): void {
  for (let y = 1; y < size; y++) {
    for (let x = 0; x < y; x++) {
      const held = values[y * size + x];
      values[y * size + x] = values[x * size + y];
      values[x * size + y] = held;
    }
  }
}

/** Gentleman and Sande's butterflies down all columns at once. They leave the rows in bit-reversed order. */
function analyseColumns({ size, real, imaginary }: Spectrum): void {
  for (let half = size / 2; half >= 1; half /= 2) {
    for (let row = 0; row < size; row++) {
      if (row & half) continue;
      const cosine = Math.cos((Math.PI * (row % half)) / half);
      const sine = -Math.sin((Math.PI * (row % half)) / half);
      for (let a = row * size, b = a + half * size, end = a + size; a < end; a++, b++) {
        const x = real[a] - real[b];
        const y = imaginary[a] - imaginary[b];
        real[a] += real[b];
        imaginary[a] += imaginary[b];
        real[b] = x * cosine - y * sine;
        imaginary[b] = x * sine + y * cosine;
      }
    }
  }
}

/** Cooley and Tukey's, which start from that order. Nothing between the two minds it, so rows are never sorted. */
function synthesiseColumns({ size, real, imaginary }: Spectrum): void {
  for (let half = 1; half < size; half *= 2) {
    for (let row = 0; row < size; row++) {
      if (row & half) continue;
      const cosine = Math.cos((Math.PI * (row % half)) / half);
      const sine = Math.sin((Math.PI * (row % half)) / half);
      for (let a = row * size, b = a + half * size, end = a + size; a < end; a++, b++) {
        const x = real[b] * cosine - imaginary[b] * sine;
        const y = real[b] * sine + imaginary[b] * cosine;
        real[b] = real[a] - x;
        imaginary[b] = imaginary[a] - y;
        real[a] += x;
        imaginary[a] += y;
      }
    }
  }
}

function bothWays(spectrum: Spectrum, transformColumns: (spectrum: Spectrum) => void): void {
  transformColumns(spectrum);
  transpose(spectrum.real, spectrum.size);
  transpose(spectrum.imaginary, spectrum.size);
  transformColumns(spectrum);
}

/** Prepares a kernel, given by its weight so many cells to the right and down. It is scaled to sum to 1. */
export function kernelSpectrum(size: number, weightAt: (x: number, y: number) => number): Spectrum {
  const kernel = createSpectrum(size);
  const signed = (index: number): number => (index < size / 2 ? index : index - size);
  let total = 0;
  for (let at = 0; at < size * size; at++) {
    kernel.real[at] = weightAt(signed(at % size), signed(Math.floor(at / size)));
    total += kernel.real[at];
  }
  for (let at = 0; at < size * size; at++) kernel.real[at] /= total * size * size;
  bothWays(kernel, analyseColumns);
  return kernel;
}

/** Convolves a lane of the grid in place, or two for the same price. The kernel must have room for grid and reach. */
export function convolve(
  { columns, rows, lanes, values }: CoarseGrid,
  kernel: Spectrum,
  chosen: readonly number[],
): void {
  const spectrum = createSpectrum(kernel.size);
  const { size, real, imaginary } = spectrum;
  const parts = chosen.map((lane, index) => ({ lane, part: index === 0 ? real : imaginary }));
  for (const { lane, part } of parts) {
    for (let y = 0; y < rows; y++) {
      for (let x = 0; x < columns; x++) part[y * size + x] = values[(y * columns + x) * lanes + lane];
    }
  }
  bothWays(spectrum, analyseColumns);
  for (let at = 0; at < real.length; at++) {
    const x = real[at];
    real[at] = x * kernel.real[at] - imaginary[at] * kernel.imaginary[at];
    imaginary[at] = x * kernel.imaginary[at] + imaginary[at] * kernel.real[at];
  }
  bothWays(spectrum, synthesiseColumns);
  for (const { lane, part } of parts) {
    for (let y = 0; y < rows; y++) {
      for (let x = 0; x < columns; x++) values[(y * columns + x) * lanes + lane] = Math.max(0, part[y * size + x]);
    }
  }
}
