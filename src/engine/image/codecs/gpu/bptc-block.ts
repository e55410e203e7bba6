// What BC6H and BC7 share. The tables are those of the Khronos Data Format Specification, under "BPTC".

/** For each partition, the subset of each pixel: one bit for two subsets and two bits for three, the first pixel lowest. */
const HALVES = hexWords(`
  cccc 8888 eeee ecc8 c880 feec fec8 ec80 c800 ffec fe80 e800 ffe8 ff00 fff0 f000
  f710 008e 7100 08ce 008c 7310 3100 8cce 088c 3110 6666 366c 17e8 0ff0 718e 399c
  aaaa f0f0 5a5a 33cc 3c3c 55aa 9696 a55a 73ce 13c8 324c 3bdc 6996 c33c 9966 0660
  0272 04e4 4e40 2720 c936 936c 39c6 639c 9336 9cc6 817e e718 ccf0 0fcc 7744 ee22`);
const THIRDS = hexWords(`
  aa685050 6a5a5040 5a5a4200 5450a0a8 a5a50000 a0a05050 5555a0a0 5a5a5050
  aa550000 aa555500 aaaa5500 90909090 94949494 a4a4a4a4 a9a59450 2a0a4250
  a5945040 0a425054 a5a5a500 55a0a0a0 a8a85454 6a6a4040 a4a45000 1a1a0500
  0050a4a4 aaa59090 14696914 69691400 a08585a0 aa821414 50a4a450 6a5a0200
  a9a58000 5090a0a8 a8a09050 24242424 00aa5500 24924924 24499224 50a50a50
  500aa550 aaaa4444 66660000 a5a0a5a0 50a050a0 69286928 44aaaa44 66666600
  aa444444 54a854a8 95809580 96969600 a85454a8 80959580 aa141414 96960000
  aaaa1414 a05050a0 a0a5a5a0 96000000 40804080 a9a8a9a8 aaaaaa44 2a4a5254`);
/** For each partition, the pixel of a later subset whose index is a bit shorter, as that of pixel 0 always is. */
const ANCHORS = {
  secondHalf: hexDigits('fffffffffffffffff282288f28228822ff6828ff28222ff66268ff22fffff22f'),
  secondThird: hexDigits('33ff83ff88666533338f336a588685ff8f356a8ff3f5ffff3f55585a5a8dfc33'),
  lastThird: hexDigits('f883ff38fffffff8f8f3f8f83f6affa8f3faa89a6f8f3668f3ffffffffff3ff8'),
};

function hexWords(words: string): number[] {
  return words
    .trim()
    .split(/\s+/)
    .map((word) => Number.parseInt(word, 16));
}

function hexDigits(digits: string): number[] {
  return [...digits].map((digit) => Number.parseInt(digit, 16));
}

export function subsetOf(subsets: number, partition: number, pixel: number): number {
  if (subsets === 1) return 0;
  return subsets === 2 ? (HALVES[partition] >>> pixel) & 1 : (THIRDS[partition] >>> (2 * pixel)) & 3;
}

function isAnchor(subsets: number, partition: number, pixel: number): boolean {
  if (pixel === 0 || subsets === 1) return pixel === 0;
  if (subsets === 2) return pixel === ANCHORS.secondHalf[partition];
  return pixel === ANCHORS.secondThird[partition] || pixel === ANCHORS.lastThird[partition];
}

/** `weight` is in 64ths. */
export const blend = (from: number, to: number, weight: number): number =>
  (from * (64 - weight) + to * weight + 32) >> 6;

/** The 128 bits of a block, from the lowest. */
export class BlockBits {
  #bit: number;

  constructor(
    private readonly bytes: Buffer,
    at: number,
  ) {
    this.#bit = 8 * at;
  }

  /** Up to eight. */
  take(count: number): number {
    const byte = Math.floor(this.#bit / 8);
    const shift = this.#bit - 8 * byte;
    this.#bit += count;
    const pair = shift + count > 8 ? this.bytes[byte] | (this.bytes[byte + 1] << 8) : this.bytes[byte];
    return (pair >> shift) & ((1 << count) - 1);
  }

  /** An index of `width` bits for each pixel, as weights for `blend`. */
  takeWeights(weights: Uint8Array, width: number, subsets: number, partition: number): void {
    for (let pixel = 0; pixel < 16; pixel++) {
      const index = this.take(width - Number(isAnchor(subsets, partition, pixel)));
      weights[pixel] = Math.round((64 * index) / ((1 << width) - 1));
    }
  }
}
