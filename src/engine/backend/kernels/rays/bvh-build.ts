// Builds a four-wide bounding volume hierarchy. Most triangles go into one tree in render space, and points into another.
// A mesh with room for a tree of its own is built once, and placed by each instance. A top tree joins them all.

import { Instance, Scene } from '../records';
import {
  add,
  blend,
  cross,
  dot,
  greatest,
  HUGE,
  lower,
  scale,
  splat,
  sub,
  transformPoint,
  upper,
  vector,
  xOf,
  yOf,
  zOf,
} from '../simd';
import { vertexPosition } from '../surface/point';
import { at, floatAt, intAt, reserve, scratch, setFloat, setInt, strideOf, tripleAt } from '../workspace';
import { BvhLeaf, BvhNode, BvhPlacement, Child, LEAF_SIZE } from './bvh-nodes';
import { Box, halfArea, measureRun, Run, sizeOf, splitRun } from './bvh-split';

/** More than halving can need below the depth where the heuristic stops. */
const MAX_DEPTH = 64;
/** Boxes grow by this fraction of their tree's size, which covers the rounding in the triangle test. */
const PADDING: f32 = 4e-6;

const RUNS = reserve((MAX_DEPTH * 4 + 1) * strideOf<Run>());

/** The tree being built. Its boxes carry a primitive and its instance; those of the top tree, a finished child. */
let kind = Child.node;
let isInMeshSpace = false;
let padding: f32 = 0;
let free: usize = 0;

/** Enough for the worst case of one primitive to a leaf; pages that stay untouched cost nothing. */
export function bvhBytesPerItem(): usize {
  return strideOf<Box>() + strideOf<BvhLeaf>() + strideOf<BvhNode>() / 2;
}

function take(bytes: usize): usize {
  free += bytes;
  return free - bytes;
}

function putBox(place: usize, low: v128, high: v128, item: i32, instance: usize): usize {
  changetype<Box>(place).low = i32x4.replace_lane(low, 3, item);
  changetype<Box>(place).high = i32x4.replace_lane(high, 3, <i32>instance);
  return place + strideOf<Box>();
}

function cornerOf(instance: Instance, triangle: i32, corner: i32): v128 {
  const vertex = intAt(instance.mesh.indices, triangle * 3 + corner);
  return isInMeshSpace ? tripleAt(instance.mesh.positions, vertex) : vertexPosition(instance, vertex);
}

/** Writes a vector into one lane of three consecutive fields. */
function scatter(fields: usize, lane: i32, value: v128): void {
  setFloat(fields, lane, xOf(value));
  setFloat(fields + 16, lane, yOf(value));
  setFloat(fields + 32, lane, zOf(value));
}

function buildLeaf(run: Run): usize {
  if (kind === Child.placement) return i32x4.extract_lane(changetype<Box>(run.start).low, 3);
  const leaf = take(strideOf<BvhLeaf>());
  for (let lane = 0; lane < LEAF_SIZE; lane++) {
    const box = at<Box>(run.start, min(lane, sizeOf(run) - 1));
    const primitive = i32x4.extract_lane(box.low, 3);
    const instance = changetype<Instance>(i32x4.extract_lane(box.high, 3));
    setInt(leaf + offsetof<BvhLeaf>('primitives'), lane, primitive);
    setInt(leaf + offsetof<BvhLeaf>('instances'), lane, changetype<i32>(instance));
    if (kind === Child.discs) {
      scatter(leaf, lane, vertexPosition(instance, primitive));
      setFloat(leaf + offsetof<BvhLeaf>('bX'), lane, instance.pointRadius);
      continue;
    }
    for (let corner = 0; corner < 3; corner++)
      scatter(leaf + <usize>corner * offsetof<BvhLeaf>('bX'), lane, cornerOf(instance, primitive, corner));
  }
  return leaf | kind;
}

function fitsLeaf(run: Run): bool {
  return sizeOf(run) <= (kind === Child.placement ? 1 : LEAF_SIZE);
}

/** The run with the largest surface among those too long for a leaf, or -1. */
function widestRun(runs: usize, count: i32): i32 {
  let widest = -1;
  let most: f32 = -1;
  for (let index = 0; index < count; index++) {
    const run = at<Run>(runs, index);
    if (fitsLeaf(run) || halfArea(run.low, run.high) <= most) continue;
    most = halfArea(run.low, run.high);
    widest = index;
  }
  return widest;
}

function buildNode(node: usize, whole: Run, depth: i32): usize {
  const runs = scratch(RUNS) + <usize>(depth * 4 + 1) * strideOf<Run>();
  memory.copy(runs, changetype<usize>(whole), strideOf<Run>());
  let count = min(1, sizeOf(whole));
  for (let widest = widestRun(runs, count); count < 4 && widest >= 0; widest = widestRun(runs, count))
    splitRun(at<Run>(runs, widest), at<Run>(runs, count++), depth);
  for (let lane = 0; lane < 4; lane++) {
    const run = at<Run>(runs, lane);
    scatter(node + offsetof<BvhNode>('lowX'), lane, lane < count ? sub(run.low, splat(padding)) : splat(HUGE));
    scatter(node + offsetof<BvhNode>('highX'), lane, lane < count ? add(run.high, splat(padding)) : splat(-HUGE));
    if (lane >= count) continue;
    const child = fitsLeaf(run) ? buildLeaf(run) : buildNode(take(strideOf<BvhNode>()), run, depth + 1);
    setInt(node + offsetof<BvhNode>('children'), lane, <i32>child);
  }
  return node;
}

/** Returns the bounds of the whole. */
function buildTree(root: usize, leaves: Child, start: usize, end: usize): Run {
  const whole = changetype<Run>(scratch(RUNS));
  measureRun(whole, start, end);
  kind = leaves;
  padding = PADDING * (isInMeshSpace ? greatest(sub(whole.high, whole.low)) : 1);
  buildNode(root, whole, 0);
  return whole;
}

function putPrimitives(start: usize, instance: Instance): usize {
  let end = start;
  for (let primitive = 0; primitive < instance.mesh.primitiveCount; primitive++) {
    if (instance.mesh.indices) {
      const a = cornerOf(instance, primitive, 0);
      const b = cornerOf(instance, primitive, 1);
      const c = cornerOf(instance, primitive, 2);
      end = putBox(end, lower(lower(a, b), c), upper(upper(a, b), c), primitive, changetype<usize>(instance));
    } else {
      const center = vertexPosition(instance, primitive);
      const reach = splat(instance.pointRadius);
      end = putBox(end, sub(center, reach), add(center, reach), primitive, changetype<usize>(instance));
    }
  }
  return end;
}

/** A tree's room holds its nodes and leaves, and then its boxes. Returns the address of those. */
function openRoom(room: usize, items: i32): usize {
  free = room + strideOf<BvhNode>();
  return room + <usize>items * (bvhBytesPerItem() - strideOf<Box>());
}

function buildMeshTree(instance: Instance): void {
  const mesh = instance.mesh;
  const isBuilt = v128.any_true(changetype<BvhNode>(mesh.bvh).children);
  if (isBuilt) return;
  const boxes = openRoom(mesh.bvh, mesh.bvhItems);
  buildTree(mesh.bvh, Child.triangles, boxes, putPrimitives(boxes, instance));
}

function placeMesh(instance: Instance): usize {
  const placement = changetype<BvhPlacement>(take(strideOf<BvhPlacement>()));
  const rowX = cross(instance.renderFromMesh1, instance.renderFromMesh2);
  const rowY = cross(instance.renderFromMesh2, instance.renderFromMesh0);
  const rowZ = cross(instance.renderFromMesh0, instance.renderFromMesh1);
  const inverse = <f32>1 / dot(instance.renderFromMesh0, rowX);
  placement.meshFromRender0 = scale(vector(xOf(rowX), xOf(rowY), xOf(rowZ), 0), inverse);
  placement.meshFromRender1 = scale(vector(yOf(rowX), yOf(rowY), yOf(rowZ), 0), inverse);
  placement.meshFromRender2 = scale(vector(zOf(rowX), zOf(rowY), zOf(rowZ), 0), inverse);
  placement.origin = instance.renderFromMesh3;
  placement.instance = instance;
  return changetype<usize>(placement) | Child.placement;
}

function gather(fields: usize, lane: i32): v128 {
  return vector(floatAt(fields, lane), floatAt(fields + 16, lane), floatAt(fields + 32, lane), 0);
}

/** Its box is that of the four boxes at the root of the mesh's tree, each carried to render space. */
function putPlacement(place: usize, instance: Instance): usize {
  const root = instance.mesh.bvh;
  let low = splat(HUGE);
  let high = splat(-HUGE);
  for (let lane = 0; lane < 4 && intAt(root + offsetof<BvhNode>('children'), lane); lane++) {
    const from = gather(root + offsetof<BvhNode>('lowX'), lane);
    const half = scale(sub(gather(root + offsetof<BvhNode>('highX'), lane), from), 0.5);
    const center = transformPoint(instance.renderFromMesh, add(from, half));
    const reach = blend(
      f32x4.abs(instance.renderFromMesh0),
      f32x4.abs(instance.renderFromMesh1),
      f32x4.abs(instance.renderFromMesh2),
      half,
    );
    low = lower(low, sub(center, reach));
    high = upper(high, add(center, reach));
  }
  return putBox(place, low, high, <i32>placeMesh(instance), 0);
}

/** Whether rays meet the instance through its mesh's own tree. */
function isPlaced(instance: Instance): bool {
  return instance.mesh.bvh !== 0;
}

function putUnplaced(start: usize, scene: Scene, leaves: Child): usize {
  let end = start;
  for (let index = 0; index < scene.instanceCount; index++) {
    const instance = at<Instance>(scene.instances, index);
    if (!isPlaced(instance) && (instance.mesh.indices !== 0) === (leaves === Child.triangles))
      end = putPrimitives(end, instance);
  }
  return end;
}

/** Builds a tree of the boxes from `start` to `end`, if there are any, and adds it to the top tree's at `place`. */
function putTree(place: usize, leaves: Child, start: usize, end: usize): usize {
  if (start === end) return place;
  const root = take(strideOf<BvhNode>());
  const whole = buildTree(root, leaves, start, end);
  return putBox(place, whole.low, whole.high, <i32>root, 0);
}

/** `allocateBvh` in engine/trace/allocate-bvh.ts has made room. */
export function buildBvh(scene: Scene, _index: i32): void {
  isInMeshSpace = true;
  for (let index = 0; index < scene.instanceCount; index++) {
    if (isPlaced(at<Instance>(scene.instances, index))) buildMeshTree(at<Instance>(scene.instances, index));
  }
  isInMeshSpace = false;
  const triangles = openRoom(scene.bvh, scene.bvhItems);
  const discs = putUnplaced(triangles, scene, Child.triangles);
  const parts = putUnplaced(discs, scene, Child.discs);
  let end = putTree(putTree(parts, Child.triangles, triangles, discs), Child.discs, discs, parts);
  const isOneTree = end === parts + strideOf<Box>();
  const firstPlacement = end;
  for (let index = 0; index < scene.instanceCount; index++) {
    if (isPlaced(at<Instance>(scene.instances, index))) end = putPlacement(end, at<Instance>(scene.instances, index));
  }
  if (isOneTree && end === firstPlacement) memory.copy(scene.bvh, scene.bvh + strideOf<BvhNode>(), strideOf<BvhNode>());
  else buildTree(scene.bvh, Child.placement, parts, end);
}
