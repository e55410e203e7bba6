// Draws the scene's triangles and points into a target.
import { flushCutouts, queueCutout } from './cutout';
import { cornersOf, vertexPosition } from './point';
import { AlphaMode, Instance } from './records';
import { atLeast, atMost } from './scalar';
import {
  add,
  allW,
  allX,
  allY,
  allZ,
  blend,
  div,
  greatest,
  HUGE,
  least,
  lower,
  mix,
  mul,
  scale,
  splat,
  sub,
  toIntegers,
  transformPoint,
  transformVector,
  upper,
  vector,
  wOf,
  xOf,
  yOf,
} from './simd';
import { Keep, Target, writeCell } from './target';
import { at, intAt, reserve, scratch, setInt, setVector, tripleAt, vectorAt, workspace } from './workspace';

/** Wider triangles are worth narrowing row by row. */
const WIDE_CELLS = 6;
/** Where a front and a back face coincide, the front wins. */
const BACK_FACE_DEPTH: f32 = 0.999998;
const MIN_POINT_RADIUS: f32 = 0.6;
const MAX_POINT_RADIUS: f32 = 64;

const RUN_LENGTH = 1024;
const BIN_COLUMNS = 4;
const BIN_ROWS = 8;

/** Linked lists of a run's triangles, numbered from 1. */
const BIN_HEADS = reserve(BIN_COLUMNS * BIN_ROWS * 4);
const BIN_LINKS = reserve(RUN_LENGTH * 4);
const BOXES = reserve(RUN_LENGTH * 16);
const SCREEN_FROM_MESH = reserve(64);
const CLIPPED = reserve(4 * 16);

/** (x, y, depth, w) in pixels. */
function toScreen(clip: v128): v128 {
  return v128.shuffle<f32>(div(clip, allW(clip)), clip, 0, 1, 2, 7);
}

/** (first column, first row, -last column, -last row) of the cells with a lane inside the box. */
function cellBounds(target: Target, low: v128, high: v128): v128 {
  const box = v128.shuffle<f32>(low, f32x4.neg(high), 0, 1, 4, 5);
  const cells = f32x4.ceil(mul(sub(box, target.laneReach), cellsPerPixel));
  return toIntegers(lower(splat(1e6), upper(screenBounds, cells)));
}

let cellsPerPixel = splat(1);
let screenBounds = splat(0);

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
function fillTriangle(
  target: Target,
  instance: Instance,
  primitive: i32,
  a: v128,
  b: v128,
  c: v128,
  depths: v128,
  bounds: v128,
): void {
  const isOpaque = instance.material.alphaMode === AlphaMode.opaque;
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
      if (isOpaque) writeCell(keep, nearest, extras, rowStart + column, covered, depth, primitive);
      else queueCutout(target, instance, primitive, rowStart + column, covered, depth);
    }
  }
}

function boundsOf(target: Target, a: v128, b: v128, c: v128): v128 {
  return cellBounds(target, lower(lower(a, b), c), upper(upper(a, b), c));
}

function drawTriangle(
  target: Target,
  instance: Instance,
  primitive: i32,
  a: v128,
  b: v128,
  c: v128,
  bounds: v128,
): void {
  const ab = sub(b, a);
  const ac = sub(c, a);
  const products = mul(ab, v128.shuffle<f32>(ac, ac, 1, 0, 1, 0));
  const area = sub(allX(products), allY(products));
  if (!(abs(xOf(area)) > 0)) return;
  // Rows run downwards, so a front face has negative area.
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
  fillTriangle(target, instance, primitive, a, second, third, depths, bounds);
}

/** Always measured from the visible end, so that neighbours agree on the cut. */
function cutEdge(inside: v128, outside: v128, near: f32): v128 {
  return toScreen(
    f32x4.replace_lane(mix(inside, outside, (wOf(inside) - near) / (wOf(inside) - wOf(outside))), 3, near),
  );
}

/** Sutherland and Hodgman, against the near plane alone. */
function drawClipped(target: Target, instance: Instance, primitive: i32, corners: usize): void {
  const near = target.view.near;
  const polygon = scratch(CLIPPED);
  let count = 0;
  for (let corner = 0; corner < 3; corner++) {
    const from = transformPoint(scratch(SCREEN_FROM_MESH), tripleAt(instance.mesh.positions, intAt(corners, corner)));
    const to = transformPoint(
      scratch(SCREEN_FROM_MESH),
      tripleAt(instance.mesh.positions, intAt(corners, (corner + 1) % 3)),
    );
    const isInside = wOf(from) >= near;
    const staysInside = wOf(to) >= near;
    if (isInside) setVector(polygon, count++, toScreen(from));
    if (isInside !== staysInside)
      setVector(polygon, count++, isInside ? cutEdge(from, to, near) : cutEdge(to, from, near));
  }
  for (let corner = 2; corner < count; corner++) {
    const a = vectorAt(polygon, 0);
    const b = vectorAt(polygon, corner - 1);
    const c = vectorAt(polygon, corner);
    drawTriangle(target, instance, primitive, a, b, c, boundsOf(target, a, b, c));
  }
}

function projectVertices(target: Target, instance: Instance): void {
  const screenFromStage = target.view.screenFromStage;
  const byX = transformVector(screenFromStage, instance.stageFromMesh0);
  const byY = transformVector(screenFromStage, instance.stageFromMesh1);
  const byZ = transformVector(screenFromStage, instance.stageFromMesh2);
  const origin = transformPoint(screenFromStage, instance.stageFromMesh3);
  const matrix = scratch(SCREEN_FROM_MESH);
  setVector(matrix, 0, byX);
  setVector(matrix, 1, byY);
  setVector(matrix, 2, byZ);
  setVector(matrix, 3, origin);
  const positions = instance.mesh.positions;
  const projected = workspace.projected;
  for (let vertex = 0, count = instance.mesh.vertexCount; vertex < count; vertex++) {
    setVector(projected, vertex, toScreen(add(blend(byX, byY, byZ, tripleAt(positions, vertex)), origin)));
  }
}

/** Sorts a run of triangles into bins by how many cells they span. Returns a bit for each bin in use. */
function binTriangles(target: Target, instance: Instance, first: i32, count: i32): i32 {
  const projected = workspace.projected;
  const near = target.view.near;
  const heads = scratch(BIN_HEADS);
  const links = scratch(BIN_LINKS);
  const boxes = scratch(BOXES);
  let used = 0;
  for (let index = count - 1, corners = cornersOf(instance, first + index); index >= 0; index--, corners -= 12) {
    const a = vectorAt(projected, intAt(corners, 0));
    const b = vectorAt(projected, intAt(corners, 1));
    const c = vectorAt(projected, intAt(corners, 2));
    if (wOf(lower(lower(a, b), c)) < near) {
      if (wOf(upper(upper(a, b), c)) >= near) drawClipped(target, instance, first + index, corners);
      continue;
    }
    const bounds = boundsOf(target, a, b, c);
    const size = i32x4.sub(i32x4.splat(1), i32x4.add(bounds, v128.shuffle<i32>(bounds, bounds, 2, 3, 0, 1)));
    const limited = i32x4.min_s(i32x4.max_s(size, i32x4.splat(0)), i32x4(BIN_COLUMNS - 1, BIN_ROWS - 1, 0, 0));
    const bin = i32x4.extract_lane(limited, 1) * BIN_COLUMNS + i32x4.extract_lane(limited, 0);
    setVector(boxes, index, bounds);
    setInt(links, index, intAt(heads, bin));
    setInt(heads, bin, index + 1);
    used |= 1 << bin;
  }
  return used;
}

/** Triangles of like size are drawn together: small ones are otherwise slowed most by mispredicted loops. */
function drawTriangles(target: Target, instance: Instance): void {
  projectVertices(target, instance);
  const projected = workspace.projected;
  const end = instance.firstPrimitive + instance.mesh.primitiveCount;
  for (let first = instance.firstPrimitive; first < end; first += RUN_LENGTH) {
    for (let bins = binTriangles(target, instance, first, min(RUN_LENGTH, end - first)); bins; bins &= bins - 1) {
      const bin = ctz(bins);
      const isEmpty = bin < BIN_COLUMNS || bin % BIN_COLUMNS === 0;
      for (let link = isEmpty ? 0 : intAt(scratch(BIN_HEADS), bin); link; link = intAt(scratch(BIN_LINKS), link - 1)) {
        const corners = cornersOf(instance, first + link - 1);
        const a = vectorAt(projected, intAt(corners, 0));
        const b = vectorAt(projected, intAt(corners, 1));
        const c = vectorAt(projected, intAt(corners, 2));
        drawTriangle(target, instance, first + link - 1, a, b, c, vectorAt(scratch(BOXES), link - 1));
      }
      setInt(scratch(BIN_HEADS), bin, 0);
    }
  }
  flushCutouts(target);
}

/** Each point is a disc that faces the view and bulges a little, so that neighbours meet halfway. */
function drawPoints(target: Target, instance: Instance): void {
  const view = target.view;
  for (let vertex = 0; vertex < instance.mesh.vertexCount; vertex++) {
    const center = toScreen(transformPoint(view.screenFromStage, vertexPosition(instance, vertex)));
    if (wOf(center) < view.near) continue;
    const radius = atMost(
      atLeast((instance.pointRadius * view.zoom) / wOf(center), MIN_POINT_RADIUS),
      MAX_POINT_RADIUS,
    );
    const fall = instance.pointRadius / (wOf(center) * wOf(center) * radius * radius);
    const bounds = cellBounds(target, sub(center, splat(radius)), add(center, splat(radius)));
    for (let row = i32x4.extract_lane(bounds, 1); row <= -i32x4.extract_lane(bounds, 3); row++) {
      const y = sub(add(splat(<f32>row), target.laneY), allY(center));
      for (let column = i32x4.extract_lane(bounds, 0); column <= -i32x4.extract_lane(bounds, 2); column++) {
        const x = sub(add(splat(<f32>column * target.cellWidth), target.laneX), allX(center));
        const squared = add(mul(x, x), mul(y, y));
        const depth = sub(allZ(center), scale(squared, fall));
        writeCell(
          target.keep,
          target.depths,
          target.extras,
          row * target.columns + column,
          f32x4.le(squared, splat(radius * radius)),
          depth,
          instance.firstPrimitive + vertex,
        );
      }
    }
  }
}

/** Instances come sorted: opaque, then masked, then blended. */
export function drawScene(target: Target, withClearSurfaces: bool): void {
  const scene = target.scene;
  cellsPerPixel = vector(<f32>1 / target.cellWidth, 1, <f32>1 / target.cellWidth, 1);
  screenBounds = vector(0, 0, -(<f32>(target.columns - 1)), -(<f32>(target.view.height - 1)));
  for (let index = 0; index < scene.instanceCount; index++) {
    const instance = at<Instance>(scene.instances, index);
    if (instance.material.clear && !withClearSurfaces) continue;
    if (instance.mesh.indices) drawTriangles(target, instance);
    else drawPoints(target, instance);
  }
}
