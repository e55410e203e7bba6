// Cuts a surface into one geometry for each of its materials.
import { text } from '../../../../messages/text.ts';
import { memoize } from '../../../base/memoize.ts';
import { scale, subtract, type Vec3 } from '../../../math/vector.ts';
import type { Material } from '../../../scene/material.ts';
import type { Geometry } from '../../../scene/scene.ts';
import { buildParts, countUp, type Layer, type PolygonMesh } from '../../mesh/polygon-mesh.ts';
import { isPainted, materialFor } from '../../mesh/vertex-colors.ts';
import { hasBits, vectorIn } from '../fields.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import type { Libraries } from '../libraries.ts';
import { boundsOf, type LayerName, type Mesh, valuesOf } from '../mesh/mesh.ts';
import { cornerNormals } from '../mesh/normals.ts';
import { withoutLooseEdges } from '../mesh/operations.ts';
import type { Dress, Materials } from '../shading/materials.ts';
import type { Wearer } from '../shading/node-reader.ts';
import type { Surface } from './surfaces.ts';

const AUTOMATIC_SPACE = 1;
/** What a face without a material shows: its painted colours, if it has any. */
const BARE = { uvs: [], color: 'color:' } as const;

/** An empty one keeps its place. */
export type Slots = readonly (BlendStruct | undefined)[];

export interface Part {
  geometry: Geometry;
  material: Material;
}

/** Each slot takes its material from the mesh, or from the object. */
export function slotsOf(object: BlendStruct, libraries: Libraries): Slots {
  const [own, shared] = [object.pointers('mat'), libraries.at(object, 'data')?.pointers('mat') ?? []];
  const isOwn = object.bytes('matbits');
  return shared.map((material, slot) => libraries.follow(isOwn?.[slot] ? own[slot] : material));
}

export class Dresser {
  readonly #cut = memoize((mesh: Mesh) =>
    memoize((layout: string) => cut(mesh, JSON.parse(layout), this.libraries.main.path)),
  );

  constructor(
    private readonly libraries: Libraries,
    private readonly materials: Materials,
    private readonly warn: (message: string) => void,
  ) {}

  layersFor(slots: Slots): LayerName[] {
    return [
      ...new Set(this.#layout(slots).flatMap(({ uvs, color }) => [...uvs.slice(0, 2), ...(color ? [color] : [])])),
    ];
  }

  parts(object: BlendStruct | undefined, { mesh, restPositions }: Surface, slots: Slots): Part[] {
    const wearerOf = (): Wearer => {
      const [red = 1, green = 1, blue = 1, alpha = 1] = object?.numbers('col') ?? [];
      return {
        space: textureSpace(object && this.libraries.at(object, 'data'), restPositions),
        color: [red, green, blue, alpha],
      };
    };
    return this.#cut(mesh)(JSON.stringify(this.#layout(slots))).map(({ slot, geometry }) => {
      const stored = slots[slot];

      if (!stored)
        return { geometry, material: materialFor(undefined, isPainted(geometry.colors) ? geometry.colors : undefined) };
      const { material, color } = this.materials.dress(stored, wearerOf);
      if (color && !geometry.colors) {
        this.warn(
          text.blendPreview.missingColors(this.libraries.main.path, material.name, color.slice('color:'.length)),
        );
      }
      return { geometry, material };
    });
  }

  #layout(slots: Slots): Layout {
    return (slots.length > 0 ? slots : [undefined]).map((stored) => {
      const { uvs, color } = stored ? this.materials.dress(stored) : BARE;
      return { uvs: [...uvs], color };
    });
  }
}

/** The layers that each slot reads. */
type Layout = Pick<Dress, 'uvs' | 'color'>[];

function cut(given: Mesh, layout: Layout, path: string): { slot: number; geometry: Geometry }[] {
  const mesh = withoutLooseEdges(given);
  const indices = countUp(mesh.corners.length);
  const layer = (values: Float32Array | undefined): Layer | undefined => values && { values, indices };
  const uvLayer = (name: LayerName | undefined): Layer | undefined =>
    name && layer(valuesOf(mesh, name) ?? valuesOf(mesh, 'uv:'));
  const groups = valuesOf(mesh, 'material')?.map((slot) => Math.min(Math.max(slot, 0), layout.length - 1));
  const normals = layer(cornerNormals(mesh));
  const alike = new Map<string, Set<number>>();
  for (const slot of new Set(groups ?? [0])) {
    const key = JSON.stringify(layout[slot]);
    alike.set(key, (alike.get(key) ?? new Set<number>()).add(slot));
  }
  return [...alike.values()].flatMap((slots) => {
    const { uvs, color } = layout[[...slots][0]];
    const layers: PolygonMesh['layers'] = {
      normals,
      uv0: uvLayer(uvs[0]),
      uv1: uvLayer(uvs[1]),
      colors: color && layer(valuesOf(mesh, color)),
    };
    return buildParts({ ...mesh, groups, layers }, path, slots).map(({ group, geometry }) => ({
      slot: group,
      geometry,
    }));
  });
}

function textureSpace(data: BlendStruct | undefined, positions: Float32Array): Wearer['space'] {
  const isStated = data?.has('texflag') && !hasBits(data, 'texflag', AUTOMATIC_SPACE);
  const { center, halfSize } =
    data && isStated ? { center: vectorIn(data, 'loc'), halfSize: vectorIn(data, 'size') } : boundsOf(positions);
  const [x, y, z] = halfSize.map((half) => (Math.abs(half) < 1e-9 ? 1 : half));
  const half: Vec3 = [x, y, z];
  return { low: subtract(center, half), size: scale(half, 2) };
}
