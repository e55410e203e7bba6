import { srgbFromLinear } from '../image/color.ts';
import type { Vec3 } from '../scene/vector.ts';
import { hsvOf } from './hue.ts';
import type { ChromaKey } from './parameters.ts';
import { ramp } from './scalars.ts';

/** A hue range of 1 reaches from one primary to the next, in turns. */
const WIDEST_HUE = 1 / 3;
/** Keeps a range of 0 from missing its own colour through rounding. */
const SLACK = 0.004;

const hsvAsSeen = (red: number, green: number, blue: number): Vec3 =>
  hsvOf(srgbFromLinear(red), srgbFromLinear(green), srgbFromLinear(blue));

/**
 * Gives the opacity of a linear colour: 1 outside the key's ranges, and 0 within the share `threshold` of all three.
 */
export function keyer(key: ChromaKey): (red: number, green: number, blue: number) => number {
  const [keyHue, keySaturation, keyValue] = hsvAsSeen(...key.keyColor);
  return (red, green, blue) => {
    const [hue, saturation, value] = hsvAsSeen(red, green, blue);
    const turn = keySaturation > 0 ? Math.abs(hue - keyHue) : 0;
    const distance = Math.max(
      Math.min(turn, 1 - turn) / (key.hueRange * WIDEST_HUE + SLACK),
      Math.abs(saturation - keySaturation) / (key.satRange + SLACK),
      Math.abs(value - keyValue) / (key.valRange + SLACK),
    );
    return ramp(key.threshold, 1, distance);
  };
}
