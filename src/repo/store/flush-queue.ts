/** So many are flushed while the next ones are being written. */
const BATCH = 128;

/** Flushes things in batches, behind their writer. A failure is thrown by every later call. */
export class FlushQueue<Item> {
  readonly #waiting: Item[] = [];
  #running: Promise<void> = Promise.resolve();

  constructor(private readonly flush: (items: Item[]) => Promise<void>) {}

  add(item: Item): void {
    this.#waiting.push(item);
  }

  /** Starts a batch if one is full, and holds the writer back until the one before it is done. */
  keepUp(): Promise<void> | undefined {
    return this.#waiting.length >= BATCH ? this.#startBatch() : undefined;
  }

  /** Resolves when everything added so far is flushed. */
  async finish(): Promise<void> {
    await this.#startBatch();
    await this.#running;
  }

  /** Returns the batch before. */
  #startBatch(): Promise<void> {
    const [earlier, items] = [this.#running, this.#waiting.splice(0)];
    this.#running = earlier.then(() => this.flush(items));
    this.#running.catch(() => undefined);
    return earlier;
  }
}
