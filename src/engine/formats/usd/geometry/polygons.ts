import { SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { checkLimit } from '../../limits.ts';
import { areaNormal } from '../../mesh/triangulate.ts';
import type { Prim } from '../composition/prim.ts';
import type { Numbers } from '../layer.ts';
import type { Primvar } from './primvar.ts';

/** Faces over shared points. Every index is in range. */
export interface PolygonMesh {
  points: Numbers;
  /** The point at each corner of each face. */
  corners: Numbers;
  /** Where each face begins in `corners`, and then where the last one ends. */
  faceStarts: Uint32Array;
  clockwise: boolean;
}

export function readPolygonMesh(prim: Prim): PolygonMesh | undefined {
  const [points, sizes, corners] = ['points', 'faceVertexCounts', 'faceVertexIndices'].map((name) =>
    prim.numbers(name),
  );
  if (!points?.length || !sizes?.length || !corners?.length) return undefined;
  checkLimit('triangles', corners.length - 2 * sizes.length, prim.path);
  const faceStarts = new Uint32Array(sizes.length + 1);
  for (let face = 0; face < sizes.length; face++) {
    const end = faceStarts[face] + sizes[face];
    if (!(sizes[face] >= 0 && end <= corners.length)) throw new SqError('bad-file', text.usd.badFaces());
    checkLimit('corners', sizes[face], prim.path);
    faceStarts[face + 1] = end;
  }
  const pointCount = Math.floor(points.length / 3);
  for (let corner = 0; corner < corners.length; corner++) {
    const point = corners[corner];
    if (!(Number.isInteger(point) && point >= 0 && point < pointCount))
      throw new SqError('bad-file', text.usd.badFaces());
  }
  return { points, corners, faceStarts, clockwise: prim.token('orientation') === 'leftHanded' };
}

/** For each point, the sum of its faces' normals, weighted by their areas. */
export function smoothNormals({ points, corners, faceStarts, clockwise }: PolygonMesh): Primvar {
  const sums = new Float64Array(points.length);
  const sign = clockwise ? -1 : 1;
  for (let face = 0; face + 1 < faceStarts.length; face++) {
    const first = faceStarts[face];
    const end = faceStarts[face + 1];
    const [x, y, z] = areaNormal(points, corners, first, end - first);
    for (let corner = first; corner < end; corner++) {
      const at = 3 * corners[corner];
      sums[at] += sign * x;
      sums[at + 1] += sign * y;
      sums[at + 2] += sign * z;
    }
  }
  return { name: 'normals', values: normalizeAll(sums), width: 3, per: 'point' };
}

export function normalizeAll<T extends Numbers>(vectors: T): T {
  for (let at = 0; at + 2 < vectors.length; at += 3) {
    const length = Math.sqrt(vectors[at] ** 2 + vectors[at + 1] ** 2 + vectors[at + 2] ** 2) || 1;
    for (let lane = at; lane < at + 3; lane++) vectors[lane] /= length;
  }
  return vectors;
}
