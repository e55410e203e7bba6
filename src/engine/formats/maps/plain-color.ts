import { linearFromSrgb } from '../../math/color.ts';
import type { Vec3 } from '../../math/vector.ts';

/** How far from a whole step rounding to four digits may leave a lane. A grey is one number, and so needs six. */
const ROUNDING = { color: 0.015, grey: 0.001 };
/** 0.2, 0.4, 0.6 and 0.8 are whole steps too, but people type those. */
const TYPED_STEPS = 51;

/**
 * A material's colour from a format that does not say what its numbers mean: MTL, COLLADA or FBX. One that is made of
 * 255ths came from a colour picker's bytes, and is sRGB. Any other is taken as linear, as Blender and Maya write it.
 */
export function plainColor(color: Vec3): Vec3 {
  const steps = color.map((lane) => lane * 255);
  const slack = color.every((lane) => lane === color[0]) ? ROUNDING.grey : ROUNDING.color;
  const isPicked =
    steps.every((step) => step <= 255 && Math.abs(step - Math.round(step)) < slack) &&
    steps.some((step) => Math.round(step) % TYPED_STEPS !== 0);
  return isPicked ? [linearFromSrgb(color[0]), linearFromSrgb(color[1]), linearFromSrgb(color[2])] : color;
}
