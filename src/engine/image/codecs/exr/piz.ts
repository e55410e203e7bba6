import { bytesIn, type Codec, fromPlanes, type Plane } from './block.ts';
import { decodeHuffman } from './huffman.ts';

/** The values in use were renumbered from 0, passed through a Haar wavelet, and Huffman coded. */
export const piz: Codec = (packed, { planes }) => {
  const [firstByte, lastByte] = [packed.readUInt16LE(0), packed.readUInt16LE(2)];
  const bitmap = packed.subarray(4, 4 + Math.max(0, lastByte - firstByte + 1));
  const used = [0];
  for (let bit = firstByte === 0 ? 1 : 0; bit < 8 * bitmap.length; bit++) {
    if (bitmap[bit >> 3] & (1 << (bit & 7))) used.push(8 * firstByte + bit);
  }
  const words = decodeHuffman(packed.subarray(8 + bitmap.length), bytesIn(planes) / 2);
  return (plane) => {
    const start = bytesIn(planes.slice(0, planes.indexOf(plane))) / 2;
    const own = words.slice(start, start + bytesIn([plane]) / 2);
    const undo = used.length <= 1 << 14 ? undoSmallPair : undoWidePair;
    for (let word = 0; word < plane.sampleBytes / 2; word++) undoWavelet(own.subarray(word), plane, undo);
    for (let at = 0; at < own.length; at++) own[at] = used[own[at]];
    return fromPlanes(new Uint8Array(own.buffer), [plane])(plane);
  };
};

/** Turns a mean and a difference back into two values, in place. */
type PairUndo = (words: Uint16Array, first: number, second: number) => void;

function undoSmallPair(words: Uint16Array, first: number, second: number): void {
  const difference = (words[second] << 16) >> 16;
  words[first] += (difference & 1) + (difference >> 1);
  words[second] = words[first] - difference;
}

/** For values that need all 16 bits, and so wrap around. */
function undoWidePair(words: Uint16Array, first: number, second: number): void {
  const difference = words[second];
  words[second] = words[first] - (difference >> 1);
  words[first] = difference + words[second] - 0x8000;
}

/** From the coarsest level to the finest. A leftover column or row is paired in one direction only. */
function undoWavelet(words: Uint16Array, { columns, rows, sampleBytes }: Plane, undo: PairUndo): void {
  const across = sampleBytes / 2;
  const down = columns * across;
  for (let step = 2 ** (30 - Math.clz32(Math.min(columns, rows))); step >= 1; step /= 2) {
    const [right, below] = [step * across, step * down];
    for (let y = 0; y + step <= rows; y += 2 * step) {
      for (let x = 0; x + step <= columns; x += 2 * step) {
        const at = y * down + x * across;
        const hasRight = x + 2 * step <= columns;
        const hasBelow = y + 2 * step <= rows;
        if (hasBelow) undo(words, at, at + below);
        if (hasBelow && hasRight) {
          undo(words, at + right, at + below + right);
          undo(words, at + below, at + below + right);
        }
        if (hasRight) undo(words, at, at + right);
      }
    }
  }
}
