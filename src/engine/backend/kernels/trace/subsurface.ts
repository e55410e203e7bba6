// Light that wanders beneath a surface: a short random walk, which comes out somewhere near, or on the far side.

import { NO_PRIMITIVE } from '../raster/target';
import { hitDistance, hitInstance, traceWithin } from '../rays/bvh-trace';
import { stepOffFace } from '../rays/visibility';
import { RayType, Scene } from '../records';
import { atLeast, oneMinus } from '../scalar';
import { addScaled, div, dot, exp2, greatest, mix, mul, scale, splat, wOf, xOf, yOf, zOf } from '../simd';
import { locate, Point, Ray } from '../surface/point';
import { reserve, scratch, strideOf } from '../workspace';
import { anyDirection, cosineDirection, nextNumbers } from './sampler';

/** In render units, for the strongest colour. The weakest gets this fraction of it. */
const FREE_PATH: f32 = 0.06;
const SHORTEST: f32 = 0.4;
const MAX_STEPS = 12;

const RAY = reserve(strideOf<Ray>());

/** Moves the point to where the ray leaves the body, and turns it to face outwards. */
function emerge(point: Point, primitive: i32, origin: v128, direction: v128): void {
  const ray = changetype<Ray>(scratch(RAY));
  ray.origin = origin;
  ray.direction = f32x4.neg(direction);
  locate(point, hitInstance, primitive, ray);
}

/**
 * Moves `point` to where the light comes out; a walk that does not, leaves it where it is, so no light is lost. Returns
 * a weight for each colour, which is 1 on average: one colour's steps are taken, and all three weighed by their odds.
 */
export function wander(scene: Scene, point: Point, color: v128): v128 {
  if (!point.instance.mesh.indices) return splat(1);
  const reach = scale(mix(scale(color, <f32>1 / atLeast(greatest(color), 1e-6)), splat(1), SHORTEST), FREE_PATH);
  let numbers = nextNumbers();
  const stride = wOf(numbers) < 1.0 / 3 ? xOf(reach) : wOf(numbers) < 2.0 / 3 ? yOf(reach) : zOf(reach);
  let direction = cosineDirection(f32x4.neg(point.faceNormal), numbers);
  let origin = stepOffFace(point, direction);
  let odds = splat(1);
  for (let step = 0; step < MAX_STEPS; step++) {
    const length = -Mathf.log(oneMinus(zOf(numbers))) * stride;
    const primitive = traceWithin(scene.bvh, origin, direction, length, 1 << RayType.bounce);
    odds = mul(odds, exp2(div(splat(-hitDistance * <f32>Math.LOG2E), reach)));
    if (primitive !== NO_PRIMITIVE) {
      if (hitInstance.material === point.instance.material) emerge(point, primitive, origin, direction);
      break;
    }
    odds = div(scale(odds, stride), reach);
    origin = addScaled(origin, direction, length);
    numbers = nextNumbers();
    direction = anyDirection(numbers);
  }
  return scale(odds, <f32>3 / dot(odds, splat(1)));
}
