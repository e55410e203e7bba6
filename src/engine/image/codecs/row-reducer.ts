import { blankImage, type Image } from '../image.ts';

/** Averages float rows into a smaller image as they are decoded: a 16K panorama would take 2 GB if held whole. */
export class RowReducer {
  readonly #source: { width: number; height: number };
  readonly #factor: number;
  readonly #sums: Image<32>;

  /** The result is a whole factor smaller, and so may still be up to twice `maxSide`. */
  constructor(source: { width: number; height: number }, maxSide: number) {
    this.#source = source;
    this.#factor = Math.max(1, Math.floor(Math.max(source.width, source.height) / maxSide));
    const [width, height] = [Math.ceil(source.width / this.#factor), Math.ceil(source.height / this.#factor)];
    this.#sums = blankImage(width, height, 32);
  }

  /** Adds RGBA pixels from (left, y) rightwards. Those outside the image are dropped; those never added are zero. */
  add(left: number, y: number, row: Float32Array): void {
    if (y < 0 || y >= this.#source.height) return;
    const { pixels, width } = this.#sums;
    const factor = this.#factor;
    const start = Math.floor(y / factor) * width;
    const end = Math.min(this.#source.width, left + row.length / 4);
    for (let x = Math.max(0, left); x < end; x++) {
      const out = (start + Math.floor(x / factor)) * 4;
      const at = (x - left) * 4;
      for (let lane = 0; lane < 4; lane++) pixels[out + lane] += row[at + lane];
    }
  }

  finish(): Image<32> {
    const { pixels, width, height } = this.#sums;
    const factor = this.#factor;
    for (let y = 0, at = 0; y < height && factor > 1; y++) {
      const rows = Math.min(factor, this.#source.height - y * factor);
      for (let x = 0; x < width; x++) {
        const count = rows * Math.min(factor, this.#source.width - x * factor);
        for (let lane = 0; lane < 4; lane++) pixels[at++] /= count;
      }
    }
    return this.#sums;
  }
}
