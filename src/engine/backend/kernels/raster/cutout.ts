// Surfaces that are not wholly opaque. Their fragments queue up until their opacity is evaluated as a batch; then each
// is dropped, written, or kept as a see-through layer of its pixel.

import { AlphaMode, Instance, Surface } from '../records';
import { clampUnit } from '../scalar';
import { splat } from '../simd';
import { aimRay, locate, Point, Ray, startRays } from '../surface/point';
import { evaluateSurfaces } from '../surface/surface';
import { at, BATCH_SIZE, floatAt, intAt, reserve, scratch, setInt, strideOf, workspace } from '../workspace';
import { Keep, Target, writeCell } from './target';

const INVISIBLE: f32 = 0.004;

/** Depths are 0 in the lanes it does not cover. `link` is a cell while it waits, then the pixel's next layer. */
@unmanaged
export class Layer {
  depths: v128;
  primitive: i32;
  link: i32;
}

const WAITING = reserve(BATCH_SIZE * strideOf<Layer>());
const POINTS = reserve(BATCH_SIZE * strideOf<Point>());
const SURFACES = reserve(BATCH_SIZE * strideOf<Surface>());
const RAY = reserve(strideOf<Ray>());

let waitingCount = 0;
/** Layer 0 stands for "none". */
let layerCount = 1;

export function clearLayers(cellCount: i32): void {
  layerCount = 1;
  memory.fill(workspace.layerHeads, 0, (<usize>cellCount) << 2);
}

function keepLayer(fragment: Layer): void {
  if (layerCount === workspace.layerCapacity) return;
  const layer = at<Layer>(workspace.layers, layerCount);
  layer.depths = fragment.depths;
  layer.primitive = fragment.primitive;
  layer.link = intAt(workspace.layerHeads, fragment.link);
  setInt(workspace.layerHeads, fragment.link, layerCount++);
}

export function flushCutouts(target: Target): void {
  if (waitingCount === 0) return;
  const material = at<Point>(scratch(POINTS), 0).instance.material;
  evaluateSurfaces(target.scene, material.opacityProgram, scratch(POINTS), scratch(SURFACES), waitingCount);
  const blends = material.alphaMode === AlphaMode.blend;
  const keepsLayers = blends && target.keep === Keep.primitive;
  const solid = blends ? target.solidOpacity : material.alphaCutoff;
  for (let i = 0; i < waitingCount; i++) {
    const fragment = at<Layer>(scratch(WAITING), i);
    const opacity = clampUnit(at<Point>(scratch(POINTS), i).surface.opacity);
    if (opacity >= solid)
      writeCell(
        target.keep,
        target.depths,
        target.extras,
        fragment.link,
        f32x4.gt(fragment.depths, splat(0)),
        fragment.depths,
        fragment.primitive,
      );
    else if (keepsLayers && opacity > INVISIBLE) keepLayer(fragment);
  }
  waitingCount = 0;
}

function enqueue(target: Target, instance: Instance, primitive: i32, cell: i32, depths: v128, lane: i32): void {
  const ray = changetype<Ray>(scratch(RAY));
  const lanes = changetype<usize>(target);
  const row = cell / target.pitch;
  const x = <f32>(cell - row * target.pitch) * target.cellWidth + floatAt(lanes + offsetof<Target>('laneX'), lane);
  startRays(ray, target.view, 0.5);
  aimRay(ray, target.view, x, <f32>row + floatAt(lanes + offsetof<Target>('laneY'), lane));
  locate(at<Point>(scratch(POINTS), waitingCount), instance, primitive, ray);
  const fragment = at<Layer>(scratch(WAITING), waitingCount++);
  fragment.depths = depths;
  fragment.primitive = primitive;
  fragment.link = cell;
  if (waitingCount === BATCH_SIZE) flushCutouts(target);
}

/** A mask is tested at every sample, which smooths its edges; a blended surface once a pixel. */
export function queueCutout(
  target: Target,
  instance: Instance,
  primitive: i32,
  cell: i32,
  covered: v128,
  depth: v128,
): void {
  const nearer = f32x4.gt(depth, v128.load(target.depths + ((<usize>cell) << 4)));
  const wanted = target.keep === Keep.range ? covered : v128.and(covered, nearer);
  let lanes = i32x4.bitmask(wanted);
  if (lanes === 0) return;
  if (target.keep === Keep.primitive && instance.material.alphaMode === AlphaMode.blend) {
    enqueue(target, instance, primitive, cell, v128.and(depth, wanted), ctz(lanes));
    return;
  }
  for (; lanes; lanes &= lanes - 1) {
    const only = i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(ctz(lanes)));
    enqueue(target, instance, primitive, cell, v128.and(depth, only), ctz(lanes));
  }
}
