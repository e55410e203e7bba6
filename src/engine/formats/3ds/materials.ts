import type { TextureRole } from '../../image/image.ts';
import { linearFromSrgb } from '../../math/color.ts';
import { scale, type Vec3 } from '../../math/vector.ts';
import { createMaterial, type Material } from '../../scene/material.ts';
import type { LoadContext } from '../load-context.ts';
import { normalFromBump } from '../maps/bump-map.ts';
import { evenOpacity, loadMap, type MapNode, maskedBy } from '../maps/map-inputs.ts';
import type { Chunk } from './chunk.ts';

const MATERIAL = { diffuse: 0xa020, shininess: 0xa040, transparency: 0xa050, glow: 0xa084 };
const MAPS = { color: 0xa200, opacity: 0xa210, bump: 0xa230, glow: 0xa33d };
const MAP = { file: 0xa300, scaleU: 0xa354, scaleV: 0xa356, offsetU: 0xa358, offsetV: 0xa35a };
const COLOR = { floats: [0x10, 0x13], bytes: [0x11, 0x12] };
const PERCENT = { short: 0x30, float: 0x31 };

export async function readMaterial(chunk: Chunk, name: string, from: string, context: LoadContext): Promise<Material> {
  async function mapOf(id: number, role: TextureRole): Promise<{ written: string; node: MapNode } | undefined> {
    const map = chunk.first(id);
    const written = map?.first(MAP.file)?.string();
    if (!map || !written) return undefined;
    const [scaleU, scaleV] = [MAP.scaleU, MAP.scaleV].map((field) => map.first(field)?.floats(1)[0] || 1);
    const [offsetU, offsetV] = [MAP.offsetU, MAP.offsetV].map((field) => map.first(field)?.floats(1)[0] || 0);
    // A map is tiled about its middle.
    const [shiftU, shiftV] = [0.5 - scaleU * (0.5 + offsetU), 0.5 - scaleV * (0.5 - offsetV)];
    const node = await loadMap(context, { written, from }, role, { transform: [scaleU, 0, 0, scaleV, shiftU, shiftV] });
    return node && { written, node };
  }
  const [color, opacity, bump, glow] = await Promise.all([
    mapOf(MAPS.color, 'color'),
    mapOf(MAPS.opacity, 'data'),
    mapOf(MAPS.bump, 'data'),
    mapOf(MAPS.glow, 'color'),
  ]);
  const diffuse = colorOf(chunk.first(MATERIAL.diffuse)) ?? [0.6, 0.6, 0.6];
  return createMaterial({
    name,
    baseColor: color?.node ?? diffuse,
    roughness: Math.max(0.2, 0.7 - 0.6 * fractionOf(chunk.first(MATERIAL.shininess))),
    emission: glow?.node ?? (color ? 0 : scale(diffuse, fractionOf(chunk.first(MATERIAL.glow)))),
    normal: bump && normalFromBump(bump.node),
    ...(opacity
      ? maskedBy(opacity.node, opacity.written === color?.written)
      : evenOpacity(1 - fractionOf(chunk.first(MATERIAL.transparency)))),
  });
}

/** 3D Studio's colours are those on the screen. */
function colorOf(chunk: Chunk | undefined): Vec3 | undefined {
  const bytes = chunk?.first(...COLOR.bytes);
  const lanes = bytes ? [0, 1, 2].map(() => bytes.byte() / 255) : chunk?.first(...COLOR.floats)?.floats(3);
  return lanes && [linearFromSrgb(lanes[0] || 0), linearFromSrgb(lanes[1] || 0), linearFromSrgb(lanes[2] || 0)];
}

function fractionOf(chunk: Chunk | undefined): number {
  const short = chunk?.first(PERCENT.short)?.short();
  return Math.min(1, Math.max(0, short === undefined ? chunk?.first(PERCENT.float)?.floats(1)[0] || 0 : short / 100));
}
