import { type AttributeArrays, evaluateGraph, type GraphPoints } from '../../backend/shading/evaluate-graph.ts';
import { invert, transposed } from '../../math/matrix.ts';
import { normalizeAll, sumNormals, transformAll, vectorAt } from '../../math/packed-vectors.ts';
import type { Vec3 } from '../../math/vector.ts';
import { drawableInstances } from '../../scene/drawable.ts';
import type { Geometry, Instance } from '../../scene/scene.ts';
import type { Input } from '../../scene/texture-graph.ts';
import { weld } from '../../scene/weld.ts';

export interface Restraint {
  /** Heights that reach farther than this are centred, and scaled down until they do not. */
  most: number;
  /** Scales the height, by where a vertex is. */
  fade?(position: Vec3): number;
}

/** Moves each vertex along its normal by `height`, in the object's own units. Seams and hard edges stay closed. */
export function displace(instance: Instance, height: Input, restraint?: Restraint): Geometry {
  const [drawable] = drawableInstances([instance]);
  if (!drawable?.geometry.indices) return instance.geometry;
  const { geometry, worldFromObject } = drawable;
  const { positions, normals, uv0, uv1, colors } = geometry;
  const normalMatrix = transposed(invert(worldFromObject));
  const attributes = {
    ...{ uv0, uv1, color: colors, objectPosition: positions, objectNormal: normals },
    worldPosition: new Float32Array(transformAll(worldFromObject, positions)),
    worldNormal: normalizeAll(new Float32Array(transformAll(normalMatrix, normals, 0))),
  };
  const heights = evaluateGraph(height, {
    count: positions.length / 3,
    attributes,
    neighbours: neighboursOf(attributes, drawable.geometry.indices),
  });
  if (restraint) restrain(heights, positions, restraint);
  const places = weld(positions);
  const moves = averaged(
    normals.map((lane, at) => lane * (heights[4 * Math.floor(at / 3)] || 0)),
    places,
  );
  const moved = positions.map((lane, at) => lane + moves[at]);
  const sums = new Float32Array(moved.length);
  sumNormals(moved, drawable.geometry.indices, drawable.geometry.indices, sums);
  const facing = normalizeAll(averaged(sums, places));
  return { ...geometry, positions: moved, normals: facing, tangents: undefined };
}

/** Changes the first of every four numbers. */
function restrain(heights: Float32Array, positions: Float32Array, { most, fade }: Restraint): void {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let at = 0; at < heights.length; at += 4) {
    low = Math.min(low, heights[at] || 0);
    high = Math.max(high, heights[at] || 0);
  }
  const middle = Math.max(-low, high) > most ? (low + high) / 2 : 0;
  const gain = Math.min(1, (2 * most) / (high - low));
  for (let vertex = 0; vertex < positions.length / 3; vertex++)
    heights[4 * vertex] = (heights[4 * vertex] - middle) * gain * (fade?.(vectorAt(positions, vertex)) ?? 1);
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
