import { cross, dot, scale, subtract, type Vec2, type Vec3 } from '../../math/vector.ts';
import type { Geometry } from '../scene.ts';

export interface Vertex {
  position: Vec3;
  normal: Vec3;
  uv: Vec2;
}

/** Rows of vertices. Seen from the front, each row runs to the right and lies above the one before. */
export type Patch = Vertex[][];

/** `count` equal steps from 0 to 1, both included. */
export const steps = (count: number): number[] => Array.from({ length: count + 1 }, (_, index) => index / count);

/** Where rows meet in a point, half of each quad has no area. */
const LEAST_AREA = 1e-12;

/** One mesh from the patches, with tangents that follow their UVs. */
export function meshOf(patches: readonly Patch[]): Geometry {
  const count = patches.reduce((sum, patch) => sum + patch.length * patch[0].length, 0);
  const [positions, normals, uv0, tangents] = [3, 3, 2, 4].map((width) => new Float32Array(count * width));
  const indices: number[] = [];
  let vertex = 0;
  for (const patch of patches) {
    triangulate(patch, vertex, indices);
    for (let row = 0; row < patch.length; row++) {
      const along = rowWithDirection(patch, row);
      for (let column = 0; column < along.length; column++, vertex++) {
        const { position, normal, uv } = patch[row][column];
        const direction = tangent(
          normal,
          near(along, column - 1),
          near(along, column + 1),
          near(patch, row - 1)[column],
          near(patch, row + 1)[column],
        );
        for (let lane = 0; lane < 3; lane++) {
          positions[3 * vertex + lane] = position[lane];
          normals[3 * vertex + lane] = normal[lane];
          tangents[4 * vertex + lane] = direction[lane];
        }
        tangents[4 * vertex + 3] = 1;
        uv0[2 * vertex] = uv[0];
        uv0[2 * vertex + 1] = uv[1];
      }
    }
  }
  return { topology: 'triangles', positions, normals, uv0, tangents, indices: Uint32Array.from(indices) };
}

/** Past either end, the end itself. */
const near = <T>(list: readonly T[], index: number): T => list[Math.max(0, Math.min(index, list.length - 1))];

function hasArea(a: Vertex, b: Vertex, c: Vertex): boolean {
  const twice = cross(subtract(b.position, a.position), subtract(c.position, a.position));
  return dot(twice, twice) > (2 * LEAST_AREA) ** 2;
}

/** `first` is the number of the patch's first vertex. */
function triangulate(patch: Patch, first: number, indices: number[]): void {
  const width = patch[0].length;
  for (let row = 0; row + 1 < patch.length; row++) {
    const lower = patch[row];
    const upper = patch[row + 1];
    for (let column = 0, at = first + row * width; column + 1 < width; column++, at++) {
      if (hasArea(lower[column], lower[column + 1], upper[column + 1])) indices.push(at, at + 1, at + width + 1);
      if (hasArea(lower[column], upper[column + 1], upper[column])) indices.push(at, at + width + 1, at + width);
    }
  }
}

/** A row that has shrunk to a pole has no direction of its own, and takes its neighbour's. */
function rowWithDirection(patch: Patch, row: number): Vertex[] {
  const step = subtract(patch[row][0].position, patch[row][1].position);
  return patch[dot(step, step) < LEAST_AREA ? row + (row === 0 ? 1 : -1) : row];
}

/** Solves the two differences for the direction in which u grows and v stays. No patch mirrors its UVs. */
function tangent(normal: Vec3, left: Vertex, right: Vertex, below: Vertex, above: Vertex): Vec3 {
  const across = scale(subtract(right.position, left.position), above.uv[1] - below.uv[1]);
  const rough = subtract(across, scale(subtract(above.position, below.position), right.uv[1] - left.uv[1]));
  const flat = subtract(rough, scale(normal, dot(rough, normal)));
  return scale(flat, 1 / (Math.sqrt(dot(flat, flat)) || 1));
}
