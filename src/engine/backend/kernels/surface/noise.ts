// Scalar 3D noise. The four lanes work on four lattice cells at once.
import {
  add,
  allX,
  allY,
  allZ,
  flipBy,
  HUGE,
  least,
  lower,
  mixLanes,
  mul,
  scale,
  splat,
  sub,
  toIntegers,
  vector,
  xOf,
} from '../simd';

const PRIME_X = 0x1b873593;
const PRIME_Y = 0x27d4eb2f;
const PRIME_Z = 0x165667b1;
/** Brings the extremes of gradient noise to -1 and 1. */
const PERLIN_RANGE: f32 = 0.982;

/** Wellons's "lowbias32" integer hash. */
function scramble(seed: v128): v128 {
  let bits = i32x4.mul(v128.xor(seed, i32x4.shr_u(seed, 16)), i32x4.splat(0x7feb352d));
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 15)), i32x4.splat(0x846ca68b));
  return v128.xor(bits, i32x4.shr_u(bits, 16));
}

function seedOf(corner: v128): v128 {
  const terms = i32x4.mul(toIntegers(corner), i32x4(PRIME_X, PRIME_Y, PRIME_Z, 0));
  return i32x4.add(i32x4.add(i32x4.add(allX(terms), allY(terms)), allZ(terms)), i32x4.splat(0x3c6ef372));
}

/** Ten bits of a hash as a fraction. */
function fraction(hash: v128, shift: i32): v128 {
  return scale(f32x4.convert_i32x4_s(v128.and(i32x4.shr_u(hash, shift), i32x4.splat(1023))), 1.0 / 1023);
}

/** The slope towards one of a cube's twelve edges (Perlin 2002, "Improving Noise"). */
function gradient(hash: v128, x: v128, y: v128, z: v128): v128 {
  const choice = v128.and(hash, i32x4.splat(0xffff));
  const first = v128.bitselect(x, y, i32x4.lt_s(choice, i32x4.splat(0xaaaa)));
  const second = v128.bitselect(y, z, i32x4.lt_s(choice, i32x4.splat(0x5555)));
  return add(flipBy(first, hash), flipBy(second, i32x4.shl(hash, 1)));
}

export function perlin(position: v128): f32 {
  const corner = f32x4.floor(position);
  const inside = sub(position, corner);
  const cube = mul(mul(inside, inside), inside);
  const fade = mul(cube, add(mul(inside, sub(scale(inside, 6), splat(15))), splat(10)));
  const seeds = i32x4.add(seedOf(corner), i32x4(0, PRIME_X, PRIME_Y, PRIME_X + PRIME_Y));
  const x = sub(allX(inside), vector(0, 1, 0, 1));
  const y = sub(allY(inside), vector(0, 0, 1, 1));
  const front = gradient(scramble(seeds), x, y, allZ(inside));
  const back = gradient(scramble(i32x4.add(seeds, i32x4.splat(PRIME_Z))), x, y, sub(allZ(inside), splat(1)));
  const square = mixLanes(front, back, allZ(fade));
  const line = mixLanes(square, v128.shuffle<f32>(square, square, 2, 3, 2, 3), allY(fade));
  return xOf(mixLanes(line, allY(line), fade)) * PERLIN_RANGE;
}

export function cellNoise(position: v128): f32 {
  return <f32>(i32x4.extract_lane(scramble(seedOf(f32x4.floor(position))), 0) >>> 8) / 16777216;
}

/** Worley 1996, with one point in each cell. */
export function worley(position: v128): f32 {
  const corner = f32x4.floor(position);
  const inside = sub(position, corner);
  const row = i32x4.add(seedOf(corner), i32x4(-PRIME_X, 0, PRIME_X, 0));
  const alongX = sub(vector(-1, 0, 1, 0), allX(inside));
  let closest = splat(HUGE);
  for (let k = -1; k <= 1; k++) {
    for (let j = -1; j <= 1; j++) {
      const hash = scramble(i32x4.add(row, i32x4.splat(j * PRIME_Y + k * PRIME_Z)));
      const x = add(alongX, fraction(hash, 0));
      const y = add(sub(splat(<f32>j), allY(inside)), fraction(hash, 10));
      const z = add(sub(splat(<f32>k), allZ(inside)), fraction(hash, 20));
      closest = lower(closest, add(add(mul(x, x), mul(y, y)), mul(z, z)));
    }
  }
  return sqrt<f32>(least(closest));
}
