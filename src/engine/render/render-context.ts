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

/** Set in a process that renders one job after another. Idle threads would keep any other from ending. */
let spares: Resources[] | undefined;

/** From now on, what `handOn` is called for serves the next context: starting threads takes a quarter of a small poster. */
export function reuseRenderContexts(): void {
  spares ??= [];
}

/** Starts the threads of the next context, which then get ready while the caller reads its files. */
export function warmRenderContext(): void {
  if (spares?.length === 0) spares.push(createResources());
}

function createResources(): Resources {
  const heap = new Heap();
  return { heap, pool: new ThreadPool(heap) };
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
    const spare = spares?.pop();
    spare?.heap.rewind();
    this.#resources = spare ?? createResources();
    return this.#resources;
  }

  /** Says that all its work has ended well, so that no thread is still busy with it. */
  handOn(): void {
    if (!spares || !this.#resources || this.#resources.heap.end > MOST_KEPT_BYTES) return;
    spares.push(this.#resources);
    this.#resources = this.#keptEnd = undefined;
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
