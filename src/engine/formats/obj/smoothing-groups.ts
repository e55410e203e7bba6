import { areaNormal } from '../mesh/triangulate.ts';
import { VertexPool } from '../mesh/vertex-pool.ts';
import { NumberList } from '../number-list.ts';
import { FLAT, type ObjFile, UNSTATED } from './parse-obj.ts';

/** Facets need three times the vertices, and beyond this many they are smaller than a pixel. */
const MOST_FACETS = 500_000;

/**
 * Gives the faces without normals those that their smoothing groups ask for. A group is smooth across materials too.
 * A file that states no group is left to the renderer, which finds the creases.
 */
export function applySmoothingGroups(file: ObjFile, positions: Float32Array): void {
  const [sizes, smoothing, corners] = [file.sizes.view(), file.smoothing.view(), file.cornerPositions.values];
  const lacksNormals = (face: number): boolean => !file.parts[file.faceParts.values[face]].hasNormals;
  const isStated = (group: number): boolean => group !== UNSTATED && (group !== FLAT || sizes.length <= MOST_FACETS);
  if (!smoothing.some((group, face) => isStated(group) && lacksNormals(face))) return;

  const sums = new NumberList(Float64Array);
  const pool = new VertexPool(positions.length / 3);
  for (let face = 0, first = 0; face < sizes.length; first += sizes[face++]) {
    if (!lacksNormals(face)) continue;
    const facing = areaNormal(positions, corners, first, sizes[face]);
    if (!facing.every(Number.isFinite)) continue;
    // A flat face is a group of its own.
    const group = smoothing[face] > FLAT ? smoothing[face] : -face;
    for (let corner = first; corner < first + sizes[face]; corner++) {
      const normal = pool.vertex(corners[corner], group);
      if (3 * normal === sums.length) sums.pushThree(0, 0, 0);
      for (let axis = 0; axis < 3; axis++) sums.values[3 * normal + axis] += facing[axis];
      file.cornerNormals.values[corner] = file.normals.length / 3 + normal;
    }
  }

  const { values } = sums;
  for (let at = 0; at < sums.length; at += 3) {
    const length = Math.hypot(values[at], values[at + 1], values[at + 2]) || 1;
    file.normals.pushThree(values[at] / length, values[at + 1] / length, values[at + 2] / length);
  }
}
