// A ray on its way through the scene, for every renderer that follows one. It carries a cone, which blurs what a pixel
// could not resolve.

import { fogClarity } from '../light/fog';
import { groundColor, groundDistance, groundWidth } from '../light/ground';
import { NO_PRIMITIVE } from '../raster/target';
import { Frame, Material, RayType, Surface } from '../records';
import { atLeast, atMost, oneMinus, square } from '../scalar';
import { surroundings } from '../shade/shade';
import { addScaled, cross, dot, exp2, mix, mul, normalize, perpendicular, scale, splat, wOf } from '../simd';
import { locate, Point, Ray } from '../surface/point';
import { evaluateSurfaces } from '../surface/surface';
import { isSet, reserve, scratch, strideOf } from '../workspace';
import { FAR, hitDistance, hitInstance, traceWithin } from './bvh-trace';
import { stepOffFace } from './visibility';

/** The radiance of the paper sweep that glass in the studio stands before. */
const SWEEP: f32 = 0.62;
/** The cosine at which a ray skims a face. */
const SKIM: f32 = 0.02;

@unmanaged
export class Path {
  origin: v128;
  direction: v128;
  throughput: v128;
  light: v128;
  /** The solid that the ray is in, if any. */
  inside: Material;
  width: f32;
  spread: f32;
  /** How much of the studio is hidden by the sweep. */
  sweepCoverage: f32;
  /** From the camera, for fog. */
  travelled: f32;
  isBent: bool;
  /** It has bounced off something matte, and now looks for light as a shadow ray does: through no fog. */
  isDiffused: bool;
}

const RAY = reserve(strideOf<Ray>());
const SURFACE = reserve(strideOf<Surface>());

/** Premultiplied, with its baked shadow. */
export function groundBeyond(frame: Frame, path: Path, direction: v128): v128 {
  const distance = groundDistance(frame, path.origin, direction);
  if (distance < 0) return splat(0);
  const width = groundWidth(path.width + path.spread * distance, direction);
  return groundColor(frame, addScaled(path.origin, direction, distance), splat(width));
}

export function lightBeyond(frame: Frame, path: Path, direction: v128): v128 {
  let light = scale(surroundings(frame, direction, atMost(path.spread * 0.5, 1)), frame.exposure);
  if (frame.environment.softboxCount) light = mix(light, splat(SWEEP), path.sweepCoverage);
  const ground = groundBeyond(frame, path, direction);
  return addScaled(ground, light, oneMinus(wOf(ground)));
}

export function stepOff(path: Path, point: Point): void {
  path.origin = stepOffFace(point, path.direction);
}

/**
 * Leaves the point on the viewer's `side` of its face, 1, or on the other, -1. A smooth normal may aim the ray at the
 * wrong one; it then skims the face, and the result is false.
 */
export function aimAway(path: Path, point: Point, direction: v128, side: f32): bool {
  const rise = dot(direction, point.faceNormal) * side;
  path.direction = rise > 0 ? direction : normalize(addScaled(direction, point.faceNormal, (SKIM - rise) * side));
  stepOff(path, point);
  return rise > 0;
}

/** Snell's law. `ratio` is the index being left over the index being entered. */
export function refract(view: v128, normal: v128, ratio: f32): v128 {
  const cosine = dot(view, normal);
  const inside = sqrt(atLeast(oneMinus(square(ratio) * oneMinus(square(cosine))), 0));
  return normalize(addScaled(scale(view, -ratio), normal, ratio * cosine - inside));
}

export function widenCone(path: Path, point: Point, bending: f32): void {
  const classic = point.instance.material.classic;
  const frost = isSet(classic) ? classic.refractionJitter : <f32>0;
  path.spread = atMost(
    path.spread + (sqrt(point.normalVariance) + square(point.surface.roughness) * 2 + frost) * bending,
    1.5,
  );
}

export function crossFog(frame: Frame, path: Path, distance: f32): void {
  const clarity = fogClarity(frame.fog, path.origin, path.direction, distance, path.travelled);
  path.light = addScaled(path.light, mul(path.throughput, frame.fog.color), oneMinus(clarity));
  path.throughput = scale(path.throughput, clarity);
  path.travelled += distance;
}

/** Moves to the next surface and evaluates it; false if there is none. The surface is valid until the next call. */
export function advance(frame: Frame, path: Path, point: Point): bool {
  const rayType = path.isDiffused ? RayType.shadow : path.isBent ? RayType.bounce : RayType.camera;
  const primitive = traceWithin(frame.scene.bvh, path.origin, path.direction, FAR, 1 << rayType);
  if (primitive === NO_PRIMITIVE) return false;
  if (isSet(frame.fog) && !path.isDiffused) crossFog(frame, path, hitDistance);
  if (isSet(path.inside)) path.throughput = mul(path.throughput, exp2(scale(path.inside.extinction, -hitDistance)));
  path.width = atMost(path.width + path.spread * hitDistance, 0.05);
  const ray = changetype<Ray>(scratch(RAY));
  const across = scale(perpendicular(path.direction), path.width);
  ray.origin = path.origin;
  ray.direction = path.direction;
  ray.originDx = across;
  ray.originDy = cross(path.direction, across);
  locate(point, hitInstance, primitive, ray);
  evaluateSurfaces(frame.scene, hitInstance.material.program, changetype<usize>(point), scratch(SURFACE), 1);
  return true;
}
