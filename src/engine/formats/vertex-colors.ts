import { createMaterial, type Material } from '../scene/material.ts';
import { attribute } from '../scene/texture-graph.ts';

export function linearFromSrgb(value: number): number {
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

/** Turns RGBA as scanners and painting tools write it, in sRGB from 0 to `full`, into linear light, in place. */
export function linearizeColors(colors: Float32Array, full: number): Float32Array {
  for (let at = 0; at < colors.length; at++) {
    const value = Math.min(Math.max(colors[at] / full, 0), 1);
    colors[at] = at % 4 === 3 ? value : linearFromSrgb(value);
  }
  return colors;
}

/** Floats are meant to run to 1, but some tools write bytes in their place. */
export function guessFullScale(colors: Float32Array): number {
  return colors.some((value) => value > 2) ? 255 : 1;
}

/** For a mesh that comes with no material. Painted and scanned colours hold their own shine, so they are matte. */
export function plainMaterial(colors?: Float32Array): Material {
  return createMaterial(colors ? { baseColor: attribute('color'), roughness: 0.7 } : {});
}
