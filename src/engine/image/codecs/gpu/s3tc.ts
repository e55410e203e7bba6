// BC1 to BC5: two end values to a block, and for each pixel a step between them.
import { compressed, type TexelFormat } from './texel-format.ts';

export const BC1 = compressed(8, 4, (bytes, at, block) => decodeColors(bytes, at, block, 0));
/** OpenGL's kind without alpha, in which the fourth colour is black. */
export const BC1_OPAQUE = compressed(8, 3, (bytes, at, block) => decodeColors(bytes, at, block, 255));

export const BC2 = compressed(16, 4, (bytes, at, block) => {
  decodeColors(bytes, at + 8, block);
  for (let pixel = 0; pixel < 16; pixel++)
    block[4 * pixel + 3] = 17 * ((bytes[at + (pixel >> 1)] >> (4 * (pixel & 1))) & 15);
});

export const BC3 = compressed(16, 4, (bytes, at, block) => {
  decodeColors(bytes, at + 8, block);
  decodeLane(bytes, at, block, 3, false);
});

export const bc4 = (isSigned: boolean): TexelFormat =>
  compressed(8, 1, (bytes, at, block) => {
    decodeLane(bytes, at, block.fill(255), 0, isSigned);
    for (let out = 0; out < 64; out += 4) block.fill(block[out], out + 1, out + 3);
  });

/** It nearly always holds normals, so blue is what makes them of length 1. */
export const bc5 = (isSigned: boolean): TexelFormat =>
  compressed(16, 2, (bytes, at, block) => {
    decodeLane(bytes, at, block.fill(255), 0, isSigned);
    decodeLane(bytes, at + 8, block, 1, isSigned);
    for (let out = 0; out < 64; out += 4) {
      const [x, y] = [block[out] / 127.5 - 1, block[out + 1] / 127.5 - 1];
      block[out + 2] = 127.5 * (1 + Math.sqrt(Math.max(0, 1 - x * x - y * y)));
    }
  });

const palette = new Float32Array(16);

/** With `fourthAlpha`, ends in rising order mean three colours and a black of that alpha. */
function decodeColors(bytes: Buffer, at: number, block: Float32Array, fourthAlpha?: number): void {
  const [first, second] = [bytes.readUInt16LE(at), bytes.readUInt16LE(at + 2)];
  const hasThree = fourthAlpha !== undefined && first <= second;
  palette.fill(255);
  for (let lane = 0; lane < 3; lane++) {
    const shift = lane === 0 ? 11 : lane === 1 ? 5 : 0;
    const full = lane === 1 ? 63 : 31;
    const from = (255 * ((first >> shift) & full)) / full;
    const to = (255 * ((second >> shift) & full)) / full;
    palette[lane] = from;
    palette[4 + lane] = to;
    palette[8 + lane] = hasThree ? (from + to) / 2 : (2 * from + to) / 3;
    palette[12 + lane] = hasThree ? 0 : (from + 2 * to) / 3;
  }
  if (hasThree) palette[15] = fourthAlpha;
  for (let out = 0, steps = bytes.readUInt32LE(at + 4); out < 64; out += 4, steps >>>= 2) {
    for (let lane = 0; lane < 4; lane++) block[out + lane] = palette[4 * (steps & 3) + lane];
  }
}

/** Ends in rising order mean six values, then 0 and 1. */
function decodeLane(bytes: Buffer, at: number, block: Float32Array, lane: number, isSigned: boolean): void {
  const from = isSigned ? unsigned(bytes.readInt8(at)) : bytes[at];
  const to = isSigned ? unsigned(bytes.readInt8(at + 1)) : bytes[at + 1];
  const spans = from > to ? 7 : 5;
  palette[0] = from;
  palette[1] = to;
  palette[6] = 0;
  palette[7] = 255;
  for (let step = 1; step < spans; step++) palette[1 + step] = from + ((to - from) * step) / spans;
  for (let half = 0; half < 2; half++) {
    const steps = bytes.readUIntLE(at + 2 + 3 * half, 3);
    for (let pixel = 0; pixel < 8; pixel++) block[32 * half + 4 * pixel + lane] = palette[(steps >> (3 * pixel)) & 7];
  }
}

const unsigned = (value: number): number => 127.5 * (1 + Math.max(-1, value / 127));
