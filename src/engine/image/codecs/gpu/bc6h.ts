import { floatFromHalf } from '../../../math/half-float.ts';
import { BlockBits, blend, subsetOf } from './bptc-block.ts';
import type { TexelFormat } from './texel-format.ts';

/**
 * By the number of its mode, what the bits of a block mean. `gy3:0` is bits 0 to 3 of the green of the end `y`. The ends
 * `w` and `x` are those of the first subset, and `y` and `z` those of the second.
 */
const BASE = 'rw9:0 gw9:0 bw9:0';
const LAYOUTS: Record<number, string> = {
  0: `gy4 by4 bz4 ${BASE} rx4:0 gz4 gy3:0 gx4:0 bz0 gz3:0 bx4:0 bz1 by3:0 ry4:0 bz2 rz4:0 bz3`,
  1: 'gy5 gz4 gz5 rw6:0 bz0 bz1 by4 gw6:0 by5 bz2 gy4 bw6:0 bz3 bz5 bz4 rx5:0 gy3:0 gx5:0 gz3:0 bx5:0 by3:0 ry5:0 rz5:0',
  2: `${BASE} rx4:0 rw10 gy3:0 gx3:0 gw10 bz0 gz3:0 bx3:0 bw10 bz1 by3:0 ry4:0 bz2 rz4:0 bz3`,
  6: `${BASE} rx3:0 rw10 gz4 gy3:0 gx4:0 gw10 gz3:0 bx3:0 bw10 bz1 by3:0 ry3:0 bz0 bz2 rz3:0 gy4 bz3`,
  10: `${BASE} rx3:0 rw10 by4 gy3:0 gx3:0 gw10 bz0 gz3:0 bx4:0 bw10 by3:0 ry3:0 bz1 bz2 rz3:0 bz4 bz3`,
  14: 'rw8:0 by4 gw8:0 gy4 bw8:0 bz4 rx4:0 gz4 gy3:0 gx4:0 bz0 gz3:0 bx4:0 bz1 by3:0 ry4:0 bz2 rz4:0 bz3',
  18: 'rw7:0 gz4 by4 gw7:0 bz2 gy4 bw7:0 bz3 bz4 rx5:0 gy3:0 gx4:0 bz0 gz3:0 bx4:0 bz1 by3:0 ry5:0 rz5:0',
  22: 'rw7:0 bz0 by4 gw7:0 gy5 gy4 bw7:0 gz5 bz4 rx4:0 gz4 gy3:0 gx5:0 gz3:0 bx4:0 bz1 by3:0 ry4:0 bz2 rz4:0 bz3',
  26: 'rw7:0 bz1 by4 gw7:0 by5 gy4 bw7:0 bz5 bz4 rx4:0 gz4 gy3:0 gx4:0 bz0 gz3:0 bx5:0 by3:0 ry4:0 bz2 rz4:0 bz3',
  30: 'rw5:0 gz4 bz0 bz1 by4 gw5:0 gy5 by5 bz2 gy4 bw5:0 gz5 bz3 bz5 bz4 rx5:0 gy3:0 gx5:0 gz3:0 bx5:0 by3:0 ry5:0 rz5:0',
  3: `${BASE} rx9:0 gx9:0 bx9:0`,
  7: `${BASE} rx8:0 rw10 gx8:0 gw10 bx8:0 bw10`,
  11: `${BASE} rx7:0 rw10:11 gx7:0 gw10:11 bx7:0 bw10:11`,
  15: `${BASE} rx3:0 rw10:15 gx3:0 gw10:15 bx3:0 bw10:15`,
};

interface Mode {
  /** For each bit in turn: which lane of which end it belongs to, and its place there. */
  bits: { field: number; place: number }[];
  /** How many bits each lane of each end has. */
  widths: number[];
}

const MODES = new Map(Object.entries(LAYOUTS).map(([number, layout]) => [Number(number), parseLayout(layout)]));

function parseLayout(layout: string): Mode {
  const bits = layout.split(' ').flatMap((word) => {
    const field = 3 * 'wxyz'.indexOf(word[1]) + 'rgb'.indexOf(word[0]);
    const [last, first = last] = word.slice(2).split(':').map(Number);
    const length = Math.abs(last - first) + 1;
    return Array.from({ length }, (_, step) => ({ field, place: first + step * Math.sign(last - first) }));
  });
  const widths = Array.from({ length: 12 }, (_, each) => bits.filter(({ field }) => field === each).length);
  return { bits, widths: widths.filter(Boolean) };
}

const ends = new Int32Array(12);
const weights = new Uint8Array(16);

export function bc6h(isSigned: boolean): TexelFormat {
  const decode: TexelFormat['decode'] = (bytes, at, block) => {
    const bits = new BlockBits(bytes, at);
    const low = bits.take(2);
    const mode = MODES.get(low < 2 ? low : low | (bits.take(3) << 2));
    if (mode) readEnds(bits, mode, isSigned);
    else ends.fill(0);
    const subsets = mode?.widths.length === 12 ? 2 : 1;
    const partition = subsets === 2 ? bits.take(5) : 0;
    bits.takeWeights(weights, subsets === 2 ? 3 : 4, subsets, partition);
    block.fill(1);
    for (let pixel = 0; pixel < 16; pixel++) {
      const from = 6 * subsetOf(subsets, partition, pixel);
      for (let lane = 0; lane < 3; lane++) {
        const value = blend(ends[from + lane], ends[from + 3 + lane], weights[pixel]);
        block[4 * pixel + lane] = Math.sign(value) * floatFromHalf((Math.abs(value) * 31) >> (isSigned ? 5 : 6));
      }
    }
  };
  return { side: 4, blockBytes: 16, channels: 3, bits: 16, isFloat: true, decode };
}

const withSign = (value: number, width: number): number => (value << (32 - width)) >> (32 - width);

/** Ends that are narrower than the first are differences from it. */
function readEnds(bits: BlockBits, { bits: layout, widths }: Mode, isSigned: boolean): void {
  ends.fill(0);
  for (const { field, place } of layout) ends[field] |= bits.take(1) << place;
  const [width] = widths;
  for (let field = widths.length - 1; field >= 0; field--) {
    const isDifference = widths[field] < width;
    const value = isDifference
      ? (ends[field % 3] + withSign(ends[field], widths[field])) & ((1 << width) - 1)
      : ends[field];
    const signed = withSign(value, width);
    ends[field] = isSigned ? Math.sign(signed) * widen(Math.abs(signed), width - 1, 15) : widen(value, width, 16);
  }
}

/** From `width` bits to `full`, so that the least and the most stay so. */
function widen(value: number, width: number, full: number): number {
  if (value === 0 || width >= full) return value;
  return value >= (1 << width) - 1 ? (1 << full) - 1 : ((value << full) + (1 << (full - 1))) >> width;
}
