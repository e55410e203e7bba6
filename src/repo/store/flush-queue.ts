import { setImmediate as nextTurn } from 'node:timers/promises';

/** Waking the thread pool for each item would cost more than the item's own work. */
const BATCH = 64;
/** An item takes several steps, and each waits for a turn of the event loop. There is one turn to a batch. */
const BATCHES_IN_FLIGHT = 4;

/** Flushes things in batches, behind whoever adds them. A failure is thrown by a later call. */
export class FlushQueue<Item> {
  readonly #waiting: Item[] = [];
  /** Oldest first. A batch that has failed stays. */
  readonly #running = new Set<Promise<void>>();
  #pause?: Promise<void>;

  constructor(private readonly flush: (items: Item[]) => Promise<void>) {}

  add(item: Item): void {
    this.#waiting.push(item);
  }

  /** Starts a batch if one is full. Every adder must wait for the result, or the batches get no turn. */
  keepUp(): Promise<void> | undefined {
    if (this.#waiting.length >= BATCH) this.#pause ??= this.#startAndPause();
    return this.#pause;
  }

  /** Resolves when everything added so far is flushed. */
  async finish(): Promise<void> {
    this.#startBatch();
    await Promise.all(this.#running);
  }

  /** Resolves when nothing is running any more, however it ended. */
  async settle(): Promise<void> {
    await Promise.allSettled(this.#running);
  }

  async #startAndPause(): Promise<void> {
    this.#startBatch();
    await nextTurn();
    for (const batch of [...this.#running].slice(0, -BATCHES_IN_FLIGHT)) await batch;
    this.#pause = undefined;
  }

  #startBatch(): void {
    if (this.#waiting.length === 0) return;
    const batch = this.flush(this.#waiting.splice(0));
    this.#running.add(batch);
    batch.then(() => this.#running.delete(batch)).catch(() => undefined);
  }
}
