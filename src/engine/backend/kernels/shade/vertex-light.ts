// Gouraud shading, for the mode quick. Light is found at the corners of a grid over each triangle when a pixel first
// needs it, and the base colour alone is taken at every pixel.

import { Frame, Surface } from '../records';
import { clamp } from '../scalar';
import { add, addScaled, blend, dot, greatest, mul, saturate, scale, splat, sub, vector, yOf, zOf } from '../simd';
import { locate, Point, Ray, vertexPosition } from '../surface/point';
import { evaluateSurfaces } from '../surface/surface';
import { at, reserve, scratch, strideOf } from '../workspace';
import { shade } from './shade';

/** The light of a point is `base + baseColor * gain`. */
@unmanaged
class Corner {
  key: v128;
  base: v128;
  gain: v128;
}

const MEMO_SIZE = 1024;
/** Cells narrower than 1 / this many pixels are shaded at every pixel, which is quicker and looks the same. */
const FINEST_CELL: f32 = 0.25;

const MEMO = reserve(MEMO_SIZE * strideOf<Corner>());
const RAY = reserve(strideOf<Ray>());
const POINT = reserve(strideOf<Point>());
const EVALUATED = reserve(strideOf<Surface>());
const SURFACE = reserve(strideOf<Surface>());

export function forgetVertexLight(): void {
  memory.fill(scratch(MEMO), 0, MEMO_SIZE * strideOf<Corner>());
}

function shadeCorner(frame: Frame, near: Point, corner: Corner, weights: v128): void {
  const view = frame.view;
  const position = add(vertexPosition(near.instance, near.vertex0), blend(splat(0), near.edge1, near.edge2, weights));
  const ray = changetype<Ray>(scratch(RAY));
  const point = changetype<Point>(scratch(POINT));
  ray.direction = dot(view.directionDx, view.directionDx) > 0 ? sub(position, view.eye) : view.direction;
  ray.origin = sub(position, ray.direction);
  locate(point, near.instance, near.primitive, ray);
  evaluateSurfaces(frame.scene, near.instance.material.program, changetype<usize>(point), scratch(EVALUATED), 1);
  memory.copy(scratch(SURFACE), changetype<usize>(point.surface), strideOf<Surface>());
  point.surface = changetype<Surface>(scratch(SURFACE));
  point.surface.baseColor = splat(0);
  corner.base = shade(frame, point, false);
  point.surface.baseColor = splat(1);
  corner.gain = sub(shade(frame, point, false), corner.base);
}

function lightAt(frame: Frame, point: Point, column: i32, row: i32): v128 {
  const key = i32x4(point.primitive, column, row, 1);
  const corner = at<Corner>(scratch(MEMO), (point.primitive * 131 + row * 13 + column) & (MEMO_SIZE - 1));
  if (!i32x4.all_true(i32x4.eq(corner.key, key))) {
    corner.key = key;
    shadeCorner(frame, point, corner, scale(vector(0, <f32>column, <f32>row, 0), <f32>1 / <f32>frame.vertexSteps));
  }
  return add(corner.base, mul(saturate(point.surface.baseColor), corner.gain));
}

export function interpolatedLight(frame: Frame, point: Point): v128 {
  const steps = <f32>frame.vertexSteps;
  const isFine = greatest(add(f32x4.abs(point.weightsDx), f32x4.abs(point.weightsDy))) * steps > FINEST_CELL;
  if (isFine || !point.instance.mesh.indices) return shade(frame, point, false);
  const u = clamp(yOf(point.weights) * steps, 0, steps - 1e-3);
  const v = clamp(zOf(point.weights) * steps, 0, steps - 1e-3 - u);
  const column = <i32>u;
  const row = <i32>v;
  const across = u - <f32>column;
  const up = v - <f32>row;
  // Each square of the grid is two triangles.
  const far = <i32>(across + up > 1);
  const sum = scale(lightAt(frame, point, column + far, row + far), abs(across + up - 1));
  const second = addScaled(sum, lightAt(frame, point, column + 1, row), far ? <f32>1 - up : across);
  return addScaled(second, lightAt(frame, point, column, row + 1), far ? <f32>1 - across : up);
}
