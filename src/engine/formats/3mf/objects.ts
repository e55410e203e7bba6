import { text } from '../../../messages/text.ts';
import { linearFromSrgb } from '../../math/color.ts';
import { createMaterial, type Material } from '../../scene/material.ts';
import type { Instance } from '../../scene/scene.ts';
import type { Wrap } from '../../scene/texture-graph.ts';
import type { LoadContext } from '../load-context.ts';
import { loadMap } from '../maps/map-inputs.ts';
import { buildParts } from '../mesh/polygon-mesh.ts';
import { recentre } from '../mesh/recentre.ts';
import { materialFor } from '../mesh/vertex-colors.ts';
import type { XmlElement } from '../xml.ts';
import { INHERITED, type MeshLists, type ModelPart } from './model-part.ts';

export interface Package {
  path: string;
  context: LoadContext;
  /** The content of a file of the package, by its absolute name. */
  read(name: string): Uint8Array | undefined;
}

/** The colours and UVs of all property groups of a part, end to end, so that one index finds either. */
export interface Palette {
  groups: Map<number, { start: number; length: number; texture?: XmlElement; painted: boolean }>;
  colors: number[];
  uvs: number[];
}

const WRAPS: Record<string, Wrap | undefined> = { mirror: 'mirror', clamp: 'clamp', none: 'clamp' };
const UNREAD_GROUPS = ['compositematerials', 'multiproperties'];

export function readPalette({ resources }: ModelPart, { path, context }: Package): Palette {
  const palette: Palette = { groups: new Map(), colors: [], uvs: [] };
  for (const [id, { name, attributes, children }] of resources) {
    if (UNREAD_GROUPS.includes(name)) context.warn(text.models.notDrawn(path, name));
    const painted = name === 'basematerials' || name === 'colorgroup';
    if (!painted && name !== 'texture2dgroup') continue;
    const texture = resources.get(Number(attributes.texid));
    palette.groups.set(id, { start: palette.uvs.length / 2, length: children.length, texture, painted });
    for (const { attributes: entry } of children) {
      const digits = (entry.displaycolor ?? entry.color ?? '#ffffff').slice(1, 7);
      palette.colors.push(
        ...[0, 2, 4].map((at) => linearFromSrgb(Number.parseInt(digits.slice(at, at + 2), 16) / 255)),
        1,
      );
      palette.uvs.push(Number(entry.u ?? 0), Number(entry.v ?? 0));
    }
  }
  return palette;
}

/** An object's mesh in its own space, as one instance for each property group that it uses. */
export async function buildObject(
  object: XmlElement,
  lists: MeshLists,
  palette: Palette,
  source: Package,
): Promise<Instance[]> {
  const { positions, worldFromObject } = recentre(lists.positions.view());
  const [groups, places] = [lists.groups.view(), lists.places.view()];
  const { pid = INHERITED, pindex = 0, name = '' } = object.attributes;
  for (let triangle = 0; triangle < groups.length; triangle++) {
    if (groups[triangle] === INHERITED) groups[triangle] = Number(pid);
    const { start = 0, length = 0 } = palette.groups.get(groups[triangle]) ?? {};
    for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
      places[corner] = start + Math.min(places[corner] === INHERITED ? Number(pindex) : places[corner], length - 1);
    }
  }

  const layers = { colors: { values: palette.colors, indices: places }, uv0: { values: palette.uvs, indices: places } };
  const mesh = {
    positions,
    corners: lists.corners.view(),
    sizes: new Int32Array(groups.length).fill(3),
    groups,
    layers,
  };
  const loading = buildParts(mesh, source.path).map(async ({ group, geometry }) => {
    const { texture, painted } = palette.groups.get(group) ?? {};
    const colors = painted ? geometry.colors : undefined;
    const material = materialFor(texture && (await texturedMaterial(texture, source)), colors);
    return { name, geometry: { ...geometry, colors, uv0: texture && geometry.uv0 }, material, worldFromObject };
  });
  return Promise.all(loading);
}

async function texturedMaterial(
  { attributes }: XmlElement,
  { path, context, read }: Package,
): Promise<Material | undefined> {
  const { path: name = '', tilestyleu = '', tilestylev = '' } = attributes;
  const bytes = read(name);
  if (!bytes) context.warn(text.images.missingTexture(name, path));
  const wrap = [WRAPS[tilestyleu] ?? 'repeat', WRAPS[tilestylev] ?? 'repeat'] as const;
  const map = bytes && (await loadMap(context, { name: `${path}: ${name}`, bytes }, 'color', { wrap }));
  return map && createMaterial({ baseColor: map });
}
