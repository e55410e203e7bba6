// What shows through glass and in polished metal. One ray follows the strongest path; at each crossing the weaker one
// looks at the surroundings without tracing.

import { ENDLESS, throughFog } from '../light/fog';
import { AlphaMode, Frame, Material } from '../records';
import { clampUnit, oneMinus, smoothstep } from '../scalar';
import { fresnel } from '../shade/brdf';
import { catchesShadows } from '../shade/classic';
import { lobes, shade, surroundings } from '../shade/shade';
import {
  add,
  addScaled,
  dot,
  greatest,
  least,
  length,
  mul,
  reflect,
  saturate,
  scale,
  splat,
  sub,
  withW,
} from '../simd';
import { Point } from '../surface/point';
import { isSet, reserve, scratch, strideOf } from '../workspace';
import { advance, aimAway, crossFog, lightBeyond, Path, refract, stepOff, widenCone } from './path';
import { shadowOrigin } from './visibility';

const MAX_CROSSINGS = 8;
/** For a ray that nothing has bent yet. */
const MAX_SHEETS = 32;
const MAX_BOUNCES = 2;
const NEGLIGIBLE: f32 = 0.02;
/** Radians. */
const NARROW_CONE: f32 = 0.25;
const WIDE_CONE: f32 = 1;
/** Some of the paths end on the ground or on other things. */
const SCATTERED_LEVEL: f32 = 0.38;
const SWEEP_BEHIND_GLASS: f32 = 0.2;

const PATH = reserve(strideOf<Path>());
const POINT = reserve(strideOf<Point>());

/** Passes a surface that has just been shaded, from the outside. */
function enter(path: Path, point: Point): void {
  const material = point.instance.material;
  path.throughput = mul(path.throughput, lobes().transmitted);
  if (!material.thinWalled) {
    path.direction = refract(point.view, lobes().normal, <f32>1 / material.ior);
    path.inside = material;
    path.isBent = true;
  }
  if (!material.thinWalled || !isSet(material.classic)) widenCone(path, point, oneMinus(<f32>1 / material.ior));
  stepOff(path, point);
}

/** Meets the boundary of a solid from within. */
function leave(frame: Frame, path: Path, point: Point): void {
  const ior = path.inside.ior;
  const normal = dot(point.normal, point.view) > 0 ? point.normal : point.faceNormal;
  const reflected = fresnel(clampUnit(dot(normal, point.view)), ior);
  const mirrored = reflect(point.view, normal);
  const refracted = refract(point.view, normal, ior);
  const staysInside = reflected > 0.5;
  const weaker = staysInside ? oneMinus(reflected) : reflected;
  widenCone(path, point, staysInside ? 1 : ior - 1);
  path.origin = point.position;
  if (weaker > 0)
    path.light = addScaled(
      path.light,
      mul(path.throughput, lightBeyond(frame, path, staysInside ? refracted : mirrored)),
      weaker,
    );
  path.throughput = scale(path.throughput, oneMinus(weaker));
  path.direction = staysInside ? mirrored : refracted;
  if (!staysInside) path.inside = changetype<Material>(0);
  stepOff(path, point);
}

function startPath(frame: Frame, first: Point, sweepCoverage: f32): Path {
  const path = changetype<Path>(scratch(PATH));
  const view = frame.view;
  const pixel = length(sub(first.position, view.origin)) * length(view.directionDx) + length(view.originDx);
  path.direction = f32x4.neg(first.view);
  path.throughput = splat(1);
  path.light = splat(0);
  path.inside = changetype<Material>(0);
  path.width = pixel / <f32>frame.supersampling;
  path.spread = 0;
  path.sweepCoverage = sweepCoverage;
  path.isBent = false;
  path.travelled = dot(sub(view.eye, first.position), first.view);
  changetype<Point>(scratch(POINT)).dither = first.dither;
  return path;
}

/** Bounces off a surface that has just been shaded. */
function bounce(path: Path, point: Point): void {
  aimAway(path, point, reflect(point.view, lobes().normal), 1);
  path.throughput = mul(path.throughput, add(lobes().specular, lobes().mirror));
  path.isBent = true;
  widenCone(path, point, 1);
}

/** In a mirror, glass tints what is behind it but does not bend it. */
function passStraight(path: Path, point: Point): void {
  path.throughput = mul(path.throughput, lobes().transmitted);
  stepOff(path, point);
}

/** Call straight after `shade`. */
export function seenInMirror(frame: Frame, first: Point): v128 {
  const path = startPath(frame, first, 0);
  const point = changetype<Point>(scratch(POINT));
  bounce(path, first);
  for (let crossing = 0, bounces = 1; crossing < MAX_CROSSINGS && advance(frame, path, point); crossing++) {
    const material = point.instance.material;
    if (isHole(point)) {
      stepOff(path, point);
      continue;
    }
    const goesOn = material.mirrors !== 0 && bounces++ < MAX_BOUNCES;
    const light = material.unlit ? saturate(point.surface.baseColor) : shade(frame, point, goesOn);
    path.light = add(path.light, mul(path.throughput, light));
    if (goesOn) bounce(path, point);
    else if (material.transmits) passStraight(path, point);
    else return path.light;
  }
  if (isSet(frame.fog)) crossFog(frame, path, ENDLESS);
  return add(path.light, mul(path.throughput, lightBeyond(frame, path, path.direction)));
}

/** Call straight after `shade`. The light of the first solid surface along a ray; the fourth lane is 1 if there is none. */
export function seenAlong(frame: Frame, first: Point, direction: v128): v128 {
  const path = startPath(frame, first, 0);
  const point = changetype<Point>(scratch(POINT));
  aimAway(path, first, direction, 1);
  path.origin = shadowOrigin(first);
  path.isBent = true;
  widenCone(path, first, 1);
  for (let crossing = 0; crossing < MAX_CROSSINGS && advance(frame, path, point); crossing++) {
    const material = point.instance.material;
    if (isHole(point) || material.clear) stepOff(path, point);
    else return withW(material.unlit ? saturate(point.surface.baseColor) : shade(frame, point, false), 0);
  }
  return withW(splat(0), 1);
}

/** A cone that has grown wide holds many paths, and following one of them would only give noise. It ends in their mean. */
function scatterWideCone(frame: Frame, path: Path, first: Point): void {
  const fraction = smoothstep(NARROW_CONE, WIDE_CONE, path.spread);
  if (fraction === 0) return;
  const mean = scale(surroundings(frame, first.normal, 1), frame.exposure * SCATTERED_LEVEL);
  path.light = addScaled(path.light, mul(path.throughput, mean), fraction);
  path.throughput = scale(path.throughput, oneMinus(fraction));
}

function isHole(point: Point): bool {
  const material = point.instance.material;
  if (catchesShadows(material)) return true;
  return material.alphaMode !== AlphaMode.opaque && point.surface.opacity < material.alphaCutoff;
}

/**
 * Call straight after `shade`. The fourth lane is the fraction of the pixel's own background that shows through unbent,
 * which a picture with alpha can leave open. `behind` is that background, if it is known.
 */
export function seenThrough(frame: Frame, first: Point, behind: v128): v128 {
  const path = startPath(frame, first, SWEEP_BEHIND_GLASS);
  const point = changetype<Point>(scratch(POINT));
  enter(path, first);
  for (let crossing = 0; greatest(path.throughput) > NEGLIGIBLE; crossing++) {
    if (crossing >= (path.isBent ? MAX_CROSSINGS : MAX_SHEETS) || !advance(frame, path, point)) break;
    if (crossing > 0 && isSet(path.inside)) scatterWideCone(frame, path, first);
    const material = point.instance.material;
    if (isHole(point)) {
      stepOff(path, point);
    } else if (isSet(path.inside) && material.transmits && !material.thinWalled) {
      leave(frame, path, point);
    } else {
      const light = material.unlit ? saturate(point.surface.baseColor) : shade(frame, point, false);
      path.light = add(path.light, mul(path.throughput, light));
      if (material.unlit || !material.transmits) return withW(path.light, 0);
      enter(path, point);
    }
  }
  const isStraight = !path.isBent && path.spread <= 0.1;
  const isExact = frame.behind || isSet(first.instance.material.classic);
  const open = isStraight ? least(path.throughput) * (isExact ? <f32>1 : <f32>0.85) : <f32>0;
  const showsBehind = frame.behind && (isStraight || !isSet(frame.environment.panorama));
  const beyond = showsBehind
    ? behind
    : throughFog(frame, lightBeyond(frame, path, path.direction), path.origin, path.direction, ENDLESS);
  return withW(add(path.light, mul(sub(path.throughput, splat(open)), beyond)), open);
}
