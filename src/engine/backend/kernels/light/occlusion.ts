// Ambient occlusion, baked once. The scene is drawn along many axes, keeping the nearest and the farthest depth, and
// each sample on a surface asks those maps what it can see. Small triangles are sampled at their vertices. Large ones
// get a lattice of their own, so the result does not depend on how finely a mesh is divided.

import { brightness } from '../bounce/patches';
import { drawScene } from '../raster/raster';
import { startDepthMap, Target } from '../raster/target';
import { Frame, Instance, Occlusion, Scene, View } from '../records';
import { surroundings } from '../shade/shade';
import {
  add,
  addScaled,
  blend,
  div,
  dots,
  flipBy,
  HUGE,
  lower,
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
  withW,
} from '../simd';
import { searchInstances, vertexNormal, vertexPosition } from '../surface/point';
import { at, intAt, reserve, scratch, setFloat, setVector, strideOf, vectorAt, workspace } from '../workspace';
import { visitLattices } from './lattice';

/**
 * Bytes 0-3: the lean of the open directions (xyz) and the thinness. Bytes 4 and 5: openness in front and behind. Bytes 6
 * and 7: the fraction of a fixed sky's light that reaches the two.
 */
export const SAMPLE_BYTES: usize = 8;
const TASK_SIZE = 2048;
const PROBES_AT_ONCE = 128;
/** Samples are lifted off the surface by this many texels. */
const LIFT: f32 = 1.1;
/** Clear surfaces are drawn into one view in so many. */
const CLEAR_FRACTION = 3;
/** An openness, of 255. */
const ENCLOSED: u8 = 6;
/** As GGX alpha: about the gap between two views. */
const SKY_BLUR: f32 = 0.1;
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

const TARGET = reserve(strideOf<Target>());
/** Depths along a parallel view are this plus the distance towards it. */
const DEPTH_ORIGIN: f32 = 2;
/** A texel of a map holds its nearest depth in the low 16 bits and its farthest in the high, in these steps. */
const DEPTH_STEP: f32 = 1.0 / 16384;
const LAST_STEP = 65535;

export function vertexSamplesOf(occlusion: Occlusion, instance: Instance): usize {
  return occlusion.vertexSamples + <usize>instance.firstVertex * SAMPLE_BYTES;
}

/** Whether hardly any light reaches the front of a triangle's first corner. */
export function isEnclosed(vertexSamples: usize, corners: usize): bool {
  return load<u8>(vertexSamples + <usize>intAt(corners, 0) * SAMPLE_BYTES, 4) < ENCLOSED;
}

export function opennessAt(sample: usize, side: f32): f32 {
  return <f32>load<u8>(sample + <usize>(side < 0), 4) / 255;
}

/** Told of a sample's address and place. `radius` is that of a point in a cloud. */
export type SampleVisitor = (sample: usize, position: v128, normal: v128, face: v128, radius: f32) => void;

export function weighViews(occlusion: Occlusion, frame: Frame): void {
  const count = occlusion.viewCount;
  for (let index = 0; index < count * 2; index++) {
    const direction = scale(at<View>(occlusion.views, index % count).direction, index < count ? -1 : 1);
    setFloat(occlusion.skyWeights, index, brightness(surroundings(frame, direction, SKY_BLUR)) + 1e-9);
  }
}

export function occlusionTasks(count: i32): i32 {
  return (count + TASK_SIZE - 1) / TASK_SIZE;
}

/** In texels, from one map to the next. The padding keeps the same texel of every map out of one cache set. */
export function occlusionMapStride(size: i32): i32 {
  return size * size + 16;
}

export function drawOcclusionMap(scene: Scene, index: i32): void {
  const occlusion = scene.occlusion;
  const bytes = (<usize>occlusionMapStride(occlusion.mapSize)) << 2;
  const nearest = workspace.depthRanges;
  const target = changetype<Target>(scratch(TARGET));
  startDepthMap(target, scene, at<View>(occlusion.views, index), nearest, nearest + bytes);
  // A half-transparent surface shows in half of the views, and so casts half a shadow.
  target.solidOpacity = (<f32>((index * 5) % OPACITY_STEPS) + 0.5) / <f32>OPACITY_STEPS;
  drawScene(target, index % CLEAR_FRACTION === 0);
  packRanges(nearest, nearest + bytes, occlusion.maps + <usize>index * bytes, target.pitch * occlusion.mapSize);
}

function stepsOf(depths: v128): v128 {
  return toIntegers(lower(splat(<f32>LAST_STEP), upper(splat(0), scale(depths, <f32>1 / DEPTH_STEP))));
}

function packRanges(nearest: usize, farthest: usize, map: usize, cellCount: i32): void {
  for (let cell = 0; cell < cellCount; cell++)
    setVector(map, cell, v128.or(stepsOf(vectorAt(nearest, cell)), i32x4.shl(stepsOf(vectorAt(farthest, cell)), 16)));
}

function nearestOf(texels: v128): v128 {
  return scale(f32x4.convert_i32x4_s(v128.and(texels, i32x4.splat(LAST_STEP))), DEPTH_STEP);
}

function farthestOf(texels: v128): v128 {
  return scale(f32x4.convert_i32x4_s(i32x4.shr_u(texels, 16)), DEPTH_STEP);
}

function towardViews(group: AxisGroup, a: v128): v128 {
  return blend(group.towardX, group.towardY, group.towardZ, a);
}
function acrossViews(group: AxisGroup, a: v128): v128 {
  return blend(group.acrossX, group.acrossY, group.acrossZ, a);
}
function downViews(group: AxisGroup, a: v128): v128 {
  return blend(group.downX, group.downY, group.downZ, a);
}

/** Indices into the maps of the four views from `first`, at texels counted from the middle. */
function texelsAt(occlusion: Occlusion, first: i32, x: v128, y: v128): v128 {
  const size = <f32>occlusion.mapSize;
  const column = lower(splat(size - 1), upper(splat(0), f32x4.floor(add(x, splat(size / 2)))));
  const row = lower(splat(size - 1), upper(splat(0), f32x4.floor(add(y, splat(size / 2)))));
  const maps = i32x4.mul(
    i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3)),
    i32x4.splat(occlusionMapStride(occlusion.mapSize)),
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
  const farthest = farthestOf(gather(occlusion.maps, texels));
  const clearance = sub(farthest, add(towardViews(group, position), splat(DEPTH_ORIGIN)));
  return v128.bitselect(splat(HUGE), clearance, f32x4.eq(farthest, splat(<f32>LAST_STEP * DEPTH_STEP)));
}

/** A sample on its way to being baked. The sums have a lane for each of four views. */
@unmanaged
class Probe {
  position: v128;
  normal: v128;
  lift: v128;
  total: v128;
  front: v128;
  back: v128;
  thinness: v128;
  leanX: v128;
  leanY: v128;
  leanZ: v128;
  frontSky: v128;
  frontSkyTotal: v128;
  backSky: v128;
  backSkyTotal: v128;
  sample: usize;
}

const PROBES = reserve(PROBES_AT_ONCE * strideOf<Probe>());
let probeCount = 0;
let baking = changetype<Occlusion>(0);

/** Each of the four views from `first` tests two opposite directions: one in front of the surface and one behind. */
function lookAlong(occlusion: Occlusion, first: i32, probe: Probe): void {
  const sharpness = <f32>occlusion.mapSize / 4;
  const group = at<AxisGroup>(occlusion.axes, first >> 2);
  const position = probe.position;
  const lift = probe.lift;
  const facing = towardViews(group, lift);
  const weight = upper(splat(0), flipBy(towardViews(group, probe.normal), facing));
  const x = acrossViews(group, position);
  const y = downViews(group, position);
  const liftX = flipBy(acrossViews(group, lift), facing);
  const liftY = flipBy(downViews(group, lift), facing);
  const depth = add(towardViews(group, position), splat(DEPTH_ORIGIN));
  const nearest = nearestOf(gather(occlusion.maps, texelsAt(occlusion, first, add(x, liftX), add(y, liftY))));
  const farthest = farthestOf(gather(occlusion.maps, texelsAt(occlusion, first, sub(x, liftX), sub(y, liftY))));
  const above = upper(splat(0), sub(sub(nearest, depth), f32x4.abs(facing)));
  const below = upper(splat(0), sub(sub(depth, farthest), f32x4.abs(facing)));
  const openAbove = mul(weight, saturate(sub(splat(1), scale(above, sharpness))));
  const openBelow = mul(weight, saturate(sub(splat(1), scale(below, sharpness))));
  const facesView = f32x4.gt(facing, splat(0));
  probe.total = add(probe.total, weight);
  probe.front = add(probe.front, v128.bitselect(openAbove, openBelow, facesView));
  probe.back = add(probe.back, v128.bitselect(openBelow, openAbove, facesView));
  probe.thinness = add(probe.thinness, f32x4.div(scale(weight, THIN), add(add(above, below), splat(THIN))));
  const lean = sub(openAbove, openBelow);
  probe.leanX = add(probe.leanX, mul(lean, group.towardX));
  probe.leanY = add(probe.leanY, mul(lean, group.towardY));
  probe.leanZ = add(probe.leanZ, mul(lean, group.towardZ));
  if (!occlusion.skyWeights) return;
  const skyAbove = vectorAt(occlusion.skyWeights, first >> 2);
  const skyBelow = vectorAt(occlusion.skyWeights, (first + occlusion.viewCount) >> 2);
  const inFront = v128.bitselect(skyAbove, skyBelow, facesView);
  const behind = v128.bitselect(skyBelow, skyAbove, facesView);
  probe.frontSky = add(probe.frontSky, mul(inFront, v128.bitselect(openAbove, openBelow, facesView)));
  probe.backSky = add(probe.backSky, mul(behind, v128.bitselect(openBelow, openAbove, facesView)));
  probe.frontSkyTotal = add(probe.frontSkyTotal, mul(inFront, weight));
  probe.backSkyTotal = add(probe.backSkyTotal, mul(behind, weight));
}

function storeSample(probe: Probe): void {
  const fraction = <f32>1 / sumLanes(probe.total);
  const lean = scale(vector(sumLanes(probe.leanX), sumLanes(probe.leanY), sumLanes(probe.leanZ), 0), fraction);
  const sideways = sub(lean, mul(probe.normal, dots(lean, probe.normal)));
  store<i32>(probe.sample, narrowToBytes(withW(add(sideways, splat(0.5)), sumLanes(probe.thinness) * fraction)));
  const open = vector(sumLanes(probe.front), sumLanes(probe.back), sumLanes(probe.frontSky), sumLanes(probe.backSky));
  const total = sumLanes(probe.total);
  const whole = vector(total, total, sumLanes(probe.frontSkyTotal), sumLanes(probe.backSkyTotal));
  store<i32>(probe.sample, narrowToBytes(div(open, whole)), 4);
}

/** Neighbours read the same few texels, so all that are queued ask one group of views before the next. */
function bakeQueued(): void {
  const occlusion = baking;
  const probes = scratch(PROBES);
  for (let first = 0; first < occlusion.viewCount; first += 4) {
    for (let index = 0; index < probeCount; index++) lookAlong(occlusion, first, at<Probe>(probes, index));
  }
  for (let index = 0; index < probeCount; index++) storeSample(at<Probe>(probes, index));
  probeCount = 0;
}

/** The sample is written by `bakeQueued`, at the latest. */
function queueSample(sample: usize, position: v128, normal: v128, face: v128, radius: f32): void {
  const probe = at<Probe>(scratch(PROBES), probeCount++);
  probe.sample = sample;
  probe.position = position;
  probe.normal = normal;
  probe.lift = scale(face, (<f32>2 / <f32>baking.mapSize) * LIFT + radius);
  probe.total = probe.frontSkyTotal = probe.backSkyTotal = splat(TINY);
  probe.front = probe.back = probe.thinness = probe.leanX = probe.leanY = probe.leanZ = splat(0);
  probe.frontSky = probe.backSky = splat(0);
  if (probeCount === PROBES_AT_ONCE) bakeQueued();
}

export function visitVertices(scene: Scene, task: i32, visit: SampleVisitor): void {
  for (let index = task * TASK_SIZE, end = min(index + TASK_SIZE, scene.vertexCount); index < end; index++) {
    const instance = searchInstances(scene, offsetof<Instance>('firstVertex'), index);
    const normal = normalize(vertexNormal(instance, index - instance.firstVertex));
    const position = vertexPosition(instance, index - instance.firstVertex);
    const sample = scene.occlusion.vertexSamples + <usize>index * SAMPLE_BYTES;
    visit(sample, position, normal, normal, instance.pointRadius * 2);
  }
}

export function bakeVertices(scene: Scene, task: i32): void {
  baking = scene.occlusion;
  visitVertices(scene, task, queueSample);
  bakeQueued();
}

export function bakeLattices(scene: Scene, task: i32): void {
  baking = scene.occlusion;
  visitLattices(scene, task, queueSample);
  bakeQueued();
}
