import { Heap } from '../backend/runtime/heap.ts';
import type { Address } from '../backend/runtime/kernels.ts';
import { Team } from '../backend/runtime/team.ts';

/** A first sitting that takes more memory is not kept, since the next would take as much again. */
const MOST_KEPT_BYTES = 512 * 2 ** 20;

export interface Equipment {
  heap: Heap;
  team: Team;
}

/**
 * Threads and memory for one sitting after another. All that the first allocates stays, and with it the textures, the
 * blurred surroundings and the tables that later ones ask for again. Each later sitting takes the place of the last.
 */
export class Workshop implements Disposable {
  #equipment?: Equipment;
  #keptEnd?: Address;

  /** The sitting before must be done with. */
  next(): Equipment {
    if (this.#equipment) {
      this.#keptEnd ??= this.#equipment.heap.end;
      if (this.#keptEnd <= MOST_KEPT_BYTES) {
        this.#equipment.heap.rewind(this.#keptEnd);
        return this.#equipment;
      }
      this[Symbol.dispose]();
    }
    const heap = new Heap();
    this.#equipment = { heap, team: new Team(heap) };
    return this.#equipment;
  }

  [Symbol.dispose](): void {
    this.#equipment?.team[Symbol.dispose]();
    this.#equipment = this.#keptEnd = undefined;
  }
}
