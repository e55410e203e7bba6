// Four low-discrepancy numbers at a time: Sobol points, shuffled and scrambled by hashing (Burley 2020, "Practical
// Hash-based Owen Scrambling"). They depend on the pixel and the sample alone, never on the thread.

import { oneMinus } from '../scalar';
import { add, addScaled, blend, cross, PI, perpendicular, scale, splat, vector, xOf, yOf } from '../simd';
import { sine } from '../surface/arithmetic';
import { intAt, reserve, scratch, setInt, setVector, vectorAt } from '../workspace';

/** A pixel that takes more samples than these starts the points again, scrambled anew. */
const INDEX_BITS = 10;
const POINT_COUNT = 1 << INDEX_BITS;
export const BELOW_ONE: f32 = 0.99999994;

/** Each point's bits are reversed, and so are those of its index, since scrambling works from the low bit up. */
const POINTS = reserve(POINT_COUNT * 16);
const DIRECTIONS = reserve(INDEX_BITS * 16);

let reversedIndex: u32 = 0;
let seed: u32 = 0;

function reverseBits(bits: v128): v128 {
  const nibbles = i8x16(0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15);
  const low = i8x16.swizzle(nibbles, v128.and(bits, i8x16.splat(15)));
  const high = i8x16.swizzle(nibbles, v128.and(i32x4.shr_u(bits, 4), i8x16.splat(15)));
  const bytes = v128.or(i32x4.shl(low, 4), high);
  return i8x16.shuffle(bytes, bytes, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
}

function reverseIndex(index: i32): u32 {
  return <u32>i32x4.extract_lane(reverseBits(i32x4.splat(index)), 0) >> (32 - INDEX_BITS);
}

/** Sobol's recurrence, for the polynomials x + 1, x^2 + x + 1 and x^3 + x + 1 with Joe and Kuo's first numbers. */
function fillDirections(): void {
  const numbers = scratch(DIRECTIONS);
  setVector(numbers, 0, i32x4(1, 1, 1, 1));
  setVector(numbers, 1, i32x4(1, 3, 3, 3));
  setVector(numbers, 2, i32x4(1, 5, 3, 1));
  for (let at = 12; at < INDEX_BITS * 4; at += 4) {
    setInt(numbers, at, 1);
    setInt(numbers, at + 1, (intAt(numbers, at - 3) << 1) ^ intAt(numbers, at - 3));
    setInt(numbers, at + 2, (intAt(numbers, at - 2) << 1) ^ (intAt(numbers, at - 6) << 2) ^ intAt(numbers, at - 6));
    setInt(numbers, at + 3, (intAt(numbers, at - 5) << 2) ^ (intAt(numbers, at - 9) << 3) ^ intAt(numbers, at - 9));
  }
}

/** Each thread fills its own table, once. */
export function prepareSampler(): void {
  if (intAt(scratch(DIRECTIONS), 0)) return;
  fillDirections();
  for (let index = 0; index < POINT_COUNT; index++) {
    let point = i32x4.splat(0);
    for (let bits = index; bits; bits &= bits - 1)
      point = v128.xor(point, i32x4.shl(vectorAt(scratch(DIRECTIONS), ctz(bits)), 31 - ctz(bits)));
    setVector(scratch(POINTS), reverseIndex(index), reverseBits(point));
  }
}

function hash(value: u32): u32 {
  let mixed = (value ^ (value >> 16)) * 0x7feb352d;
  mixed = (mixed ^ (mixed >> 15)) * 0x846ca68b;
  return mixed ^ (mixed >> 16);
}

/** Laine and Karras's permutation: each bit is flipped, or not, by a hash of the bits below it. */
function scramble(bits: v128, seeds: v128): v128 {
  let mixed = i32x4.add(bits, seeds);
  mixed = v128.xor(mixed, i32x4.mul(mixed, i32x4.splat(0x6c50b47c)));
  mixed = v128.xor(mixed, i32x4.mul(mixed, i32x4.splat(0xb82f1e52)));
  mixed = v128.xor(mixed, i32x4.mul(mixed, i32x4.splat(0xc7afe638)));
  return v128.xor(mixed, i32x4.mul(mixed, i32x4.splat(0x8d22f6e6)));
}

export function startSample(x: i32, y: i32, index: i32): void {
  reversedIndex = reverseIndex(index);
  seed = hash(hash(hash(x + 1) + y) + (index >> INDEX_BITS));
}

/** From 0 to below 1. The first two lanes are the best spread over a square. */
export function nextNumbers(): v128 {
  seed += 0x9e3779b9;
  const mixed = i32x4.splat(hash(seed));
  const shuffled = i32x4.extract_lane(scramble(i32x4.splat(reversedIndex), mixed), 0) & (POINT_COUNT - 1);
  const seeds = i32x4.mul(mixed, i32x4(0x2c1b3c6d, 0x297a2d39, 0x85ebca6b, 0xc2b2ae35));
  const point = reverseBits(scramble(vectorAt(scratch(POINTS), shuffled), v128.xor(seeds, i32x4.shr_u(seeds, 15))));
  return scale(f32x4.convert_i32x4_s(i32x4.shr_u(point, 8)), <f32>1 / <f32>(1 << 24));
}

/** The cosine and the sine of this fraction of a turn. */
export function onCircle(turn: f32): v128 {
  return sine(add(splat(turn * PI * 2), vector(PI / 2, 0, 0, 0)));
}

/** At `height` along the unit vector `axis`, and `radius` from it. */
export function aroundAxis(axis: v128, height: f32, radius: f32, turn: f32): v128 {
  const across = perpendicular(axis);
  return addScaled(blend(across, cross(axis, across), splat(0), scale(onCircle(turn), radius)), axis, height);
}

/** With a density of the cosine over pi. */
export function cosineDirection(normal: v128, numbers: v128): v128 {
  return aroundAxis(normal, sqrt(oneMinus(xOf(numbers))), sqrt(xOf(numbers)), yOf(numbers));
}

export function anyDirection(numbers: v128): v128 {
  const height = oneMinus(xOf(numbers) * 2);
  return aroundAxis(vector(0, 0, 1, 0), height, sqrt(oneMinus(height * height)), yOf(numbers));
}

/** The last of `count` rising sums, `step` floats apart, that is not above `target`. */
export function searchSums(sums: usize, count: i32, step: i32, target: f32): i32 {
  let low = 0;
  for (let size = count; size > 1; size -= size >> 1) {
    const middle = low + (size >> 1);
    low = select(middle, low, load<f32>(sums + ((<usize>(middle * step)) << 2)) <= target);
  }
  return low;
}
