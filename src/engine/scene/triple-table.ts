const EMPTY = -1;

/** Numbers distinct triples of integers in order of arrival: a hash table in typed arrays, for millions of keys. */
export class TripleTable {
  size = 0;
  readonly #slots: Int32Array;
  readonly #keys: Int32Array;

  constructor(capacity: number) {
    this.#slots = new Int32Array(2 ** Math.ceil(Math.log2(capacity * 1.5 + 1))).fill(EMPTY);
    this.#keys = new Int32Array(capacity * 3);
  }

  /** -1 if it was never added. */
  find(x: number, y: number, z: number): number {
    return this.#slots[this.#slotOf(x, y, z)];
  }

  add(x: number, y: number, z: number): number {
    const slot = this.#slotOf(x, y, z);
    if (this.#slots[slot] === EMPTY) {
      this.#keys[this.size * 3] = x;
      this.#keys[this.size * 3 + 1] = y;
      this.#keys[this.size * 3 + 2] = z;
      this.#slots[slot] = this.size++;
    }
    return this.#slots[slot];
  }

  #slotOf(x: number, y: number, z: number): number {
    const keys = this.#keys;
    const mask = this.#slots.length - 1;
    for (let slot = scramble(x ^ scramble(y ^ scramble(z))) & mask; ; slot = (slot + 1) & mask) {
      const at = this.#slots[slot] * 3;
      if (at < 0 || (keys[at] === x && keys[at + 1] === y && keys[at + 2] === z)) return slot;
    }
  }
}

function scramble(bits: number): number {
  const mixed = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  return mixed ^ (mixed >>> 15);
}
