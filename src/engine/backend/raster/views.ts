// Projections for cameras, shadow maps and occlusion maps. A pose is rigid, and looks along its own -Z.

import type { Rectangle } from '../../image/film.ts';
import { add, column, dot, facingAway, type Mat4, scale, type Vec3, type Vec4 } from '../../math/vector.ts';
import type { Fields } from '../runtime/heap.ts';

/** In render units: nothing nearer to a perspective view is drawn. */
const NEAR = 2e-4;
/** Depth along a parallel view is this plus the distance towards it, and so is always positive. */
const DEPTH_ORIGIN = 2;
/** Parallel rays start this far back, clear of the scene. */
const STAND_OFF = 8;

const fromRows = (...rows: Vec4[]): Mat4 => [0, 1, 2, 3].flatMap((lane) => rows.map((row) => row[lane]));

/** `zoom` is the number of pixels that one unit covers at distance 1. */
export function perspectiveView(pose: Mat4, zoom: number, width: number, height: number): Fields<'View'> {
  const [right, down, forward, origin] = [
    column(pose, 0),
    scale(column(pose, 1), -1),
    scale(column(pose, 2), -1),
    column(pose, 3),
  ];
  const row = (axis: Vec3): Vec4 => [...axis, -dot(axis, origin)];
  const across = (axis: Vec3, size: number): Vec4 => row(add(scale(axis, zoom), scale(forward, size / 2)));
  return {
    screenFromRender: fromRows(across(right, width), across(down, height), [0, 0, 0, 1], row(forward)),
    eye: origin,
    window: [0, 0, width, height],
    origin,
    direction: add(forward, add(scale(right, -width / 2 / zoom), scale(down, -height / 2 / zoom))),
    directionDx: scale(right, 1 / zoom),
    directionDy: scale(down, 1 / zoom),
    maxDepth: 1 / NEAR,
    zoom,
    width,
    height,
  };
}

/** A pose clear of the scene, which looks at it from the unit vector `backward`. */
export const lookingIn = (backward: Vec3): Mat4 => facingAway(backward, scale(backward, STAND_OFF));

export function parallelView(pose: Mat4, zoom: number, width: number, height: number): Fields<'View'> {
  const [right, down, backward, center] = [
    column(pose, 0),
    scale(column(pose, 1), -1),
    column(pose, 2),
    column(pose, 3),
  ];
  const [left, top] = [dot(right, center) - width / 2 / zoom, dot(down, center) - height / 2 / zoom];
  return {
    screenFromRender: fromRows(
      [...scale(right, zoom), -left * zoom],
      [...scale(down, zoom), -top * zoom],
      [...backward, DEPTH_ORIGIN],
      [0, 0, 0, 1],
    ),
    eye: center,
    window: [0, 0, width, height],
    origin: add(scale(backward, STAND_OFF), add(scale(right, left), scale(down, top))),
    originDx: scale(right, 1 / zoom),
    originDy: scale(down, 1 / zoom),
    direction: scale(backward, -1),
    maxDepth: DEPTH_ORIGIN + dot(backward, center),
    zoom,
    width,
    height,
  };
}

/** Keeps what lies between two distances from the view, in render units. */
export function clipView(view: Fields<'View'>, near?: number, far?: number): Fields<'View'> {
  const nearest = Number(view.maxDepth);
  const depthAt = (distance: number): number => (view.directionDx ? 1 / distance : nearest - distance);
  return {
    ...view,
    maxDepth: near ? Math.min(nearest, depthAt(near)) : nearest,
    minDepth: far ? Math.max(0, depthAt(far)) : 0,
  };
}

/** The view in which pixel (x, y) of this one lies at (x * `squeeze` - `left`, y - `top`). */
export function slideView(view: Fields<'View'>, left: number, top: number, squeeze = 1): Fields<'View'> {
  const { screenFromRender = [], origin, originDx, originDy, direction, directionDx, directionDy } = view;
  const asVector = (lanes: readonly number[] = []): Vec3 => [lanes[0] ?? 0, lanes[1] ?? 0, lanes[2] ?? 0];
  const [originStep, directionStep] = [originDx, directionDx].map((step) => scale(asVector(step), 1 / squeeze));
  const slid = (start: Vec3, across: Vec3, down: Vec3): Vec3 => add(start, add(scale(across, left), scale(down, top)));
  return {
    ...view,
    screenFromRender: [0, 4, 8, 12].flatMap((at) => {
      const [x, y, z, w] = screenFromRender.slice(at, at + 4);
      return [x * squeeze - left * w, y - top * w, z, w];
    }),
    origin: slid(asVector(origin), originStep, asVector(originDy)),
    originDx: originStep,
    direction: slid(asVector(direction), directionStep, asVector(directionDy)),
    directionDx: directionStep,
  };
}

/** One part of a view, which still knows its place in the whole image. */
export function cropView(view: Fields<'View'>, { left, top, width, height }: Rectangle): Fields<'View'> {
  const [x, y, ...size] = view.window ?? [];
  return { ...slideView(view, left, top), window: [x + left, y + top, ...size], width, height };
}
