import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Image } from '../image/image.ts';
import { createMaterial, type Material } from '../scene/material.ts';
import { type ImageNode, type Input, math, swizzle } from '../scene/texture-graph.ts';
import type { LoadContext } from './load-context.ts';
import { normalFromBump } from './maps/bump-map.ts';
import { normalConvention } from './maps/normal-convention.ts';
import type { MapKind, TextureSet } from './texture-set.ts';

/** A map and the lane of it that holds a value. `1-` marks a value that is stored inverted. */
type Source = readonly [MapKind, lane: 'r' | 'g' | 'b' | 'a' | '1-r' | '1-a'];

/** Where each value may be found, best first. */
const SOURCES = {
  roughness: [
    ['roughness', 'r'],
    ['orm', 'g'],
    ['metallicRoughness', 'g'],
    ['rma', 'r'],
    ['mra', 'g'],
    ['gloss', '1-r'],
    ['metallicSmoothness', '1-a'],
    ['unityMask', '1-a'],
  ],
  metallic: [
    ['metallic', 'r'],
    ['orm', 'b'],
    ['metallicRoughness', 'b'],
    ['rma', 'g'],
    ['mra', 'r'],
    ['metallicSmoothness', 'r'],
    ['unityMask', 'r'],
  ],
  occlusion: [
    ['occlusion', 'r'],
    ['orm', 'r'],
    ['rma', 'b'],
    ['mra', 'b'],
    ['unityMask', 'g'],
  ],
  opacity: [
    ['opacity', 'r'],
    ['colorAndOpacity', 'a'],
  ],
  transmission: [['transmission', 'r']],
} as const satisfies Record<string, readonly Source[]>;

const COLOR_MAPS: readonly MapKind[] = ['baseColor', 'colorAndOpacity', 'emission'];
/** A set's height map is made for displacement, and stands for deeper relief than a bump map does. */
const RELIEF_STRENGTH = 3;
/** From black to white, in radii of the shader ball. A set does not say. */
const RELIEF_DEPTH = 0.1;
/** Unreal's naming, which comes with DirectX normals. */
const UNREAL_NAME = /(^|\/)TX?_[^/]*$/;

/** One material from a set's maps, and the images it uses. A map that cannot be read gives way to the next best. */
export async function assembleTextureSet(
  set: TextureSet,
  context: LoadContext,
): Promise<{ material: Material; images: Image[] }> {
  const maps = new Maps(set, context);
  const [color, emission, normal, roughness, metallic, occlusion, opacity, transmission, displacement] =
    await Promise.all([
      maps.first('baseColor', 'colorAndOpacity'),
      maps.first('emission'),
      normalOf(maps, set),
      maps.value(SOURCES.roughness),
      maps.value(SOURCES.metallic),
      maps.value(SOURCES.occlusion),
      maps.value(SOURCES.opacity),
      maps.value(SOURCES.transmission),
      displacementOf(maps, set),
    ]);
  const images = await maps.images();
  if (images.length === 0) throw new SqError('bad-file', text.materials.unreadableSet);
  const given = {
    baseColor: color?.node,
    emission: emission?.node,
    normal,
    roughness,
    metallic,
    occlusion,
    opacity,
    transmission,
    displacement,
  };
  const material = createMaterial({
    name: set.name,
    alphaMode: opacity ? 'blend' : 'opaque',
    ...Object.fromEntries(Object.entries(given).filter(([, input]) => input !== undefined)),
  });
  return { material, images };
}

/** A map that calls itself a bump map is only for shading. */
async function displacementOf(maps: Maps, set: TextureSet): Promise<Input | undefined> {
  const height = /bump[^/]*$/i.test(set.maps.height ?? '') ? undefined : await maps.value([['height', 'r']]);
  return height && math('multiply', math('subtract', height, 0.5), RELIEF_DEPTH);
}

async function normalOf(maps: Maps, set: TextureSet): Promise<Input | undefined> {
  const map = await maps.first('normalOpenGl', 'normalDirectX', 'normal', 'height');
  if (!map) return undefined;
  if (map.kind === 'height') return normalFromBump(map.node, RELIEF_STRENGTH);
  const isDirectX =
    map.kind === 'normal'
      ? (normalConvention(map.node.image) ?? (UNREAL_NAME.test(set.files[0]) ? 'directx' : 'opengl')) === 'directx'
      : map.kind === 'normalDirectX';
  const green = isDirectX ? -1 : 1;
  return math('subtract', math('multiply', map.node, [2, 2 * green, 2]), [1, green, 1]);
}

/** Decodes each of a set's maps at most once, and only if it is asked for. */
class Maps {
  readonly #nodes = new Map<MapKind, Promise<ImageNode | undefined>>();

  constructor(
    private readonly set: TextureSet,
    private readonly context: LoadContext,
  ) {}

  async first(...kinds: MapKind[]): Promise<{ kind: MapKind; node: ImageNode } | undefined> {
    for (const kind of kinds.filter((each) => this.set.maps[each])) {
      if (!this.#nodes.has(kind)) this.#nodes.set(kind, this.#load(kind));
      const node = await this.#nodes.get(kind);
      if (node) return { kind, node };
    }
    return undefined;
  }

  async value(sources: readonly Source[]): Promise<Input | undefined> {
    const map = await this.first(...sources.map(([kind]) => kind));
    const lane = sources.find(([kind]) => kind === map?.kind)?.[1];
    if (!map || !lane) return undefined;
    const value = swizzle(map.node, lane.slice(-1));
    return lane.startsWith('1-') ? math('subtract', 1, value) : value;
  }

  async images(): Promise<Image[]> {
    return (await Promise.all(this.#nodes.values())).flatMap((node) => (node ? [node.image] : []));
  }

  /** The ball has one UV square, so a tiled map shows its first tile. */
  async #load(kind: MapKind): Promise<ImageNode | undefined> {
    const pattern = this.set.maps[kind] as string;
    const [before, after] = pattern.split('<UDIM>');
    const isTile = (path: string): boolean => path.startsWith(before) && path.slice(before.length + 4) === after;
    const written = this.set.files.find(isTile) ?? pattern;
    const image = await this.context.texture({ written, from: '' }, COLOR_MAPS.includes(kind) ? 'color' : 'data');
    return image && { node: 'image', image };
  }
}
