// The light that reaches a point of a path straight from the sky, from emitting surfaces and from the frame's lights.

import { isLinked, sampleLight } from '../light/light';
import { FAR } from '../rays/bvh-trace';
import { shadowOrigin, stepOffFace, transmittance, transmittanceFromBehind, uncovered } from '../rays/visibility';
import { Frame, Light, RayType, Tracing } from '../records';
import { atLeast, atMost, oneMinus } from '../scalar';
import { receivesShadows, surroundingHighlights } from '../shade/classic';
import { evenResponse, Lobes, response } from '../shade/lobes';
import { surroundings } from '../shade/shade';
import {
  add,
  addScaled,
  dot,
  greatest,
  length,
  mixLanes,
  mul,
  normalize,
  reflect,
  scale,
  splat,
  sub,
  wOf,
  xOf,
  yOf,
  zOf,
} from '../simd';
import { isHiddenFrom, Point } from '../surface/point';
import { at, isSet } from '../workspace';
import { emittedBy, emitterDensity, sampleEmitter } from './emitters';
import { aroundAxis, BELOW_ONE, nextNumbers } from './sampler';
import { weighedResponse } from './scattering';
import { groundSeen } from './shadow-catcher';
import { hasLight, sampleSky } from './sky';

/** However many lights there are, a point casts no more rays at them. */
const MAX_LIGHT_RAYS = 4;
/** Light that would add less than this to the pixel is only sometimes worth a ray. */
const FAINT: f32 = 0.01;
/** A ray to an emitter stops this fraction short of it. */
const SHORT: f32 = 0.9995;
/** After a rough bounce, lights are at least this wide, since their sharp glints would be fireflies. */
const BLURRED_SIZE: f32 = 0.3;
/** The slope within which rays look for what hides a classic highlight's sky. */
const HIGHLIGHT_CONE: f32 = 0.3;

/** From the curved surface for light in front, and from behind the face for light that shines through. */
function originFor(point: Point, lifted: v128, toLight: v128): v128 {
  return dot(point.faceNormal, toLight) > 0 ? lifted : stepOffFace(point, toLight);
}

/** Russian roulette on `light`, of which `throughput` reaches the pixel: 0, or what to scale it by. */
function survival(light: v128, throughput: v128, number: f32): f32 {
  const chance = atMost(greatest(mul(light, throughput)) / FAINT, 1);
  return number < chance ? <f32>1 / chance : 0;
}

function fromSky(job: Tracing, point: Point, surface: Lobes, lifted: v128, throughput: v128): v128 {
  const frame = job.frame;
  const numbers = nextNumbers();
  const toLight = sampleSky(job.sky, numbers);
  if (!(wOf(toLight) > 0)) return splat(0);
  const given = weighedResponse(surface, point, toLight, wOf(toLight), frame.environment.diffuseGain, false);
  if (!(greatest(given) > 0)) return splat(0);
  const light = scale(mul(given, surroundings(frame, toLight, 0)), frame.exposure);
  const origin = originFor(point, lifted, toLight);
  let fraction = survival(light, throughput, zOf(numbers));
  if (fraction > 0) fraction *= uncovered(frame.scene, origin, toLight, FAR);
  if (fraction > 0) fraction *= oneMinus(wOf(groundSeen(job, origin, toLight, 0)));
  return scale(light, fraction);
}

function fromEmitter(job: Tracing, point: Point, surface: Lobes, lifted: v128, throughput: v128): v128 {
  const numbers = nextNumbers();
  const source = sampleEmitter(job, point.position, numbers);
  const density = emitterDensity(job, source, point.position);
  if (!(density > 0)) return splat(0);
  const toLight = f32x4.neg(source.view);
  const given = weighedResponse(surface, point, toLight, density, 1, isHiddenFrom(source.instance, RayType.shadow));
  const light = mul(given, emittedBy(source));
  const fraction = survival(light, throughput, wOf(numbers));
  if (fraction === 0) return splat(0);
  const origin = originFor(point, lifted, toLight);
  const offset = sub(stepOffFace(source, source.view), origin);
  return scale(light, fraction * uncovered(job.frame.scene, origin, normalize(offset), length(offset) * SHORT));
}

/** The fraction of a light that its shadow leaves. */
function reaching(frame: Frame, light: Light, point: Point, lifted: v128, toLight: v128, distance: f32): v128 {
  const isThrough = isSet(point.instance.material.classic) && dot(point.normal, toLight) < 0;
  const passed =
    isThrough && greatest(point.surface.translucentColor) > 0
      ? transmittanceFromBehind(frame.scene, point, toLight, distance)
      : transmittance(frame.scene, lifted, toLight, distance);
  return mixLanes(light.shadowColor, splat(1), passed);
}

/** All of the lights from `first` to before `end` are evaluated, and one ray goes to one of them, chosen by its weight. */
function fromLights(
  frame: Frame,
  point: Point,
  surface: Lobes,
  lifted: v128,
  first: i32,
  end: i32,
  minSize: f32,
): v128 {
  const numbers = nextNumbers();
  let number = zOf(numbers);
  let unshadowed = splat(0);
  let total: f32 = 0;
  let chosen = changetype<Light>(0);
  let color = splat(0);
  let toLight = splat(0);
  let distance: f32 = 0;
  for (let index = first; index < end; index++) {
    const light = at<Light>(frame.lights, index);
    if (!isLinked(light, point.instance)) continue;
    const sample = sampleLight(light, point.position, xOf(numbers), yOf(numbers));
    const given = response(surface, point, sample.toLight, atLeast(light.size, minSize), light.noHighlights ? 0 : 1);
    const directed = scale(mul(sample.arriving, given), oneMinus(light.ambientFraction));
    if (light.ambientFraction > 0)
      unshadowed = addScaled(unshadowed, mul(sample.arriving, evenResponse(surface)), light.ambientFraction);
    const weight = dot(f32x4.abs(directed), splat(1));
    if (!(weight > 0)) continue;
    if (!light.castsShadows || !receivesShadows(point)) {
      unshadowed = add(unshadowed, directed);
      continue;
    }
    total += weight;
    const chance = weight / total;
    const isChosen = number < chance;
    number = atMost(isChosen ? number / chance : (number - chance) / oneMinus(chance), BELOW_ONE);
    if (!isChosen) continue;
    chosen = light;
    color = scale(directed, <f32>1 / weight);
    toLight = sample.toLight;
    distance = sample.distance;
  }
  if (!isSet(chosen)) return unshadowed;
  return addScaled(unshadowed, mul(color, reaching(frame, chosen, point, lifted, toLight, distance)), total);
}

/** Phong's and Blinn's highlights are no lobes that a path could follow, so they show the blurred sky, if it is open. */
function skyInHighlights(frame: Frame, point: Point, surface: Lobes, lifted: v128): v128 {
  const light = surroundingHighlights(frame, point, surface, 1, 1);
  if (!(greatest(light) > 0)) return splat(0);
  const numbers = nextNumbers();
  const radius = sqrt(xOf(numbers)) * HIGHLIGHT_CONE;
  const toSky = normalize(aroundAxis(reflect(point.view, surface.normal), 1, radius, yOf(numbers)));
  return scale(light, uncovered(frame.scene, lifted, toSky, FAR));
}

/** Exposed. Call after `startScattering`. */
export function lightOnPath(job: Tracing, point: Point, surface: Lobes, throughput: v128, isBlurred: bool): v128 {
  const frame = job.frame;
  const lifted = shadowOrigin(point);
  const group = (frame.lightCount + MAX_LIGHT_RAYS - 1) / MAX_LIGHT_RAYS;
  let sum = isSet(point.instance.material.classic) ? skyInHighlights(frame, point, surface, lifted) : splat(0);
  for (let first = 0; first < frame.lightCount; first += group) {
    const end = min(first + group, frame.lightCount);
    sum = add(sum, fromLights(frame, point, surface, lifted, first, end, isBlurred ? BLURRED_SIZE : 0));
  }
  sum = scale(sum, frame.exposure);
  if (hasLight(job.sky)) sum = add(sum, fromSky(job, point, surface, lifted, throughput));
  if (job.emitterCount > 0) sum = add(sum, fromEmitter(job, point, surface, lifted, throughput));
  return sum;
}
