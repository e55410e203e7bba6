// ETC1, and ETC2 which extends it, as in the Khronos Data Format Specification. Blocks are big-endian, and run by columns.
import { compressed } from './texel-format.ts';

/** The small and the large change of brightness. */
// biome-ignore format: a table
const MODIFIERS = [[2, 8], [5, 17], [9, 29], [13, 42], [18, 60], [24, 80], [33, 106], [47, 183]];
const DISTANCES = [3, 6, 11, 16, 23, 32, 41, 64];
/** The first four steps of each table. The other four are one less than their opposites. */
// biome-ignore format: a table
const ALPHA_STEPS = [
  [3, 6, 9, 15], [3, 7, 10, 13], [2, 5, 8, 13], [2, 4, 6, 13], [3, 6, 8, 12], [3, 7, 9, 11], [4, 7, 8, 11], [3, 5, 8, 11],
  [2, 6, 8, 10], [2, 5, 8, 10], [2, 4, 8, 10], [2, 5, 7, 10], [3, 4, 7, 10], [1, 2, 3, 10], [4, 6, 8, 9], [3, 5, 7, 9],
];

export const ETC2_RGB = compressed(8, 3, (bytes, at, block) => decodeColors(bytes, at, block, false));
export const ETC2_CUT_OUT = compressed(8, 4, (bytes, at, block) => decodeColors(bytes, at, block, true));
export const ETC2_RGBA = compressed(16, 4, (bytes, at, block) => {
  decodeColors(bytes, at + 8, block, false);
  const [scale, steps] = [bytes[at + 1] >> 4, ALPHA_STEPS[bytes[at + 1] & 15]];
  for (let pixel = 0; pixel < 16; pixel++) {
    const index = (bytes.readUIntBE(at + (pixel < 8 ? 2 : 5), 3) >> (21 - 3 * (pixel % 8))) & 7;
    const step = index < 4 ? -steps[index] : steps[index - 4] - 1;
    block[16 * (pixel % 4) + 4 * (pixel >> 2) + 3] = clamp(bytes[at] + scale * step);
  }
});

const clamp = (value: number): number => Math.max(0, Math.min(255, value));
const widen = (value: number, width: number): number => (value << (8 - width)) | (value >> (2 * width - 8));

/** One lane of the pixel in column `x` and row `y`, whose index is given. */
type Painter = (lane: number, index: number, x: number, y: number) => number;
/** So many bits of the block's first half, from this one up. */
type Bits = (lowest: number, count: number) => number;

function decodeColors(bytes: Buffer, at: number, block: Float32Array, isCutOut: boolean): void {
  const [high, low] = [bytes.readUInt32BE(at), bytes.readUInt32BE(at + 4)];
  const bits: Bits = (lowest, count) => (high >>> lowest) & ((1 << count) - 1);
  const isDifferential = isCutOut || bits(1, 1) === 1;
  const firsts = [27, 19, 11].map((lowest) => bits(lowest, 5));
  const seconds = [24, 16, 8].map((lowest, lane) => firsts[lane] + ((bits(lowest, 3) << 29) >> 29));
  // A sum that overflows marks one of the modes that ETC2 added.
  const overflow = isDifferential ? seconds.findIndex((value) => value < 0 || value > 31) : -1;
  const hasHoles = isCutOut && bits(1, 1) === 0 && overflow !== 2;
  const bases = isDifferential
    ? [firsts, seconds].map((color) => color.map((value) => widen(value, 5)))
    : [28, 24].map((lowest) => [0, 8, 16].map((drop) => widen(bits(lowest - drop, 4), 4)));
  const paint = overflow < 0 ? halves(bits, bases, hasHoles) : [tShape, hShape, plane][overflow](bits, low);
  for (let pixel = 0; pixel < 16; pixel++) {
    const [x, y] = [pixel >> 2, pixel % 4];
    const index = 2 * ((low >>> (16 + pixel)) & 1) + ((low >>> pixel) & 1);
    const out = 16 * y + 4 * x;
    for (let lane = 0; lane < 3; lane++) block[out + lane] = clamp(paint(lane, index, x, y));
    block[out + 3] = 255;
    if (hasHoles && index === 2) block.fill(0, out, out + 4);
  }
}

function halves(bits: Bits, bases: number[][], hasHoles: boolean): Painter {
  return (lane, index, x, y) => {
    const half = (bits(0, 1) ? y : x) >> 1;
    const change = hasHoles && index === 0 ? 0 : MODIFIERS[bits(half ? 2 : 5, 3)][index & 1];
    return bases[half][lane] + (index < 2 ? change : -change);
  };
}

function tShape(bits: Bits): Painter {
  const lone = [(bits(27, 2) << 2) | bits(24, 2), bits(20, 4), bits(16, 4)];
  const distance = DISTANCES[(bits(2, 2) << 1) | bits(0, 1)];
  return (lane, index) =>
    index === 0 ? widen(lone[lane], 4) : widen(bits(12 - 4 * lane, 4), 4) + (2 - index) * distance;
}

function hShape(bits: Bits): Painter {
  const first = (bits(24, 7) << 5) | (bits(19, 2) << 3) | bits(15, 3);
  const second = bits(3, 12);
  const distance = DISTANCES[(bits(2, 1) << 2) | (bits(0, 1) << 1) | Number(first >= second)];
  return (lane, index) =>
    widen(((index < 2 ? first : second) >> (8 - 4 * lane)) & 15, 4) + (index & 1 ? -distance : distance);
}

function plane(bits: Bits, low: number): Painter {
  const color = (red: number, green: number, blue: number): number[] => [
    widen(red & 63, 6),
    widen(green & 127, 7),
    widen(blue & 63, 6),
  ];
  const origin = color(
    bits(25, 6),
    (bits(24, 1) << 6) | bits(17, 6),
    (bits(16, 1) << 5) | (bits(11, 2) << 3) | bits(7, 3),
  );
  const right = color((bits(2, 5) << 1) | bits(0, 1), low >>> 25, low >>> 19);
  const below = color(low >>> 13, low >>> 6, low);
  return (lane, _, x, y) =>
    (x * (right[lane] - origin[lane]) + y * (below[lane] - origin[lane]) + 4 * origin[lane] + 2) >> 2;
}
