import { checkLimit } from '../../base/limits.ts';
import type { Geometry } from '../../scene/scene.ts';
import { triangulate } from './triangulate.ts';
import { ABSENT, gather, VertexPool } from './vertex-pool.ts';

/** How many numbers each of a geometry's optional arrays has to a vertex. */
export const LAYER_WIDTHS = { normals: 3, tangents: 4, uv0: 2, uv1: 2, colors: 4 } as const;
export type LayerName = keyof typeof LAYER_WIDTHS;
export const LAYER_NAMES = Object.keys(LAYER_WIDTHS) as LayerName[];

export interface Layer {
  values: ArrayLike<number>;
  /** Which value each corner takes. Absent: the values go with the positions. */
  indices?: ArrayLike<number>;
}

export interface Polygons {
  /** The position of each corner, polygon after polygon. */
  corners: ArrayLike<number>;
  /** The number of corners of each polygon. */
  sizes: ArrayLike<number>;
}

export interface Faces extends Polygons {
  positions: Float32Array;
  /** Whether the corners run clockwise, seen from the front. */
  clockwise?: boolean;
}

/** A mesh as modelling programs keep it: polygons whose corners index each kind of value separately. */
export interface PolygonMesh extends Faces {
  /** A number for each polygon, such as its material. Polygons that share one make a part. */
  groups?: ArrayLike<number>;
  layers: Partial<Record<LayerName, Layer>>;
}

export interface MeshPart {
  group: number;
  geometry: Geometry;
  /** The position that each vertex came from, for skinning. */
  sources: Int32Array;
}

/**
 * Triangulates and welds each group, or `only` some. A corner whose position is missing gets an index out of range,
 * which `checkScene` reports.
 */
export function buildParts(mesh: PolygonMesh, path: string, only?: ReadonlySet<number>): MeshPart[] {
  const { positions, corners, sizes, clockwise } = mesh;
  const positionCount = Math.floor(positions.length / 3);
  const pool = new VertexPool(positionCount, cornerComparison(mesh));
  const vertexAt = (corner: number): number =>
    corners[corner] >= 0 && corners[corner] < positionCount ? pool.vertex(corners[corner], corner) : ABSENT;
  const { firstCorners, nextInGroup, groups } = chainGroups(mesh, path);

  const wanted = [...groups].filter(([group]) => only?.has(group) ?? true);
  return wanted.map(([group, { first, triangles }]) => {
    const indices = new Uint32Array(3 * triangles);
    let length = 0;
    const addTriangle = (a: number, b: number, c: number): void => {
      indices[length++] = vertexAt(a);
      indices[length++] = vertexAt(clockwise ? c : b);
      indices[length++] = vertexAt(clockwise ? b : c);
    };
    pool.clear();
    for (let polygon = first; polygon !== ABSENT; polygon = nextInGroup[polygon]) {
      triangulate(positions, corners, firstCorners[polygon], sizes[polygon], addTriangle);
    }
    const geometry = { ...gatherVertices(mesh, pool), indices: indices.subarray(0, length) };
    return { group, geometry, sources: pool.positions.view().slice() };
  });
}

interface Chain {
  first: number;
  last: number;
  triangles: number;
}

/** Links each polygon to the next of its group, so that any number of groups costs one pass. */
function chainGroups(
  mesh: PolygonMesh,
  path: string,
): { firstCorners: Int32Array; nextInGroup: Int32Array; groups: Map<number, Chain> } {
  const { sizes } = mesh;
  const firstCorners = new Int32Array(sizes.length);
  const nextInGroup = new Int32Array(sizes.length).fill(ABSENT);
  const groups = new Map<number, Chain>();
  let triangles = 0;
  for (let polygon = 0, corner = 0; polygon < sizes.length; corner += sizes[polygon++]) {
    if (sizes[polygon] < 0 || corner + sizes[polygon] > mesh.corners.length) break;
    if (sizes[polygon] < 3) continue;
    checkLimit('corners', sizes[polygon], path);
    const group = mesh.groups?.[polygon] ?? 0;
    let chain = groups.get(group);
    if (chain) nextInGroup[chain.last] = polygon;
    else {
      chain = { first: polygon, last: polygon, triangles: 0 };
      checkLimit('instances', groups.set(group, chain).size, path);
    }
    chain.last = polygon;
    chain.triangles += sizes[polygon] - 2;
    triangles += sizes[polygon] - 2;
    firstCorners[polygon] = corner;
  }
  checkLimit('triangles', triangles, path);
  return { firstCorners, nextInGroup, groups };
}

/** By value, because many exporters write every corner's normal anew. */
function cornerComparison({ layers }: PolygonMesh): (corner: number, other: number) => boolean {
  const varying = LAYER_NAMES.flatMap((name) => {
    const { values = [], indices } = layers[name] ?? {};
    return indices ? [{ values, indices, width: LAYER_WIDTHS[name] }] : [];
  });
  return (corner, other) => {
    for (let layer = 0; layer < varying.length; layer++) {
      const { values, indices, width } = varying[layer];
      if (indices[corner] === indices[other]) continue;
      for (let lane = 0; lane < width; lane++) {
        if (values[indices[corner] * width + lane] !== values[indices[other] * width + lane]) return false;
      }
    }
    return true;
  };
}

function gatherVertices({ positions, layers }: PolygonMesh, pool: VertexPool): Geometry {
  const sources = pool.positions.view();
  const geometry: Geometry = { topology: 'triangles', positions: gather(positions, 3, sources) };
  for (const name of LAYER_NAMES) {
    const { values, indices } = layers[name] ?? {};
    if (!values?.length) continue;
    const picked = indices ? pool.variants.view().map((corner) => indices[corner] ?? ABSENT) : sources;
    geometry[name] = gather(values, LAYER_WIDTHS[name], picked);
  }
  return geometry;
}

/** 0, 1, 2 and so on: the indices of a layer that has one value to a corner. */
export function countUp(length: number): Int32Array {
  const indices = new Int32Array(length);
  for (let at = 0; at < length; at++) indices[at] = at;
  return indices;
}

/** The indices of a layer that has one value to a polygon. */
export function polygonOfCorners({ sizes, corners }: Polygons): Int32Array {
  const indices = new Int32Array(corners.length);
  for (let polygon = 0, corner = 0; polygon < sizes.length; corner += sizes[polygon++]) {
    indices.fill(polygon, corner, corner + sizes[polygon]);
  }
  return indices;
}
