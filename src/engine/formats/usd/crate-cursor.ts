import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { expandLz4, LZ4_MAX_RATIO } from './lz4.ts';
import { checkUsdLimit } from './usd-limits.ts';

/** Each compressed integer takes at least its two-bit code. */
const CODES_PER_BYTE = 4;

export function damagedCrate(): SqError {
  return new SqError('bad-file', text.usd.damagedBinary());
}

/** The row of a table that the file points to. */
export function row<T>(table: ArrayLike<T>, index: number): T {
  if (table[index] === undefined) throw damagedCrate();
  return table[index];
}

/** Reads the little-endian parts of a binary layer (a "crate"). No count in the file is trusted. */
export class CrateCursor {
  constructor(
    private readonly bytes: Buffer,
    public at = 0,
    /** Shared by all cursors of a file, because many values may point at the same bytes. */
    private readonly decoded = { bytes: 0 },
  ) {}

  /** Another cursor in the same file. */
  fork(at: number): CrateCursor {
    return new CrateCursor(this.bytes, at, this.decoded);
  }

  take(length: number): Buffer {
    return this.bytes.subarray(this.#pass(length), this.at);
  }

  byte(): number {
    return this.bytes[this.#pass(1)];
  }

  uint32(): number {
    return this.bytes.readUInt32LE(this.#pass(4));
  }

  int64(): number {
    const at = this.#pass(8);
    return this.bytes.readUInt32LE(at) + this.bytes.readInt32LE(at + 4) * 2 ** 32;
  }

  /** Follows an offset that counts from its own place. Only forwards, so that no chain of them is a loop. */
  jump(): void {
    const offset = this.int64();
    this.#pass(offset - 8);
  }

  /** Counts memory that is about to be taken against the file's limit. */
  reserve(bytes: number): void {
    this.decoded.bytes += bytes;
    checkUsdLimit('decodedBytes', this.decoded.bytes);
  }

  /** `count` items, each of which takes at least four bytes of the file. */
  list<T>(readItem: () => T, count = this.int64()): T[] {
    if (count < 0 || count * 4 > this.bytes.length - this.at) throw damagedCrate();
    // A small object and the slot that holds it.
    this.reserve(count * 64);
    return Array.from({ length: count }, readItem);
  }

  /** A length, a count of chunks, and that many LZ4 blocks with their sizes; a count of 0 means one bare block. */
  expand(capacity: number): Buffer {
    const packed = new CrateCursor(this.take(this.int64()));
    const size = Math.min(capacity, packed.bytes.length * LZ4_MAX_RATIO);
    if (size < 0) throw damagedCrate();
    this.reserve(size);
    const output = Buffer.alloc(size);
    const chunks = packed.byte();
    let length = 0;
    for (let chunk = 0; chunk < Math.max(chunks, 1); chunk++) {
      const block = packed.take(chunks === 0 ? packed.bytes.length - 1 : packed.uint32());
      const written = expandLz4(block, output.subarray(length));
      if (written === undefined) throw damagedCrate();
      length += written;
    }
    return output.subarray(0, length);
  }

  /**
   * Compressed integers are differences from the one before: the commonest difference, a two-bit code for each
   * integer, then the other differences, in a quarter, a half or all of `width` bytes as their codes say.
   */
  integers(count: number): Int32Array;
  integers(count: number, width: 4 | 8): Int32Array | Float64Array;
  integers(count: number, width: 4 | 8 = 4): Int32Array | Float64Array {
    let at = width + Math.ceil(count / CODES_PER_BYTE);
    const coded = this.expand(at + count * width);
    if (count < 0 || (count > 0 && at > coded.length)) throw damagedCrate();
    this.reserve(count * width);
    const integers = width === 4 ? new Int32Array(count) : new Float64Array(count);
    const signed = (from: number, size: number): number =>
      size === 8 ? Number(coded.readBigInt64LE(from)) : coded.readIntLE(from, size);
    const common = count > 0 ? signed(0, width) : 0;
    for (let index = 0, previous = 0; index < count; previous = integers[index++]) {
      const code = (coded[width + (index >> 2)] >> (2 * (index & 3))) & 3;
      const size = code === 0 ? 0 : width >> (3 - code);
      if (at + size > coded.length) throw damagedCrate();
      integers[index] = previous + (code === 0 ? common : signed(at, size));
      at += size;
    }
    return integers;
  }

  #pass(length: number): number {
    const from = this.at;
    if (!(from >= 0 && length >= 0 && from + length <= this.bytes.length)) throw damagedCrate();
    this.at += length;
    return from;
  }
}
