import { drawableInstances } from '../../scene/drawable.ts';
import { invert } from '../../scene/matrix.ts';
import type { Geometry, Instance } from '../../scene/scene.ts';
import type { Input } from '../../scene/texture-graph.ts';
import { TripleTable } from '../../scene/triple-table.ts';
import type { Mat4 } from '../../scene/vector.ts';
import { type AttributeArrays, evaluateGraph, type GraphPoints } from '../../shading/evaluate-graph.ts';

/** Vertices nearer to one another than this share of the mesh's reach are one. */
const WELD = 1e-6;

/** Moves each vertex along its normal by `height`, in the object's own units. Seams and hard edges stay closed. */
export function displace(instance: Instance, height: Input): Geometry {
  const [drawable] = drawableInstances([instance]);
  if (!drawable?.geometry.indices) return instance.geometry;
  const { geometry, worldFromObject } = drawable;
  const { positions, normals, uv0, uv1, colors } = geometry;
  const objectFromWorld = invert(worldFromObject);
  const normalMatrix = objectFromWorld.map((_, at) => (at < 12 ? objectFromWorld[(at % 4) * 4 + (at >> 2)] : 0));
  const attributes = {
    ...{ uv0, uv1, color: colors, objectPosition: positions, objectNormal: normals },
    worldPosition: transformed(positions, worldFromObject),
    worldNormal: normalized(transformed(normals, normalMatrix)),
  };
  const heights = evaluateGraph(height, {
    count: positions.length / 3,
    attributes,
    neighbours: neighboursOf(attributes, drawable.geometry.indices),
  });
  const places = weld(positions);
  const moves = averaged(
    normals.map((lane, at) => lane * (heights[4 * Math.floor(at / 3)] || 0)),
    places,
  );
  const moved = positions.map((lane, at) => lane + moves[at]);
  const facing = normalized(averaged(areaNormals(moved, drawable.geometry.indices), places));
  return { ...geometry, positions: moved, normals: facing, tangents: undefined };
}

/** The same points one mean edge away, so that textures leave out what is finer than the mesh. */
function neighboursOf(attributes: AttributeArrays, indices: Uint32Array): GraphPoints['neighbours'] {
  const stepped = (axis: number): AttributeArrays => {
    const step = (name: keyof AttributeArrays, width: number): [string, Float32Array | undefined] => {
      const values = attributes[name] as Float32Array | undefined;
      const length = values ? meanEdge(values, width, indices) : 0;
      return [name, values?.map((lane, at) => (at % width === axis ? lane + length : lane))];
    };
    return Object.fromEntries([step('uv0', 2), step('objectPosition', 3), step('worldPosition', 3)]);
  };
  return { x: stepped(0), y: stepped(1) };
}

function meanEdge(values: Float32Array, width: number, indices: Uint32Array): number {
  let sum = 0;
  for (let first = 0; first < indices.length; first += 3) {
    for (let lane = 0; lane < width; lane++)
      sum += (values[width * indices[first] + lane] - values[width * indices[first + 1] + lane]) ** 2;
  }
  return Math.sqrt(sum / (indices.length / 3));
}

function transformed(points: Float32Array, matrix: Mat4): Float32Array {
  return points.map((_, at) => {
    const [row, first] = [at % 3, at - (at % 3)];
    return (
      matrix[row] * points[first] +
      matrix[row + 4] * points[first + 1] +
      matrix[row + 8] * points[first + 2] +
      matrix[row + 12]
    );
  });
}

function normalized(vectors: Float32Array): Float32Array {
  for (let at = 0; at < vectors.length; at += 3) {
    const length = Math.sqrt(vectors[at] ** 2 + vectors[at + 1] ** 2 + vectors[at + 2] ** 2) || 1;
    for (let lane = at; lane < at + 3; lane++) vectors[lane] /= length;
  }
  return vectors;
}

/** For each vertex, the number of its place. */
export function weld(positions: Float32Array): Uint32Array {
  const step = WELD * (positions.reduce((reach, lane) => Math.max(reach, Math.abs(lane)), 0) || 1);
  const table = new TripleTable(positions.length / 3);
  const cell = (at: number): number => Math.round(positions[at] / step) | 0;
  return new Uint32Array(positions.length / 3).map((_, vertex) =>
    table.add(cell(3 * vertex), cell(3 * vertex + 1), cell(3 * vertex + 2)),
  );
}

/** Gives all vertices at one place the mean of their vectors. */
function averaged(vectors: Float32Array, places: Uint32Array): Float32Array {
  const sums = new Float32Array(places.length * 4);
  for (let vertex = 0; vertex < places.length; vertex++) {
    for (let lane = 0; lane < 3; lane++) sums[4 * places[vertex] + lane] += vectors[3 * vertex + lane];
    sums[4 * places[vertex] + 3]++;
  }
  return vectors.map((_, at) => {
    const place = 4 * places[Math.floor(at / 3)];
    return sums[place + (at % 3)] / sums[place + 3];
  });
}

/** At each vertex, the sum of its triangles' normals, each as long as the triangle is large. */
function areaNormals(positions: Float32Array, indices: Uint32Array): Float32Array {
  const sums = new Float32Array(positions.length);
  for (let first = 0; first < indices.length; first += 3) {
    const edge = (corner: number, lane: number): number =>
      positions[3 * indices[first + corner] + (lane % 3)] - positions[3 * indices[first] + (lane % 3)];
    for (let lane = 0; lane < 3; lane++) {
      const area = edge(1, lane + 1) * edge(2, lane + 2) - edge(1, lane + 2) * edge(2, lane + 1);
      for (let corner = 0; corner < 3; corner++) sums[3 * indices[first + corner] + lane] += area;
    }
  }
  return sums;
}
