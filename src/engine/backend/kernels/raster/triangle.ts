// Sets triangles up, and fills the cells that they cover.

import { AlphaMode, Instance } from '../records';
import {
  add,
  allW,
  allX,
  allY,
  allZ,
  div,
  HUGE,
  lower,
  mul,
  rotateLanes,
  scale,
  splat,
  sub,
  toIntegers,
  upper,
  vector,
  xOf,
} from '../simd';
import { at, intAt, reserve, scratch, setVector, strideOf } from '../workspace';
import { queueCutout } from './cutout';
import { Keep, Target, writeCell } from './target';

/** The most triangles that are set up at once. */
export const RUN_LENGTH = 1024;
/** A larger box is worth narrowing row by row, so many rows at a time. */
const SMALL_CELLS = 12;
const SPAN_ROWS = 64;
/** In pixels: more than rounding can move an edge, and the least height of one that bounds a span. */
const SPAN_MARGIN: f32 = 0.05;
const LEVEL: f32 = 1e-3;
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
const FIRSTS = reserve((SPAN_ROWS + 1) * 4);
const LASTS = reserve(SPAN_ROWS * 4);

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

/**
 * Notes, for the rows of `box`, the first and the last column in which the triangle may cover a lane. In `slopes`,
 * `lefts` and `rights` the lanes are the three edges; in the loop they are four rows.
 */
function findSpans(target: Target, triangle: Triangle, box: v128): void {
  const ab = v128.shuffle<f32>(triangle.a, triangle.b, 0, 4, 1, 5);
  const corner = f32x4.convert_i32x4_s(box);
  const fromX = v128.shuffle<f32>(ab, triangle.c, 0, 1, 4, 4);
  const fromY = sub(v128.shuffle<f32>(ab, triangle.c, 2, 3, 5, 5), allY(corner));
  const runY = sub(rotateLanes(fromY), fromY);
  const isLeft = f32x4.lt(runY, splat(-LEVEL));
  const isRight = f32x4.gt(runY, splat(LEVEL));
  const slopes = v128.and(div(sub(rotateLanes(fromX), fromX), runY), v128.or(isLeft, isRight));
  const reach = add(target.laneReach, splat(SPAN_MARGIN));
  // Each edge is taken at whichever end of a row's lanes it lies farther out.
  const y = v128.bitselect(f32x4.neg(allW(reach)), allY(reach), v128.xor(isRight, f32x4.gt(slopes, splat(0))));
  const starts = add(fromX, mul(sub(y, fromY), slopes));
  const lefts = v128.bitselect(sub(starts, allX(reach)), splat(-HUGE), isLeft);
  const rights = v128.bitselect(add(starts, allZ(reach)), splat(HUGE), isRight);
  const firstColumn = allX(corner);
  const lastColumn = f32x4.neg(allZ(corner));
  const rowCount = 1 - i32x4.extract_lane(box, 3) - i32x4.extract_lane(box, 1);
  for (let row = 0, rows = vector(0, 1, 2, 3); row < rowCount; row += 4, rows = add(rows, splat(4))) {
    const a = mul(rows, allX(slopes));
    const b = mul(rows, allY(slopes));
    const c = mul(rows, allZ(slopes));
    const left = upper(upper(add(a, allX(lefts)), add(b, allY(lefts))), add(c, allZ(lefts)));
    const right = lower(lower(add(a, allX(rights)), add(b, allY(rights))), add(c, allZ(rights)));
    const first = lower(lastColumn, upper(firstColumn, f32x4.ceil(mul(left, allX(cellsPerPixel)))));
    const last = upper(firstColumn, lower(lastColumn, f32x4.floor(mul(right, allX(cellsPerPixel)))));
    setVector(scratch(FIRSTS), row >> 2, toIntegers(first));
    setVector(scratch(LASTS), row >> 2, toIntegers(last));
  }
}

/**
 * Fills the cells of `box`, or with `hasSpans` those that `findSpans` noted, in one loop with one end to mispredict.
 * Edge functions are taken relative to the sample, so two triangles compute exactly opposite values along the edge they
 * share and nothing falls between them (Woop, Benthin and Wald 2013). The flags are constants once this is inlined.
 */
function fillBox(
  target: Target,
  instance: Instance,
  triangle: Triangle,
  box: v128,
  hasSpans: bool,
  keep: Keep,
  isSolid: bool,
): void {
  const firsts = scratch(FIRSTS);
  const lasts = scratch(LASTS);
  const top = i32x4.extract_lane(box, 1);
  const lastRow = -i32x4.extract_lane(box, 3);
  const first = hasSpans ? intAt(firsts, 0) : i32x4.extract_lane(box, 0);
  const last = -i32x4.extract_lane(box, 2);
  const a = triangle.a;
  const b = triangle.b;
  const c = triangle.c;
  const depths = triangle.depths;
  let row = top;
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
    const endsRow = column >= (hasSpans ? intAt(lasts, row - top) : last);
    column = select(hasSpans ? intAt(firsts, row - top + 1) : first, column + 1, endsRow);
    row += <i32>endsRow;
  } while (row <= lastRow);
}

function fillRun(target: Target, instance: Instance, count: i32, keep: Keep, isSolid: bool): void {
  const triangles = scratch(TRIANGLES);
  for (let index = 0; index < count; index++) {
    const triangle = at<Triangle>(triangles, index);
    const bounds = triangle.bounds;
    if (cellsWithin(bounds) <= SMALL_CELLS) {
      inline.always(fillBox(target, instance, triangle, bounds, false, keep, isSolid));
      continue;
    }
    for (let top = i32x4.extract_lane(bounds, 1); top <= -i32x4.extract_lane(bounds, 3); top += SPAN_ROWS) {
      const box = i32x4.max_s(bounds, i32x4(0, top, i32.MIN_VALUE, 1 - top - SPAN_ROWS));
      findSpans(target, triangle, box);
      inline.always(fillBox(target, instance, triangle, box, true, keep, isSolid));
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
