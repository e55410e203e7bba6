// The memory in which the kernels draw hair. It is kept from frame to frame.
import { Heap } from '../../runtime/heap.ts';
import type { Address } from '../../runtime/kernels.ts';

/** The numbers of a point as it is drawn, as in the record `HairDot`. Its width is in pixels. */
export const DOT = { size: 8, y: 1, depth: 2, width: 3, color: 4, opacity: 7 } as const;

const BYTES = Float32Array.BYTES_PER_ELEMENT;

let kept: HairLayer | undefined;

export class HairLayer {
  readonly dots: Float32Array;
  /** After `draw`, four to a pixel: premultiplied RGB, and how much of it is still uncovered. */
  readonly pixels: Float32Array;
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
    const area = width * height;
    const [dots, pieces, pixels, depths, fronts] = [DOT.size * points, points, 4 * area, area, area].map((count) =>
      heap.allocate(BYTES * count),
    );
    this.#sheet = heap.record('HairSheet', { dots, pieces, pixels, depths, fronts, width, height });
    this.#pieces = pieces;
    this.dots = heap.floats(dots, DOT.size * points);
    this.pixels = heap.floats(pixels, 4 * area);
    this.#depths = heap.floats(depths, area);
    this.#fronts = heap.floats(fronts, area);
  }

  /** Each piece, nearest first, runs from the dot of its number to the next. `depth` is that of the surfaces. */
  draw(pieces: Uint32Array, depth: Float32Array): void {
    this.#depths.set(depth);
    this.#heap.place(this.#pieces, pieces);
    this.#heap.update('HairSheet', this.#sheet, { pieceCount: pieces.length });
    this.#heap.kernels.drawStrands(this.#sheet);
  }

  /** Lays the hair over RGBA pixels. Where it covers half a pixel, it becomes the nearest surface. */
  layOver(color: Float32Array, depth: Float32Array): void {
    const { pixels } = this;
    for (let pixel = 0, at = 0; pixel < depth.length; pixel++, at += 4) {
      const clear = pixels[at + 3];
      if (clear === 1) continue;
      for (let lane = at; lane < at + 3; lane++) color[lane] = pixels[lane] + clear * color[lane];
      color[at + 3] = 1 - clear * (1 - color[at + 3]);
      if (clear <= 0.5) depth[pixel] = this.#fronts[pixel];
    }
  }
}
