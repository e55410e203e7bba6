// Decides how many samples each pixel takes. A tile depends on no other, so any thread may trace it.
import { drawFrameShadows } from '../frame';
import { Tracing, View } from '../records';
import { atLeast, oneMinus, square } from '../scalar';
import {
  add,
  addScaled,
  div,
  greatest,
  HUGE,
  lower,
  saturate,
  scale,
  splat,
  sub,
  upper,
  vector,
  withW,
  wOf,
  xOf,
  yOf,
} from '../simd';
import { reserve, scratch, setVector, vectorAt } from '../workspace';
import { tracePath } from './path-tracer';
import { nextNumbers, prepareSampler, startSample } from './sampler';
import { traceRays } from './whitted';

const TILE = 16;
/** Pixels stop together in blocks, whose noise is easier to tell than one pixel's. */
const BLOCK = 4;
/** Batches of samples go to the two halves of a pixel's sum in turn, and the halves' difference is its noise. */
const BATCH = 8;
/** In pixels: the reach of the tent filter. */
const FILTER_RADIUS: f32 = 0.85;
/** At an anti-aliasing threshold of 0, corners that differ by this much of the display's range take more samples. */
const MAX_CONTRAST: f32 = 0.25;
const MAX_LIGHT: f32 = 1e6;

const HALVES = reserve(BLOCK * BLOCK * 2 * 16);
const CORNERS = reserve((TILE + 1) * (TILE + 1) * 16);

let preparedJob = changetype<Tracing>(0);

export function tracingTiles(width: i32, height: i32): i32 {
  return ((width + TILE - 1) / TILE) * ((height + TILE - 1) / TILE);
}

/** A sample that is not a number counts as nothing. */
function finite(color: v128): v128 {
  return lower(splat(MAX_LIGHT), v128.and(color, f32x4.eq(color, color)));
}

/** In roughly the steps of a display. */
function perceived(color: v128): v128 {
  return withW(f32x4.sqrt(saturate(color)), wOf(color));
}

function expose(job: Tracing, x: i32, y: i32, color: v128): void {
  setVector(job.film, y * job.frame.view.width + x, lower(upper(splat(0), color), vector(HUGE, HUGE, HUGE, 1)));
}

/** Numbers follow a pixel of the whole image, so that a region is the same as that part of it. */
function startPixelSample(view: View, x: i32, y: i32, index: i32): void {
  startSample(x + <i32>xOf(view.window), y + <i32>yOf(view.window), index);
}

function tentOffset(number: f32): f32 {
  const centered = number * 2 - 1;
  return copysign(oneMinus(sqrt(oneMinus(abs(centered)))), centered) * FILTER_RADIUS + 0.5;
}

function sumPaths(job: Tracing, x: i32, y: i32, first: i32, end: i32): v128 {
  let sum = splat(0);
  for (let index = first; index < end; index++) {
    startPixelSample(job.frame.view, x, y, index);
    const numbers = nextNumbers();
    sum = add(sum, finite(tracePath(job, <f32>x + tentOffset(xOf(numbers)), <f32>y + tentOffset(yOf(numbers)))));
  }
  return sum;
}

/** The root mean square over a block whose halves each hold `count` samples. */
function noiseOf(pixels: i32, count: i32): f32 {
  let sum: f32 = 0;
  for (let pixel = 0; pixel < pixels; pixel++) {
    const first = perceived(scale(vectorAt(scratch(HALVES), pixel * 2), <f32>1 / <f32>count));
    const step = f32x4.abs(sub(first, perceived(scale(vectorAt(scratch(HALVES), pixel * 2 + 1), <f32>1 / <f32>count))));
    sum += square(atLeast(greatest(step), wOf(step) * 0.5) * 0.5);
  }
  return sqrt(sum / <f32>pixels);
}

function traceBlock(job: Tracing, left: i32, top: i32): void {
  const columns = min(BLOCK, job.frame.view.width - left);
  const pixels = columns * min(BLOCK, job.frame.view.height - top);
  const halves = scratch(HALVES);
  memory.fill(halves, 0, BLOCK * BLOCK * 2 * 16);
  let taken = 0;
  while (taken < job.samples) {
    const end = min(taken + BATCH, job.samples);
    for (let pixel = 0; pixel < pixels; pixel++) {
      const half = pixel * 2 + ((taken / BATCH) & 1);
      const sum = sumPaths(job, left + (pixel % columns), top + pixel / columns, taken, end);
      setVector(halves, half, add(vectorAt(halves, half), sum));
    }
    taken = end;
    if (taken % (BATCH * 2) === 0 && noiseOf(pixels, taken >> 1) < job.noiseThreshold) break;
  }
  for (let pixel = 0; pixel < pixels; pixel++) {
    const sum = add(vectorAt(halves, pixel * 2), vectorAt(halves, pixel * 2 + 1));
    expose(job, left + (pixel % columns), top + pixel / columns, div(sum, splat(<f32>taken)));
  }
}

/** Adds `side` by `side` samples to the mean of a pixel's corners, which counts as one. */
function refinePixel(job: Tracing, x: i32, y: i32, corners: v128, side: i32): v128 {
  let sum = corners;
  for (let index = 0; index < side * side; index++) {
    startPixelSample(job.frame.view, x, y, index + 1);
    const within = job.jitter ? nextNumbers() : splat(0.5);
    const across = (<f32>(index % side) + xOf(within)) / <f32>side;
    const down = (<f32>(index / side) + yOf(within)) / <f32>side;
    sum = add(sum, finite(traceRays(job, <f32>x + across, <f32>y + down)));
  }
  return div(sum, splat(<f32>(side * side + 1)));
}

/** `corner` is the index of the pixel's top left one. */
function antiAlias(job: Tracing, x: i32, y: i32, corner: i32): v128 {
  let sum = splat(0);
  let low = splat(HUGE);
  let high = splat(-HUGE);
  for (let index = 0; index < 4; index++) {
    const color = vectorAt(scratch(CORNERS), corner + (index & 1) + (index >> 1) * (TILE + 1));
    sum = addScaled(sum, color, 0.25);
    low = lower(low, perceived(color));
    high = upper(high, perceived(color));
  }
  const differs = v128.any_true(f32x4.ge(sub(high, low), splat(oneMinus(job.aaThreshold) * MAX_CONTRAST)));
  return refinePixel(job, x, y, sum, differs ? job.aaMax : min(job.aaMin, job.aaMax));
}

function traceCorners(job: Tracing, left: i32, top: i32, columns: i32, rows: i32): void {
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      startPixelSample(job.frame.view, left + column, top + row, 0);
      const color = finite(traceRays(job, <f32>(left + column), <f32>(top + row)));
      setVector(scratch(CORNERS), row * (TILE + 1) + column, color);
    }
  }
}

/** Each thread does this once for a picture. */
function prepare(job: Tracing): void {
  if (job === preparedJob) return;
  preparedJob = job;
  prepareSampler();
  if (job.samples === 0) drawFrameShadows(job.frame);
}

export function traceTile(job: Tracing, index: i32): void {
  const view = job.frame.view;
  const across = (view.width + TILE - 1) / TILE;
  const left = (index % across) * TILE;
  const top = (index / across) * TILE;
  const columns = min(TILE, view.width - left);
  const rows = min(TILE, view.height - top);
  prepare(job);
  if (job.samples > 0) {
    for (let row = 0; row < rows; row += BLOCK) {
      for (let column = 0; column < columns; column += BLOCK) traceBlock(job, left + column, top + row);
    }
    return;
  }
  traceCorners(job, left, top, columns, rows);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++)
      expose(job, left + column, top + row, antiAlias(job, left + column, top + row, row * (TILE + 1) + column));
  }
}
