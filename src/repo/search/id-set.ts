/** A set of asset ids, one bit each. Sets that are combined have the same capacity. */
export class IdSet {
  #ranks?: Int32Array;

  /** Holds ids below `capacity`. */
  constructor(
    readonly capacity: number,
    readonly words: Int32Array = new Int32Array(Math.ceil(capacity / 32)),
  ) {}

  has(id: number): boolean {
    return (this.words[id >>> 5] & (1 << id)) !== 0;
  }

  add(id: number): void {
    this.words[id >>> 5] |= 1 << id;
  }

  delete(id: number): void {
    this.words[id >>> 5] &= ~(1 << id);
  }

  addAll(ids: readonly number[]): this {
    for (let at = 0; at < ids.length; at++) this.add(ids[at]);
    return this;
  }

  and({ words: other }: IdSet): IdSet {
    const { words, result } = this.#copy();
    for (let at = 0; at < words.length; at++) words[at] &= other[at];
    return result;
  }

  or({ words: other }: IdSet): IdSet {
    const { words, result } = this.#copy();
    for (let at = 0; at < words.length; at++) words[at] |= other[at];
    return result;
  }

  without({ words: other }: IdSet): IdSet {
    const { words, result } = this.#copy();
    for (let at = 0; at < words.length; at++) words[at] &= ~other[at];
    return result;
  }

  count(): number {
    return this.ranks()[this.words.length];
  }

  /** For each word, and for the end, how many ids come before it. Once asked for, the set must not change. */
  ranks(): Int32Array {
    if (this.#ranks) return this.#ranks;
    const { words } = this;
    const ranks = new Int32Array(words.length + 1);
    for (let at = 0, count = 0; at < words.length; ranks[++at] = count) {
      if (words[at] !== 0) count += countBits(words[at]);
    }
    this.#ranks = ranks;
    return ranks;
  }

  /** In rising order. */
  *ids(): Generator<number> {
    const { words } = this;
    for (let at = 0; at < words.length; at++) {
      for (let bits = words[at]; bits !== 0; bits &= bits - 1) yield at * 32 + 31 - Math.clz32(bits & -bits);
    }
  }

  #copy(): { words: Int32Array; result: IdSet } {
    const result = new IdSet(this.capacity, this.words.slice());
    return { words: result.words, result };
  }
}

/** Sums the bits in pairs, then in fours, then in bytes. */
export function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
