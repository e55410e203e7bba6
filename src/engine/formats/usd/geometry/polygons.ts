// The faces of a Mesh prim.
import { SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { checkLimit } from '../../../base/limits.ts';
import { normalizeEach } from '../../mesh/deform.ts';
import type { Faces } from '../../mesh/polygon-mesh.ts';
import { areaNormal } from '../../mesh/triangulate.ts';
import type { Prim } from '../composition/prim.ts';
import type { Primvar } from './primvar.ts';

/** Throws unless every index is in range. */
export function readFaces(prim: Prim): Faces | undefined {
  const [points, sizes, corners] = ['points', 'faceVertexCounts', 'faceVertexIndices'].map((name) =>
    prim.numbers(name),
  );
  if (!points?.length || !sizes?.length || !corners?.length) return undefined;
  checkLimit('triangles', corners.length - 2 * sizes.length, prim.path);
  for (let face = 0, end = 0; face < sizes.length; face++) {
    end += sizes[face];
    if (!(Number.isInteger(sizes[face]) && sizes[face] >= 0 && end <= corners.length)) throw badFaces();
    checkLimit('corners', sizes[face], prim.path);
  }
  const pointCount = Math.floor(points.length / 3);
  for (let corner = 0; corner < corners.length; corner++) {
    const point = corners[corner];
    if (!(Number.isInteger(point) && point >= 0 && point < pointCount)) throw badFaces();
  }
  const positions = points instanceof Float32Array ? points : new Float32Array(points);
  return { positions, sizes, corners, clockwise: prim.token('orientation') === 'leftHanded' };
}

const badFaces = (): SqError => new SqError('bad-file', text.usd.badFaces());

/** For each point, the sum of its faces' normals, weighted by their areas. */
export function smoothNormals({ positions, corners, sizes, clockwise }: Faces): Primvar {
  const sums = new Float64Array(positions.length);
  const sign = clockwise ? -1 : 1;
  for (let face = 0, first = 0; face < sizes.length; first += sizes[face++]) {
    const [x, y, z] = areaNormal(positions, corners, first, sizes[face]);
    for (let corner = first; corner < first + sizes[face]; corner++) {
      const at = 3 * corners[corner];
      sums[at] += sign * x;
      sums[at + 1] += sign * y;
      sums[at + 2] += sign * z;
    }
  }
  // Before they are narrowed to floats, in which the areas of a tiny or a huge mesh would not survive.
  normalizeEach(sums, 3);
  return { name: 'normals', values: sums, width: 3, per: 'point' };
}
