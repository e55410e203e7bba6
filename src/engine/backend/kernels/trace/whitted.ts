// The mode raytrace (Whitted 1980). Surfaces are shaded as the rasteriser shades them, and rays branch at each one to
// find what it mirrors and what shows through it.

import { advance, aimAway, groundBeyond, lightBeyond, stepOff, widenCone } from '../rays/path';
import { coverOf } from '../rays/visibility';
import { Frame, Tracing } from '../records';
import { oneMinus, smoothstep } from '../scalar';
import { catchesShadows, mappedReflection } from '../shade/classic';
import { caughtFraction } from '../shade/fragment-color';
import { lobes, shade, surroundings } from '../shade/shade';
import { add, dot, greatest, mul, reflect, saturate, scale, splat, withW, xOf } from '../simd';
import { Point } from '../surface/point';
import { at, isSet, reserve, scratch, strideOf } from '../workspace';
import { disperses, innerReflectance, isLeaving, isPhysical, keepChannel, passThrough } from './glass';
import { nextNumbers } from './sampler';
import { crossEndlessFog, endOnBackground, seesBackground, startWalk, Walk } from './walk';

/** Branches that wait, and rays in all, for one sample. Shaders that both mirror and transmit everything need a bound. */
const MAX_WAITING = 128;
const MAX_RAYS = 1024;
const NEGLIGIBLE: f32 = 0.002;
/** Between these roughnesses, a traced reflection gives way to the blurred surroundings. */
const POLISHED: f32 = 0.15;
const DULL: f32 = 0.3;

const WAITING = reserve(MAX_WAITING * strideOf<Walk>());
const WALK = reserve(strideOf<Walk>());
const POINT = reserve(strideOf<Point>());

let waitingCount = 0;

function copyWalk(target: Walk, source: Walk): Walk {
  memory.copy(changetype<usize>(target), changetype<usize>(source), strideOf<Walk>());
  return target;
}

/** A copy of the walk that carries `fraction` of it and is followed later; null if it is not worth following. */
function branch(walk: Walk, fraction: v128): Walk {
  const throughput = mul(walk.throughput, fraction);
  if (!(greatest(throughput) > NEGLIGIBLE) || waitingCount === MAX_WAITING) return changetype<Walk>(0);
  const next = copyWalk(at<Walk>(scratch(WAITING), waitingCount++), walk);
  next.throughput = throughput;
  next.light = splat(0);
  next.open = 0;
  return next;
}

/** A classic shader may show a map in its mirror instead. */
function mayReflect(job: Tracing, walk: Walk, point: Point): bool {
  const classic = point.instance.material.classic;
  if (!isSet(classic)) return walk.reflections < job.maxReflections;
  return (
    walk.reflections < classic.reflectLimit && (classic.tracesMirror !== 0 || greatest(point.surface.mirrorColor) <= 0)
  );
}

function reflectOff(walk: Walk, point: Point, normal: v128, fraction: v128): void {
  const next = branch(walk, fraction);
  if (!isSet(next)) return;
  aimAway(next, point, reflect(point.view, normal), 1);
  widenCone(next, point, 1);
  next.isBent = true;
  next.reflections++;
}

/** Frosted glass takes several rays where the camera sees it, and glass that disperses one for each colour. */
function transmit(job: Tracing, walk: Walk, point: Point, normal: v128, fraction: v128): void {
  const classic = point.instance.material.classic;
  const bends = !point.instance.material.thinWalled;
  if (bends && walk.refractions >= (isSet(classic) ? classic.refractLimit : job.maxRefractions)) return;
  const isFrosted = isSet(classic) && classic.refractionJitter > 0;
  const samples = isFrosted && !walk.isBent ? max(classic.refractionSamples, 1) : 1;
  const channels = disperses(walk, point) ? 3 : 1;
  for (let ray = 0; ray < samples * channels; ray++) {
    const next = branch(walk, scale(fraction, <f32>1 / <f32>samples));
    if (!isSet(next)) return;
    if (channels > 1) keepChannel(next, ray % channels);
    passThrough(next, point, normal, isFrosted ? nextNumbers() : splat(0));
    if (isPhysical(point)) widenCone(next, point, oneMinus(<f32>1 / point.instance.material.ior));
    if (bends) next.refractions++;
  }
}

function leaveGlass(job: Tracing, walk: Walk, point: Point): void {
  const normal = dot(point.normal, point.view) > 0 ? point.normal : point.faceNormal;
  const reflected = innerReflectance(walk, point, normal);
  // What cannot leave goes on as a refraction, so that a low limit on reflections does not blacken the glass.
  if (reflected < 1 && mayReflect(job, walk, point)) reflectOff(walk, point, normal, splat(reflected));
  transmit(job, walk, point, normal, splat(reflected < 1 ? oneMinus(reflected) : 1));
}

function addLight(walk: Walk, light: v128): void {
  walk.light = add(walk.light, mul(walk.throughput, light));
}

function leaveScene(frame: Frame, walk: Walk): void {
  if (seesBackground(walk, frame)) {
    const around = scale(surroundings(frame, walk.direction, 0), frame.exposure);
    endOnBackground(walk, frame, groundBeyond(frame, walk, walk.direction), around);
    return;
  }
  crossEndlessFog(walk, frame);
  addLight(walk, lightBeyond(frame, walk, walk.direction));
}

function shadeSurface(job: Tracing, walk: Walk, point: Point): void {
  const frame = job.frame;
  const classic = point.instance.material.classic;
  const traced = mayReflect(job, walk, point) ? smoothstep(DULL, POLISHED, point.surface.roughness) : <f32>0;
  point.isUnshadowed =
    walk.reflections + walk.refractions > (isSet(classic) ? classic.shadowLimit : job.maxShadowLevels);
  if (catchesShadows(point.instance.material)) {
    const shadow = caughtFraction(frame, point);
    const surface = lobes();
    addLight(walk, scale(mappedReflection(frame, point, surface), oneMinus(traced)));
    reflectOff(walk, point, surface.normal, scale(add(surface.specular, surface.mirror), traced));
    walk.throughput = scale(walk.throughput, oneMinus(shadow));
    leaveScene(frame, walk);
    return;
  }
  if (traced < 1) addLight(walk, scale(shade(frame, point, false), oneMinus(traced)));
  if (traced > 0) addLight(walk, scale(shade(frame, point, true), traced));
  const surface = lobes();
  reflectOff(walk, point, surface.normal, scale(add(surface.specular, surface.mirror), traced));
  transmit(job, walk, point, surface.normal, surface.transmitted);
}

function follow(job: Tracing, walk: Walk, point: Point): void {
  if (!advance(job.frame, walk, point)) {
    leaveScene(job.frame, walk);
    return;
  }
  const cover = coverOf(point);
  const onward = branch(walk, splat(oneMinus(cover)));
  if (isSet(onward)) stepOff(onward, point);
  if (cover === 0) return;
  walk.throughput = scale(walk.throughput, cover);
  if (point.instance.material.unlit) addLight(walk, saturate(point.surface.baseColor));
  else if (isLeaving(walk, point) && isPhysical(point)) leaveGlass(job, walk, point);
  else shadeSurface(job, walk, point);
}

/** Premultiplied RGBA, for a place in pixels. */
export function traceRays(job: Tracing, x: f32, y: f32): v128 {
  const walk = changetype<Walk>(scratch(WALK));
  const point = changetype<Point>(scratch(POINT));
  let light = splat(0);
  let open: f32 = 0;
  point.dither = xOf(nextNumbers());
  startWalk(at<Walk>(scratch(WAITING), 0), job.frame, x, y);
  waitingCount = 1;
  for (let rays = 0; waitingCount > 0 && rays < MAX_RAYS; rays++) {
    follow(job, copyWalk(walk, at<Walk>(scratch(WAITING), --waitingCount)), point);
    light = add(light, walk.light);
    open += walk.open;
  }
  return withW(light, oneMinus(open));
}
