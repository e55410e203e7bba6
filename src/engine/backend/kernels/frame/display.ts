// From scene light to the bytes of a picture.
import { Display } from '../records';
import { clampUnit, lerp, oneMinus } from '../scalar';
import {
  allW,
  div,
  greatest,
  least,
  lower,
  mix,
  mul,
  saturate,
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
} from '../simd';
import { floatAt, setVector, vectorAt, workspace } from '../workspace';

const TOE: f32 = 0.04;
/** Brighter light, and infinity above all, would overflow. */
export const MAX_LIGHT: f32 = 1e6;
const COMPRESSION_START: f32 = 0.76;
const DESATURATION: f32 = 0.15;
const SRGB_TABLE_SIZE = 8192;

export function srgbTableSize(): i32 {
  return SRGB_TABLE_SIZE;
}

/** Khronos PBR Neutral. The fourth lane is left meaningless. */
export function toneMap(light: v128): v128 {
  const darkest = least(light);
  const color = sub(light, splat(darkest < TOE * 2 ? darkest - darkest * darkest * (0.25 / TOE) : TOE));
  const peak = greatest(color);
  if (peak < COMPRESSION_START) return color;
  const room = oneMinus(COMPRESSION_START);
  const newPeak = oneMinus((room * room) / (peak + room - COMPRESSION_START));
  return mix(splat(newPeak), scale(color, newPeak / peak), <f32>1 / (DESATURATION * (peak - newPeak) + 1));
}

/** Premultiplied linear RGBA to straight 8-bit sRGB. */
export function encodePixel(color: v128): u32 {
  const alpha = wOf(color);
  if (alpha < 0.5 / 255) return 0;
  const straight = saturate(v128.shuffle<f32>(div(color, allW(color)), color, 0, 1, 2, 7));
  const last = <f32>(SRGB_TABLE_SIZE - 1);
  const steps = toIntegers(mul(straight, vector(last, last, last, 255)));
  const table = workspace.tables.srgbFromLinear;
  const red = <u32>load<u8>(table + i32x4.extract_lane(steps, 0));
  const green = <u32>load<u8>(table + i32x4.extract_lane(steps, 1));
  const blue = <u32>load<u8>(table + i32x4.extract_lane(steps, 2));
  return red | (green << 8) | (blue << 16) | (i32x4.extract_lane(steps, 3) << 24);
}

function onCurve(curve: usize, step: i32, t: f32): f32 {
  return lerp(floatAt(curve, step), floatAt(curve, step + 1), t);
}

export function displayPixels(display: Display, count: i32): void {
  for (let pixel = 0; pixel < count; pixel++) {
    const color = vectorAt(display.pixels, pixel);
    const alpha = clampUnit(wOf(color));
    const gain: f32 = display.isFlat ? 1 : alpha > 0 ? <f32>1 / alpha : 0;
    const light = lower(splat(MAX_LIGHT), upper(splat(0), scale(color, gain)));
    const place = scale(f32x4.sqrt(saturate(display.isToneMapped ? toneMap(light) : light)), <f32>display.steps);
    const steps = toIntegers(f32x4.floor(place));
    const fractions = sub(place, f32x4.floor(place));
    const red = onCurve(display.curve, i32x4.extract_lane(steps, 0), xOf(fractions));
    const green = onCurve(display.curve, i32x4.extract_lane(steps, 1), yOf(fractions));
    const blue = onCurve(display.curve, i32x4.extract_lane(steps, 2), zOf(fractions));
    setVector(display.pixels, pixel, vector(red, green, blue, alpha * display.white));
  }
}
