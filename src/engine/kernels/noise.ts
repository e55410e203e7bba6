// Scalar 3D noise. The four lanes work on four lattice cells at once.
import {
  add,
  allX,
  allY,
  allZ,
  flipBy,
  HUGE,
  lower,
  mixLanes,
  mul,
  scale,
  splat,
  sub,
  toIntegers,
  upper,
  vector,
  wOf,
  xOf,
  yOf,
  zOf,
} from './simd';

const PRIME_X = 0x1b873593;
const PRIME_Y = 0x27d4eb2f;
const PRIME_Z = 0x165667b1;
const FIRST_SEED = 0x3c6ef372;
/** An octave fades out as one pixel grows from half this many of its cells to this many. */
const COARSEST_PIXEL: f32 = 0.8;
/** Weaker octaves would not change a byte. */
const FAINTEST: f32 = 0.004;
/** The low bits of a squared distance, which carry its cell's id through every comparison. */
const ID_BITS = 255;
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
  return i32x4.add(i32x4.add(i32x4.add(allX(terms), allY(terms)), allZ(terms)), i32x4.splat(FIRST_SEED));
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

/** Lattice coordinates in x and y keep only the bits of `mask`, which makes the noise repeat. */
export function perlin(position: v128, mask: v128): f32 {
  const corner = f32x4.floor(position);
  const inside = sub(position, corner);
  const cube = mul(mul(inside, inside), inside);
  const fade = mul(cube, add(mul(inside, sub(scale(inside, 6), splat(15))), splat(10)));
  const whole = toIntegers(corner);
  const ends = v128.and(i32x4.add(v128.shuffle<i32>(whole, whole, 0, 0, 1, 1), i32x4(0, 1, 0, 1)), mask);
  const terms = i32x4.mul(ends, i32x4(PRIME_X, PRIME_X, PRIME_Y, PRIME_Y));
  const seeds = i32x4.add(
    i32x4.add(v128.shuffle<i32>(terms, terms, 0, 1, 0, 1), v128.shuffle<i32>(terms, terms, 2, 2, 3, 3)),
    i32x4.splat(i32x4.extract_lane(whole, 2) * PRIME_Z + FIRST_SEED),
  );
  const x = sub(allX(inside), vector(0, 1, 0, 1));
  const y = sub(allY(inside), vector(0, 0, 1, 1));
  const front = gradient(scramble(seeds), x, y, allZ(inside));
  const back = gradient(scramble(i32x4.add(seeds, i32x4.splat(PRIME_Z))), x, y, sub(allZ(inside), splat(1)));
  const square = mixLanes(front, back, allZ(fade));
  const line = mixLanes(square, v128.shuffle<f32>(square, square, 2, 3, 2, 3), allY(fade));
  return xOf(mixLanes(line, allY(line), fade)) * PERLIN_RANGE;
}

/** `settings` holds the ratio, the fewest and the most octaves, and the period. */
export function fractal(position: v128, width: f32, settings: v128): f32 {
  const ratio = xOf(settings);
  const fewest = yOf(settings);
  const most = zOf(settings);
  let mask = i32x4.splat(<i32>wOf(settings) - 1);
  let place = position;
  let blur = width * (<f32>2 / COARSEST_PIXEL);
  let amplitude: f32 = 1;
  let sum: f32 = 0;
  for (let level: f32 = 0; level < most && amplitude > FAINTEST; level += 1) {
    let share = level < fewest ? <f32>1 : <f32>2 - blur;
    if (!(share > 0)) break;
    if (share > most - level) share = most - level;
    sum += inline.always(perlin(place, mask)) * amplitude * (share < 1 ? share : <f32>1);
    // The shift keeps the lattices of the octaves, on which the noise is zero, from lining up.
    place = add(add(place, place), vector(0.37, 0.61, 7.43, 0));
    mask = v128.or(i32x4.shl(mask, 1), i32x4.splat(1));
    blur += blur;
    amplitude *= ratio;
  }
  return sum;
}

export function cellNoise(position: v128): f32 {
  return <f32>(i32x4.extract_lane(scramble(seedOf(f32x4.floor(position))), 0) >>> 8) / 16777216;
}

/** Worley 1996, with one point in each cell: the two least distances, then the ids of their cells. */
export function cells(position: v128, jitter: v128): v128 {
  const corner = f32x4.floor(position);
  const inside = sub(sub(position, corner), scale(sub(splat(1), jitter), 0.5));
  const row = i32x4.add(seedOf(corner), i32x4(-PRIME_X, 0, PRIME_X, 2 * PRIME_X));
  const alongX = sub(vector(-1, 0, 1, 2), allX(inside));
  const idBits = i32x4.splat(ID_BITS);
  let first = splat(HUGE);
  let second = splat(HUGE);
  for (let k = -1; k <= 1; k++) {
    for (let j = -1; j <= 1; j++) {
      const hash = scramble(i32x4.add(row, i32x4.splat(j * PRIME_Y + k * PRIME_Z)));
      const x = add(alongX, mul(fraction(hash, 0), jitter));
      const y = add(sub(splat(<f32>j), allY(inside)), mul(fraction(hash, 10), jitter));
      const z = add(sub(splat(<f32>k), allZ(inside)), mul(fraction(hash, 20), jitter));
      const id = v128.xor(i32x4.shl(hash, 4), i32x4.shr_u(hash, 7));
      const squared = v128.bitselect(id, add(add(mul(x, x), mul(y, y)), mul(z, z)), idBits);
      second = lower(second, upper(first, squared));
      first = lower(first, squared);
    }
  }
  const nearest = leastOfFour(first);
  const next = leastOfFour(v128.bitselect(second, first, i32x4.eq(first, nearest)));
  const both = v128.shuffle<f32>(nearest, next, 0, 4, 0, 4);
  const ids = scale(f32x4.convert_i32x4_s(v128.and(both, idBits)), <f32>1 / <f32>(ID_BITS + 1));
  return v128.shuffle<f32>(f32x4.sqrt(v128.andnot(both, idBits)), ids, 0, 1, 4, 5);
}

/** In every lane. */
function leastOfFour(values: v128): v128 {
  const pairs = lower(values, v128.shuffle<f32>(values, values, 2, 3, 0, 1));
  return lower(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2));
}
