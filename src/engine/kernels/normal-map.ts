import { Point } from './point';
import {
  add,
  blend,
  cross,
  dot,
  dots,
  flipBy,
  mul,
  normalize,
  scale,
  splat,
  sub,
  transformVector,
  wOf,
  xOf,
  yOf,
} from './simd';
import { pairAt, vectorAt } from './workspace';

/** Turns a tangent-space normal into stage space, by the mesh's tangents or else by the triangle's own UVs. */
export function applyNormalMap(point: Point, mapped: v128): v128 {
  const instance = point.instance;
  const mesh = instance.mesh;
  const normal = scale(point.normal, point.side);
  let alongU: v128;
  let handedness: f32;
  if (mesh.tangents) {
    const tangents = mesh.tangents;
    const given = blend(
      vectorAt(tangents, point.vertex0),
      vectorAt(tangents, point.vertex1),
      vectorAt(tangents, point.vertex2),
      point.weights,
    );
    alongU = transformVector(instance.stageFromMesh, given);
    handedness = wOf(given) * instance.handedness;
  } else if (mesh.uv0) {
    const step1 = sub(pairAt(mesh.uv0, point.vertex1), pairAt(mesh.uv0, point.vertex0));
    const step2 = sub(pairAt(mesh.uv0, point.vertex2), pairAt(mesh.uv0, point.vertex0));
    const area = xOf(step1) * yOf(step2) - xOf(step2) * yOf(step1);
    alongU = flipBy(sub(scale(point.edge1, yOf(step2)), scale(point.edge2, yOf(step1))), splat(area));
    handedness = area * dot(cross(point.edge1, point.edge2), normal);
  } else {
    return point.normal;
  }
  const tangent = normalize(sub(alongU, mul(normal, dots(alongU, normal))));
  const bitangent = flipBy(cross(normal, tangent), splat(handedness));
  return normalize(scale(add(blend(tangent, bitangent, normal, mapped), scale(normal, 1e-4)), point.side));
}
