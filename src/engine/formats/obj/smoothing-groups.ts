import { NumberList } from '../number-list.ts';
import { areaNormal } from '../triangulate.ts';
import { ABSENT, VertexPool } from '../vertex-pool.ts';
import { FLAT, type ObjFile, UNSTATED } from './parse-obj.ts';

/** Facets need three times the vertices, and beyond this many they are smaller than a pixel. */
const MOST_FACETS = 500_000;

/**
 * Gives the faces without normals those that their smoothing groups ask for. A group is smooth across materials too.
 * A part that states no group is left to the renderer, which finds the creases.
 */
export function applySmoothingGroups(file: ObjFile, positions: Float32Array): void {
  const isStated = (group: number): boolean => group !== UNSTATED && (group !== FLAT || file.triangles <= MOST_FACETS);
  const parts = file.parts.filter((part) => !part.hasNormals && part.smoothing.view().some(isStated));
  if (parts.length === 0) return;

  const sums = new NumberList(Float64Array);
  const pool = new VertexPool(positions.length / 3);
  let facets = 0;
  for (const part of parts) {
    for (let face = 0, first = 0; face < part.sizes.length; first += part.sizes.values[face++]) {
      // A flat face is a group of its own.
      const group = part.smoothing.values[face] > FLAT ? part.smoothing.values[face] : UNSTATED - ++facets;
      const facing = areaNormal(positions, part.positions.values, first, part.sizes.values[face]);
      const [x, y, z] = facing.every(Number.isFinite) ? facing : [0, 0, 0];
      for (let corner = first; corner < first + part.sizes.values[face]; corner++) {
        const position = part.positions.values[corner];
        const inRange = position >= 0 && 3 * position < positions.length;
        const normal = pool.vertex(inRange ? position : 0, group, ABSENT);
        if (3 * normal === sums.length) sums.pushThree(0, 0, 0);
        sums.values[3 * normal] += x;
        sums.values[3 * normal + 1] += y;
        sums.values[3 * normal + 2] += z;
        part.normals.push(file.normals.length / 3 + normal);
      }
    }
    part.hasNormals = true;
  }
  for (let at = 0; at < sums.length; at += 3) {
    const { values } = sums;
    const length = Math.hypot(values[at], values[at + 1], values[at + 2]) || 1;
    file.normals.pushThree(values[at] / length, values[at + 1] / length, values[at + 2] / length);
  }
}
