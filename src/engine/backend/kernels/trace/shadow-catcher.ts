// One estimate of the shadow on something that shows nothing else: the ground, or a shader that uses the back colour.

import { groundDistance, groundUnder, isOnGround } from '../light/ground';
import { isLinked, sampleLight } from '../light/light';
import { FAR } from '../rays/bvh-trace';
import { shadowOrigin, transmittance } from '../rays/visibility';
import { Instance, Light, Tracing } from '../records';
import { atLeast, clampUnit, oneMinus } from '../scalar';
import { irradiance, withKey } from '../shade/shade';
import { add, addScaled, dot, greatest, mixLanes, mul, PI, scale, splat, upper, vector, xOf, yOf } from '../simd';
import { Point } from '../surface/point';
import { at, isSet } from '../workspace';
import { cosineDirection, nextNumbers } from './sampler';
import { hasLight, sampleSky } from './sky';

/** A surface whose normal rises this much is level. */
const LEVEL: f32 = 0.99;

/** What the latest point would have received without shadows. */
let unshadowed = splat(0);

/** The radiance of a white matte surface. `instance` is null for the ground. */
function lightOn(job: Tracing, instance: Instance, position: v128, normal: v128): v128 {
  const frame = job.frame;
  const numbers = nextNumbers();
  let light = splat(0);
  let whole = withKey(frame, irradiance(frame, normal), splat(1), 1);
  if (greatest(whole) > 0) {
    const isLevel = yOf(normal) > LEVEL && hasLight(job.groundSky);
    const toSky = isLevel ? sampleSky(job.groundSky, numbers) : cosineDirection(normal, numbers);
    light = mul(whole, transmittance(frame.scene, position, toSky, FAR));
  }
  for (let index = 0; index < frame.lightCount; index++) {
    const source = at<Light>(frame.lights, index);
    if (isSet(instance) ? !isLinked(source, instance) : source.exclusive !== 0) continue;
    const sample = sampleLight(source, position, xOf(numbers), yOf(numbers));
    const arriving = scale(upper(splat(0), sample.arriving), <f32>1 / PI);
    const even = scale(arriving, source.ambientFraction);
    const directed = scale(arriving, atLeast(dot(normal, sample.toLight), 0) * oneMinus(source.ambientFraction));
    const isShadowed = greatest(directed) > 0 && source.castsShadows !== 0;
    const passed = isShadowed ? transmittance(frame.scene, position, sample.toLight, sample.distance) : splat(1);
    whole = add(whole, add(even, directed));
    light = add(light, add(even, mul(directed, mixLanes(source.shadowColor, splat(1), passed))));
  }
  unshadowed = whole;
  return light;
}

/** Premultiplied: the ground that a ray meets, if any. `width` is that of the ray's cone there. */
export function groundSeen(job: Tracing, origin: v128, direction: v128, width: f32): v128 {
  const distance = groundDistance(job.frame, origin, direction);
  const position = addScaled(origin, direction, distance);
  if (distance < 0 || !isOnGround(job.frame.ground, position)) return splat(0);
  const light = lightOn(job, changetype<Instance>(0), position, vector(0, 1, 0, 0));
  return groundUnder(job.frame, position, splat(width), light, unshadowed);
}

/** The fraction of its light that a point is denied. */
export function shadowOn(job: Tracing, point: Point): f32 {
  const light = lightOn(job, point.instance, shadowOrigin(point), point.normal);
  return clampUnit(oneMinus((greatest(light) + 1e-9) / (greatest(unshadowed) + 1e-9)));
}
