import { damaged } from '../decoder.ts';

const HEADER_BYTES = 20;
const LARGEST_SYMBOL = 65_536;
const LONGEST_CODE = 58;
/** In the table of code lengths, these values stand for runs of unused symbols. */
const SHORT_GAP = 59;
const LONG_GAP = 63;
/** Codes up to this long are found with one look-up. */
const QUICK_BITS = 12;

/** Most significant bit first. Past the end there are zeros. */
class BitReader {
  position: number;

  constructor(
    readonly bytes: Buffer,
    firstByte: number,
  ) {
    this.position = 8 * firstByte;
  }

  /** At most 16. */
  peek(count: number): number {
    const { bytes, position } = this;
    const at = position >>> 3;
    const window = (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
    return (window >> (24 - (position & 7) - count)) & ((1 << count) - 1);
  }

  take(count: number): number {
    const value = this.peek(count);
    this.position += count;
    return value;
  }
}

interface CodeBook {
  /** By code length: the symbols in order, and the code of the first of them. */
  symbols: number[][];
  firstCode: number[];
  /** By the next bits: the symbol times 64 plus its code's length, or 0 for a longer code. */
  quick: Uint32Array;
}

/** OpenEXR's canonical Huffman code for 16-bit values, in which the largest symbol repeats the previous value. */
export function decodeHuffman(packed: Buffer, count: number): Uint16Array {
  const values = new Uint16Array(count);
  if (count === 0) return values;
  const [smallest, repeat] = [packed.readUInt32LE(0), packed.readUInt32LE(4)];
  if (repeat > LARGEST_SYMBOL) throw damaged();
  const bits = new BitReader(packed, HEADER_BYTES);
  const book = readCodeBook(bits, smallest, repeat);
  bits.position = 8 * Math.ceil(bits.position / 8);
  for (let out = 0; out < count; ) {
    const entry = book.quick[bits.peek(QUICK_BITS)];
    bits.position += entry & 63;
    const symbol = entry ? entry >> 6 : readLongCode(bits, book);
    if (symbol !== repeat) values[out++] = symbol;
    else for (let run = bits.take(8); run > 0; run--, out++) values[out] = values[out - 1];
    if (bits.position > 8 * packed.length) throw damaged();
  }
  return values;
}

function readCodeBook(bits: BitReader, smallest: number, largest: number): CodeBook {
  const symbols = Array.from({ length: LONGEST_CODE + 1 }, (): number[] => []);
  for (let symbol = smallest; symbol <= largest; ) {
    const length = bits.take(6);
    if (length === LONG_GAP) symbol += bits.take(8) + 6;
    else if (length >= SHORT_GAP) symbol += length - SHORT_GAP + 2;
    else symbols[length].push(symbol++);
  }
  // The longest codes have the smallest values.
  const firstCode = symbols.map(() => 0);
  for (let length = LONGEST_CODE; length > 1; length--)
    firstCode[length - 1] = (firstCode[length] + symbols[length].length) >> 1;
  const quick = new Uint32Array(1 << QUICK_BITS);
  for (let length = 1; length <= QUICK_BITS; length++) {
    const span = 1 << (QUICK_BITS - length);
    for (const [index, symbol] of symbols[length].entries()) {
      const start = (firstCode[length] + index) * span;
      quick.fill(symbol * 64 + length, start, start + span);
    }
  }
  return { symbols, firstCode, quick };
}

function readLongCode(bits: BitReader, { symbols, firstCode }: CodeBook): number {
  let code = bits.take(QUICK_BITS);
  for (let length = QUICK_BITS + 1; length <= LONGEST_CODE; length++) {
    code = 2 * code + bits.take(1);
    const index = code - firstCode[length];
    if (index >= 0 && index < symbols[length].length) return symbols[length][index];
  }
  throw damaged();
}
