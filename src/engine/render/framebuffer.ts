import type { PackedShot } from '../backend/prepare-shot.ts';
import { cropView } from '../backend/raster/views.ts';
import type { Fields, Heap } from '../backend/runtime/heap.ts';
import type { Address } from '../backend/runtime/kernels.ts';
import type { ThreadPool } from '../backend/runtime/thread-pool.ts';

const PIXEL_BYTES = 16;
const TILE_ROWS = 16;
/** Every band goes through all the triangles, so a heavy scene gets fewer. The count never depends on the threads. */
const BANDS = { light: 12, heavy: 4 };
const HEAVY_PRIMITIVES = 400_000;
const MAX_BAND_PIXELS = 2 ** 19;

/** A linear image in the shared memory, which all threads draw at once, a band of rows each. */
export class Framebuffer {
  readonly width: number;
  readonly height: number;
  /** The background and the mask that a frame may name. */
  readonly behind: Address;
  readonly mask: Address;
  readonly #heap: Heap;
  readonly #pool: ThreadPool;
  readonly #film: Address;
  readonly #bandRows: number;

  constructor({ heap, scene }: PackedShot, pool: ThreadPool, width: number, height: number) {
    [this.#heap, this.#pool, this.width, this.height] = [heap, pool, width, height];
    this.#film = heap.allocate(width * height * PIXEL_BYTES);
    this.behind = heap.allocate(width * height * PIXEL_BYTES);
    this.mask = heap.allocate(width * height);
    const bands = scene.primitiveCount > HEAVY_PRIMITIVES ? BANDS.heavy : BANDS.light;
    this.#bandRows = Math.ceil(Math.min(height / bands, MAX_BAND_PIXELS / width) / TILE_ROWS) * TILE_ROWS;
  }

  get bandPixels(): number {
    return this.width * this.#bandRows;
  }

  /** The image is good until the next drawing. Under a mask, the other pixels stay as the last drawing left them. */
  async draw(
    frame: Fields<'Frame'>,
    view: Fields<'View'>,
    onProgress?: (fraction: number) => void,
  ): Promise<Float32Array> {
    const { width, height } = this;
    const heap = this.#heap;
    const bands: Fields<'Frame'>[] = [];
    for (let top = 0; top < height; top += this.#bandRows) {
      const rows = Math.min(this.#bandRows, height - top);
      bands.push({
        ...frame,
        view: heap.record('View', cropView(view, { left: 0, top, width, height: rows })),
        film: this.#film + top * width * PIXEL_BYTES,
        behind: frame.behind && this.behind + top * width * PIXEL_BYTES,
        mask: frame.mask && this.mask + top * width,
      });
    }
    await this.#pool.run(
      [{ kernel: 'drawFrame', argument: heap.records('Frame', bands), count: bands.length }],
      onProgress,
    );
    return heap.floats(this.#film, width * height * 4);
  }
}
