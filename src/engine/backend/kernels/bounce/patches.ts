// Bounced light is worked out between patches: pieces of surface that share a cell of a grid and face the same way. The
// grid is finest around what the camera looks at. ../../raster/bounce.ts lists the steps.

import { Bounce, Instance } from '../records';
import { atLeast, square } from '../scalar';
import { add, addScaled, dot, length, lower, scale, splat, sub, toIntegers, upper, vector } from '../simd';
import { at, strideOf } from '../workspace';

/** Lighting that turns is sampled at this many even steps. */
export const TURNS = 4;
export const PATCHES_IN_TASK = 128;
/** From the mean direction of rays that are spread by the cosine, to how the light changes as the normal leans. */
export const SPREAD_TO_SLOPE: f32 = 1.5;
/** Patches this unlike in openness have little in common: they may lie on two sides of a wall. */
export const OPENNESS_STEP: f32 = 0.2;
/** And so have those that lie this many cells above one another. */
export const CELL_STEP: f32 = 0.5;

/**
 * Light, in a form that can be added and scaled. The fourth lanes are how much brighter it is by the cosine and by the
 * sine of the angle through which the lighting has turned.
 */
@unmanaged
export class Glow {
  color: v128;
  /** Where it comes from, times its brightness. */
  direction: v128;
}

/** What falls on a patch: from other patches, from glowing surfaces, and from the sky. */
@unmanaged
export class Arrivals {
  bounced: v128;
  bouncedDirection: v128;
  emitted: v128;
  emittedDirection: v128;
  sky: v128;
  skyDirection: v128;
  /** In every lane: the fraction of its rays that meet something. */
  closed: v128;
}

export const ARRIVAL_VECTORS = 7;

/** One point stands for the whole. Patch 0 is none, and stays black. */
@unmanaged
export class Patch {
  position: v128;
  normal: v128;
  /** Towards the side of its triangle that it lies on. */
  face: v128;
  openness: f32;
  /** One over the size of its cell. */
  perCell: f32;
  /** In the same cell. */
  next: i32;
  /** Which way it faces, and whether it is enclosed. */
  kind: i32;
  cell: i32;
  instance: Instance;
  primitive: i32;
  /** How well its point stands for it. */
  merit: f32;
  linkCount: i32;
  /** It is inside a solid, and so knows nothing of the light. */
  isBuried: bool;
  /** It has light of its own, or from its neighbours. */
  isKnown: bool;
  albedo: v128;
  /** What an unlit material shows. */
  unlit: v128;
}

export function patchBytes(): usize {
  return strideOf<Patch>();
}

export function arrivalsBytes(): usize {
  return strideOf<Arrivals>();
}

export function patchAt(bounce: Bounce, index: i32): Patch {
  return at<Patch>(bounce.patches, index);
}

export function firstOfTask(task: i32): i32 {
  return task * PATCHES_IN_TASK + 1;
}

export function endOfTask(bounce: Bounce, task: i32): i32 {
  return min(firstOfTask(task + 1), bounce.patchCount);
}

export function patchTasks(bounce: Bounce): i32 {
  return (bounce.patchCount + PATCHES_IN_TASK - 2) / PATCHES_IN_TASK;
}

export function brightness(color: v128): f32 {
  return dot(color, vector(0.25, 0.6, 0.15, 0));
}

/** Cells are of one size within `reach` of the focus, and beyond it grow so fast that the grid holds all of space. */
export function cellSizeAt(bounce: Bounce, position: v128): f32 {
  return atLeast((length(sub(position, bounce.focus)) + bounce.reach) * 0.5, bounce.reach) / bounce.density;
}

/** In cells from the grid's corner, with their middles at whole numbers. Every cell has neighbours on all sides. */
export function placeInGrid(bounce: Bounce, position: v128): v128 {
  const size = <f32>bounce.gridSize;
  const place = addScaled(splat(size / 2), sub(position, bounce.focus), <f32>1 / cellSizeAt(bounce, position));
  return lower(splat(size - 2), upper(splat(1), place));
}

export function cellAt(bounce: Bounce, whole: v128): i32 {
  const size = <f32>bounce.gridSize;
  return i32x4.extract_lane(toIntegers(splat(dot(whole, vector(1, size, size * size, 0)))), 0);
}

/** How far a point lies above a patch, in `CELL_STEP`s. On a ball, this is 0 for any two points. */
export function stepTo(patch: Patch, position: v128, normal: v128): f32 {
  return (dot(sub(position, patch.position), add(normal, patch.normal)) * patch.perCell) / (CELL_STEP * 2);
}

/** How far a patch can speak for a point: not if it faces another way, is far more or less open, or lies a step away. */
export function likeness(patch: Patch, position: v128, normal: v128, openness: f32): f32 {
  const facing = square(atLeast(dot(patch.normal, normal) + 0.1, 0));
  const unlike = square((patch.openness - openness) / OPENNESS_STEP) + square(stepTo(patch, position, normal)) + 1;
  return (square(facing) * facing) / (square(unlike) * unlike);
}

/** Adds `weight` times a run of vectors to another. */
export function addVectors(sums: usize, vectors: usize, count: i32, weight: f32): void {
  for (let offset: usize = 0; offset < <usize>count * 16; offset += 16)
    v128.store(sums + offset, add(v128.load(sums + offset), scale(v128.load(vectors + offset), weight)));
}
