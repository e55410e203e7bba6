// The operations of a texture graph that depend on nothing but their operands.

import { Operation } from '../records';
import {
  add,
  allX,
  cross,
  div,
  dots,
  exp2,
  flipBy,
  lower,
  mixLanes,
  mul,
  normalize,
  PI,
  saturate,
  scale,
  splat,
  sub,
  TINY,
  upper,
  withW,
} from '../simd';
import { cellNoise, perlin, worley } from './noise';

/** From the series of atanh, on a mantissa between sqrt(1/2) and sqrt(2). */
function log2(value: v128): v128 {
  const positive = upper(splat(TINY), value);
  const exponent = i32x4.shr_s(i32x4.sub(positive, splat(<f32>Math.SQRT1_2)), 23);
  const mantissa = i32x4.sub(positive, i32x4.shl(exponent, 23));
  const ratio = div(sub(mantissa, splat(1)), add(mantissa, splat(1)));
  const squared = mul(ratio, ratio);
  const series = add(
    splat(1),
    mul(squared, add(splat(1.0 / 3), mul(squared, add(splat(0.2), scale(squared, 1.0 / 7))))),
  );
  return add(f32x4.convert_i32x4_s(exponent), scale(mul(ratio, series), <f32>(2 * Math.LOG2E)));
}

/** A negative base keeps its sign under an odd power and loses it under any other. */
function power(base: v128, exponent: v128): v128 {
  const magnitude = exp2(mul(log2(f32x4.abs(base)), exponent));
  const isOdd = f32x4.eq(modulo(exponent, splat(2)), splat(1));
  const isZero = v128.and(f32x4.eq(base, splat(0)), f32x4.ne(exponent, splat(0)));
  return v128.andnot(flipBy(magnitude, v128.and(base, isOdd)), isZero);
}

/** Taylor's series, after folding the angle into a quarter turn. */
export function sine(angle: v128): v128 {
  const halfTurns = f32x4.nearest(scale(angle, <f32>1 / PI));
  const folded = sub(angle, scale(halfTurns, PI));
  const squared = mul(folded, folded);
  let series = add(splat(-1.0 / 5040), scale(squared, 1.0 / 362880));
  series = add(splat(1.0 / 120), mul(squared, series));
  series = add(splat(-1.0 / 6), mul(squared, series));
  return flipBy(mul(folded, add(splat(1), mul(squared, series))), i32x4.shl(i32x4.trunc_sat_f32x4_s(halfTurns), 31));
}

/** Abramowitz and Stegun 4.4.49, good to 1e-5. */
export function arcTangent(y: v128, x: v128): v128 {
  const across = f32x4.abs(x);
  const along = f32x4.abs(y);
  const ratio = div(lower(across, along), upper(upper(across, along), splat(TINY)));
  const squared = mul(ratio, ratio);
  let series = add(splat(-0.085133), scale(squared, 0.0208351));
  series = add(splat(0.180141), mul(squared, series));
  series = add(splat(-0.3302995), mul(squared, series));
  let angle = mul(ratio, add(splat(0.999866), mul(squared, series)));
  angle = v128.bitselect(sub(splat(PI / 2), angle), angle, f32x4.gt(along, across));
  return flipBy(v128.bitselect(sub(splat(PI), angle), angle, f32x4.lt(x, splat(0))), y);
}

export function arcCosine(value: v128): v128 {
  return arcTangent(f32x4.sqrt(upper(splat(0), sub(splat(1), mul(value, value)))), value);
}

/** Dividing by zero gives zero, so that no pixel is lost to infinity. */
function divide(a: v128, b: v128): v128 {
  return v128.and(div(a, b), f32x4.ne(b, splat(0)));
}
function modulo(a: v128, b: v128): v128 {
  return sub(a, mul(b, f32x4.floor(divide(a, b))));
}

function smoothstep(low: v128, high: v128, value: v128): v128 {
  const fraction = saturate(div(sub(value, low), sub(high, low)));
  return mul(mul(fraction, fraction), sub(splat(3), add(fraction, fraction)));
}

/** Single precision cannot tell the two ends of a narrower filter apart. */
const NARROWEST_PULSE: f32 = 1e-3;

/** A box filter, as the difference of two integrals (Apodaca and Gritz 2000, "Advanced RenderMan"). */
function pulse(position: v128, width: v128, duty: v128): v128 {
  const span = upper(splat(NARROWEST_PULSE), width);
  const start = sub(sub(position, f32x4.floor(position)), scale(span, 0.5));
  return saturate(div(sub(pulseIntegral(add(start, span), duty), pulseIntegral(start, duty)), span));
}

function pulseIntegral(end: v128, duty: v128): v128 {
  const whole = f32x4.floor(end);
  return add(mul(whole, duty), lower(duty, sub(end, whole)));
}

export function calculate(operation: i32, a: v128, b: v128, c: v128): v128 {
  switch (operation) {
    case Operation.abs:
      return f32x4.abs(a);
    case Operation.floor:
      return f32x4.floor(a);
    case Operation.fract:
      return sub(a, f32x4.floor(a));
    case Operation.sign:
      return v128.and(flipBy(splat(1), a), f32x4.ne(a, splat(0)));
    case Operation.sqrt:
      return f32x4.sqrt(upper(splat(0), a));
    case Operation.exp:
      return exp2(scale(a, <f32>Math.LOG2E));
    case Operation.log:
      return scale(log2(a), <f32>Math.LN2);
    case Operation.sin:
      return sine(a);
    case Operation.cos:
      return sine(add(a, splat(PI / 2)));
    case Operation.acos:
      return arcCosine(a);
    case Operation.length:
      return f32x4.sqrt(dots(a, a));
    case Operation.normalize:
      return withW(normalize(a), 1);
    case Operation.add:
      return add(a, b);
    case Operation.subtract:
      return sub(a, b);
    case Operation.multiply:
      return mul(a, b);
    case Operation.divide:
      return divide(a, b);
    case Operation.modulo:
      return modulo(a, b);
    case Operation.power:
      return power(a, b);
    case Operation.min:
      return lower(a, b);
    case Operation.max:
      return upper(a, b);
    case Operation.atan2:
      return arcTangent(a, b);
    case Operation.step:
      return v128.and(splat(1), f32x4.ge(b, a));
    case Operation.dot:
      return dots(a, b);
    case Operation.cross:
      return withW(cross(a, b), 1);
    case Operation.mix:
      return mixLanes(a, b, c);
    case Operation.clamp:
      return lower(c, upper(b, a));
    case Operation.smoothstep:
      return smoothstep(a, b, c);
    // `b` picks bytes, and `c` holds the padding of the lanes that it leaves empty.
    case Operation.swizzle:
      return v128.or(v128.swizzle(a, b), c);
    // The first lane of `b` goes where the mask `c` says.
    case Operation.insert:
      return v128.bitselect(allX(b), a, c);
    // How the coordinates `a` change to `b` and to `c`, their values one pixel along.
    case Operation.footprint:
      return v128.shuffle<f32>(sub(b, a), sub(c, a), 0, 1, 4, 5);
    case Operation.width:
      return f32x4.sqrt(add(mul(sub(b, a), sub(b, a)), mul(sub(c, a), sub(c, a))));
    case Operation.pulse:
      return pulse(a, b, saturate(c));
    case Operation.perlin:
      return splat(perlin(a));
    case Operation.cell:
      return splat(cellNoise(a));
    default:
      return splat(worley(a));
  }
}
