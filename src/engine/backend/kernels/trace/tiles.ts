// Decides how many samples each pixel takes. A tile depends on no other, so any thread may trace it.
import { MAX_LIGHT } from '../frame/display';
import { drawFrameShadows } from '../frame/frame';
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
import { at, reserve, scratch, setVector, strideOf, vectorAt } from '../workspace';
import { keepDraft, varianceOf } from './denoise';
import { firstColor, firstNormal, tracePath } from './path-tracer';
import { nextNumbers, prepareSampler, startSample } from './sampler';
import { TILE, tileLeft, tileTop } from './tile-grid';
import { traceRays } from './whitted';

/** Pixels stop together in blocks, whose noise is easier to tell than one pixel's. */
const BLOCK = 4;
/** Batches of samples go to the two halves of a pixel's sum in turn, and the halves' difference is its noise. */
const BATCH = 8;
/** In pixels: the reach of the tent filter. */
const FILTER_RADIUS: f32 = 0.85;
/** At an anti-aliasing threshold of 0, corners that differ by this much of the display's range take more samples. */
const MAX_CONTRAST: f32 = 0.25;

/** Sums over a pixel's samples. */
@unmanaged
class Tally {
  firstHalf: v128;
  secondHalf: v128;
  surfaceColor: v128;
  normal: v128;
}

const TALLIES = reserve(BLOCK * BLOCK * strideOf<Tally>());
const CORNERS = reserve((TILE + 1) * (TILE + 1) * 16);

/** A sample that is not a number counts as nothing. */
function finite(color: v128): v128 {
  return lower(splat(MAX_LIGHT), v128.and(color, f32x4.eq(color, color)));
}

/** In roughly the steps of a display. */
function perceived(color: v128): v128 {
  return withW(f32x4.sqrt(saturate(color)), wOf(color));
}

function inRange(color: v128): v128 {
  return lower(upper(splat(0), color), vector(HUGE, HUGE, HUGE, 1));
}

/** Numbers follow a pixel of the whole image, so that a region is the same as that part of it. */
function startPixelSample(view: View, x: i32, y: i32, index: i32): void {
  startSample(x + <i32>xOf(view.window), y + <i32>yOf(view.window), index);
}

function tentOffset(number: f32): f32 {
  const centered = number * 2 - 1;
  return copysign(oneMinus(sqrt(oneMinus(abs(centered)))), centered) * FILTER_RADIUS + 0.5;
}

function addBatch(job: Tracing, tally: Tally, x: i32, y: i32, batch: i32): void {
  for (let index = batch * BATCH; index < min((batch + 1) * BATCH, job.samples); index++) {
    startPixelSample(job.frame.view, x, y, index);
    const numbers = nextNumbers();
    const color = finite(tracePath(job, <f32>x + tentOffset(xOf(numbers)), <f32>y + tentOffset(yOf(numbers))));
    if (batch & 1) tally.secondHalf = add(tally.secondHalf, color);
    else tally.firstHalf = add(tally.firstHalf, color);
    tally.surfaceColor = add(tally.surfaceColor, firstColor);
    tally.normal = add(tally.normal, firstNormal);
  }
}

/** The root mean square over a block whose halves each hold `count` samples. */
function noiseOf(pixels: i32, count: i32): f32 {
  let sum: f32 = 0;
  for (let pixel = 0; pixel < pixels; pixel++) {
    const tally = at<Tally>(scratch(TALLIES), pixel);
    const first = perceived(scale(tally.firstHalf, <f32>1 / <f32>count));
    const step = f32x4.abs(sub(first, perceived(scale(tally.secondHalf, <f32>1 / <f32>count))));
    sum += square(atLeast(greatest(step), wOf(step) * 0.5) * 0.5);
  }
  return sqrt(sum / <f32>pixels);
}

function finishPixel(job: Tracing, pixel: i32, tally: Tally, taken: i32): void {
  const count = splat(<f32>taken);
  const color = inRange(div(add(tally.firstHalf, tally.secondHalf), count));
  if (!job.drafts) {
    setVector(job.film, pixel, color);
    return;
  }
  const inFirst = (taken / (BATCH * 2)) * BATCH + min(taken % (BATCH * 2), BATCH);
  const first = div(tally.firstHalf, splat(<f32>inFirst));
  const variance = taken > inFirst ? varianceOf(first, div(tally.secondHalf, splat(<f32>(taken - inFirst)))) : <f32>0;
  keepDraft(job, pixel, color, div(tally.surfaceColor, count), div(tally.normal, count), variance);
}

function traceBlock(job: Tracing, left: i32, top: i32): void {
  const view = job.frame.view;
  const columns = min(BLOCK, view.width - left);
  const pixels = columns * min(BLOCK, view.height - top);
  const tallies = scratch(TALLIES);
  memory.fill(tallies, 0, BLOCK * BLOCK * strideOf<Tally>());
  let taken = 0;
  for (let batch = 0; taken < job.samples; batch++) {
    for (let pixel = 0; pixel < pixels; pixel++)
      addBatch(job, at<Tally>(tallies, pixel), left + (pixel % columns), top + pixel / columns, batch);
    taken = min(taken + BATCH, job.samples);
    if (batch & 1 && noiseOf(pixels, taken >> 1) < job.noiseThreshold) break;
  }
  for (let pixel = 0; pixel < pixels; pixel++)
    finishPixel(job, (top + pixel / columns) * view.width + left + (pixel % columns), at<Tally>(tallies, pixel), taken);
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

export function traceTile(job: Tracing, index: i32): void {
  const view = job.frame.view;
  const left = tileLeft(view, index);
  const top = tileTop(view, index);
  const columns = min(TILE, view.width - left);
  const rows = min(TILE, view.height - top);
  prepareSampler();
  if (job.samples > 0) {
    for (let row = 0; row < rows; row += BLOCK) {
      for (let column = 0; column < columns; column += BLOCK) traceBlock(job, left + column, top + row);
    }
    return;
  }
  // The maps are kept from tile to tile, but what was read from them is not: that would depend on the thread.
  drawFrameShadows(job.frame);
  traceCorners(job, left, top, columns, rows);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const color = antiAlias(job, left + column, top + row, row * (TILE + 1) + column);
      setVector(job.film, (top + row) * view.width + left + column, inRange(color));
    }
  }
}
