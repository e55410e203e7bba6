// The memory in which the kernels draw hair. It is kept from frame to frame.
import { Heap } from '../../../backend/runtime/heap.ts';
import type { Address } from '../../../backend/runtime/kernels.ts';

/** The numbers of a point as it is drawn, as in the record `HairDot`. Its width is in pixels. */
export const DOT = { size: 8, y: 1, depth: 2, width: 3, color: 4, opacity: 7 } as const;

const PADDING = 20;
const BYTES = Float32Array.BYTES_PER_ELEMENT;

let kept: HairLayer | undefined;

export class HairLayer {
  readonly dots: Float32Array;
  /** After `draw`, four to a pixel: premultiplied RGB, and how much of it is still uncovered. */
  private readonly pixels: Float32Array;
  /** Pixels from one row to the next. A power of two would put a whole column in one set of the cache. */
  private readonly pitch: number;
  readonly #heap = new Heap();
  readonly #sheet: Address;
  readonly #pieces: Address;
  readonly #depths: Float32Array;
  /** The depth at which each pixel became half covered. */
  readonly #fronts: Float32Array;

  static for(width: number, height: number, points: number): HairLayer {
    if (kept?.width !== width || kept.height !== height || kept.points < points)
      kept = new HairLayer(width, height, points);
    return kept;
  }

  private constructor(
    private readonly width: number,
    private readonly height: number,
    private readonly points: number,
  ) {
    const heap = this.#heap;
    const pitch = width + PADDING;
    const area = pitch * height;
    this.pitch = pitch;
    const [dots, pieces, pixels, depths, fronts] = [DOT.size * points, points, 4 * area, area, area].map((count) =>
      heap.allocate(BYTES * count),
    );
    this.#sheet = heap.record('HairSheet', { dots, pieces, pixels, depths, fronts, pitch, width, height });
    this.#pieces = pieces;
    this.dots = heap.floats(dots, DOT.size * points);
    this.pixels = heap.floats(pixels, 4 * area);
    this.#depths = heap.floats(depths, area);
    this.#fronts = heap.floats(fronts, area);
  }

  /** Each piece, nearest first, runs from the dot of its number to the next. `depth` is that of the surfaces. */
  draw(pieces: Uint32Array, depth: Float32Array): void {
    const { width, height, pitch } = this;
    for (let row = 0; row < height; row++)
      this.#depths.set(depth.subarray(row * width, (row + 1) * width), row * pitch);
    this.#heap.place(this.#pieces, pieces);
    this.#heap.update('HairSheet', this.#sheet, { pieceCount: pieces.length });
    this.#heap.kernels.drawStrands(this.#sheet);
  }

  /** Lays the hair over RGBA pixels. Where it covers half a pixel, it becomes the nearest surface. */
  layOver(color: Float32Array, depth: Float32Array): void {
    const { pixels, width, height, pitch } = this;
    for (let row = 0; row < height; row++) {
      for (let pixel = row * width, own = row * pitch; pixel < (row + 1) * width; pixel++, own++) {
        const clear = pixels[4 * own + 3];
        if (clear === 1) continue;
        for (let lane = 0; lane < 3; lane++)
          color[4 * pixel + lane] = pixels[4 * own + lane] + clear * color[4 * pixel + lane];
        color[4 * pixel + 3] = 1 - clear * (1 - color[4 * pixel + 3]);
        if (clear <= 0.5) depth[pixel] = this.#fronts[own];
      }
    }
  }

  /** How much of a pixel is still uncovered. */
  clearAt(x: number, y: number): number {
    return this.pixels[4 * (y * this.pitch + x) + 3];
  }
}
