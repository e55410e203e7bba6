// Ambient occlusion, baked once. The scene is drawn along many axes, keeping the nearest and the farthest depth, and
// each sample on a surface asks those maps what it can see. Small triangles are sampled at their vertices. Large ones
// get a lattice of their own, so the result does not depend on how finely a mesh is divided.
import { cornersOf, instanceOf, owns, Point, searchInstances, vertexNormal, vertexPosition } from './point';
import { drawScene } from './raster';
import { Instance, Occlusion, Scene, View } from './records';
import { clamp, clampUnit, oneMinus } from './scalar';
import {
  add,
  addScaled,
  blend,
  cross,
  dots,
  flipBy,
  length,
  lower,
  mix,
  mul,
  narrowToBytes,
  normalize,
  saturate,
  scale,
  splat,
  sub,
  sumLanes,
  TINY,
  toIntegers,
  upper,
  vector,
  widenBytes,
  withW,
  xOf,
  yOf,
} from './simd';
import { startDepthMap, Target } from './target';
import { at, floatAt, intAt, reserve, scratch, setInt, strideOf } from './workspace';

/** Bytes 0-3: the lean of the open directions (xyz) and the thinness. Bytes 4 and 5: openness in front and behind. */
const SAMPLE_BYTES: usize = 8;
const TASK_SIZE = 2048;
/** Samples are lifted off the surface by this many texels. */
const LIFT: f32 = 1.1;
/** Clear surfaces are drawn into one view in so many. */
const CLEAR_SHARE = 3;
const OPACITY_STEPS = 12;
/** The thickness at which half the light gets through. */
const THIN: f32 = 0.25;

/** Three matrix rows for each of four views: (x, y, z) of `across`, `down` and `toward`, the first two in texels. */
@unmanaged
export class AxisGroup {
  acrossX: v128;
  acrossY: v128;
  acrossZ: v128;
  downX: v128;
  downY: v128;
  downZ: v128;
  towardX: v128;
  towardY: v128;
  towardZ: v128;
}

/** Heads the samples of one triangle: rows from its apex to the shortest edge, columns along that edge. */
@unmanaged
class Lattice {
  rows: u16;
  columns: u16;
  apex: i32;
}

/** What `readOcclusion` found. */
@unmanaged
export class Openness {
  /** Added to the normal, it points where the light comes from. The fourth lane is the thinness. */
  lean: v128;
  share: f32;
}

const TARGET = reserve(strideOf<Target>());
/** Depths along a parallel view are this plus the distance towards it. */
export const DEPTH_ORIGIN: f32 = 2;

export function occlusionTasks(count: i32): i32 {
  return (count + TASK_SIZE - 1) / TASK_SIZE;
}

/** In floats, from one map to the next. The padding keeps the same texel of every map out of one cache set. */
export function occlusionMapStride(size: i32): i32 {
  return size * size + 16;
}

export function drawOcclusionMap(scene: Scene, index: i32): void {
  const occlusion = scene.occlusion;
  const bytes = (<usize>occlusionMapStride(occlusion.mapSize)) << 2;
  const nearest = occlusion.maps + <usize>index * bytes * 2;
  const target = changetype<Target>(scratch(TARGET));
  startDepthMap(target, scene, at<View>(occlusion.views, index), nearest, nearest + bytes);
  // A half-transparent surface shows in half of the views, and so casts half a shadow.
  target.solidOpacity = (<f32>((index * 5) % OPACITY_STEPS) + 0.5) / <f32>OPACITY_STEPS;
  drawScene(target, index % CLEAR_SHARE === 0);
}

export function towardViews(group: AxisGroup, a: v128): v128 {
  return blend(group.towardX, group.towardY, group.towardZ, a);
}
function acrossViews(group: AxisGroup, a: v128): v128 {
  return blend(group.acrossX, group.acrossY, group.acrossZ, a);
}
function downViews(group: AxisGroup, a: v128): v128 {
  return blend(group.downX, group.downY, group.downZ, a);
}

/** Indices into the nearest-depth maps of the four views from `first`, at texels counted from the middle. */
function texelsAt(occlusion: Occlusion, first: i32, x: v128, y: v128): v128 {
  const size = <f32>occlusion.mapSize;
  const column = lower(splat(size - 1), upper(splat(0), f32x4.floor(add(x, splat(size / 2)))));
  const row = lower(splat(size - 1), upper(splat(0), f32x4.floor(add(y, splat(size / 2)))));
  const maps = i32x4.mul(
    i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3)),
    i32x4.splat(occlusionMapStride(occlusion.mapSize) * 2),
  );
  return i32x4.add(maps, toIntegers(addScaled(column, row, size)));
}

function gather(maps: usize, indices: v128): v128 {
  let depths = v128.load32_zero(maps + ((<usize>i32x4.extract_lane(indices, 0)) << 2));
  depths = v128.load32_lane(maps + ((<usize>i32x4.extract_lane(indices, 1)) << 2), depths, 1);
  depths = v128.load32_lane(maps + ((<usize>i32x4.extract_lane(indices, 2)) << 2), depths, 2);
  return v128.load32_lane(maps + ((<usize>i32x4.extract_lane(indices, 3)) << 2), depths, 3);
}

/** For a point beneath the scene: how far the first surface is along each of four views; huge if there is none. */
export function clearanceAbove(occlusion: Occlusion, first: i32, position: v128): v128 {
  const group = at<AxisGroup>(occlusion.axes, first >> 2);
  const texels = texelsAt(occlusion, first, acrossViews(group, position), downViews(group, position));
  const farthest = gather(occlusion.maps + ((<usize>occlusionMapStride(occlusion.mapSize)) << 2), texels);
  return sub(farthest, add(towardViews(group, position), splat(DEPTH_ORIGIN)));
}

/** Each view tests the two opposite directions along its axis: one in front of the surface and one behind. */
function bakeSample(occlusion: Occlusion, sample: usize, position: v128, normal: v128, face: v128, radius: f32): void {
  const texel = <f32>2 / <f32>occlusion.mapSize;
  const lift = scale(face, texel * LIFT + radius);
  const farMaps = i32x4.splat(occlusionMapStride(occlusion.mapSize));
  let total = splat(TINY);
  let front = splat(0);
  let back = splat(0);
  let thinness = splat(0);
  let leanX = splat(0);
  let leanY = splat(0);
  let leanZ = splat(0);
  for (let first = 0; first < occlusion.viewCount; first += 4) {
    const group = at<AxisGroup>(occlusion.axes, first >> 2);
    const facing = towardViews(group, lift);
    const weight = upper(splat(0), flipBy(towardViews(group, normal), facing));
    const x = acrossViews(group, position);
    const y = downViews(group, position);
    const liftX = flipBy(acrossViews(group, lift), facing);
    const liftY = flipBy(downViews(group, lift), facing);
    const depth = add(towardViews(group, position), splat(DEPTH_ORIGIN));
    const nearest = gather(occlusion.maps, texelsAt(occlusion, first, add(x, liftX), add(y, liftY)));
    const farthest = gather(
      occlusion.maps,
      i32x4.add(farMaps, texelsAt(occlusion, first, sub(x, liftX), sub(y, liftY))),
    );
    const above = upper(splat(0), sub(sub(nearest, depth), f32x4.abs(facing)));
    const below = upper(splat(0), sub(sub(depth, farthest), f32x4.abs(facing)));
    const openAbove = mul(weight, saturate(sub(splat(1), scale(above, <f32>0.5 / texel))));
    const openBelow = mul(weight, saturate(sub(splat(1), scale(below, <f32>0.5 / texel))));
    const facesView = f32x4.gt(facing, splat(0));
    total = add(total, weight);
    front = add(front, v128.bitselect(openAbove, openBelow, facesView));
    back = add(back, v128.bitselect(openBelow, openAbove, facesView));
    thinness = add(thinness, f32x4.div(scale(weight, THIN), add(add(above, below), splat(THIN))));
    const lean = sub(openAbove, openBelow);
    leanX = add(leanX, mul(lean, group.towardX));
    leanY = add(leanY, mul(lean, group.towardY));
    leanZ = add(leanZ, mul(lean, group.towardZ));
  }
  const share = <f32>1 / sumLanes(total);
  const lean = scale(vector(sumLanes(leanX), sumLanes(leanY), sumLanes(leanZ), 0), share);
  const sideways = sub(lean, mul(normal, dots(lean, normal)));
  store<i32>(sample, narrowToBytes(withW(add(sideways, splat(0.5)), sumLanes(thinness) * share)));
  store<i32>(sample, narrowToBytes(scale(vector(sumLanes(front), sumLanes(back), 0, 0), share)), 4);
}

export function bakeVertices(scene: Scene, task: i32): void {
  const occlusion = scene.occlusion;
  for (let index = task * TASK_SIZE, end = min(index + TASK_SIZE, scene.vertexCount); index < end; index++) {
    const instance = searchInstances(scene, offsetof<Instance>('firstVertex'), index);
    const normal = normalize(vertexNormal(instance, index - instance.firstVertex));
    const position = vertexPosition(instance, index - instance.firstVertex);
    bakeSample(
      occlusion,
      occlusion.vertexSamples + <usize>index * SAMPLE_BYTES,
      position,
      normal,
      normal,
      instance.pointRadius * 2,
    );
  }
}

/** Counts the samples that lattices of this spacing need, and lays them out if there is room for them already. */
export function planLattices(scene: Scene, spacing: f32): f64 {
  const occlusion = scene.occlusion;
  let count: f64 = 1;
  for (let index = 0; index < scene.instanceCount; index++) {
    const instance = at<Instance>(scene.instances, index);
    if (!instance.mesh.indices) continue;
    for (let primitive = instance.firstPrimitive; owns(instance, primitive); primitive++) {
      const corners = cornersOf(instance, primitive);
      const a = vertexPosition(instance, intAt(corners, 0));
      const b = vertexPosition(instance, intAt(corners, 1));
      const c = vertexPosition(instance, intAt(corners, 2));
      const facingA = length(sub(b, c)) / spacing;
      const facingB = length(sub(c, a)) / spacing;
      const facingC = length(sub(a, b)) / spacing;
      const longest = max(max(facingA, facingB), facingC);
      if (longest < 2) continue;
      const shortest = min(min(facingA, facingB), facingC);
      const rows = <i32>nearest(longest);
      const columns = max(1, <i32>nearest(shortest));
      if (occlusion.latticeSamples) {
        const lattice = changetype<Lattice>(occlusion.latticeSamples + <usize>count * SAMPLE_BYTES);
        lattice.rows = <u16>rows;
        lattice.columns = <u16>columns;
        lattice.apex = shortest === facingA ? 0 : shortest === facingB ? 1 : 2;
        setInt(occlusion.lattices, primitive, <i32>count);
      }
      count += 1 + (rows + 1) * (columns + 1);
    }
  }
  return count;
}

function bakeLattice(occlusion: Occlusion, instance: Instance, corners: usize, lattice: Lattice): void {
  const apex = intAt(corners, lattice.apex);
  const left = intAt(corners, (lattice.apex + 1) % 3);
  const right = intAt(corners, (lattice.apex + 2) % 3);
  const a = vertexPosition(instance, apex);
  const b = vertexPosition(instance, left);
  const c = vertexPosition(instance, right);
  const face = normalize(cross(sub(b, a), sub(c, a)));
  let sample = changetype<usize>(lattice) + SAMPLE_BYTES;
  for (let row = 0; row <= <i32>lattice.rows; row++) {
    const down = <f32>row / <f32>lattice.rows;
    for (let column = 0; column <= <i32>lattice.columns; column++, sample += SAMPLE_BYTES) {
      const across = (down * <f32>column) / <f32>lattice.columns;
      const weights = vector(oneMinus(down), down - across, across, 0);
      const normal = normalize(
        blend(vertexNormal(instance, apex), vertexNormal(instance, left), vertexNormal(instance, right), weights),
      );
      bakeSample(occlusion, sample, blend(a, b, c, weights), normal, flipBy(face, dots(face, normal)), 0);
    }
  }
}

/** Task `task` of `LATTICE_TASKS`; runs of triangles are dealt out in turn, because a few may hold all the work. */
export function bakeLattices(scene: Scene, task: i32): void {
  const occlusion = scene.occlusion;
  const run = max(1, scene.primitiveCount >> 9);
  for (let start = task * run; start < scene.primitiveCount; start += LATTICE_TASKS * run) {
    for (let primitive = start, end = min(start + run, scene.primitiveCount); primitive < end; primitive++) {
      const index = intAt(occlusion.lattices, primitive);
      if (!index) continue;
      const instance = instanceOf(scene, primitive);
      const lattice = changetype<Lattice>(occlusion.latticeSamples + <usize>index * SAMPLE_BYTES);
      bakeLattice(occlusion, instance, cornersOf(instance, primitive), lattice);
    }
  }
}

const LATTICE_TASKS = 32;
export function latticeTasks(): i32 {
  return LATTICE_TASKS;
}

function mixSamples(a: usize, b: usize, c: usize, d: usize, weights: v128): v128 {
  const three = blend(
    widenBytes(v128.load32_zero(a)),
    widenBytes(v128.load32_zero(b)),
    widenBytes(v128.load32_zero(c)),
    weights,
  );
  return scale(addScaled(three, widenBytes(v128.load32_zero(d)), f32x4.extract_lane(weights, 3)), 1.0 / 255);
}

export function readOcclusion(occlusion: Occlusion, point: Point, result: Openness): void {
  const index = intAt(occlusion.lattices, point.primitive);
  let a: usize;
  let b: usize;
  let c: usize;
  let d: usize;
  let weights: v128;
  if (index) {
    const lattice = changetype<Lattice>(occlusion.latticeSamples + <usize>index * SAMPLE_BYTES);
    const corners = changetype<usize>(point) + offsetof<Point>('weights');
    const down = clamp(oneMinus(floatAt(corners, lattice.apex)), 1e-6, 0.9999);
    const across = clamp(floatAt(corners, lattice.apex ? lattice.apex - 1 : 2) / down, 0, 0.9999);
    const row = down * <f32>lattice.rows;
    const column = across * <f32>lattice.columns;
    const stride = <usize>lattice.columns + 1;
    a = changetype<usize>(lattice) + (1 + <usize>(<i32>row) * stride + <usize>(<i32>column)) * SAMPLE_BYTES;
    b = a + SAMPLE_BYTES;
    c = a + stride * SAMPLE_BYTES;
    d = c + SAMPLE_BYTES;
    weights = mul(
      mix(vector(1, 0, 1, 0), vector(0, 1, 0, 1), column - floor(column)),
      mix(vector(1, 1, 0, 0), vector(0, 0, 1, 1), row - floor(row)),
    );
  } else {
    const samples = occlusion.vertexSamples + <usize>point.instance.firstVertex * SAMPLE_BYTES;
    a = samples + <usize>point.vertex0 * SAMPLE_BYTES;
    b = samples + <usize>point.vertex1 * SAMPLE_BYTES;
    c = d = samples + <usize>point.vertex2 * SAMPLE_BYTES;
    weights = withW(point.weights, 0);
  }
  const sides = mixSamples(a + 4, b + 4, c + 4, d + 4, weights);
  result.lean = sub(mixSamples(a, b, c, d, weights), vector(0.5, 0.5, 0.5, 0));
  result.share = clampUnit(point.side > 0 ? xOf(sides) : yOf(sides));
}
