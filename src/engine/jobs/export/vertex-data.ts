// Vertex arrays in the forms that glTF insists on.
import type { Influences } from '../../formats/mesh/deform.ts';
import { addTo, crossInto, normalizeAt, squareTo } from '../../math/packed-vectors.ts';
import type { Geometry } from '../../scene/scene.ts';

const INFLUENCES = 4;

/** A direction of no length is replaced. */
export function unitVectors(given: Float32Array, width: 3 | 4): Float32Array {
  const vectors = given.slice();
  for (let at = 0; at < vectors.length; at += width) {
    if (!(normalizeAt(vectors, at) > 1e-12)) vectors.set([1, 0, 0], at);
    if (width === 4) vectors[at + 3] = vectors[at + 3] < 0 ? -1 : 1;
  }
  return vectors;
}

/** The mesh's own, or else the direction of increasing u, averaged over the triangles at each vertex. */
export function tangentsOf({ positions, normals, tangents, uv0, indices }: Geometry): Float32Array | undefined {
  if (!normals || tangents) return normals && tangents && unitVectors(tangents, 4);
  const [alongU, alongV] = [new Float64Array(positions.length), new Float64Array(positions.length)];
  const corners = indices?.length ?? positions.length / 3;
  for (let first = 0; uv0 && first < corners; first += 3) {
    const vertices = [0, 1, 2].map((corner) => (indices ? indices[first + corner] : first + corner));
    const [a, b, c] = vertices;
    const [u1, v1, u2, v2] = [b, c].flatMap((to) => [uv0[2 * to] - uv0[2 * a], uv0[2 * to + 1] - uv0[2 * a + 1]]);
    const sign = Math.sign(u1 * v2 - u2 * v1);
    for (const [to, byU, byV] of [
      [b, v2, -u2],
      [c, -v1, u1],
    ]) {
      const [x, y, z] = [0, 1, 2].map((lane) => positions[3 * to + lane] - positions[3 * a + lane]);
      for (const vertex of vertices) {
        addTo(alongU, 3 * vertex, x, y, z, sign * byU);
        addTo(alongV, 3 * vertex, x, y, z, sign * byV);
      }
    }
  }
  const [unitNormals, side] = [Float64Array.from(unitVectors(normals, 3)), new Float64Array(3)];
  const made = new Float32Array((positions.length / 3) * 4);
  for (let at = 0, out = 0; at < positions.length; at += 3, out += 4) {
    squareTo(alongU, at, unitNormals, at);
    crossInto(unitNormals, at, alongU, at, side, 0);
    made.set(alongU.subarray(at, at + 3), out);
    made[out + 3] = side[0] * alongV[at] + side[1] * alongV[at + 1] + side[2] * alongV[at + 2];
  }
  return unitVectors(made, 4);
}

/**
 * The four strongest joints of each of these vertices, with weights that add up to 1. `places` gives each joint's place
 * in the skin. Its last entry is for a joint that stands still, which holds the vertices that have no weight.
 */
export function jointsAndWeights(
  sets: readonly Influences[],
  vertices: Uint32Array,
  places: readonly number[],
): { joints: Uint16Array; weights: Float32Array } {
  const joints = new Uint16Array(INFLUENCES * vertices.length);
  const weights = new Float32Array(INFLUENCES * vertices.length);
  const still = places.length - 1;
  for (const [index, vertex] of vertices.entries()) {
    const sums = new Map<number, number>();
    for (const set of sets) {
      const first = set.width * (set.rows ? set.rows[vertex] : vertex);
      for (let at = first; at < first + set.width; at++) {
        const place = places[set.joints[at]];
        if (set.weights[at] > 0 && set.joints[at] < still) sums.set(place, (sums.get(place) ?? 0) + set.weights[at]);
      }
    }
    if (sums.size === 0) sums.set(places[still], 1);
    const strongest = [...sums].sort((a, b) => b[1] - a[1]).slice(0, INFLUENCES);
    const total = strongest.reduce((sum, [, weight]) => sum + weight, 0);
    for (const [slot, [place, weight]] of strongest.entries()) {
      weights[INFLUENCES * index + slot] = weight / total;
      if (weights[INFLUENCES * index + slot] > 0) joints[INFLUENCES * index + slot] = place;
    }
  }
  return { joints, weights };
}
