import { Heap } from '../runtime/heap.ts';
import type { Address } from '../runtime/kernels.ts';
import { Team } from '../runtime/team.ts';

/** A first sitting that takes more memory is not kept, since the next would take as much again. */
const MOST_KEPT_BYTES = 512 * 2 ** 20;

export interface Bench {
  heap: Heap;
  team: Team;
}

/**
 * Threads and memory for one sitting after another. All that the first allocates stays, and with it the textures, the
 * blurred surroundings and the tables that later ones ask for again. Each later sitting takes the place of the last.
 */
export class Workshop implements Disposable {
  #bench?: Bench;
  #keptEnd?: Address;

  /** The sitting before must be done with. */
  next(): Bench {
    if (this.#bench) {
      this.#keptEnd ??= this.#bench.heap.end;
      if (this.#keptEnd <= MOST_KEPT_BYTES) {
        this.#bench.heap.rewind(this.#keptEnd);
        return this.#bench;
      }
      this[Symbol.dispose]();
    }
    const heap = new Heap();
    this.#bench = { heap, team: new Team(heap) };
    return this.#bench;
  }

  [Symbol.dispose](): void {
    this.#bench?.team[Symbol.dispose]();
    this.#bench = this.#keptEnd = undefined;
  }
}
