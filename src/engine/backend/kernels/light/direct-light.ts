// The light that comes straight from a frame's lights, with their shadows.

import { shadowOrigin, transmittance, transmittanceFromBehind } from '../rays/visibility';
import { Classic, Frame, Light, LightType } from '../records';
import { atLeast, fract, oneMinus, smoothstep } from '../scalar';
import { evenResponse, Lobes, response, wrappedResponse } from '../shade/lobes';
import {
  add,
  addScaled,
  dot,
  greatest,
  length,
  mixLanes,
  mul,
  PI,
  scale,
  splat,
  sub,
  vector,
  withW,
  wOf,
} from '../simd';
import { Point } from '../surface/point';
import { at, isSet } from '../workspace';
import { isLinked, LightSample, sampleLight } from './light';
import { lightReaching, spotReaching } from './shadow';

const GOLDEN_STEP: f32 = 0.618034;
/** Where the first rays to a light disagree, this many times as many follow. */
const PENUMBRA_RAYS = 6;
/** Unshadowed light from an area or a tube is summed over this many fixed points, so that it has no noise. */
const FIXED_POINTS = 21;
const AGREEMENT: f32 = 0.01;
/** Rays stop here, so that a light set flush with a wall is not shadowed by it. */
const SHORT_OF_LIGHT: f32 = 0.998;

/** For the latest point: how much light fell on it, and how much would have without shadows. */
let litLevel: f32 = 0;
export let unshadowedLevel: f32 = 0;

function isExtended(light: Light): bool {
  return light.type === LightType.area || light.type === LightType.linear;
}

function isDark(color: v128): bool {
  return greatest(f32x4.abs(color)) <= 0;
}

/** The mean of `count` rays. Its fourth lane is how much they differ. With no `point`, they start from the ground. */
function castRays(frame: Frame, light: Light, point: Point, origin: v128, count: i32, seed: f32): v128 {
  let sum = splat(0);
  let first = splat(0);
  let spread: f32 = 0;
  let cast = 0;
  for (let index = 0; index < count; index++) {
    const u = count > 1 ? (<f32>index + fract(seed * 7)) / <f32>count : <f32>0;
    const sample = sampleLight(light, origin, u, fract(<f32>index * GOLDEN_STEP + seed));
    const isBehind = isSet(point) && dot(point.normal, sample.toLight) < 0;
    const classic = isBehind ? point.instance.material.classic : changetype<Classic>(0);
    const isTranslucent = isSet(classic) && !isDark(point.surface.translucentColor);
    // Light from below the horizon is already missing from the response.
    if (isBehind && !isTranslucent && isExtended(light)) continue;
    const passed = isTranslucent
      ? transmittanceFromBehind(frame.scene, point, sample.toLight, sample.distance * SHORT_OF_LIGHT)
      : transmittance(frame.scene, origin, sample.toLight, sample.distance * SHORT_OF_LIGHT);
    if (cast++ === 0) first = passed;
    spread = atLeast(greatest(f32x4.abs(sub(passed, first))), spread);
    sum = add(sum, passed);
  }
  return cast > 0 ? withW(scale(sum, <f32>1 / <f32>cast), spread) : vector(1, 1, 1, 1);
}

function tracedReaching(frame: Frame, light: Light, point: Point, origin: v128, seed: f32): v128 {
  const probe = castRays(frame, light, point, origin, light.samples, seed);
  if (light.samples === 1 || wOf(probe) < AGREEMENT) return probe;
  return castRays(frame, light, point, origin, light.samples * PENUMBRA_RAYS, seed);
}

function mappedReaching(light: Light, position: v128, normal: v128, toLight: v128, lift: f32): v128 {
  if (!light.isPhysical) return splat(spotReaching(light.shadow, position, normal, toLight));
  return splat(lightReaching(light.shadow, position, normal, toLight, lift));
}

/** The fraction of a light that its shadows leave. */
function reaching(frame: Frame, light: Light, point: Point, toLight: v128, seed: f32): v128 {
  let passed = splat(1);
  if (isSet(light.shadow))
    passed = mappedReaching(light, point.position, point.normal, toLight, point.instance.pointRadius * 2);
  else if (light.castsShadows) passed = tracedReaching(frame, light, point, shadowOrigin(point), seed);
  return mixLanes(light.shadowColor, splat(1), passed);
}

/** The same on the ground, which is not geometry. */
export function groundReaching(frame: Frame, light: Light, position: v128): v128 {
  let passed = splat(1);
  if (isSet(light.shadow))
    passed = mappedReaching(light, position, vector(0, 1, 0, 0), sampleLight(light, position, 0, 0).toLight, 0);
  else if (light.castsShadows) passed = tracedReaching(frame, light, changetype<Point>(0), position, 0.5);
  return mixLanes(light.shadowColor, splat(1), passed);
}

/** The fourth lane is the light that falls on the surface, whatever it does with it. */
function extendedLight(light: Light, point: Point, surface: Lobes): v128 {
  const gap = length(light.renderFromLight0) / sqrt(<f32>FIXED_POINTS);
  let sum = splat(0);
  for (let index = 0; index < FIXED_POINTS; index++) {
    const u = (<f32>index + 0.5) / <f32>FIXED_POINTS;
    const sample = sampleLight(light, point.position, u, fract(<f32>(index - (FIXED_POINTS >> 1)) * GOLDEN_STEP + 0.5));
    // Each point's highlight is widened until it meets its neighbours'.
    const size = atLeast(gap / (sample.distance + gap), light.size);
    const given = add(response(surface, point, sample.toLight, size), wrappedResponse(surface, sample.toLight));
    sum = add(sum, withW(mul(sample.arriving, given), levelOn(point, sample)));
  }
  return scale(sum, <f32>1 / <f32>FIXED_POINTS);
}

function levelOn(point: Point, sample: LightSample): f32 {
  return (atLeast(greatest(sample.arriving), 0) * atLeast(dot(point.normal, sample.toLight), 0)) / PI;
}

function record(level: f32, passed: v128): void {
  unshadowedLevel += level;
  litLevel += level * dot(passed, splat(1.0 / 3));
}

function lightFrom(frame: Frame, light: Light, point: Point, surface: Lobes, seed: f32, withShadows: bool): v128 {
  if (isExtended(light)) {
    const whole = extendedLight(light, point, surface);
    const passed = withShadows && !isDark(whole) ? reaching(frame, light, point, point.normal, seed) : splat(1);
    record(wOf(whole), passed);
    return mul(whole, passed);
  }
  const sample = sampleLight(light, point.position, 0, 0);
  if (isDark(sample.arriving)) return splat(0);
  const toLight = sample.toLight;
  const directed = scale(sample.arriving, oneMinus(light.ambientFraction));
  const even = mul(scale(sample.arriving, light.ambientFraction), evenResponse(surface));
  record((greatest(sample.arriving) * light.ambientFraction) / PI, splat(1));
  const level = levelOn(point, sample) * oneMinus(light.ambientFraction);
  // A bump must not catch light that the surface itself is turned away from.
  const seesBehind = !isDark(add(surface.translucent, surface.undirected));
  let passed = splat(seesBehind ? 1 : smoothstep(-0.1, 0.02, dot(point.normal, toLight)));
  if (withShadows && greatest(passed) > 0) passed = mul(passed, reaching(frame, light, point, toLight, seed));
  record(level, passed);
  let given = mul(wrappedResponse(surface, toLight), addScaled(splat(0.5), passed, 0.5));
  if (greatest(passed) > 0)
    given = add(given, mul(response(surface, point, toLight, light.size, light.noHighlights ? 0 : 1), passed));
  return add(even, mul(directed, given));
}

/** The sum over the lights linked to the point's instance. `seed` is from 0 to 1. It may be negative. */
export function directLight(frame: Frame, point: Point, surface: Lobes, seed: f32, withShadows: bool): v128 {
  let sum = splat(0);
  litLevel = unshadowedLevel = 0;
  for (let index = 0; index < frame.lightCount; index++) {
    const light = at<Light>(frame.lights, index);
    if (isLinked(light, point.instance)) sum = add(sum, lightFrom(frame, light, point, surface, seed, withShadows));
  }
  return sum;
}

/** The fraction of the light that shadows kept from the latest point of `directLight`. */
export function shadowedFraction(): f32 {
  return unshadowedLevel > 0 ? oneMinus(litLevel / unshadowedLevel) : 0;
}
