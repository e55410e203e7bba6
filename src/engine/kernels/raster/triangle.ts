// Sets triangles up, and fills the cells that they cover.

import { AlphaMode, Instance } from '../records';
import {
  add,
  allX,
  allY,
  allZ,
  div,
  greatest,
  HUGE,
  least,
  lower,
  mul,
  scale,
  splat,
  sub,
  toIntegers,
  upper,
  vector,
  xOf,
  yOf,
} from '../simd';
import { at, reserve, scratch, strideOf } from '../workspace';
import { queueCutout } from './cutout';
import { Keep, Target, writeCell } from './target';

/** The most triangles that are set up at once. */
export const RUN_LENGTH = 1024;
/** Wider triangles are worth narrowing row by row. */
const WIDE_CELLS = 8;
/** Where a front and a back face coincide, the front wins. */
const BACK_FACE_DEPTH: f32 = 0.999998;
/** And a decal wins over the solid that it lies on. */
const DECAL_DEPTH: f32 = 1.000008;

/** Ready to be filled. Its corners are in order of positive area. */
@unmanaged
class Triangle {
  a: v128;
  b: v128;
  c: v128;
  /** At `a`, and how it changes with the weights of `b` and `c`. */
  depths: v128;
  bounds: v128;
  primitive: i32;
}

const TRIANGLES = reserve(RUN_LENGTH * strideOf<Triangle>());

let cellsPerPixel = splat(1);
let screenBounds = splat(0);

/** Call before drawing into a target. */
export function aimAt(target: Target): void {
  cellsPerPixel = vector(<f32>1 / target.cellWidth, 1, <f32>1 / target.cellWidth, 1);
  screenBounds = vector(0, 0, -(<f32>(target.columns - 1)), -(<f32>(target.view.height - 1)));
}

/** (first column, first row, -last column, -last row) of the cells with a lane inside the box. */
export function cellBounds(target: Target, low: v128, high: v128): v128 {
  const box = v128.shuffle<f32>(low, f32x4.neg(high), 0, 1, 4, 5);
  const cells = f32x4.ceil(mul(sub(box, target.laneReach), cellsPerPixel));
  return toIntegers(lower(splat(1e6), upper(screenBounds, cells)));
}

/** For a box within the screen or beside it. */
export function cellsWithin(bounds: v128): i32 {
  const sides = i32x4.sub(i32x4.splat(1), i32x4.add(bounds, v128.shuffle<i32>(bounds, bounds, 2, 3, 0, 1)));
  const size = i32x4.max_s(sides, i32x4.splat(0));
  return i32x4.extract_lane(size, 0) * i32x4.extract_lane(size, 1);
}

/** The first and the negated last column in which a row may cross the triangle. */
function rowSpan(target: Target, triangle: Triangle, row: i32): v128 {
  const fromX = vector(xOf(triangle.a), xOf(triangle.b), xOf(triangle.c), 0);
  const fromY = vector(yOf(triangle.a), yOf(triangle.b), yOf(triangle.c), 0);
  const runX = sub(v128.shuffle<f32>(fromX, fromX, 1, 2, 0, 3), fromX);
  const runY = sub(v128.shuffle<f32>(fromY, fromY, 1, 2, 0, 3), fromY);
  const slope = div(runX, runY);
  const top = add(fromX, mul(sub(splat(<f32>row), fromY), slope));
  const bottom = add(top, slope);
  const left = greatest(v128.bitselect(lower(top, bottom), splat(-HUGE), f32x4.lt(runY, splat(-1e-3))));
  const right = least(v128.bitselect(upper(top, bottom), splat(HUGE), f32x4.gt(runY, splat(1e-3))));
  return cellBounds(target, splat(left - 1), splat(right + 1));
}

/**
 * Fills the columns from `first` to `last` of some rows, in one loop. Edge functions are taken relative to the sample,
 * so two triangles compute exactly opposite values along the edge they share and nothing falls between them (Woop,
 * Benthin and Wald 2013). `keep` and `isSolid` are constants once this is inlined.
 */
function fillBox(target: Target, instance: Instance, triangle: Triangle, box: v128, keep: Keep, isSolid: bool): void {
  const first = i32x4.extract_lane(box, 0);
  const last = -i32x4.extract_lane(box, 2);
  const lastRow = -i32x4.extract_lane(box, 3);
  const a = triangle.a;
  const b = triangle.b;
  const c = triangle.c;
  const depths = triangle.depths;
  let row = i32x4.extract_lane(box, 1);
  let column = first;
  do {
    const left = keep === Keep.primitive ? column : column << 2;
    const x = add(f32x4.convert_i32x4_s(i32x4.splat(left)), target.laneX);
    const y = add(f32x4.convert_i32x4_s(i32x4.splat(row)), target.laneY);
    const ax = sub(allX(a), x);
    const bx = sub(allX(b), x);
    const cx = sub(allX(c), x);
    const ay = sub(allY(a), y);
    const by = sub(allY(b), y);
    const cy = sub(allY(c), y);
    const weightA = sub(mul(bx, cy), mul(by, cx));
    const weightB = sub(mul(cx, ay), mul(cy, ax));
    const weightC = sub(mul(ax, by), mul(ay, bx));
    const covered = f32x4.ge(lower(lower(weightA, weightB), weightC), splat(0));
    const depth = add(allX(depths), add(mul(weightB, allY(depths)), mul(weightC, allZ(depths))));
    const cell = row * target.pitch + column;
    if (isSolid) writeCell(keep, target.depths, target.extras, cell, covered, depth, triangle.primitive);
    else queueCutout(target, instance, triangle.primitive, cell, covered, depth);
    const endsRow = column >= last;
    column = select(first, column + 1, endsRow);
    row += <i32>endsRow;
  } while (row <= lastRow);
}

function fillRun(target: Target, instance: Instance, count: i32, keep: Keep, isSolid: bool): void {
  const triangles = scratch(TRIANGLES);
  for (let index = 0; index < count; index++) {
    const triangle = at<Triangle>(triangles, index);
    const bounds = triangle.bounds;
    if (-i32x4.extract_lane(bounds, 2) - i32x4.extract_lane(bounds, 0) <= WIDE_CELLS) {
      inline.always(fillBox(target, instance, triangle, bounds, keep, isSolid));
      continue;
    }
    for (let row = i32x4.extract_lane(bounds, 1); row <= -i32x4.extract_lane(bounds, 3); row++) {
      const span = i32x4.max_s(bounds, inline.always(rowSpan(target, triangle, row)));
      const line = i32x4.replace_lane(i32x4.replace_lane(span, 1, row), 3, -row);
      if (cellsWithin(line) > 0) inline.always(fillBox(target, instance, triangle, line, keep, isSolid));
    }
  }
}

/** Fills the first `count` that were set up. Each kind of solid gets a loop with neither a call nor a switch. */
export function fillTriangles(target: Target, instance: Instance, count: i32): void {
  if (instance.material.alphaMode !== AlphaMode.opaque) fillRun(target, instance, count, target.keep, false);
  else if (target.keep === Keep.primitive) inline.always(fillRun(target, instance, count, Keep.primitive, true));
  else if (target.keep === Keep.range) inline.always(fillRun(target, instance, count, Keep.range, true));
  else inline.always(fillRun(target, instance, count, Keep.depth, true));
}

export function boundsOf(target: Target, a: v128, b: v128, c: v128): v128 {
  return cellBounds(target, lower(lower(a, b), c), upper(upper(a, b), c));
}

/** Doubled, in every lane. Rows run downwards, so a front face has negative area. */
export function signedArea(a: v128, b: v128, c: v128): v128 {
  const ac = sub(c, a);
  const products = mul(sub(b, a), v128.shuffle<f32>(ac, ac, 1, 0, 1, 0));
  return sub(allX(products), allY(products));
}

/** Sets a triangle up in this place of the run. Returns 1, or 0 if it has no area. `bounds` must hold a cell. */
export function setUpTriangle(
  place: i32,
  instance: Instance,
  primitive: i32,
  a: v128,
  b: v128,
  c: v128,
  bounds: v128,
): i32 {
  const area = signedArea(a, b, c);
  const isBack = f32x4.gt(scale(area, instance.handedness), splat(0));
  const isPositive = f32x4.gt(area, splat(0));
  const second = v128.bitselect(b, c, isPositive);
  const third = v128.bitselect(c, b, isPositive);
  const slopes = div(sub(v128.shuffle<f32>(second, third, 2, 2, 6, 6), allZ(a)), f32x4.abs(area));
  const depths = mul(
    v128.shuffle<f32>(a, slopes, 2, 5, 6, 7),
    v128.bitselect(splat(BACK_FACE_DEPTH), splat(1), isBack),
  );
  const triangle = at<Triangle>(scratch(TRIANGLES), place);
  triangle.a = a;
  triangle.b = second;
  triangle.c = third;
  triangle.depths = instance.material.alphaMode === AlphaMode.opaque ? depths : scale(depths, DECAL_DEPTH);
  triangle.bounds = bounds;
  triangle.primitive = primitive;
  return <i32>(abs(xOf(area)) > 0);
}
