// A geometry with its edges found. That is the same from every side, so it is done once.

import { getOrInsert } from '../../base/memoize.ts';
import { vectorAt } from '../../math/packed-vectors.ts';
import { add, cross, dot, normalize, scale, subtract, type Vec3 } from '../../math/vector.ts';
import { type DrawableGeometry, drawableInstances } from '../../scene/drawable.ts';
import type { Geometry, Instance } from '../../scene/scene.ts';
import { TripleTable } from '../../scene/triple-table.ts';
import { weld } from '../../scene/weld.ts';
import type { LinePoint, Segment } from './line.ts';

export const OPEN = -1;
/** Normals that agree this well across an edge are meant to be smooth. */
const COS_SMOOTH = 0.9995;

export interface Mesh extends DrawableGeometry {
  indices: Uint32Array;
  /** For each vertex, the number of its welded place. */
  places: Uint32Array;
  faceNormals: Float32Array;
  /** Two to an edge: the corner that it starts from in each of its faces. The second may be `OPEN`. */
  edges: Int32Array;
  /** For each edge, 1 if the normals jump across it. */
  isHard: Uint8Array;
}

export const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);
export const faceOf = (corner: number): number => Math.floor(corner / 3);

function findFaceNormals(positions: Float32Array, indices: Uint32Array): Float32Array {
  const normals = new Float32Array(indices.length);
  for (let corner = 0; corner < indices.length; corner += 3) {
    const origin = vectorAt(positions, indices[corner]);
    const side = (other: number): Vec3 => subtract(vectorAt(positions, indices[corner + other]), origin);
    normals.set(normalize(cross(side(1), side(2))), corner);
  }
  return normals;
}

/** Where more than two faces meet, they are paired off as they come. */
function findEdges(places: Uint32Array, indices: Uint32Array): Int32Array {
  const table = new TripleTable(indices.length);
  const waiting = new Int32Array(indices.length).fill(OPEN);
  const edges = new Int32Array(indices.length * 2).fill(OPEN);
  let count = 0;
  for (let corner = 0; corner < indices.length; corner++) {
    const from = places[indices[corner]];
    const to = places[indices[nextCorner(corner)]];
    const third = places[indices[nextCorner(nextCorner(corner))]];
    if (from === to || to === third || third === from) continue;
    const key = table.add(Math.min(from, to), Math.max(from, to), 0);
    if (waiting[key] === OPEN) {
      edges[count * 2] = corner;
      waiting[key] = count++;
    } else {
      edges[waiting[key] * 2 + 1] = corner;
      waiting[key] = OPEN;
    }
  }
  return edges.slice(0, count * 2);
}

/** -1 if an edge's faces are wound against each other, so that the second one's normal points the wrong way. */
export const windingAcross = ({ places, indices, edges }: Mesh, edge: number): number =>
  places[indices[edges[edge * 2]]] === places[indices[edges[edge * 2 + 1]]] ? -1 : 1;

function isHardEdge(mesh: Mesh, edge: number): boolean {
  const { indices, normals, edges } = mesh;
  const own = edges[edge * 2];
  const other = edges[edge * 2 + 1];
  if (other === OPEN) return false;
  const jumps = (a: number, b: number): boolean =>
    indices[a] !== indices[b] &&
    Math.abs(dot(normalize(vectorAt(normals, indices[a])), normalize(vectorAt(normals, indices[b])))) < COS_SMOOTH;
  if (windingAcross(mesh, edge) < 0) return jumps(own, other) || jumps(nextCorner(own), nextCorner(other));
  return jumps(own, nextCorner(other)) || jumps(nextCorner(own), other);
}

function analyse(instance: Instance): Mesh | undefined {
  const geometry = drawableInstances([instance])[0]?.geometry;
  if (!geometry?.indices) return undefined;
  const { positions, indices } = geometry;
  const places = weld(positions);
  const edges = findEdges(places, indices);
  const faceNormals = findFaceNormals(positions, indices);
  const mesh = { ...geometry, indices, places, faceNormals, edges, isHard: new Uint8Array(edges.length / 2) };
  for (let edge = 0; edge < mesh.isHard.length; edge++) mesh.isHard[edge] = Number(isHardEdge(mesh, edge));
  return mesh;
}

const meshes = new WeakMap<Geometry, Mesh | undefined>();

/** Nothing for a geometry without triangles. */
export function meshOf(instance: Instance): Mesh | undefined {
  if (instance.geometry.topology !== 'triangles') return undefined;
  return getOrInsert(meshes, instance.geometry, () => analyse(instance));
}

export const vertexPoint = ({ positions, normals, uv0 }: Mesh, vertex: number): LinePoint => ({
  position: vectorAt(positions, vertex),
  normal: vectorAt(normals, vertex),
  uv: uv0 ? [uv0[vertex * 2], uv0[vertex * 2 + 1]] : [0, 0],
  weight: 1,
  lift: 0,
});

/** The normals of an edge's two faces, made to agree in winding. An open edge has its one twice. */
export function normalsAcross(mesh: Mesh, edge: number): [Vec3, Vec3] {
  const own = vectorAt(mesh.faceNormals, faceOf(mesh.edges[edge * 2]));
  const other = mesh.edges[edge * 2 + 1];
  return [own, other === OPEN ? own : scale(vectorAt(mesh.faceNormals, faceOf(other)), windingAcross(mesh, edge))];
}

export function edgeSegment(mesh: Mesh, edge: number, weight = 1): Segment {
  const corner = mesh.edges[edge * 2];
  const normal = normalize(add(...normalsAcross(mesh, edge)));
  const pointAt = (end: number): LinePoint => ({ ...vertexPoint(mesh, mesh.indices[end]), normal, weight });
  return [pointAt(corner), pointAt(nextCorner(corner))];
}
