// The noises that named textures spend their time in. Here the four lanes are four separate points.
import { add, HUGE, lower, mixLanes, mul, saturate, scale, splat, sub, toIntegers, upper } from '../simd';

const PRIME_X = 0x1b873593;
const PRIME_Y = 0x27d4eb2f;
const PRIME_Z = 0x165667b1;
const SEED = 0x3c6ef372;
/** One multiplication mixes only upwards, so the three fractions are taken from the high bits. */
const MIXER = 0x7feb352d;
const SECOND_BITS = 6;
const THIRD_BITS = 12;
/** Takes a signed 32-bit number to -0.5..0.5. */
const HALF_RANGE: f32 = 1.0 / 4294967296.0;
/** Gives random slopes the spread of Perlin's twelve. */
const SLOPE: f32 = 2.78 * HALF_RANGE;
/** An octave fades out as one pixel grows from half this many of its cells to this many. */
const COARSEST_PIXEL: f32 = 0.8;
/** Weaker octaves would not change a byte. */
const FAINTEST: f32 = 0.004;
/** The low bits of a squared distance, which carry its cell's id through every comparison. */
const ID_BITS = 255;

/** Four vectors, lane by lane. */
@unmanaged
export class Quad {
  x: v128;
  y: v128;
  z: v128;
  w: v128;
}

/** Swaps rows and columns: between four vectors and their four lanes. */
export function transpose(quad: Quad, a: v128, b: v128, c: v128, d: v128): void {
  const lowFirst = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const lowSecond = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const highFirst = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const highSecond = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  quad.x = v128.shuffle<f32>(lowFirst, lowSecond, 0, 1, 4, 5);
  quad.y = v128.shuffle<f32>(lowFirst, lowSecond, 2, 3, 6, 7);
  quad.z = v128.shuffle<f32>(highFirst, highSecond, 0, 1, 4, 5);
  quad.w = v128.shuffle<f32>(highFirst, highSecond, 2, 3, 6, 7);
}

/** One axis's part in the hash of a lattice point. */
function seedOf(whole: v128, prime: i32): v128 {
  const seed = i32x4.mul(i32x4.add(whole, i32x4.splat(SEED)), i32x4.splat(prime));
  return v128.xor(seed, i32x4.shr_u(seed, 15));
}

function hashOf(first: v128, second: v128): v128 {
  return i32x4.mul(v128.xor(first, second), i32x4.splat(MIXER));
}

function bitsFrom(hash: v128, skipped: i32): v128 {
  return f32x4.convert_i32x4_s(i32x4.shl(hash, skipped));
}

function slope(hash: v128, x: v128, y: v128, z: v128): v128 {
  return add(
    add(mul(f32x4.convert_i32x4_s(hash), x), mul(bitsFrom(hash, SECOND_BITS), y)),
    mul(bitsFrom(hash, THIRD_BITS), z),
  );
}

function fade(fraction: v128): v128 {
  return mul(mul(mul(fraction, fraction), fraction), add(mul(fraction, sub(scale(fraction, 6), splat(15))), splat(10)));
}

/** Along one edge of a cube, in z. */
function edge(seed: v128, near: v128, far: v128, x: v128, y: v128, z: v128, fraction: v128): v128 {
  return mixLanes(slope(hashOf(seed, near), x, y, z), slope(hashOf(seed, far), x, y, sub(z, splat(1))), fraction);
}

/** Gradient noise, over `SLOPE`. Lattice coordinates in x and y keep only the bits of `mask`, which makes it repeat. */
function octave(placeX: v128, placeY: v128, placeZ: v128, mask: v128): v128 {
  const one = i32x4.splat(1);
  const x = sub(placeX, f32x4.floor(placeX));
  const y = sub(placeY, f32x4.floor(placeY));
  const z = sub(placeZ, f32x4.floor(placeZ));
  const column = toIntegers(f32x4.floor(placeX));
  const row = toIntegers(f32x4.floor(placeY));
  const layer = toIntegers(f32x4.floor(placeZ));
  const left = seedOf(v128.and(column, mask), PRIME_X);
  const right = seedOf(v128.and(i32x4.add(column, one), mask), PRIME_X);
  const below = seedOf(v128.and(row, mask), PRIME_Y);
  const above = seedOf(v128.and(i32x4.add(row, one), mask), PRIME_Y);
  const near = seedOf(layer, PRIME_Z);
  const far = seedOf(i32x4.add(layer, one), PRIME_Z);
  const fromRight = sub(x, splat(1));
  const fromAbove = sub(y, splat(1));
  const across = fade(x);
  const deep = fade(z);
  const bottom = mixLanes(
    inline.always(edge(i32x4.add(left, below), near, far, x, y, z, deep)),
    inline.always(edge(i32x4.add(right, below), near, far, fromRight, y, z, deep)),
    across,
  );
  const top = mixLanes(
    inline.always(edge(i32x4.add(left, above), near, far, x, fromAbove, z, deep)),
    inline.always(edge(i32x4.add(right, above), near, far, fromRight, fromAbove, z, deep)),
    across,
  );
  return mixLanes(bottom, top, fade(y));
}

/** `settings` holds the ratio, the fewest and the most octaves, and the period. */
export function fractal(position: Quad, width: v128, settings: Quad): v128 {
  let x = position.x;
  let y = position.y;
  let z = position.z;
  let mask = i32x4.sub(toIntegers(settings.w), i32x4.splat(1));
  let blur = scale(width, <f32>2 / COARSEST_PIXEL);
  let amplitude = splat(1);
  let sum = splat(0);
  for (let level = splat(0); ; level = add(level, splat(1))) {
    const visible = v128.bitselect(splat(1), sub(splat(2), blur), f32x4.lt(level, settings.y));
    const fraction = saturate(lower(visible, sub(settings.z, level)));
    const weight = v128.and(mul(fraction, amplitude), f32x4.gt(amplitude, splat(FAINTEST)));
    if (!v128.any_true(f32x4.gt(weight, splat(0)))) break;
    sum = add(sum, mul(inline.always(octave(x, y, z, mask)), weight));
    // The shift keeps the lattices of the octaves, on which the noise is zero, from lining up.
    x = add(add(x, x), splat(0.37));
    y = add(add(y, y), splat(0.61));
    z = add(add(z, z), splat(7.43));
    mask = v128.or(i32x4.shl(mask, 1), i32x4.splat(1));
    blur = add(blur, blur);
    amplitude = mul(amplitude, settings.x);
  }
  return scale(sum, SLOPE);
}

/** Worley 1996, with one point in each cell. `points` becomes the two least distances, then the ids of their cells. */
export function cells(points: Quad, jitter: v128): void {
  const column = toIntegers(f32x4.floor(points.x));
  const row = toIntegers(f32x4.floor(points.y));
  const layer = toIntegers(f32x4.floor(points.z));
  const toMiddleX = sub(add(f32x4.floor(points.x), splat(0.5)), points.x);
  const toMiddleY = sub(add(f32x4.floor(points.y), splat(0.5)), points.y);
  const toMiddleZ = sub(add(f32x4.floor(points.z), splat(0.5)), points.z);
  const left = seedOf(i32x4.sub(column, i32x4.splat(1)), PRIME_X);
  const middle = seedOf(column, PRIME_X);
  const right = seedOf(i32x4.add(column, i32x4.splat(1)), PRIME_X);
  const reach = scale(saturate(jitter), HALF_RANGE);
  let first = splat(HUGE);
  let second = splat(HUGE);
  for (let k = -1; k <= 1; k++) {
    const layerSeed = seedOf(i32x4.add(layer, i32x4.splat(k)), PRIME_Z);
    const z = add(toMiddleZ, splat(<f32>k));
    for (let j = -1; j <= 1; j++) {
      const seed = i32x4.add(layerSeed, seedOf(i32x4.add(row, i32x4.splat(j)), PRIME_Y));
      const y = add(toMiddleY, splat(<f32>j));
      const a = inline.always(tagged(hashOf(seed, left), sub(toMiddleX, splat(1)), y, z, reach));
      const b = inline.always(tagged(hashOf(seed, middle), toMiddleX, y, z, reach));
      const c = inline.always(tagged(hashOf(seed, right), add(toMiddleX, splat(1)), y, z, reach));
      const least = lower(lower(a, b), c);
      second = lower(lower(second, upper(first, least)), upper(lower(a, b), lower(upper(a, b), c)));
      first = lower(first, least);
    }
  }
  const idBits = i32x4.splat(ID_BITS);
  points.x = f32x4.sqrt(v128.andnot(first, idBits));
  points.y = f32x4.sqrt(v128.andnot(second, idBits));
  points.z = scale(f32x4.convert_i32x4_s(v128.and(first, idBits)), <f32>1 / <f32>(ID_BITS + 1));
  points.w = scale(f32x4.convert_i32x4_s(v128.and(second, idBits)), <f32>1 / <f32>(ID_BITS + 1));
}

/** The squared distance to a cell's point, with the cell's id in its low bits. */
function tagged(hash: v128, toMiddleX: v128, toMiddleY: v128, toMiddleZ: v128, reach: v128): v128 {
  const x = add(toMiddleX, mul(f32x4.convert_i32x4_s(hash), reach));
  const y = add(toMiddleY, mul(bitsFrom(hash, SECOND_BITS), reach));
  const z = add(toMiddleZ, mul(bitsFrom(hash, THIRD_BITS), reach));
  return v128.bitselect(i32x4.shr_u(hash, 9), add(add(mul(x, x), mul(y, y)), mul(z, z)), i32x4.splat(ID_BITS));
}
