import type { Geometry } from './scene.ts';

function select(values: Float32Array, width: number, vertices: Uint32Array): Float32Array {
  const selected = new Float32Array(vertices.length * width);
  for (let index = 0, to = 0; index < vertices.length; index++) {
    for (let lane = 0, from = vertices[index] * width; lane < width; lane++) selected[to++] = values[from + lane];
  }
  return selected;
}

/** The vertex arrays of these vertices, in this order. */
export function selectVertices(
  { topology, positions, normals, tangents, uv0, uv1, colors }: Geometry,
  vertices: Uint32Array,
): Geometry {
  return {
    topology,
    positions: select(positions, 3, vertices),
    normals: normals && select(normals, 3, vertices),
    tangents: tangents && select(tangents, 4, vertices),
    uv0: uv0 && select(uv0, 2, vertices),
    uv1: uv1 && select(uv1, 2, vertices),
    colors: colors && select(colors, 4, vertices),
  };
}
