// Vectors and colours in one SIMD register. Geometric functions use three lanes and ignore the fourth.

export const PI: f32 = <f32>Math.PI;
export const TINY: f32 = 1e-30;
export const HUGE: f32 = 1e30;
/** Adding 1.5 * 2^23 leaves a whole number in the low bits of a float. */
const INTEGER_SHIFT: f32 = 12582912;

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}
export function vector(x: f32, y: f32, z: f32, w: f32): v128 {
  return f32x4(x, y, z, w);
}
export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}
export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}
export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}
export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}
export function scale(a: v128, factor: f32): v128 {
  return mul(a, splat(factor));
}
export function addScaled(a: v128, b: v128, factor: f32): v128 {
  return add(a, scale(b, factor));
}
/** Gives `a` when `b` is NaN, as does `upper`. */
export function lower(a: v128, b: v128): v128 {
  return f32x4.pmin(a, b);
}
export function upper(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}
export function saturate(a: v128): v128 {
  return lower(splat(1), upper(splat(0), a));
}
export function mix(a: v128, b: v128, t: f32): v128 {
  return addScaled(a, sub(b, a), t);
}
export function mixLanes(a: v128, b: v128, t: v128): v128 {
  return add(a, mul(sub(b, a), t));
}
export function xOf(a: v128): f32 {
  return f32x4.extract_lane(a, 0);
}
export function yOf(a: v128): f32 {
  return f32x4.extract_lane(a, 1);
}
export function zOf(a: v128): f32 {
  return f32x4.extract_lane(a, 2);
}
export function wOf(a: v128): f32 {
  return f32x4.extract_lane(a, 3);
}
export function withW(a: v128, w: f32): v128 {
  return f32x4.replace_lane(a, 3, w);
}
export function allX(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 0, 0, 0, 0);
}
export function allY(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 1, 1, 1, 1);
}
export function allZ(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 2, 2, 2, 2);
}
export function allW(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 3, 3, 3, 3);
}
/** (y, z, x, w). */
export function rotateLanes(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 1, 2, 0, 3);
}

/** For lanes that hold whole numbers below 2^22; much cheaper than a saturating conversion. */
export function toIntegers(whole: v128): v128 {
  return i32x4.sub(add(whole, splat(INTEGER_SHIFT)), splat(INTEGER_SHIFT));
}

export function sumLanes(a: v128): f32 {
  const pairs = add(a, v128.shuffle<f32>(a, a, 2, 3, 2, 3));
  return xOf(add(pairs, allY(pairs)));
}

export function least(a: v128): f32 {
  return xOf(lower(lower(a, allY(a)), allZ(a)));
}
export function greatest(a: v128): f32 {
  return xOf(upper(upper(a, allY(a)), allZ(a)));
}

/** The dot product, in every lane. */
export function dots(a: v128, b: v128): v128 {
  const product = mul(a, b);
  return add(add(allX(product), allY(product)), allZ(product));
}

export function dot(a: v128, b: v128): f32 {
  const product = mul(a, b);
  return xOf(add(add(product, allY(product)), allZ(product)));
}

export function cross(a: v128, b: v128): v128 {
  return rotateLanes(sub(mul(a, rotateLanes(b)), mul(rotateLanes(a), b)));
}

export function length(a: v128): f32 {
  return sqrt<f32>(dot(a, a));
}
export function normalize(a: v128): v128 {
  return div(a, f32x4.sqrt(add(dots(a, a), splat(TINY))));
}

/** `a`, negated if `sign` is negative. */
export function flipBy(a: v128, sign: v128): v128 {
  return v128.xor(a, v128.and(sign, i32x4.splat(i32.MIN_VALUE)));
}

/** Mirrors a direction that points away from the surface. */
export function reflect(outward: v128, normal: v128): v128 {
  const along = mul(normal, dots(outward, normal));
  return sub(add(along, along), outward);
}

/** Some unit vector at right angles (Duff et al. 2017, "Building an Orthonormal Basis, Revisited"). */
export function perpendicular(unit: v128): v128 {
  const sign = copysign<f32>(1, zOf(unit));
  const factor: f32 = -xOf(unit) / (sign + zOf(unit));
  return vector(sign * xOf(unit) * factor + 1, sign * yOf(unit) * factor, -sign * xOf(unit), 0);
}

/** `a`, `b` and `c` weighted by the first three lanes. */
export function blend(a: v128, b: v128, c: v128, weights: v128): v128 {
  return add(add(mul(a, allX(weights)), mul(b, allY(weights))), mul(c, allZ(weights)));
}

export function transformVector(matrix: usize, a: v128): v128 {
  return blend(v128.load(matrix), v128.load(matrix, 16), v128.load(matrix, 32), a);
}

export function transformPoint(matrix: usize, a: v128): v128 {
  return add(transformVector(matrix, a), v128.load(matrix, 48));
}

/** A polynomial fit, good to about 1e-5. */
export function exp2(power: v128): v128 {
  const bounded = lower(splat(100), upper(splat(-60), power));
  const whole = f32x4.floor(bounded);
  const part = sub(bounded, whole);
  let sum = add(splat(0.05201146), mul(part, splat(0.01353417)));
  sum = add(splat(0.24144275), mul(part, sum));
  sum = add(splat(0.69300383), mul(part, sum));
  sum = add(splat(1), mul(part, sum));
  return i32x4.add(sum, i32x4.shl(toIntegers(whole), 23));
}

/** Four bytes as four floats, 0 to 255. */
export function widenBytes(bytes: v128): v128 {
  return f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(bytes)));
}

export function narrowToBytes(fractions: v128): i32 {
  const whole = toIntegers(scale(saturate(fractions), 255));
  const words = i16x8.narrow_i32x4_u(whole, whole);
  return i32x4.extract_lane(i8x16.narrow_i16x8_u(words, words), 0);
}
