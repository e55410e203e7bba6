// From the maps that a model names to the inputs of its materials.

import { TILE_TOKEN } from '../../base/sequences.ts';
import type { Image, TextureRole } from '../../image/image.ts';
import { isOpaque, whiteOf } from '../../image/image.ts';
import type { Material } from '../../scene/material.ts';
import { type ImageNode, type Input, math, swizzle, type UdimNode } from '../../scene/texture-graph.ts';
import type { LoadContext, TextureSource } from '../load-context.ts';

export type MapNode = ImageNode | UdimNode;
export type MapPlacement = Omit<ImageNode, 'node' | 'image'>;

/** The opacities between which a surface is barely seen, and the fraction of it that must be so to make a ghost. */
const FAINT = [0.03, 0.5];
const MOST = 0.6;

/** A lookup in the image or the UDIM tiles that a model names; `undefined`, after a warning, if there are none. */
export async function loadMap(
  context: LoadContext,
  source: TextureSource,
  role: TextureRole,
  placement: MapPlacement = {},
): Promise<MapNode | undefined> {
  if ('written' in source && TILE_TOKEN.test(source.written)) {
    const tiles = await context.udimTiles(source, role);
    return tiles.size > 0 ? { node: 'udim', tiles, uv: placement.uv, fallback: [0.5, 0.5, 0.5, 1] } : undefined;
  }
  const image = await context.texture(source, role);
  return image && { node: 'image', image, ...placement };
}

/** A factor times a map that may be absent, with no node where none is needed. */
export function scaled(factor: Input, map: Input | undefined): Input {
  if (map === undefined) return factor;
  const lanes: unknown[] = Array.isArray(factor) ? factor : [factor];
  if (lanes.every((lane) => lane === 0)) return 0;
  return lanes.every((lane) => lane === 1) ? map : math('multiply', map, factor);
}

export function channel(map: Input | undefined, lane: 'r' | 'g' | 'b' | 'a'): Input | undefined {
  return map === undefined ? undefined : swizzle(map, lane);
}

/** Unpacks a normal map from 0..1, and scales its tilt. */
export function unpackNormal(map: Input, strength = 1): Input {
  return math('subtract', math('multiply', map, [2 * strength, 2 * strength, 2]), [strength, strength, 1]);
}

export function imagesOf(map: MapNode): Image[] {
  return map.node === 'image' ? [map.image] : [...map.tiles.values()];
}

/**
 * The transparency that a mask gives: its alpha if it has any, else its brightness. Exporters also name the colour map
 * as the mask whether it has alpha or not, and its brightness would make a ghost of the surface.
 */
export function maskedBy(mask: MapNode, isColorMap: boolean): Pick<Material, 'alphaMode' | 'opacity'> {
  if (hasAlpha(mask)) return { alphaMode: 'blend', opacity: swizzle(mask, 'a') };
  return isColorMap ? { alphaMode: 'opaque', opacity: 1 } : { alphaMode: 'blend', opacity: swizzle(mask, 'r') };
}

/** Whether a mask's brightness would leave faint most of what it does not cut away. A leaf's leaves it solid. */
export function leavesGhost(mask: MapNode): boolean {
  if (hasAlpha(mask)) return false;
  return imagesOf(mask).every((image) => {
    const [low, high] = FAINT.map((fraction) => fraction * whiteOf(image));
    let [kept, faint] = [0, 0];
    for (let at = 0; at < image.pixels.length; at += 4) {
      if (image.pixels[at] <= low) continue;
      kept++;
      if (image.pixels[at] < high) faint++;
    }
    return faint > MOST * kept;
  });
}

/** Exporters disagree on which end of their scale is clear, and nobody means a surface to be wholly invisible. */
export function evenOpacity(opacity: number): Pick<Material, 'alphaMode' | 'opacity'> {
  return opacity > 0 && opacity < 1 ? { alphaMode: 'blend', opacity } : { alphaMode: 'opaque', opacity: 1 };
}

const hasAlpha = (map: MapNode): boolean => !imagesOf(map).every(isOpaque);
