// What one located and evaluated point adds to a frame. Colours are premultiplied.

import { MAX_LIGHT, toneMap } from '../frame/display';
import { shadowedFraction, unshadowedLevel } from '../light/direct-light';
import { fogClarity } from '../light/fog';
import { glossCorrection } from '../rays/gloss';
import { seenInMirror, seenThrough } from '../rays/specular-paths';
import { Frame, Output } from '../records';
import { atLeast, clampUnit, lerp, oneMinus } from '../scalar';
import {
  add,
  addScaled,
  allW,
  dot,
  greatest,
  least,
  lower,
  mix,
  mul,
  saturate,
  scale,
  splat,
  sub,
  upper,
  withW,
  wOf,
} from '../simd';
import { Point } from '../surface/point';
import { at, isSet } from '../workspace';
import { catchesShadows, mappedReflection } from './classic';
import { gatherLight, lobes, occludedFraction, shade, shadeGathered, surroundingLevel } from './shade';
import { interpolatedLight } from './vertex-light';

const FAINT: f32 = 1e-3;

/** Each fragment is tone-mapped by itself, so that edges against a highlight stay smooth. */
export function present(frame: Frame, light: v128): v128 {
  const finite = lower(splat(MAX_LIGHT), light);
  return withW(frame.film ? finite : toneMap(finite), 1);
}

/** With no background to add it to, a reflection on something clear needs some alpha to carry it. */
function carried(frame: Frame, light: v128, alpha: f32): v128 {
  return withW(light, frame.behind ? alpha : atLeast(clampUnit(greatest(light)), alpha));
}

/** Shades the point, and returns the fraction of its light that shadows keep from it. */
export function caughtFraction(frame: Frame, point: Point): f32 {
  shade(frame, point, true);
  const direct = frame.lightCount > 0 ? unshadowedLevel : <f32>0;
  const lost = direct * shadowedFraction() + surroundingLevel * occludedFraction;
  return clampUnit(lost / atLeast(direct + surroundingLevel, 1e-9));
}

/** Black, as opaque as the shadows on it are dark, and with whatever it mirrors. */
function caughtShadow(frame: Frame, point: Point): v128 {
  const mirrors = point.instance.material.mirrors !== 0;
  const alpha = caughtFraction(frame, point);
  return carried(frame, mirrors ? seenInMirror(frame, point) : mappedReflection(frame, point, lobes()), alpha);
}

/** Call before `colorOf`, with `count` points of one material. A point's slot is its place among them. */
export function prepareColors(frame: Frame, points: usize, count: i32): void {
  const material = at<Point>(points, 0).instance.material;
  const isShadedOtherwise =
    frame.output === Output.glow || material.unlit || catchesShadows(material) || frame.vertexSteps;
  if (!isShadedOtherwise) gatherLight(frame, points, count, 0, material.mirrors !== 0);
}

function sceneLight(frame: Frame, point: Point, slot: i32, behind: v128): v128 {
  const material = point.instance.material;
  if (material.unlit) return withW(saturate(point.surface.baseColor), 1);
  if (catchesShadows(material)) return caughtShadow(frame, point);
  if (frame.vertexSteps) return withW(interpolatedLight(frame, point), 1);
  const reflected = shadeGathered(frame, point, slot, material.mirrors !== 0);
  if (material.mirrors) return withW(add(reflected, seenInMirror(frame, point)), 1);
  if (isSet(frame.bounce) && !material.transmits)
    return withW(upper(splat(0), add(reflected, glossCorrection(frame, point, slot))), 1);
  if (!material.transmits || greatest(lobes().transmitted) <= 0) return withW(reflected, 1);
  const through = seenThrough(frame, point, behind);
  return carried(frame, add(reflected, through), oneMinus(wOf(through)));
}

function clarityTo(frame: Frame, point: Point): f32 {
  const distance = dot(sub(frame.view.eye, point.position), point.view);
  return fogClarity(frame.fog, addScaled(point.position, point.view, distance), f32x4.neg(point.view), distance, 0);
}

/** The surface's own light times its glow. What does not glow still hides what does. */
function glowOf(frame: Frame, point: Point): v128 {
  const classic = point.instance.material.classic;
  if (!isSet(classic)) return withW(splat(0), point.instance.material.clear ? 0 : 1);
  const cover = oneMinus(least(saturate(point.surface.transparency)));
  if (!classic.glows) return withW(splat(0), cover);
  const clarity = isSet(frame.fog) ? clarityTo(frame, point) : <f32>1;
  return withW(scale(shade(frame, point, false), atLeast(point.surface.glowIntensity, 0) * clarity), cover);
}

/** The matte, as a grey. A negative matte transparency makes what is transparent count as opaque. */
function matteOf(point: Point, alpha: f32): v128 {
  const change = isSet(point.instance.material.classic) ? point.surface.matteTransparency : <f32>0;
  return withW(splat(lerp(alpha, change > 0 ? 0 : 1, clampUnit(abs(change)))), alpha);
}

/** `behind` is the pixel's background, if the frame knows it. */
export function colorOf(frame: Frame, point: Point, slot: i32, behind: v128): v128 {
  if (frame.output === Output.glow) return glowOf(frame, point);
  let light = sceneLight(frame, point, slot, behind);
  const alpha = wOf(light);
  if (frame.output === Output.matte) return matteOf(point, alpha);
  if (isSet(frame.fog)) light = mix(mul(frame.fog.color, allW(light)), light, clarityTo(frame, point));
  if (frame.film || point.instance.material.unlit) return lower(splat(MAX_LIGHT), light);
  if (alpha === 1) return present(frame, light);
  return scale(present(frame, scale(light, <f32>1 / atLeast(alpha, FAINT))), alpha);
}
