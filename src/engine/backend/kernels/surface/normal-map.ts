// Tangent space, for normal maps and bumps.

import {
  add,
  allW,
  blend,
  cross,
  dot,
  dots,
  flipBy,
  mul,
  normalize,
  perpendicular,
  scale,
  splat,
  sub,
  TINY,
  transformVector,
  vector,
  withW,
  wOf,
  xOf,
  yOf,
} from '../simd';
import { pairAt, vectorAt } from '../workspace';
import { Point } from './point';

/**
 * The unit tangent along increasing u, by the mesh's tangents or else by the triangle's own UVs, with the handedness
 * in the sign of its fourth lane. Without either, any tangent will do for a bump.
 */
function tangentAt(point: Point, normal: v128): v128 {
  const instance = point.instance;
  const mesh = instance.mesh;
  let alongU = splat(0);
  let handedness: f32 = 1;
  if (mesh.tangents) {
    const tangents = mesh.tangents;
    const given = blend(
      vectorAt(tangents, point.vertex0),
      vectorAt(tangents, point.vertex1),
      vectorAt(tangents, point.vertex2),
      point.weights,
    );
    alongU = transformVector(instance.renderFromMesh, given);
    handedness = wOf(given) * instance.handedness;
  } else if (mesh.uv0) {
    const step1 = sub(pairAt(mesh.uv0, point.vertex1), pairAt(mesh.uv0, point.vertex0));
    const step2 = sub(pairAt(mesh.uv0, point.vertex2), pairAt(mesh.uv0, point.vertex0));
    const area = xOf(step1) * yOf(step2) - xOf(step2) * yOf(step1);
    alongU = flipBy(sub(scale(point.edge1, yOf(step2)), scale(point.edge2, yOf(step1))), splat(area));
    handedness = area * dot(cross(point.edge1, point.edge2), normal);
  }
  const flat = sub(alongU, mul(normal, dots(alongU, normal)));
  return withW(dot(flat, flat) > TINY ? normalize(flat) : perpendicular(normal), handedness);
}

function bitangentOf(normal: v128, tangent: v128): v128 {
  return flipBy(cross(normal, tangent), allW(tangent));
}

/** A direction given by the surface's tangent, bitangent and normal, in render space. */
export function fromTangentSpace(point: Point, direction: v128): v128 {
  const normal = scale(point.normal, point.side);
  const tangent = tangentAt(point, normal);
  return blend(tangent, bitangentOf(normal, tangent), normal, direction);
}

/** Turns a tangent-space normal into render space. */
export function applyNormalMap(point: Point, mapped: v128): v128 {
  const normal = scale(point.normal, point.side);
  const tangent = tangentAt(point, normal);
  const turned = blend(tangent, bitangentOf(normal, tangent), normal, mapped);
  return normalize(scale(add(turned, scale(normal, 1e-4)), point.side));
}

/**
 * In tangent space, from how far the surface rises over one pixel along x and along y (Mikkelsen 2010, "Bump Mapping
 * Unparametrized Surfaces on the GPU").
 */
export function bumpedNormal(point: Point, riseX: f32, riseY: f32): v128 {
  const normal = scale(point.normal, point.side);
  const stepX = blend(splat(0), point.edge1, point.edge2, point.weightsDx);
  const stepY = blend(splat(0), point.edge1, point.edge2, point.weightsDy);
  const acrossY = cross(stepY, normal);
  const area = dot(stepX, acrossY);
  if (!(abs(area) > TINY)) return vector(0, 0, 1, 1);
  const fall = add(scale(acrossY, -riseX / area), scale(cross(normal, stepX), -riseY / area));
  const tangent = tangentAt(point, normal);
  return withW(normalize(vector(dot(fall, tangent), dot(fall, bitangentOf(normal, tangent)), 1, 0)), 1);
}
