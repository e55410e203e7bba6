import { getOrInsert } from '../../base/memoize.ts';
import { linearFromSrgb } from '../../math/color.ts';
import { createMaterial, type Material } from '../../scene/material.ts';
import { attribute } from '../../scene/texture-graph.ts';

/** Turns RGBA as scanners and painting tools write it, in sRGB from 0 to `full`, into opaque linear colours, in place. */
export function linearizeColors(colors: Float32Array, full: number): Float32Array {
  for (let at = 0; at < colors.length; at++) {
    colors[at] = at % 4 === 3 ? 1 : linearFromSrgb(Math.min(Math.max(colors[at] / full, 0), 1));
  }
  return colors;
}

/** Floats are meant to run to 1, but some tools write bytes in their place. */
export function guessFullScale(colors: Float32Array): number {
  return colors.some((value) => value > 2) ? 255 : 1;
}

const PLAIN = createMaterial();
/** Painted and scanned colours hold their own shine, so they are matte. */
const PAINTED = createMaterial({ baseColor: attribute('color'), roughness: 0.7 });
const paintedForms = new WeakMap<Material, Material>();

/**
 * What a mesh wears, given its own material and vertex colours, either of which may be absent. Scans often carry the
 * same colours twice, and games keep masks in them, so a colour map wins over them. A constant colour gives way.
 */
export function materialFor(own: Material | undefined, colors: Float32Array | undefined): Material {
  if (!own) return colors ? PAINTED : PLAIN;
  if (!colors || (typeof own.baseColor === 'object' && 'node' in own.baseColor)) return own;
  return getOrInsert(paintedForms, own, () => ({ ...own, baseColor: PAINTED.baseColor }));
}

/** Opaque RGBA from the first three of every `stride` numbers. */
export function opaqueColors(values: ArrayLike<number>, stride = 3): Float32Array {
  const count = Math.floor(values.length / stride);
  const colors = new Float32Array(4 * count).fill(1);
  for (let color = 0; color < count; color++) {
    for (let lane = 0; lane < 3; lane++) colors[4 * color + lane] = values[stride * color + lane];
  }
  return colors;
}

/** Exporters add a layer of plain white or black to meshes that nobody painted. */
export function isPainted(colors: Float32Array | undefined): boolean {
  return colors?.some((value, at) => at % 4 < 3 && value !== colors[0]) ?? false;
}
