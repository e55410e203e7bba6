// Builds a four-wide bounding volume hierarchy by the binned surface area heuristic (Wald 2007).
import { cornersOf, instanceOf, owns, vertexPosition } from './point';
import { Instance, Scene } from './records';
import { add, HUGE, lower, splat, sub, upper, xOf, yOf, zOf } from './simd';
import { at, floatAt, intAt, reserve, scratch, setFloat, setInt, strideOf } from './workspace';

const BINS = 12;
const LEAF_SIZE = 4;
/** Deeper than this, ranges are simply halved, which bounds the depth and so the traversal stack. */
const MAX_SAH_DEPTH = 24;
/** Marks a child as a leaf, in the low bit of its address. */
export const LEAF: usize = 1;

/** The boxes of four children, a lane each. A missing child has an inside-out box. */
@unmanaged
export class BvhNode {
  lowX: v128;
  lowY: v128;
  lowZ: v128;
  highX: v128;
  highY: v128;
  highZ: v128;
  children: v128;
}

/** Up to four triangles, a lane each, as a corner and two edges. */
@unmanaged
export class BvhLeaf {
  cornerX: v128;
  cornerY: v128;
  cornerZ: v128;
  edge1X: v128;
  edge1Y: v128;
  edge1Z: v128;
  edge2X: v128;
  edge2Y: v128;
  edge2Z: v128;
  primitives: v128;
}

@unmanaged
class Box {
  low: v128;
  high: v128;
}

const BIN_BOXES = reserve(BINS * strideOf<Box>());
const BIN_COUNTS = reserve(BINS * 4);
const RIGHT_COSTS = reserve(BINS * 4);
const BOUNDS = reserve(strideOf<Box>());

let boxes: usize = 0;
let order: usize = 0;
let free: usize = 0;

/** Enough for the worst case of one triangle to a leaf; pages that stay untouched cost nothing. */
export function bvhBytesPerTriangle(): usize {
  return strideOf<Box>() + 4 + strideOf<BvhLeaf>() + strideOf<BvhNode>() / 2;
}

function boxAt(place: i32): Box {
  return at<Box>(boxes, intAt(order, place));
}

function centerAlong(box: Box, axis: i32): f32 {
  return floatAt(changetype<usize>(box), axis) + floatAt(changetype<usize>(box), axis + 4);
}

function empty(box: Box): Box {
  box.low = splat(HUGE);
  box.high = splat(-HUGE);
  return box;
}

function include(box: Box, low: v128, high: v128): void {
  box.low = lower(box.low, low);
  box.high = upper(box.high, high);
}

function cost(box: Box, count: i32): f32 {
  if (count === 0) return HUGE;
  const size = sub(box.high, box.low);
  return (
    (xOf(size) * yOf(size) + yOf(size) * zOf(size) + zOf(size) * xOf(size)) * <f32>((count + LEAF_SIZE - 1) / LEAF_SIZE)
  );
}

/** The last bin on the left of the cheapest cut. */
function cheapestCut(): i32 {
  const sweep = empty(changetype<Box>(scratch(BOUNDS)));
  for (let bin = BINS - 1, count = 0; bin > 0; bin--) {
    include(sweep, at<Box>(scratch(BIN_BOXES), bin).low, at<Box>(scratch(BIN_BOXES), bin).high);
    count += intAt(scratch(BIN_COUNTS), bin);
    setFloat(scratch(RIGHT_COSTS), bin, cost(sweep, count));
  }
  empty(sweep);
  let best = 0;
  let bestCost = HUGE;
  for (let bin = 0, count = 0; bin < BINS - 1; bin++) {
    include(sweep, at<Box>(scratch(BIN_BOXES), bin).low, at<Box>(scratch(BIN_BOXES), bin).high);
    count += intAt(scratch(BIN_COUNTS), bin);
    const total = cost(sweep, count) + floatAt(scratch(RIGHT_COSTS), bin + 1);
    if (total < bestCost) {
      bestCost = total;
      best = bin;
    }
  }
  return best;
}

/** Reorders a range in two and returns where the second part starts. A range that fits a leaf stays whole. */
function split(start: i32, end: i32, depth: i32): i32 {
  if (end - start <= LEAF_SIZE) return end;
  const centers = empty(changetype<Box>(scratch(BOUNDS)));
  for (let place = start; place < end; place++) {
    const center = add(boxAt(place).low, boxAt(place).high);
    include(centers, center, center);
  }
  const size = sub(centers.high, centers.low);
  const axis = xOf(size) >= yOf(size) && xOf(size) >= zOf(size) ? 0 : yOf(size) >= zOf(size) ? 1 : 2;
  const from = floatAt(changetype<usize>(centers), axis);
  const extent = floatAt(changetype<usize>(centers), axis + 4) - from;
  if (!(extent > 1e-12) || depth > MAX_SAH_DEPTH) return (start + end) >> 1;
  const binsPerUnit = (<f32>BINS - 0.01) / extent;
  for (let bin = 0; bin < BINS; bin++) {
    empty(at<Box>(scratch(BIN_BOXES), bin));
    setInt(scratch(BIN_COUNTS), bin, 0);
  }
  for (let place = start; place < end; place++) {
    const bin = <i32>((centerAlong(boxAt(place), axis) - from) * binsPerUnit);
    include(at<Box>(scratch(BIN_BOXES), bin), boxAt(place).low, boxAt(place).high);
    setInt(scratch(BIN_COUNTS), bin, intAt(scratch(BIN_COUNTS), bin) + 1);
  }
  const cut = cheapestCut();
  let middle = start;
  for (let place = start; place < end; place++) {
    if (<i32>((centerAlong(boxAt(place), axis) - from) * binsPerUnit) > cut) continue;
    const moved = intAt(order, place);
    setInt(order, place, intAt(order, middle));
    setInt(order, middle++, moved);
  }
  return middle;
}

/** Writes a vector into one lane of three consecutive fields. */
function scatter(fields: usize, lane: i32, value: v128): void {
  setFloat(fields, lane, xOf(value));
  setFloat(fields + 16, lane, yOf(value));
  setFloat(fields + 32, lane, zOf(value));
}

function buildLeaf(scene: Scene, start: i32, end: i32): usize {
  const leaf = free;
  free += strideOf<BvhLeaf>();
  for (let lane = 0; lane < end - start; lane++) {
    const primitive = intAt(order, start + lane);
    const instance = instanceOf(scene, primitive);
    const corners = cornersOf(instance, primitive);
    const corner = vertexPosition(instance, intAt(corners, 0));
    scatter(leaf + offsetof<BvhLeaf>('cornerX'), lane, corner);
    scatter(leaf + offsetof<BvhLeaf>('edge1X'), lane, sub(vertexPosition(instance, intAt(corners, 1)), corner));
    scatter(leaf + offsetof<BvhLeaf>('edge2X'), lane, sub(vertexPosition(instance, intAt(corners, 2)), corner));
    setInt(leaf + offsetof<BvhLeaf>('primitives'), lane, primitive);
  }
  return leaf | LEAF;
}

function buildChild(scene: Scene, node: usize, lane: i32, start: i32, end: i32, depth: i32): void {
  const bounds = empty(changetype<Box>(scratch(BOUNDS)));
  for (let place = start; place < end; place++) include(bounds, boxAt(place).low, boxAt(place).high);
  scatter(node + offsetof<BvhNode>('lowX'), lane, sub(bounds.low, splat(1e-6)));
  scatter(node + offsetof<BvhNode>('highX'), lane, add(bounds.high, splat(1e-6)));
  if (start === end) return;
  const child = end - start <= LEAF_SIZE ? buildLeaf(scene, start, end) : buildNode(scene, start, end, depth + 1);
  setInt(node + offsetof<BvhNode>('children'), lane, <i32>child);
}

function buildNode(scene: Scene, start: i32, end: i32, depth: i32): usize {
  const node = free;
  free += strideOf<BvhNode>();
  const middle = split(start, end, depth);
  const left = split(start, middle, depth);
  const right = split(middle, end, depth);
  buildChild(scene, node, 0, start, left, depth);
  buildChild(scene, node, 1, left, middle, depth);
  buildChild(scene, node, 2, middle, right, depth);
  buildChild(scene, node, 3, right, end, depth);
  return node;
}

/** `scene.bvh` is zeroed room for `bvhBytesPerTriangle` times two more than the primitives. Points are left out. */
export function buildBvh(scene: Scene, _index: i32): void {
  const capacity = <usize>scene.primitiveCount + 2;
  free = scene.bvh;
  boxes = free + capacity * (bvhBytesPerTriangle() - strideOf<Box>() - 4);
  order = boxes + capacity * strideOf<Box>();
  let count = 0;
  for (let index = 0; index < scene.instanceCount; index++) {
    const instance = at<Instance>(scene.instances, index);
    if (!instance.mesh.indices) continue;
    for (let primitive = instance.firstPrimitive; owns(instance, primitive); primitive++) {
      const box = empty(at<Box>(boxes, primitive));
      for (let corner = 0; corner < 3; corner++) {
        const position = vertexPosition(instance, intAt(cornersOf(instance, primitive), corner));
        include(box, position, position);
      }
      setInt(order, count++, primitive);
    }
  }
  buildNode(scene, 0, count, 0);
}
