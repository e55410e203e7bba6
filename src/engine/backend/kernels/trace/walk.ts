// A path that starts at the camera, and what it sees when it leaves the scene.
import { borderFade, placeInImage } from '../frame/background';
import { sampleBackdrop } from '../light/environment';
import { ENDLESS } from '../light/fog';
import { crossFog, Path } from '../rays/path';
import { Frame, Material } from '../records';
import { oneMinus } from '../scalar';
import { add, addScaled, dot, least, length, mul, normalize, scale, splat, sub, transformVector, wOf } from '../simd';
import { isSet, vectorAt } from '../workspace';

/** Textures are filtered over this fraction of a pixel, since several samples see it. */
const FOOTPRINT: f32 = 0.5;

@unmanaged
export class Walk extends Path {
  /** The solid around the one that it is `inside`, if any. */
  outer: Material;
  /** The fraction of the pixel's own background that it has seen. */
  open: f32;
  /** Where it started, in pixels. */
  x: f32;
  y: f32;
  reflections: i32;
  refractions: i32;
  /** Once glass has split it by colour: -1 for red, 0 for green, 1 for blue. */
  hue: f32;
  isSplit: bool;
}

export function startWalk(walk: Walk, frame: Frame, x: f32, y: f32): void {
  const view = frame.view;
  const origin = addScaled(addScaled(view.origin, view.originDx, x), view.originDy, y);
  const direction = addScaled(addScaled(view.direction, view.directionDx, x), view.directionDy, y);
  walk.direction = normalize(direction);
  // Parallel rays are aimed from just outside the scene, wherever the camera stands.
  const toEye = dot(sub(view.eye, origin), walk.direction);
  walk.origin = toEye > 0 || isSet(frame.fog) ? addScaled(origin, walk.direction, toEye) : origin;
  walk.throughput = splat(1);
  walk.light = splat(0);
  walk.inside = walk.outer = changetype<Material>(0);
  walk.width = length(view.originDx) * FOOTPRINT;
  walk.spread = (length(view.directionDx) / length(direction)) * FOOTPRINT;
  walk.sweepCoverage = walk.travelled = walk.open = walk.hue = 0;
  walk.reflections = walk.refractions = 0;
  walk.isBent = walk.isDiffused = walk.isSplit = false;
  walk.x = x;
  walk.y = y;
}

function behindOf(walk: Walk, frame: Frame): v128 {
  const view = frame.view;
  return vectorAt(frame.behind, min(<i32>walk.y, view.height - 1) * view.width + min(<i32>walk.x, view.width - 1));
}

/** Whether a walk that leaves the scene shows the pixel's background, and not the surroundings. */
export function seesBackground(walk: Walk, frame: Frame): bool {
  if (!walk.isBent) return true;
  return frame.behind !== 0 && walk.reflections === 0 && !isSet(frame.environment.panorama);
}

/** For a walk that `seesBackground`. `ground` is premultiplied, and `surroundings` tints what coloured glass shows. */
export function endOnBackground(walk: Walk, frame: Frame, ground: v128, surroundings: v128): void {
  const faded = walk.isBent ? ground : scale(ground, borderFade(placeInImage(frame.view, walk.x, walk.y)));
  const through = scale(walk.throughput, oneMinus(wOf(faded)));
  walk.light = add(walk.light, mul(walk.throughput, faded));
  if (isSet(frame.backdrop)) {
    const panorama = sampleBackdrop(frame.backdrop, transformVector(frame.environmentFromRender, walk.direction));
    walk.light = addScaled(walk.light, mul(through, panorama), frame.exposure);
    return;
  }
  const open = walk.isBent ? <f32>0 : least(through);
  walk.open += open;
  walk.light = add(walk.light, mul(sub(through, splat(open)), frame.behind ? behindOf(walk, frame) : surroundings));
}

/** The background has its own fog, and the surroundings have none. */
export function crossEndlessFog(walk: Walk, frame: Frame): void {
  if (isSet(frame.fog) && !walk.isDiffused) crossFog(frame, walk, ENDLESS);
}
