import { queueCutout } from './cutout';
import { AlphaMode, Instance } from './records';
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
} from './simd';
import { Keep, Target, writeCell } from './target';

/** Wider triangles are worth narrowing row by row. */
const WIDE_CELLS = 8;
/** Where a front and a back face coincide, the front wins. */
const BACK_FACE_DEPTH: f32 = 0.999998;
/** And a decal wins over the solid that it lies on. */
const DECAL_DEPTH: f32 = 1.000008;

/** `fillTriangle` is compiled once for each, since a call in its loop would push vectors out of their registers. */
type Solid = i32;
type Cutout = f32;

let cellsPerPixel = splat(1);
let screenBounds = splat(0);

function isSolid<Opacity>(): bool {
  return isInteger<Opacity>();
}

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

/** The first and the negated last column in which a row may cross the triangle. */
function rowSpan(target: Target, a: v128, b: v128, c: v128, row: i32): v128 {
  const fromX = vector(xOf(a), xOf(b), xOf(c), 0);
  const fromY = vector(yOf(a), yOf(b), yOf(c), 0);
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
 * Edge functions are taken relative to the sample, so two triangles compute exactly opposite values along the edge they
 * share and nothing falls between them (Woop, Benthin and Wald 2013). The corners come in order of positive area.
 */
function fillTriangle<Opacity>(
  target: Target,
  instance: Instance,
  primitive: i32,
  a: v128,
  b: v128,
  c: v128,
  depths: v128,
  bounds: v128,
): void {
  const cellWidth = splat(target.cellWidth);
  const keep = target.keep;
  const nearest = target.depths;
  const extras = target.extras;
  let first = i32x4.extract_lane(bounds, 0);
  let last = -i32x4.extract_lane(bounds, 2);
  const isWide = last - first > WIDE_CELLS;
  for (let row = i32x4.extract_lane(bounds, 1), lastRow = -i32x4.extract_lane(bounds, 3); row <= lastRow; row++) {
    if (isWide) {
      const span = i32x4.max_s(bounds, rowSpan(target, a, b, c, row));
      first = i32x4.extract_lane(span, 0);
      last = -i32x4.extract_lane(span, 2);
    }
    const y = add(f32x4.convert_i32x4_s(i32x4.splat(row)), target.laneY);
    const ay = sub(allY(a), y);
    const by = sub(allY(b), y);
    const cy = sub(allY(c), y);
    const rowStart = row * target.columns;
    for (let column = first; column <= last; column++) {
      const x = add(mul(f32x4.convert_i32x4_s(i32x4.splat(column)), cellWidth), target.laneX);
      const ax = sub(allX(a), x);
      const bx = sub(allX(b), x);
      const cx = sub(allX(c), x);
      const weightA = sub(mul(bx, cy), mul(by, cx));
      const weightB = sub(mul(cx, ay), mul(cy, ax));
      const weightC = sub(mul(ax, by), mul(ay, bx));
      const covered = f32x4.ge(lower(lower(weightA, weightB), weightC), splat(0));
      const depth = add(allX(depths), add(mul(weightB, allY(depths)), mul(weightC, allZ(depths))));
      if (isSolid<Opacity>()) writeCell(keep, nearest, extras, rowStart + column, covered, depth, primitive);
      else queueCutout(target, instance, primitive, rowStart + column, covered, depth);
    }
  }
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

export function drawTriangle(
  target: Target,
  instance: Instance,
  primitive: i32,
  a: v128,
  b: v128,
  c: v128,
  bounds: v128,
): void {
  const area = signedArea(a, b, c);
  if (!(abs(xOf(area)) > 0)) return;

  const isBack = f32x4.gt(scale(area, instance.handedness), splat(0));
  const material = instance.material;
  if (
    material.alphaMode === AlphaMode.blend &&
    !material.doubleSided &&
    target.keep === Keep.primitive &&
    v128.any_true(isBack)
  )
    return;
  const isPositive = f32x4.gt(area, splat(0));
  const second = v128.bitselect(b, c, isPositive);
  const third = v128.bitselect(c, b, isPositive);
  const slopes = div(sub(v128.shuffle<f32>(second, third, 2, 2, 6, 6), allZ(a)), f32x4.abs(area));
  const depths = mul(
    v128.shuffle<f32>(a, slopes, 2, 5, 6, 7),
    v128.bitselect(splat(BACK_FACE_DEPTH), splat(1), isBack),
  );
  if (material.alphaMode === AlphaMode.opaque)
    fillTriangle<Solid>(target, instance, primitive, a, second, third, depths, bounds);
  else fillTriangle<Cutout>(target, instance, primitive, a, second, third, scale(depths, DECAL_DEPTH), bounds);
}
