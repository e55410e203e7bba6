import { mix, saturate } from '../math/scalars.ts';
import type { Vec3 } from '../math/vector.ts';

/** Hue is in turns from red. */
export function hsvOf(red: number, green: number, blue: number): Vec3 {
  const value = Math.max(red, green, blue);
  const chroma = value - Math.min(red, green, blue);
  if (chroma <= 0) return [0, 0, value];
  let sixths = 4 + (red - green) / chroma;
  if (value === red) sixths = 6 + (green - blue) / chroma;
  else if (value === green) sixths = 2 + (blue - red) / chroma;
  return [(sixths / 6) % 1, chroma / value, value];
}

export function rgbOf([hue, saturation, value]: Vec3): Vec3 {
  const lane = (phase: number): number => {
    const turn = hue + phase - Math.floor(hue + phase);
    return value * mix(1, saturate(Math.abs(turn * 6 - 3) - 1), saturation);
  };
  return [lane(1), lane(2 / 3), lane(1 / 3)];
}

export const tinted = (color: Vec3, tint: Vec3, gain = 1): Vec3 => [
  color[0] * tint[0] * gain,
  color[1] * tint[1] * gain,
  color[2] * tint[2] * gain,
];
