import { radians } from '../math/vector.ts';
import type { Geometry } from './scene.ts';
import { selectVertices } from './select-vertices.ts';
import { TripleTable } from './triple-table.ts';

/** Faces that meet at more than this keep a hard edge. */
const COS_CREASE = Math.cos(radians(42));
/** Around a busier vertex only so many faces are compared, which keeps the time linear. */
const MAX_NEIGHBOURS = 48;
const MINUS_ZERO = -0x80000000;

/** The corners at each distinct position, as runs of `corners` that begin at `starts`. */
function groupCorners(positions: Float32Array, indices: Uint32Array): { starts: Uint32Array; corners: Uint32Array } {
  const bits = new Int32Array(positions.buffer, positions.byteOffset, positions.length);
  const key = (at: number): number => (bits[at] === MINUS_ZERO ? 0 : bits[at]);
  const table = new TripleTable(positions.length / 3);
  const places = new Uint32Array(positions.length / 3);
  for (let vertex = 0; vertex < places.length; vertex++)
    places[vertex] = table.add(key(vertex * 3), key(vertex * 3 + 1), key(vertex * 3 + 2));
  const starts = new Uint32Array(table.size + 1);
  for (let corner = 0; corner < indices.length; corner++) starts[places[indices[corner]]]++;
  for (let place = 1; place < starts.length; place++) starts[place] += starts[place - 1];
  const corners = new Uint32Array(indices.length);
  for (let corner = indices.length - 1; corner >= 0; corner--) corners[--starts[places[indices[corner]]]] = corner;
  return { starts, corners };
}

/** Writes a corner's unit face normal and its angle, which weights it (Thurmer and Wuthrich 1998). */
function measureCorner(
  positions: Float32Array,
  indices: Uint32Array,
  corner: number,
  into: Float64Array,
  at: number,
): void {
  const first = corner - (corner % 3);
  const own = indices[corner] * 3;
  const next = indices[first + ((corner + 1) % 3)] * 3;
  const previous = indices[first + ((corner + 2) % 3)] * 3;
  const ax = positions[next] - positions[own];
  const ay = positions[next + 1] - positions[own + 1];
  const az = positions[next + 2] - positions[own + 2];
  const bx = positions[previous] - positions[own];
  const by = positions[previous + 1] - positions[own + 1];
  const bz = positions[previous + 2] - positions[own + 2];
  const x = ay * bz - az * by;
  const y = az * bx - ax * bz;
  const z = ax * by - ay * bx;
  const size = Math.sqrt(x * x + y * y + z * z);
  const inverse = size > 0 ? 1 / size : 0;
  into[at] = x * inverse;
  into[at + 1] = y * inverse;
  into[at + 2] = z * inverse;
  into[at + 3] = Math.atan2(size, ax * bx + ay * by + az * bz);
}

/** Averages the faces that continue face `own`. One wound the other way counts too, turned over. */
function averageFaces(faces: Float64Array, count: number, own: number, into: Float32Array, at: number): void {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let step = 0; step < Math.min(count, MAX_NEIGHBOURS); step++) {
    const other = (count > MAX_NEIGHBOURS ? (own + step + count - MAX_NEIGHBOURS / 2) % count : step) * 4;
    const cosine =
      faces[own * 4] * faces[other] + faces[own * 4 + 1] * faces[other + 1] + faces[own * 4 + 2] * faces[other + 2];
    if (Math.abs(cosine) < COS_CREASE) continue;
    const weight = cosine > 0 ? faces[other + 3] : -faces[other + 3];
    x += faces[other] * weight;
    y += faces[other + 1] * weight;
    z += faces[other + 2] * weight;
  }
  const inverse = 1 / (Math.sqrt(x * x + y * y + z * z) || 1);
  into[at] = x * inverse;
  into[at + 1] = y * inverse;
  into[at + 2] = z * inverse;
}

/** Gives triangles normals that are smooth except across creases, splitting and joining vertices to suit. */
export function smoothNormals(geometry: Geometry, indices: Uint32Array): Geometry & { normals: Float32Array } {
  const { positions, uv0, uv1, colors, tangents } = geometry;
  const { starts, corners } = groupCorners(positions, indices);
  const isBare = !(uv0 || uv1 || colors || tangents);
  // Sized for the worst case; the pages beyond `count` are never touched.
  const normals = new Float32Array(indices.length * 3 + 3);
  const sources = new Uint32Array(indices.length);
  const renumbered = new Uint32Array(indices.length);
  let faces = new Float64Array(MAX_NEIGHBOURS * 4);
  let count = 0;
  const matches = (vertex: number, source: number): boolean =>
    (isBare || sources[vertex] === source) &&
    normals[vertex * 3] === normals[count * 3] &&
    normals[vertex * 3 + 1] === normals[count * 3 + 1] &&
    normals[vertex * 3 + 2] === normals[count * 3 + 2];

  for (let place = 0; place + 1 < starts.length; place++) {
    const start = starts[place];
    const faceCount = starts[place + 1] - start;
    const firstVertex = count;
    if (faces.length < faceCount * 4) faces = new Float64Array(faceCount * 4);
    for (let face = 0; face < faceCount; face++)
      measureCorner(positions, indices, corners[start + face], faces, face * 4);
    for (let face = 0; face < faceCount; face++) {
      const corner = corners[start + face];
      averageFaces(faces, faceCount, face, normals, count * 3);
      let vertex = Math.max(firstVertex, count - MAX_NEIGHBOURS);
      while (vertex < count && !matches(vertex, indices[corner])) vertex++;
      if (vertex === count) sources[count++] = indices[corner];
      renumbered[corner] = vertex;
    }
  }
  const selected = selectVertices({ ...geometry, normals: undefined }, sources.subarray(0, count));
  return { ...selected, normals: normals.subarray(0, count * 3), indices: renumbered };
}
