import { text } from '../../../messages/text.ts';
import { mix } from '../../scene/graph-algebra.ts';
import { createMaterial, type Material } from '../../scene/material.ts';
import type { Instance } from '../../scene/scene.ts';
import { attribute, swizzle, type Wrap } from '../../scene/texture-graph.ts';
import type { LoadContext } from '../load-context.ts';
import { loadMap } from '../maps/map-inputs.ts';
import { buildParts } from '../mesh/polygon-mesh.ts';
import { recentre } from '../mesh/recentre.ts';
import { materialFor } from '../mesh/vertex-colors.ts';
import type { XmlElement } from '../xml.ts';
import { INHERITED, type MeshLists } from './model-part.ts';
import type { Palette } from './palette.ts';

export interface Package {
  path: string;
  context: LoadContext;
  /** The content of a file of the package, by its absolute name. */
  read(name: string): Uint8Array | undefined;
}

const WRAPS: Record<string, Wrap | undefined> = { mirror: 'mirror', clamp: 'clamp', none: 'clamp' };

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
    const colors = painted ? geometry.colors?.map((value, at) => (at % 4 === 3 ? 1 : value)) : undefined;
    const material = materialFor(texture && (await texturedMaterial(texture, source, painted)), colors);
    return { name, geometry: { ...geometry, colors, uv0: texture && geometry.uv0 }, material, worldFromObject };
  });
  return Promise.all(loading);
}

async function texturedMaterial(
  { attributes }: XmlElement,
  { path, context, read }: Package,
  isOverPaint = false,
): Promise<Material | undefined> {
  const { path: name = '', tilestyleu = '', tilestylev = '', filter } = attributes;
  const bytes = read(name);
  if (!bytes) context.warn(text.images.missingTexture(name, path));
  const wrap = [WRAPS[tilestyleu] ?? 'repeat', WRAPS[tilestylev] ?? 'repeat'] as const;
  const map =
    bytes &&
    (await loadMap(context, { name: `${path}: ${name}`, bytes }, 'color', { wrap, nearest: filter === 'nearest' }));
  return map && createMaterial({ baseColor: isOverPaint ? mix(attribute('color'), map, swizzle(map, 'a')) : map });
}
