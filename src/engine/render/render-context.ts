import { Heap } from '../backend/runtime/heap.ts';
import type { Address } from '../backend/runtime/kernels.ts';
import { ThreadPool } from '../backend/runtime/thread-pool.ts';
import type { RenderedFilm } from './film-options.ts';

/** A first frame that takes more memory is not kept, since the next would take as much again. */
const MOST_KEPT_BYTES = 512 * 2 ** 20;

export interface Resources {
  heap: Heap;
  pool: ThreadPool;
}

/**
 * Threads and memory for one frame after another. All that the first allocates stays, and with it the textures, the
 * blurred surroundings and the tables that later ones ask for again. Each later frame takes the place of the last.
 */
export class RenderContext implements Disposable {
  #resources?: Resources;
  #keptEnd?: Address;

  /** The frame before must be done with. */
  next(): Resources {
    if (this.#resources) {
      this.#keptEnd ??= this.#resources.heap.end;
      if (this.#keptEnd <= MOST_KEPT_BYTES) {
        this.#resources.heap.rewind(this.#keptEnd);
        return this.#resources;
      }
      this[Symbol.dispose]();
    }
    const heap = new Heap();
    this.#resources = { heap, pool: new ThreadPool(heap) };
    return this.#resources;
  }

  [Symbol.dispose](): void {
    this.#resources?.pool[Symbol.dispose]();
    this.#resources = this.#keptEnd = undefined;
  }
}

/** What the frames of one animation share. They must be rendered one at a time. */
export class SequenceCache implements Disposable {
  /** The surfaces, if they stand still and only what is laid over them moves. */
  plate?: RenderedFilm;
  readonly frames = new RenderContext();
  /** For motion blur, while the frame itself stays prepared. */
  readonly shutterSamples = new RenderContext();

  [Symbol.dispose](): void {
    this.frames[Symbol.dispose]();
    this.shutterSamples[Symbol.dispose]();
  }
}
