// What the rasteriser draws into. A cell is four lanes: a pixel's four samples, or four texels of a depth map.
import { RayType, Scene, View } from '../records';
import { splat } from '../simd';
import { setVector } from '../workspace';

export enum Keep {
  /** The nearest depth and its primitive: a visibility buffer. */
  primitive,
  depth,
  /** The nearest depth and the farthest. */
  range,
}

export const NO_PRIMITIVE = -1;
/** Behind and in front of everything. */
const FARTHEST: f32 = 0;
export const NEAREST: f32 = 1e30;

@unmanaged
export class Target {
  /** Where a cell's lanes lie, in pixels from its corner. */
  laneX: v128;
  laneY: v128;
  /** The lanes' greatest x and y, then their least, negated. */
  laneReach: v128;
  scene: Scene;
  view: View;
  keep: Keep;
  rayType: RayType;
  /** Pixels across a cell. */
  cellWidth: f32;
  columns: i32;
  /** Cells from one row to the next. */
  pitch: i32;
  /** A blended surface is written from this opacity up. */
  solidOpacity: f32;
  depths: usize;
  /** Primitives or farthest depths, as `keep` says. */
  extras: usize;
}

/**
 * Of a visibility buffer. Rows that lay a multiple of 4096 bytes apart would contend for one set of the cache, and each
 * load would wait for the store above it.
 */
export function paddedWidth(width: i32): i32 {
  return width + (width >> 5);
}

export function fillCells(cells: usize, count: i32, value: v128): void {
  for (let cell = 0; cell < count; cell++) setVector(cells, cell, value);
}

/** Writes the lanes in `covered`, where they are nearer than what is there. */
export function writeCell(
  keep: Keep,
  depths: usize,
  extras: usize,
  cell: i32,
  covered: v128,
  depth: v128,
  primitive: i32,
): void {
  const offset = (<usize>cell) << 4;
  const held = v128.load(depths + offset);
  const extra = keep === Keep.depth ? held : v128.load(extras + offset);
  // Lanes that are not covered become `FARTHEST`.
  const offered = v128.and(covered, depth);
  const nearer = f32x4.gt(offered, held);
  v128.store(depths + offset, f32x4.pmax(held, offered));
  if (keep === Keep.primitive) v128.store(extras + offset, v128.bitselect(i32x4.splat(primitive), extra, nearer));
  else if (keep === Keep.range) v128.store(extras + offset, v128.bitselect(f32x4.pmin(extra, depth), extra, covered));
}

/** Sets `target` up as an empty depth map, one lane to a texel. A `farthest` map may be 0. */
export function startDepthMap(target: Target, scene: Scene, view: View, nearest: usize, farthest: usize): void {
  target.laneX = f32x4(0.5, 1.5, 2.5, 3.5);
  target.laneY = splat(0.5);
  target.laneReach = f32x4(3.5, 0.5, -0.5, -0.5);
  target.scene = scene;
  target.view = view;
  target.keep = farthest ? Keep.range : Keep.depth;
  target.rayType = RayType.shadow;
  target.cellWidth = 4;
  target.solidOpacity = 0.5;
  target.pitch = target.columns = view.width >> 2;
  target.depths = nearest;
  target.extras = farthest;
  fillCells(nearest, target.columns * view.height, splat(FARTHEST));
  if (farthest) fillCells(farthest, target.columns * view.height, splat(NEAREST));
}
