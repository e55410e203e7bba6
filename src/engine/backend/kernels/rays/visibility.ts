// Rays that pass through whatever is hidden from them, and shadow rays.

import { NO_PRIMITIVE } from '../raster/target';
import { AlphaMode, Instance, RayType, Scene, Surface } from '../records';
import { atMost, clampUnit, oneMinus } from '../scalar';
import { add, addScaled, blend, dot, greatest, mix, mul, normalize, saturate, scale, splat, sub } from '../simd';
import { locate, Point, Ray, vertexNormal, vertexPosition } from '../surface/point';
import { evaluateSurfaces } from '../surface/surface';
import { isSet, reserve, scratch, strideOf } from '../workspace';
import { FAR, hitDistance, hitInstance, Obstacle, obstacleWithin, traceWithin } from './bvh-trace';

/** In render units. */
const STEP_OFF: f32 = 4e-6;
/** Surfaces that one ray may pass. */
const MAX_PASSES = 64;
const DARK: f32 = 1e-3;
/** Solid glass bends light away, which a straight ray cannot know, so each face is taken to lose some. */
const GLASS_FACE: f32 = 0.8;

const RAY = reserve(strideOf<Ray>());
const POINT = reserve(strideOf<Point>());
const SURFACE = reserve(strideOf<Surface>());

/** The first primitive along a ray that is not hidden from `rayType`, or `NO_PRIMITIVE`. Sets `hitDistance`. */
export function traceSeen(scene: Scene, origin: v128, direction: v128, rayType: RayType): i32 {
  return traceWithin(scene.bvh, origin, direction, FAR, 1 << rayType);
}

/** The fraction of an evaluated point that is not a hole. */
export function coverOf(point: Point): f32 {
  const material = point.instance.material;
  if (material.alphaMode === AlphaMode.opaque) return 1;
  const opacity = point.surface.opacity;
  return material.alphaMode === AlphaMode.mask ? <f32>(opacity >= material.alphaCutoff) : clampUnit(opacity);
}

/** Just off the point's triangle, on the side to which `direction` leads. */
export function stepOffFace(point: Point, direction: v128): v128 {
  const step = STEP_OFF + point.instance.pointRadius;
  return addScaled(point.position, point.faceNormal, copysign(step, dot(direction, point.faceNormal)));
}

function riseTowards(point: Point, vertex: i32): v128 {
  const normal = scale(normalize(vertexNormal(point.instance, vertex)), point.side);
  return scale(normal, -atMost(dot(sub(point.position, vertexPosition(point.instance, vertex)), normal), 0));
}

/** On the curved surface that the normals imply, so that facets do not shadow one another (Hanika 2021). */
export function shadowOrigin(point: Point): v128 {
  const instance = point.instance;
  const lifted = addScaled(point.position, point.faceNormal, STEP_OFF + instance.pointRadius * 2);
  if (instance.isFlat || !instance.mesh.indices) return lifted;
  return add(
    lifted,
    blend(
      riseTowards(point, point.vertex0),
      riseTowards(point, point.vertex1),
      riseTowards(point, point.vertex2),
      point.weights,
    ),
  );
}

/** The fraction of a shadow ray that the latest hit lets through. */
function passedBy(scene: Scene, primitive: i32, origin: v128, direction: v128, passesGlass: bool): v128 {
  const instance = hitInstance;
  const material = instance.material;
  if (material.alphaMode === AlphaMode.opaque && !(material.transmits && passesGlass)) return splat(0);
  const ray = changetype<Ray>(scratch(RAY));
  const point = changetype<Point>(scratch(POINT));
  ray.origin = origin;
  ray.direction = direction;
  locate(point, instance, primitive, ray);
  evaluateSurfaces(scene, material.program, changetype<usize>(point), scratch(SURFACE), 1);
  if (!passesGlass) return splat(oneMinus(coverOf(point)));
  const surface = point.surface;
  const glass = clampUnit(surface.transmission) * oneMinus(clampUnit(surface.metallic));
  let passed = scale(saturate(surface.baseColor), material.thinWalled ? glass : glass * GLASS_FACE);
  if (isSet(material.classic)) {
    const transparency = saturate(surface.transparency);
    passed = add(transparency, mul(passed, sub(splat(1), transparency)));
  }
  return mix(splat(1), passed, coverOf(point));
}

/** What a classic shader's opacity depth leaves of light that goes this far through the body. */
export function clarityWithin(instance: Instance, distance: f32): f32 {
  const classic = instance.material.classic;
  return isSet(classic) && classic.opacityDepth > 0 ? clampUnit(oneMinus(distance / classic.opacityDepth)) : 1;
}

function passedAlong(scene: Scene, origin: v128, toLight: v128, distance: f32, passesGlass: bool): v128 {
  let left = atMost(distance, FAR);
  const obstacle = obstacleWithin(scene.bvh, origin, toLight, left);
  if (obstacle !== Obstacle.veil) return splat(<f32>(obstacle === Obstacle.none));
  let passed = splat(1);
  let start = origin;
  let entered = changetype<Instance>(0);
  for (let pass = 0; pass < MAX_PASSES && greatest(passed) > DARK; pass++) {
    const primitive = traceWithin(scene.bvh, start, toLight, left, 1 << RayType.shadow);
    if (primitive === NO_PRIMITIVE) return passed;
    const isWithin = hitInstance === entered;
    if (isWithin && passesGlass) passed = scale(passed, clarityWithin(entered, hitDistance));
    entered = isWithin ? changetype<Instance>(0) : hitInstance;
    passed = mul(passed, passedBy(scene, primitive, start, toLight, passesGlass));
    start = stepOffFace(changetype<Point>(scratch(POINT)), toLight);
    left -= hitDistance;
  }
  return splat(0);
}

/** The fraction of light, for each channel, that gets along a ray of unit length. */
export function transmittance(scene: Scene, origin: v128, toLight: v128, distance: f32): v128 {
  return passedAlong(scene, origin, toLight, distance, true);
}

/** The fraction that gets through holes alone, for light that paths carry through glass themselves. */
export function uncovered(scene: Scene, origin: v128, toLight: v128, distance: f32): f32 {
  return greatest(passedAlong(scene, origin, toLight, distance, false));
}

/** The same for light that comes from behind a translucent surface, and fades on its way through the body. */
export function transmittanceFromBehind(scene: Scene, point: Point, toLight: v128, distance: f32): v128 {
  const origin = stepOffFace(point, toLight);
  const primitive = traceSeen(scene, origin, toLight, RayType.shadow);
  if (primitive === NO_PRIMITIVE || hitDistance >= distance) return splat(1);
  if (hitInstance !== point.instance) return transmittance(scene, origin, toLight, distance);
  const inside = hitDistance + STEP_OFF;
  const fraction = clampUnit(oneMinus(inside / point.instance.material.classic.translucenceDepth));
  if (fraction === 0) return splat(0);
  return scale(transmittance(scene, addScaled(origin, toLight, inside), toLight, distance - inside), fraction);
}
