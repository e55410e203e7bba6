// The quality final: one path from the camera, which gathers light at every surface and bounces on (Kajiya 1986).

import { groundDistance, groundWidth } from '../light/ground';
import { advance, stepOff } from '../rays/path';
import { coverOf } from '../rays/visibility';
import { AlphaMode, RayType, Tracing } from '../records';
import { atMost, oneMinus } from '../scalar';
import { mappedReflection, receivesShadows } from '../shade/classic';
import { Lobes, setLobes } from '../shade/lobes';
import { shade, surroundings } from '../shade/shade';
import { add, greatest, mul, saturate, scale, splat, withW, wOf, xOf, zOf } from '../simd';
import { isHiddenFrom, Point } from '../surface/point';
import { isSet, reserve, scratch, strideOf } from '../workspace';
import { bounce, LightPath, leaveGlass } from './bounce';
import { emitterDensity } from './emitters';
import { isLeaving, isPhysical } from './glass';
import { lightOnPath } from './light-sampling';
import { nextNumbers } from './sampler';
import { albedoOf, chanceOf, chooseLobe, Lobe, powerHeuristic, startScattering } from './scattering';
import { groundSeen, shadowOn } from './shadow-catcher';
import { skyDensity } from './sky';
import { wander } from './subsurface';
import { crossEndlessFog, endOnBackground, seesBackground, startWalk } from './walk';

/** Surfaces of any kind on one path, and those of glass among them. */
const MAX_SURFACES = 256;
const MAX_REFRACTIONS = 48;
/** After this many surfaces, a path that carries less than `WEAK` may end at random. */
const SURE_SURFACES = 2;
const WEAK: f32 = 0.4;

const PATH = reserve(strideOf<LightPath>());
const POINT = reserve(strideOf<Point>());
const LOBES = reserve(strideOf<Lobes>());

/** Of the surface that the latest path first met, or zero. They guide the denoiser. */
export let firstColor = splat(0);
export let firstNormal = splat(0);

/** `isIndirect` light has come by a way that is rarely found, and is held to the firefly limit. */
function addLight(job: Tracing, path: LightPath, light: v128, isIndirect: bool): void {
  const added = mul(path.throughput, light);
  const isLimited = isIndirect && job.fireflyLimit > 0 && greatest(added) > job.fireflyLimit;
  path.light = add(path.light, isLimited ? scale(added, job.fireflyLimit / greatest(added)) : added);
}

/** For light that the path itself has met, and that a light sample would have found with this density. */
function addMetLight(job: Tracing, path: LightPath, light: v128, lightDensity: f32): void {
  const weight = path.density > 0 ? powerHeuristic(path.density, lightDensity) : <f32>1;
  addLight(job, path, scale(light, weight), path.sinceRough > 1);
}

function leaveScene(job: Tracing, path: LightPath): void {
  const frame = job.frame;
  const distance = groundDistance(frame, path.origin, path.direction);
  const ground = groundSeen(
    job,
    path.origin,
    path.direction,
    groundWidth(path.width + path.spread * distance, path.direction),
  );
  const sky = scale(surroundings(frame, path.direction, 0), frame.exposure);
  if (seesBackground(path, frame)) {
    endOnBackground(path, frame, ground, sky);
    return;
  }
  crossEndlessFog(path, frame);
  const gain = path.isDiffused ? frame.environment.diffuseGain : <f32>1;
  addLight(job, path, ground, false);
  addMetLight(
    job,
    path,
    scale(sky, gain * oneMinus(wOf(ground))),
    path.density > 0 ? skyDensity(job.sky, path.direction) : 0,
  );
}

function keepOnlySharpLobes(surface: Lobes): void {
  surface.diffuse = surface.scattered = surface.sheen = surface.translucent = surface.undirected = splat(0);
}

/** Adds the background, darkened by the point's shadow, without ending the path. */
function catchShadow(job: Tracing, path: LightPath, point: Point): void {
  const throughput = path.throughput;
  path.throughput = scale(throughput, receivesShadows(point) ? oneMinus(shadowOn(job, point)) : 1);
  path.density = 0;
  leaveScene(job, path);
  path.throughput = throughput;
}

/**
 * Classic shaders may follow rules that no lobe can: a reflection map, a shading map, the back colour. Adds what they
 * show and takes away the lobes that this stands for. Returns whether it has lit the point.
 */
function followClassicRules(job: Tracing, path: LightPath, point: Point, surface: Lobes): bool {
  const classic = point.instance.material.classic;
  if (!classic.tracesMirror) {
    addLight(job, path, scale(mappedReflection(job.frame, point, surface), job.frame.exposure), false);
    surface.mirror = splat(0);
  }
  if (classic.useBackColor) {
    catchShadow(job, path, point);
    surface.transmitted = splat(0);
  } else if (isSet(classic.shadingMap)) {
    point.dither = xOf(nextNumbers());
    addLight(job, path, shade(job.frame, point, true), false);
  } else return false;
  keepOnlySharpLobes(surface);
  return true;
}

/** Where light comes out from beneath a surface, that is white and matte. */
function makeMatte(surface: Lobes, point: Point): void {
  memory.fill(changetype<usize>(surface), 0, strideOf<Lobes>());
  surface.normal = point.normal;
  surface.diffuse = splat(1);
  surface.cosView = surface.alpha = 1;
}

/** Gathers light and bounces; false if the path ends. */
function scatter(job: Tracing, path: LightPath, point: Point, surface: Lobes, isLit: bool): bool {
  startScattering(surface, point);
  if (!isLit)
    addLight(job, path, lightOnPath(job, point, surface, path.throughput, path.sinceRough > 0), path.sinceRough > 0);
  const numbers = nextNumbers();
  const lobe = chooseLobe(zOf(numbers));
  if (lobe === Lobe.none) return false;
  if (lobe === Lobe.subsurface) {
    const color = scale(albedoOf(lobe), <f32>1 / chanceOf(lobe));
    path.throughput = mul(path.throughput, mul(color, wander(job.frame.scene, point, color)));
    makeMatte(surface, point);
    return scatter(job, path, point, surface, false);
  }
  bounce(path, point, surface, lobe, numbers);
  if (isLit) path.density = 0;
  const chance = path.bounces + path.refractions > SURE_SURFACES ? atMost(greatest(path.throughput) / WEAK, 1) : <f32>1;
  if (wOf(numbers) >= chance || !(greatest(path.throughput) > 0)) return false;
  path.throughput = scale(path.throughput, <f32>1 / chance);
  return true;
}

/** False if the path ends. */
function meetSurface(job: Tracing, path: LightPath, point: Point): bool {
  const material = point.instance.material;
  if (material.alphaMode !== AlphaMode.opaque && xOf(nextNumbers()) >= coverOf(point)) {
    stepOff(path, point);
    return true;
  }
  // Diffuse rays meet whatever casts a shadow, which may be nothing else.
  if (path.isDiffused && isHiddenFrom(point.instance, RayType.bounce)) return false;
  const isFirst = path.bounces + path.refractions === 0;
  if (isFirst) firstColor = saturate(point.surface.baseColor);
  if (material.unlit) {
    addMetLight(job, path, saturate(point.surface.baseColor), 0);
    return false;
  }
  if (isLeaving(path, point) && isPhysical(point)) {
    leaveGlass(path, point);
    return true;
  }
  const surface = changetype<Lobes>(scratch(LOBES));
  setLobes(changetype<usize>(surface), job.frame, changetype<usize>(point), 1);
  if (isFirst) firstNormal = surface.normal;
  if (greatest(surface.emission) > 0 && !(isSet(material.classic) && isSet(material.classic.shadingMap)))
    addMetLight(job, path, surface.emission, path.density > 0 ? emitterDensity(job, point, path.from) : 0);
  if (path.bounces > job.bounces) return false;
  return scatter(job, path, point, surface, isSet(material.classic) && followClassicRules(job, path, point, surface));
}

/** Premultiplied RGBA, for a place in pixels. */
export function tracePath(job: Tracing, x: f32, y: f32): v128 {
  const path = changetype<LightPath>(scratch(PATH));
  const point = changetype<Point>(scratch(POINT));
  startWalk(path, job.frame, x, y);
  path.density = 0;
  path.bounces = path.sinceRough = 0;
  firstColor = firstNormal = splat(0);
  for (let surfaces = 0; surfaces < MAX_SURFACES && path.refractions < MAX_REFRACTIONS; surfaces++) {
    if (!advance(job.frame, path, point)) {
      leaveScene(job, path);
      break;
    }
    if (!meetSurface(job, path, point)) break;
  }
  return withW(path.light, oneMinus(path.open));
}
