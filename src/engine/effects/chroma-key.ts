// The stencil texture's key, for pixels: the same settings hide the same colours in both.

import { smoothstep } from '../scene/scalars.ts';
import type { Vec3 } from '../scene/vector.ts';
import { hsvOf } from './hue.ts';
import type { ChromaKey } from './parameters.ts';

const DISPLAY_POWER = 1 / 2.2;
const CLOSEST = 1e-3;
/** Below this saturation a colour is too grey for its hue to count. */
const GREY = 0.1;

const asSeen = (value: number): number => Math.max(0, value) ** DISPLAY_POWER;
const hsvAsSeen = (red: number, green: number, blue: number): Vec3 => hsvOf(asSeen(red), asSeen(green), asSeen(blue));

/** Gives the opacity of a linear colour: 0 within the share `threshold` of all three ranges, and 1 outside any. */
export function keyer(key: ChromaKey): (red: number, green: number, blue: number) => number {
  const [keyHue, keySaturation, keyValue] = hsvAsSeen(...key.keyColor);
  const [hueRange, satRange, valRange] = [key.hueRange, key.satRange, key.valRange].map((range) =>
    Math.max(range, CLOSEST),
  );
  return (red, green, blue) => {
    const [hue, saturation, value] = hsvAsSeen(red, green, blue);
    const turn = Math.abs(hue - keyHue);
    const distance = Math.max(
      (2 * Math.min(turn, 1 - turn) * smoothstep(0, GREY, Math.min(saturation, keySaturation))) / hueRange,
      Math.abs(saturation - keySaturation) / satRange,
      Math.abs(value - keyValue) / valRange,
    );
    return smoothstep(Math.min(key.threshold, 1 - CLOSEST), 1, distance);
  };
}
