// Lines along which something that varies over a surface passes through a level: profiles, and patch lines.

import type { FilmCamera } from '../../image/film.ts';
import { invert, multiply } from '../../math/matrix.ts';
import { column, dot, subtract, type Vec4 } from '../../math/vector.ts';
import type { Instance } from '../../scene/scene.ts';
import { type LinePoint, moveSegments, pointBetween, type Segment } from './line.ts';
import { edgeSegment, faceOf, type Mesh, meshOf, nextCorner, OPEN, vertexPoint, windingAcross } from './mesh.ts';

/** An arc rises above its chord by an eighth of the chord times the turn. A profile can be hidden by twice that. */
const BULGE = 1 / 4;

function crossing(mesh: Mesh, values: Float64Array, a: number, b: number): LinePoint {
  const [from, to] = [vertexPoint(mesh, a), vertexPoint(mesh, b)];
  const point = pointBetween(from, to, values[a] / (values[a] - values[b]));
  point.lift = BULGE * Math.abs(dot(subtract(to.position, from.position), subtract(to.normal, from.normal)));
  return point;
}

/** Where `values`, one to a vertex, are zero. */
function contour(mesh: Mesh, values: Float64Array): Segment[] {
  const { indices } = mesh;
  const segments: Segment[] = [];
  for (let first = 0; first < indices.length; first += 3) {
    const a = values[indices[first]] > 0;
    const b = values[indices[first + 1]] > 0;
    const c = values[indices[first + 2]] > 0;
    if (a === b && b === c) continue;
    const lone = first + (a === b ? 2 : a === c ? 1 : 0);
    const next = nextCorner(lone);
    segments.push([
      crossing(mesh, values, indices[lone], indices[next]),
      crossing(mesh, values, indices[lone], indices[nextCorner(next)]),
    ]);
  }
  return segments;
}

/** Positive if a normal faces the eye, which has w = 0 if it is only a direction. */
function facing(eye: Vec4, normals: Float32Array, normal: number, positions: Float32Array, vertex: number): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++)
    sum += normals[normal * 3 + axis] * (eye[axis] - eye[3] * positions[vertex * 3 + axis]);
  return sum;
}

/**
 * Where an instance turns away from the camera, in world space. A smooth profile follows the interpolated normals
 * through the triangles (Hertzmann and Zorin 2000), and so needs the mesh's own edges only where they are hard.
 */
export function profileSegments(instance: Instance, camera: FilmCamera, smooth: boolean): Segment[] {
  const mesh = meshOf(instance);
  if (!mesh) return [];
  const { positions, normals, faceNormals, indices, edges, isHard } = mesh;
  const pose = multiply(invert(instance.worldFromObject), camera.worldFromCamera);
  const eye: Vec4 = camera.perspective ? [...column(pose, 3), 1] : [...column(pose, 2), 0];
  const values = new Float64Array(smooth ? positions.length / 3 : 0);
  for (let vertex = 0; vertex < values.length; vertex++)
    values[vertex] = facing(eye, normals, vertex, positions, vertex);
  const segments = smooth ? contour(mesh, values) : [];
  const sideAt = (corner: number): number =>
    smooth
      ? values[indices[corner]] + values[indices[nextCorner(corner)]]
      : facing(eye, faceNormals, faceOf(corner), positions, indices[corner]);
  for (let edge = 0; edge < isHard.length; edge++) {
    if (edges[edge * 2 + 1] === OPEN || (smooth && !isHard[edge])) continue;
    if (sideAt(edges[edge * 2]) > 0 !== sideAt(edges[edge * 2 + 1]) * windingAcross(mesh, edge) > 0)
      segments.push(edgeSegment(mesh, edge));
  }
  return moveSegments(instance.worldFromObject, segments);
}

/** So many lines of constant u, and of constant v, evenly spaced within the UV square. In world space. */
export function patchSegments(instance: Instance, counts: readonly [number, number]): Segment[] {
  const mesh = meshOf(instance);
  const uvs = mesh?.uv0;
  if (!mesh || !uvs) return [];
  const lines = counts.flatMap((count, axis) =>
    Array.from({ length: count }, (_, line) =>
      contour(
        mesh,
        new Float64Array(uvs.length / 2).map((_, vertex) => uvs[vertex * 2 + axis] - (line + 1) / (count + 1)),
      ),
    ),
  );
  return moveSegments(instance.worldFromObject, lines.flat());
}
