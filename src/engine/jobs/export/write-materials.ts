// Our materials are graphs, and glTF's are constants, images and vertex colours. This finds the nearest for each slot.
import type { GLTF } from '@gltf-transform/core';
import { evaluateGraph, type GraphPoints } from '../../backend/shading/evaluate-graph.ts';
import { getOrInsert, memoize } from '../../base/memoize.ts';
import { encodeWebImage } from '../../image/codecs/web-image.ts';
import { boundsOf } from '../../math/bounds.ts';
import type { Mat4, Vec4 } from '../../math/vector.ts';
import { constantOf } from '../../scene/graph-algebra.ts';
import type { Material } from '../../scene/material.ts';
import type { Geometry } from '../../scene/scene.ts';
import { attribute, type ImageNode, type Input } from '../../scene/texture-graph.ts';
import { type BakedMap, bakeAtlas, bakeTexels } from './baked-maps.ts';
import type { GlbFile } from './glb-file.ts';
import { type GraphSurvey, surveyGraph } from './graph-survey.ts';
import {
  ANISOTROPY,
  alphaModeOf,
  BASE_COLOR,
  constantExtensions,
  NORMAL,
  SLOTS,
  type Slot,
  toUnit,
} from './material-slots.ts';
import { type Atlas, atlasCoordinates, vertexPoints } from './surface-points.ts';

export interface Surface {
  /** With an atlas, it has three vertices for each triangle. */
  geometry: Geometry;
  material: Material;
  worldFromObject: Mat4;
  isOneSided: boolean;
  atlas?: Atlas;
}

/** A material, and what it needs of the vertices. */
export interface Dressing {
  material: number;
  coordinates: Float32Array[];
  colors?: Float32Array;
  needsTangents: boolean;
}

interface UsedSlot extends GraphSurvey {
  slot: Slot;
  graph: Input;
}

/** `gain` multiplies the value, which is within 0 to 1. */
interface SlotValue {
  value: Vec4;
  gain: number;
  texture?: GLTF.ITextureInfo;
}

const WHITE: Vec4 = [1, 1, 1, 1];
const WRAPS = { repeat: 10497, clamp: 33071, mirror: 33648 } as const;
const FILTERS = { nearest: 9728, linear: 9729, mipmapped: 9987 } as const;
/** An atlas has no room between its cells for mip maps. */
const ATLAS_SAMPLER = { magFilter: FILTERS.linear, minFilter: FILTERS.linear, wrapS: WRAPS.clamp, wrapT: WRAPS.clamp };

export class MaterialWriter {
  /** The names of the materials whose bumps were left out. */
  readonly flattened = new Set<string>();
  readonly #texelMaps = new Map<UsedSlot, Promise<{ source: number; gain: number }>>();

  /** With `mayLose`, large opaque images are JPEG. */
  constructor(
    private readonly file: GlbFile,
    private readonly mayLose: boolean,
  ) {}

  readonly #slotsOf = memoize((material: Material): UsedSlot[] =>
    (material.unlit ? [BASE_COLOR] : SLOTS).flatMap((slot) => {
      const graph = slot.graph(material);
      if (graph === undefined) return [];
      const survey = surveyGraph(graph);
      if (survey.hasBump && slot === NORMAL) this.flattened.add(material.name);
      return survey.hasBump ? [] : { ...survey, slot, graph };
    }),
  );

  needsAtlas(material: Material): boolean {
    return this.#slotsOf(material).some(({ varies }) => varies === 'surface');
  }

  async dress(surface: Surface): Promise<Dressing> {
    const { material, geometry } = surface;
    const dressing: Omit<Dressing, 'material'> = { coordinates: [], needsTangents: false };
    const holders: Record<string, object | false> = constantExtensions(
      material,
      Math.min(...boundsOf(geometry.positions).halfSize),
    );
    const own: Record<string, unknown> = {};
    for (const used of this.#slotsOf(material)) {
      // Without normals there can be no tangents for it to follow.
      if (used.slot === ANISOTROPY && !geometry.normals) continue;
      const { holder, textures, factors } = used.slot;
      const { value, gain, texture } = await this.#valueOf(used, surface, dressing);
      const fields = {
        ...factors?.(value, { material, isTextured: texture !== undefined }),
        ...Object.fromEntries(textures.map((name) => [name, texture])),
      };
      if (holder) holders[holder] = { ...holders[holder], ...fields };
      else Object.assign(own, fields);
      if (gain > 1) holders.KHR_materials_emissive_strength = { emissiveStrength: gain };
      dressing.needsTangents ||= used.slot === ANISOTROPY || (used.slot === NORMAL && texture !== undefined);
    }
    const { pbrMetallicRoughness, ...others } = holders;
    const extensions = Object.entries(others).filter(([, fields]) => fields);
    for (const [name] of extensions) this.file.useExtension(name);
    const alphaMode = alphaModeOf(material);
    const index = this.file.share('materials', {
      name: material.name || undefined,
      pbrMetallicRoughness: pbrMetallicRoughness || undefined,
      ...own,
      alphaMode: alphaMode.toUpperCase() as GLTF.MaterialAlphaMode,
      alphaCutoff: alphaMode === 'mask' ? Math.max(0, material.alphaCutoff) : undefined,
      // A solid has only an outside.
      doubleSided: !surface.isOneSided && !holders.KHR_materials_volume,
      extensions: extensions.length > 0 ? Object.fromEntries(extensions) : undefined,
    });
    return { ...dressing, material: index };
  }

  async #valueOf(used: UsedSlot, surface: Surface, dressing: Omit<Dressing, 'material'>): Promise<SlotValue> {
    const { slot, graph, varies, images, attributes } = used;
    const { geometry, worldFromObject, atlas } = surface;
    const constant = constantOf(graph);
    if (constant) return withinUnit(constant, slot);
    const vertices = vertexPoints(geometry, worldFromObject, attributes);
    const textured = (source: number, gain: number, sampler: GLTF.ISampler, coordinates: Float32Array): SlotValue => {
      const index = this.file.share('textures', { source, sampler: this.file.share('samplers', sampler) });
      const isSame = (known: Float32Array): boolean => known.every((lane, at) => lane === coordinates[at]);
      if (!dressing.coordinates.some(isSame)) dressing.coordinates.push(coordinates);
      return { value: WHITE, gain, texture: { index, texCoord: dressing.coordinates.findIndex(isSame) } };
    };

    if (varies === 'texels' && geometry.topology === 'triangles') {
      const bake = (): Promise<{ source: number; gain: number }> =>
        this.#store(bakeTexels(graph, images, slot), this.mayLose);
      const { source, gain } = await getOrInsert(this.#texelMaps, used, bake);
      // The map is baked under white vertices, and glTF multiplies it by their colours.
      if (slot === BASE_COLOR && attributes.has('color')) dressing.colors = geometry.colors?.map(toUnit);
      return textured(source, gain, samplerOf(images[0]), coordinatesOf(images[0], vertices));
    }
    if (varies === 'surface' && atlas) {
      const { source, gain } = await this.#store(bakeAtlas(graph, atlas, vertices, slot), false);
      return textured(source, gain, ATLAS_SAMPLER, atlasCoordinates(atlas));
    }
    const values = evaluateGraph(graph, vertices);
    if (slot !== BASE_COLOR || varies === 'never') return withinUnit(meanOf(values), slot);
    dressing.colors = values.map(toUnit);
    return { value: WHITE, gain: 1 };
  }

  async #store({ image, gain }: BakedMap, mayLose: boolean): Promise<{ source: number; gain: number }> {
    const { bytes, mimeType } = await encodeWebImage(image, mayLose);
    return { source: this.file.share('images', { bufferView: this.file.bufferView(bytes), mimeType }), gain };
  }
}

function withinUnit([red, green, blue, alpha]: Vec4, { isUnbounded }: Slot): SlotValue {
  const gain = isUnbounded ? Math.max(1, red, green, blue) : 1;
  return { value: [toUnit(red / gain), toUnit(green / gain), toUnit(blue / gain), toUnit(alpha)], gain };
}

function meanOf(values: Float32Array): Vec4 {
  const sums: [number, number, number, number] = [0, 0, 0, 0];
  for (let at = 0; at < values.length; at++) sums[at % 4] += (4 * values[at]) / values.length;
  return sums;
}

function samplerOf({ wrap: [across, up] = ['repeat', 'repeat'], nearest }: ImageNode): GLTF.ISampler {
  const magFilter = nearest ? FILTERS.nearest : FILTERS.linear;
  return { magFilter, minFilter: FILTERS.mipmapped, wrapS: WRAPS[across], wrapT: WRAPS[up] };
}

/** Where the image is looked up at each vertex, with v running down as in glTF. */
function coordinatesOf({ uv = attribute('uv0'), transform }: ImageNode, vertices: GraphPoints): Float32Array {
  const [a, b, c, d, e, f] = transform ?? [1, 0, 0, 1, 0, 0];
  const isAttribute = typeof uv === 'object' && 'node' in uv && uv.node === 'attribute';
  const given = (isAttribute ? vertices.attributes[uv.name] : evaluateGraph(uv, vertices)) ?? [];
  const width = given.length / vertices.count;
  const coordinates = new Float32Array(2 * vertices.count);
  for (let vertex = 0; vertex < vertices.count; vertex++) {
    const [u = 0, v = 0] = [given[vertex * width], given[vertex * width + 1]];
    coordinates[2 * vertex] = a * u + c * v + e || 0;
    coordinates[2 * vertex + 1] = 1 - (b * u + d * v + f) || 0;
  }
  return coordinates;
}
