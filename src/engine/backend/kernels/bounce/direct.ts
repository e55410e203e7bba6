// The light that falls straight on each patch, at each turn of the lighting.

import { drawFrameShadows } from '../frame/frame';
import { Bounce, Frame, Surface } from '../records';
import { matteLight } from '../shade/shade';
import { add, cross, perpendicular, scale, splat, sub, withW } from '../simd';
import { locate, Point, Ray } from '../surface/point';
import { at, reserve, scratch, setVector, strideOf, vectorAt } from '../workspace';
import { brightness, cellSizeAt, endOfTask, firstOfTask, Glow, Patch, patchAt, patchTasks, TURNS } from './patches';

const RAY = reserve(strideOf<Ray>());
const POINT = reserve(strideOf<Point>());
/** All zero, and so without highlights. */
const PLAIN = reserve(strideOf<Surface>());

/** Seen head on, with the patch as one pixel. */
export function locatePatch(bounce: Bounce, patch: Patch, point: Point): void {
  const ray = changetype<Ray>(scratch(RAY));
  ray.origin = patch.position;
  ray.direction = f32x4.neg(patch.face);
  ray.originDx = scale(perpendicular(patch.face), cellSizeAt(bounce, patch.position) * 0.5);
  ray.originDy = cross(patch.face, ray.originDx);
  locate(point, patch.instance, patch.primitive, ray);
}

export function turnsOf(bounce: Bounce, index: i32): usize {
  return bounce.direct + <usize>(index * TURNS) * 16;
}

/** From a colour for each of the bake's frames: their mean, and the first term of their Fourier series. */
export function glowOfTurns(bounce: Bounce, turns: usize, glow: Glow): void {
  const first = vectorAt(turns, 0);
  const second = vectorAt(turns, 1);
  const third = vectorAt(turns, 2);
  const fourth = vectorAt(turns, 3);
  const isFixed = bounce.frameCount === 1;
  const mean = isFixed ? first : scale(add(add(first, second), add(third, fourth)), 0.25);
  glow.color = withW(mean, isFixed ? 0 : brightness(sub(first, third)) * 0.5);
  glow.direction = withW(splat(0), isFixed ? 0 : brightness(sub(second, fourth)) * 0.5);
}

/** There are `patchTasks` for each frame. */
export function lightPatches(bounce: Bounce, taskOfAll: i32): void {
  const turn = taskOfAll / patchTasks(bounce);
  const task = taskOfAll % patchTasks(bounce);
  const frame = at<Frame>(bounce.frames, turn);
  const point = changetype<Point>(scratch(POINT));
  drawFrameShadows(frame);
  point.surface = changetype<Surface>(scratch(PLAIN));
  point.dither = 0.5;
  for (let index = firstOfTask(task); index < endOfTask(bounce, task); index++) {
    locatePatch(bounce, patchAt(bounce, index), point);
    setVector(turnsOf(bounce, index), turn, matteLight(frame, point));
  }
}
