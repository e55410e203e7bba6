import { BlockBits, blend, subsetOf } from './bptc-block.ts';
import { compressed } from './texel-format.ts';

/** Sizes in bits, but for `subsets`. `parity` is a further lowest bit for each end, or for both ends of a subset. */
const MODES = [
  { subsets: 3, partition: 4, rotation: 0, swap: 0, color: 4, alpha: 0, parity: 'end', index: 3, secondIndex: 0 },
  { subsets: 2, partition: 6, rotation: 0, swap: 0, color: 6, alpha: 0, parity: 'subset', index: 3, secondIndex: 0 },
  { subsets: 3, partition: 6, rotation: 0, swap: 0, color: 5, alpha: 0, parity: 'none', index: 2, secondIndex: 0 },
  { subsets: 2, partition: 6, rotation: 0, swap: 0, color: 7, alpha: 0, parity: 'end', index: 2, secondIndex: 0 },
  { subsets: 1, partition: 0, rotation: 2, swap: 1, color: 5, alpha: 6, parity: 'none', index: 2, secondIndex: 3 },
  { subsets: 1, partition: 0, rotation: 2, swap: 0, color: 7, alpha: 8, parity: 'none', index: 2, secondIndex: 2 },
  { subsets: 1, partition: 0, rotation: 0, swap: 0, color: 7, alpha: 7, parity: 'end', index: 4, secondIndex: 0 },
  { subsets: 2, partition: 6, rotation: 0, swap: 0, color: 5, alpha: 5, parity: 'end', index: 2, secondIndex: 0 },
] as const;

/** RGBA of each end of each subset. */
const ends = new Uint8Array(24);
const [firstWeights, secondWeights] = [new Uint8Array(16), new Uint8Array(16)];

export const BC7 = compressed(16, 4, decode);

function decode(bytes: Buffer, at: number, block: Float32Array): void {
  const bits = new BlockBits(bytes, at);
  const mode = MODES.find(() => bits.take(1) === 1);
  if (!mode) return void block.fill(0);
  const partition = bits.take(mode.partition);
  const rotation = bits.take(mode.rotation);
  const isSwapped = bits.take(mode.swap) === 1;
  readEnds(bits, mode);
  bits.takeWeights(firstWeights, mode.index, mode.subsets, partition);
  if (mode.secondIndex) bits.takeWeights(secondWeights, mode.secondIndex, 1, 0);
  const colorWeights = isSwapped ? secondWeights : firstWeights;
  const alphaWeights = mode.secondIndex && !isSwapped ? secondWeights : firstWeights;

  for (let pixel = 0; pixel < 16; pixel++) {
    const from = 8 * subsetOf(mode.subsets, partition, pixel);
    for (let lane = 0; lane < 4; lane++) {
      // A rotation has alpha change places with one of the colours.
      const place = rotation === 0 ? lane : lane === 3 ? rotation - 1 : lane === rotation - 1 ? 3 : lane;
      const weight = (lane === 3 ? alphaWeights : colorWeights)[pixel];
      block[4 * pixel + place] = blend(ends[from + lane], ends[from + 4 + lane], weight);
    }
  }
}

function readEnds(bits: BlockBits, { subsets, color, alpha, parity }: (typeof MODES)[number]): void {
  for (let lane = 0; lane < 4; lane++) {
    for (let end = 0; end < 2 * subsets; end++) ends[4 * end + lane] = bits.take(lane === 3 ? alpha : color);
  }
  const extra = Number(parity !== 'none');
  for (let end = 0, lowest = 0; end < 2 * subsets; end++) {
    if (parity === 'end' || (parity === 'subset' && end % 2 === 0)) lowest = bits.take(1);
    for (let lane = 0; lane < 4; lane++) {
      const width = (lane === 3 ? alpha : color) + extra;
      const value = ((ends[4 * end + lane] << extra) | lowest) << (8 - width);
      ends[4 * end + lane] = lane === 3 && alpha === 0 ? 255 : value | (value >> width);
    }
  }
}
