import { memoizeWeakly } from '../../base/memoize.ts';
import { type FilmView, project } from '../../image/film.ts';
import { invert, multiply } from '../../math/matrix.ts';
import { transformAll, vectorAt } from '../../math/packed-vectors.ts';
import { mix } from '../../math/scalars.ts';
import { distanceBetween, dot, type Vec3 } from '../../math/vector.ts';
import type { Instance } from '../../scene/scene.ts';
import type { DepthBuffer } from '../depth-buffer.ts';
import { viewClipper } from './clip-to-view.ts';
import type { Dab, Ink } from './ink.ts';
import { faceOf, type Mesh, meshOf, nextCorner, normalsAcross, OPEN } from './mesh.ts';

/** Two triangles this nearly level are a quad, and so are two that follow each other in the file and bend a little. */
const COS_QUAD = { anywhere: 0.9999, inTurn: 0.9 };

function isLongestSide({ positions, indices }: Mesh, corner: number): boolean {
  const [a, b, c] = [corner, nextCorner(corner), nextCorner(nextCorner(corner))].map((at) =>
    vectorAt(positions, indices[at]),
  );
  return distanceBetween(a, b) > Math.max(distanceBetween(b, c), distanceBetween(c, a));
}

/** Whether an edge is there only because a quad was cut into triangles. */
function isDiagonal(mesh: Mesh, edge: number): boolean {
  const [own, other] = [mesh.edges[edge * 2], mesh.edges[edge * 2 + 1]];
  if (other === OPEN || mesh.isHard[edge]) return false;
  const least = faceOf(other) === faceOf(own) + 1 ? COS_QUAD.inTurn : COS_QUAD.anywhere;
  return dot(...normalsAcross(mesh, edge)) > least && isLongestSide(mesh, own) && isLongestSide(mesh, other);
}

/** Pairs of vertices. */
const wiresOf = memoizeWeakly((mesh: Mesh): Uint32Array => {
  const kept = new Uint32Array(mesh.isHard.length).map((_, edge) => edge).filter((edge) => !isDiagonal(mesh, edge));
  return new Uint32Array(kept.length * 2).map((_, end) => {
    const corner = mesh.edges[kept[end >> 1] * 2];
    return mesh.indices[end & 1 ? nextCorner(corner) : corner];
  });
});

/** Draws every edge of an instance, or a dot for each of its points. `hiding` is tested at an edge's start only. */
export function drawWires(
  view: FilmView,
  ink: Ink,
  instance: Instance,
  color: Vec3,
  radius: number,
  hiding?: DepthBuffer,
): void {
  const mesh = meshOf(instance);
  const matrix = multiply(invert(view.camera.worldFromCamera), instance.worldFromObject);
  const points = transformAll(matrix, (mesh ?? instance.geometry).positions);
  const wires = mesh ? wiresOf(mesh) : new Uint32Array((points.length / 3) * 2).map((_, end) => end >> 1);
  const clip = viewClipper(view);
  const dabAt = (from: Vec3, to: Vec3, t: number): Dab => {
    const z = mix(from[2], to[2], t);
    const [x, y] = project(view, [mix(from[0], to[0], t), mix(from[1], to[1], t), z]);
    return { x, y, depth: -z, radius, opacity: 1 };
  };
  for (let at = 0; at < wires.length; at += 2) {
    const from = vectorAt(points, wires[at]);
    const to = vectorAt(points, wires[at + 1]);
    const inView = clip(from, to);
    if (!inView) continue;
    const start = dabAt(from, to, inView[0]);
    if (!hiding || hiding.farthestNear(start.x, start.y) >= start.depth)
      ink.line(start, dabAt(from, to, inView[1]), color);
  }
}
