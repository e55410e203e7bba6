// The codecs that treat a block as bytes: ZIP, RLE and PXR24.
import { inflateSync } from 'node:zlib';
import { damaged } from '../decoder.ts';
import { bytesIn, type Codec, fromScanlines, rowsOf } from './block.ts';

export const zip: Codec = (packed, block) => fromScanlines(unshuffle(inflate(packed, bytesIn(block.planes))), block);

export const runLength: Codec = (packed, block) =>
  fromScanlines(unshuffle(expandRuns(packed, bytesIn(block.planes))), block);

/** Each row holds differences from the left, high bytes first; floats have lost their lowest byte. */
export const pxr24: Codec = (packed, block) => {
  const plain = Buffer.alloc(bytesIn(block.planes));
  const stored = inflate(packed, plain.length);
  let [at, out] = [0, 0];
  for (const { type, columns, sampleBytes } of rowsOf(block)) {
    const kept = type === 'float' ? 3 : sampleBytes;
    for (let x = 0, value = 0; x < columns; x++) {
      for (let byte = 0; byte < kept; byte++)
        value += stored[at + byte * columns + x] << (8 * (sampleBytes - 1 - byte));
      for (let byte = 0; byte < sampleBytes; byte++) plain[out++] = value >>> (8 * byte);
    }
    at += kept * columns;
  }
  return fromScanlines(plain, block);
};

export function inflate(packed: Buffer, mostBytes: number): Buffer {
  return packed.length === 0 ? packed : inflateSync(packed, { maxOutputLength: Math.max(1, mostBytes) });
}

export function expandRuns(packed: Buffer, length: number): Buffer {
  const plain = Buffer.alloc(length);
  for (let at = 0, out = 0; out < length; ) {
    if (at >= packed.length) throw damaged();
    const code = packed[at++];
    if (code > 127) {
      for (let count = 256 - code; count > 0; count--) plain[out++] = packed[at++];
    } else {
      for (let count = code; count >= 0; count--) plain[out++] = packed[at];
      at++;
    }
  }
  return plain;
}

/** Before compression, the even bytes were put ahead of the odd ones and then replaced by their differences. */
export function unshuffle(stored: Buffer): Buffer {
  const plain = Buffer.alloc(stored.length);
  let at = 0;
  let value = 128;
  for (const first of [0, 1]) {
    for (let out = first; out < plain.length; out += 2) {
      value = (value + stored[at++] - 128) & 255;
      plain[out] = value;
    }
  }
  return plain;
}
