// Draws the scene's triangles and points into a target.

import { isEnclosed, vertexSamplesOf } from '../light/occlusion';
import { AlphaMode, Instance } from '../records';
import { atLeast, atMost } from '../scalar';
import {
  add,
  allX,
  allY,
  allZ,
  blend,
  length,
  lower,
  mul,
  scale,
  splat,
  sub,
  transformPoint,
  transformVector,
  wOf,
  xOf,
} from '../simd';
import { cornersOf, isCutAway, isHiddenFrom, vertexPosition } from '../surface/point';
import { at, intAt, isSet, reserve, scratch, setInt, setVector, tripleAt, vectorAt, workspace } from '../workspace';
import { clippedCorner, clipTo, clipTriangle, isOutOfView, toScreenOrFlag } from './clip';
import { isHidden, summariseDepths } from './coarse-depth';
import { flushCutouts } from './cutout';
import { Keep, Target, writeCell } from './target';
import {
  aimAt,
  boundsOf,
  cellBounds,
  cellsWithin,
  fillTriangles,
  RUN_LENGTH,
  setUpTriangle,
  signedArea,
} from './triangle';

const MIN_POINT_RADIUS: f32 = 0.6;
const MAX_POINT_RADIUS: f32 = 64;

/** Sets of faces, as bits. */
const FRONT = 1;
const BACK = 2;
const BOTH = FRONT | BACK;
/** Added to the faces of an instance that is drawn in one pass only. */
const ALONE = 4;

/** Bin n holds triangles whose box has n cells, the last all larger ones, and bin 0 those that are not drawn. */
const BIN_COUNT = 32;

/** Linked lists of a run's triangles, numbered from 1. */
const BIN_HEADS = reserve(BIN_COUNT * 4);
const BIN_LINKS = reserve(RUN_LENGTH * 4);
const BOXES = reserve(RUN_LENGTH * 16);
const SCREEN_FROM_MESH = reserve(64);

function clipCorner(instance: Instance, corners: usize, corner: i32): v128 {
  return transformPoint(scratch(SCREEN_FROM_MESH), tripleAt(instance.mesh.positions, intAt(corners, corner)));
}

function faceOf(instance: Instance, a: v128, b: v128, c: v128): i32 {
  return FRONT + <i32>(xOf(signedArea(a, b, c)) * instance.handedness > 0);
}

function drawClipped(target: Target, instance: Instance, primitive: i32, corners: usize, faces: i32): void {
  const count = clipTriangle(
    clipCorner(instance, corners, 0),
    clipCorner(instance, corners, 1),
    clipCorner(instance, corners, 2),
  );
  for (let corner = 2; corner < count; corner++) {
    const a = clippedCorner(0);
    const b = clippedCorner(corner - 1);
    const c = clippedCorner(corner);
    const bounds = boundsOf(target, a, b, c);
    if (faces & faceOf(instance, a, b, c) && cellsWithin(bounds) > 0)
      fillTriangles(target, instance, setUpTriangle(0, instance, primitive, a, b, c, bounds));
  }
}

function projectVertices(target: Target, instance: Instance): void {
  const screenFromRender = target.view.screenFromRender;
  const byX = transformVector(screenFromRender, instance.renderFromMesh0);
  const byY = transformVector(screenFromRender, instance.renderFromMesh1);
  const byZ = transformVector(screenFromRender, instance.renderFromMesh2);
  const origin = transformPoint(screenFromRender, instance.renderFromMesh3);
  const matrix = scratch(SCREEN_FROM_MESH);
  setVector(matrix, 0, byX);
  setVector(matrix, 1, byY);
  setVector(matrix, 2, byZ);
  setVector(matrix, 3, origin);
  const positions = instance.mesh.positions;
  const projected = workspace.projected;
  for (let vertex = 0, count = instance.mesh.vertexCount; vertex < count; vertex++) {
    setVector(projected, vertex, toScreenOrFlag(add(blend(byX, byY, byZ, tripleAt(positions, vertex)), origin)));
  }
}

/** The baked occlusion of its vertices; 0 if there is none, or if the camera may itself be enclosed. */
function samplesSeenFromOutside(target: Target, instance: Instance): usize {
  const occlusion = target.scene.occlusion;
  return isSet(occlusion) && length(target.view.eye) > 1 ? vertexSamplesOf(occlusion, instance) : 0;
}

/** Sorts a run of triangles into bins by how many cells they span. Returns a bit for each bin in use. */
function binTriangles(target: Target, instance: Instance, first: i32, count: i32, faces: i32): i32 {
  const projected = workspace.projected;
  const heads = scratch(BIN_HEADS);
  const links = scratch(BIN_LINKS);
  const boxes = scratch(BOXES);
  const samples = faces === FRONT || faces === BACK ? samplesSeenFromOutside(target, instance) : 0;
  let used = 0;
  for (let index = count - 1, corners = cornersOf(instance, first + index); index >= 0; index--, corners -= 12) {
    const a = vectorAt(projected, intAt(corners, 0));
    const b = vectorAt(projected, intAt(corners, 1));
    const c = vectorAt(projected, intAt(corners, 2));
    if (wOf(lower(lower(a, b), c)) < 0) {
      if (faces !== BACK) drawClipped(target, instance, first + index, corners, faces & ALONE ? faces : BOTH);
      continue;
    }
    const bounds = boundsOf(target, a, b, c);
    const face = samples
      ? select(BACK, faceOf(instance, a, b, c), isEnclosed(samples, corners))
      : faceOf(instance, a, b, c);
    const bin = min(cellsWithin(bounds), BIN_COUNT - 1) & -(<i32>((faces & face) !== 0));
    setVector(boxes, index, bounds);
    setInt(links, index, intAt(heads, bin));
    setInt(heads, bin, index + 1);
    used |= 1 << bin;
  }
  return used;
}

/** Empties the bins, and returns how many triangles are then ready to be filled. */
function setUpBins(target: Target, instance: Instance, first: i32, bins: i32, skipsHidden: bool): i32 {
  const projected = workspace.projected;
  const heads = scratch(BIN_HEADS);
  const links = scratch(BIN_LINKS);
  const boxes = scratch(BOXES);
  const triangles = cornersOf(instance, first);
  let count = 0;
  for (let left = bins & ~1; left; left &= left - 1) {
    for (let link = intAt(heads, ctz(left)); link; link = intAt(links, link - 1)) {
      const corners = triangles + <usize>(link - 1) * 12;
      const a = vectorAt(projected, intAt(corners, 0));
      const b = vectorAt(projected, intAt(corners, 1));
      const c = vectorAt(projected, intAt(corners, 2));
      const bounds = vectorAt(boxes, link - 1);
      if (skipsHidden && inline.always(isHidden(target, bounds, a, b, c))) continue;
      count += inline.always(setUpTriangle(count, instance, first + link - 1, a, b, c, bounds));
    }
    setInt(heads, ctz(left), 0);
  }
  return count;
}

/**
 * Each step is a short loop over a run of triangles, so that the processor works on several at once. Triangles of like
 * size are filled together: small ones are otherwise slowed most by mispredicted loops.
 */
function drawTriangles(target: Target, instance: Instance, faces: i32): void {
  projectVertices(target, instance);
  const end = instance.firstPrimitive + instance.mesh.primitiveCount;
  for (let first = instance.firstPrimitive; first < end; first += RUN_LENGTH) {
    const bins = binTriangles(target, instance, first, min(RUN_LENGTH, end - first), faces);
    fillTriangles(target, instance, setUpBins(target, instance, first, bins, faces === BACK));
  }
  flushCutouts(target);
}

/** Each point is a disc that faces the view and bulges a little, so that neighbours meet halfway. */
function drawPoints(target: Target, instance: Instance): void {
  const view = target.view;
  for (let vertex = 0; vertex < instance.mesh.vertexCount; vertex++) {
    const center = toScreenOrFlag(transformPoint(view.screenFromRender, vertexPosition(instance, vertex)));
    if (wOf(center) < 0) continue;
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
          row * target.pitch + column,
          f32x4.le(squared, splat(radius * radius)),
          depth,
          instance.firstPrimitive + vertex,
        );
      }
    }
  }
}

/** A map of the nearest and the farthest depth is read from both ends, and so holds both faces. */
function facesShown(target: Target, instance: Instance): i32 {
  const faces = instance.isOneSided && target.keep !== Keep.range ? FRONT : BOTH;
  return target.keep === Keep.primitive ? faces & ~instance.culledFaces : faces;
}

/** Where there are two passes, they belong to the first. */
function drawFronts(target: Target, instance: Instance, solidFaces: i32): void {
  if (solidFaces & FRONT) drawTriangles(target, instance, FRONT | ALONE);
}

function drawInstances(target: Target, withClearSurfaces: bool, solidFaces: i32, withRest: bool): void {
  for (let index = 0; index < target.scene.instanceCount; index++) {
    const instance = at<Instance>(target.scene.instances, index);
    if (instance.material.clear && !withClearSurfaces) continue;
    if (isHiddenFrom(instance, target.rayType) || (instance.mesh.indices && isOutOfView(target.view, instance)))
      continue;
    if (isCutAway(instance, target.view.eye)) continue;
    const shown = facesShown(target, instance);
    const isSolid = instance.mesh.indices && instance.material.alphaMode === AlphaMode.opaque;
    if (isSolid && shown === BOTH) drawTriangles(target, instance, solidFaces);
    else if (isSolid && shown === FRONT) drawFronts(target, instance, solidFaces);
    else if (withRest && instance.mesh.indices) drawTriangles(target, instance, shown | ALONE);
    else if (withRest) drawPoints(target, instance);
  }
}

/**
 * Back faces are drawn unless an instance says otherwise, since most model files cannot be trusted about them. They go
 * second, when nearly all of them can be proved hidden, and so do faces that the bake found enclosed. Instances come
 * sorted: opaque, then masked, then blended.
 */
export function drawScene(target: Target, withClearSurfaces: bool): void {
  aimAt(target);
  clipTo(target.view);
  // Triangles smaller than a pixel cost more to set up twice than to draw.
  const isWorthTwoPasses =
    target.keep === Keep.primitive && target.scene.primitiveCount < target.columns * target.view.height * 2;
  if (isWorthTwoPasses) {
    drawInstances(target, withClearSurfaces, FRONT, false);
    summariseDepths(target);
  }
  drawInstances(target, withClearSurfaces, isWorthTwoPasses ? BACK : BOTH, true);
}
