import type { Geometry } from '../scene/scene.ts';
import { add, cross, dot, normalize, scale, type Vec2, type Vec3 } from '../scene/vector.ts';

export interface Vertex {
  position: Vec3;
  normal: Vec3;
  uv: Vec2;
}

/** Rows of vertices. Seen from the front, each row runs to the right and lies above the one before. */
export type Patch = Vertex[][];

const subtract = (a: Vec3, b: Vec3): Vec3 => add(a, scale(b, -1));

/** `count` equal steps from 0 to 1, both included. */
export const steps = (count: number): number[] => Array.from({ length: count + 1 }, (_, index) => index / count);

/** Where rows meet in a point, half of each quad has no area. */
const LEAST_AREA = 1e-12;

/** One mesh from the patches, with tangents that follow their UVs. */
export function meshOf(patches: readonly Patch[]): Geometry {
  const vertices = patches.flat(2);
  const triangles = triangulate(patches).filter(
    ([a, b, c]) => area(vertices[a], vertices[b], vertices[c]) > LEAST_AREA,
  );
  return {
    topology: 'triangles',
    positions: new Float32Array(vertices.flatMap((vertex) => vertex.position)),
    normals: new Float32Array(vertices.flatMap((vertex) => vertex.normal)),
    uv0: new Float32Array(vertices.flatMap((vertex) => vertex.uv)),
    tangents: new Float32Array(patches.flatMap(tangentsOf)),
    indices: new Uint32Array(triangles.flat()),
  };
}

const area = (a: Vertex, b: Vertex, c: Vertex): number =>
  Math.hypot(...cross(subtract(b.position, a.position), subtract(c.position, a.position))) / 2;

function triangulate(patches: readonly Patch[]): Vec3[] {
  const triangles: Vec3[] = [];
  let first = 0;
  for (const patch of patches) {
    const width = patch[0].length;
    for (let row = 0; row + 1 < patch.length; row++) {
      for (let at = first + row * width; at + 1 < first + (row + 1) * width; at++) {
        triangles.push([at, at + 1, at + width + 1], [at, at + width + 1, at + width]);
      }
    }
    first += width * patch.length;
  }
  return triangles;
}

function tangentsOf(patch: Patch): number[] {
  const at = (row: number, column: number): Vertex =>
    patch[Math.max(0, Math.min(row, patch.length - 1))][Math.max(0, Math.min(column, patch[0].length - 1))];
  return patch.flatMap((vertices, row) => {
    // A row that has shrunk to a pole has no direction of its own, and takes its neighbour's.
    const isPole = Math.hypot(...subtract(vertices[0].position, vertices[1].position)) ** 2 < LEAST_AREA;
    const along = isPole ? row + (row === 0 ? 1 : -1) : row;
    return vertices.flatMap(({ normal }, column) => {
      const [left, right] = [at(along, column - 1), at(along, column + 1)];
      return tangent(normal, left, right, at(row - 1, column), at(row + 1, column));
    });
  });
}

/** Solves the two differences for the direction in which u grows and v stays. No patch mirrors its UVs. */
function tangent(normal: Vec3, left: Vertex, right: Vertex, below: Vertex, above: Vertex): number[] {
  const across = subtract(right.position, left.position);
  const up = subtract(above.position, below.position);
  const [vAcross, vUp] = [right.uv[1] - left.uv[1], above.uv[1] - below.uv[1]];
  const rough = subtract(scale(across, vUp), scale(up, vAcross));
  return [...normalize(subtract(rough, scale(normal, dot(rough, normal)))), 1];
}
