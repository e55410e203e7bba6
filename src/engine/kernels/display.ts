// From scene light to the bytes of a picture.
import { oneMinus } from './scalar';
import { allW, div, greatest, least, mix, mul, saturate, scale, splat, sub, toIntegers, vector, wOf } from './simd';
import { workspace } from './workspace';

const COMPRESSION_START: f32 = 0.76;
const DESATURATION: f32 = 0.15;
const SRGB_TABLE_SIZE = 8192;

export function srgbTableSize(): i32 {
  return SRGB_TABLE_SIZE;
}

/** Khronos PBR Neutral. The fourth lane is left meaningless. */
export function toneMap(light: v128): v128 {
  const darkest = least(light);
  const color = sub(light, splat(darkest < 0.08 ? darkest - darkest * darkest * 6.25 : 0.04));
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
