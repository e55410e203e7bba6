// Divides a run of boxes in two by the binned surface area heuristic (Wald 2007), trying all three axes.

import { add, div, HUGE, lower, mul, splat, sub, toIntegers, upper, withW, xOf, yOf, zOf } from '../simd';
import { at, floatAt, intAt, reserve, scratch, setFloat, setInt, strideOf } from '../workspace';
import { LEAF_SIZE } from './bvh-nodes';

const BINS = 12;
/** Deeper than this, runs are simply halved, which bounds the depth and so the traversal stack. */
const MAX_SAH_DEPTH = 24;

/** The fourth lanes are the caller's: they travel with the box. */
@unmanaged
export class Box {
  low: v128;
  high: v128;
}

/** Consecutive boxes, from the address `start` to before `end`, with their bounds and those of their doubled centres. */
@unmanaged
export class Run {
  low: v128;
  high: v128;
  lowCenter: v128;
  highCenter: v128;
  start: usize;
  end: usize;
}

const BIN_BOXES = reserve(3 * BINS * strideOf<Box>());
const BIN_COUNTS = reserve(3 * BINS * 4);
const RIGHT_COSTS = reserve(BINS * 4);

export function sizeOf(run: Run): i32 {
  return <i32>((run.end - run.start) / strideOf<Box>());
}

export function halfArea(low: v128, high: v128): f32 {
  const size = sub(high, low);
  return xOf(size) * yOf(size) + yOf(size) * zOf(size) + zOf(size) * xOf(size);
}

function spatial(corner: v128): v128 {
  return v128.and(corner, i32x4(-1, -1, -1, 0));
}

function centerOf(box: Box): v128 {
  return add(spatial(box.low), spatial(box.high));
}

export function measureRun(run: Run, start: usize, end: usize): void {
  let low = splat(HUGE);
  let high = splat(-HUGE);
  let lowCenter = low;
  let highCenter = high;
  for (let place = start; place < end; place += strideOf<Box>()) {
    const box = changetype<Box>(place);
    low = lower(low, box.low);
    high = upper(high, box.high);
    lowCenter = lower(lowCenter, centerOf(box));
    highCenter = upper(highCenter, centerOf(box));
  }
  run.low = spatial(low);
  run.high = spatial(high);
  run.lowCenter = lowCenter;
  run.highCenter = highCenter;
  run.start = start;
  run.end = end;
}

function binsOf(box: Box, from: v128, binsPerUnit: v128): v128 {
  const place = lower(splat(<f32>(BINS - 1)), upper(splat(0), mul(sub(centerOf(box), from), binsPerUnit)));
  return toIntegers(f32x4.floor(place));
}

function addToBin(boxes: usize, counts: usize, bin: i32, low: v128, high: v128): void {
  const box = at<Box>(boxes, bin);
  box.low = lower(box.low, low);
  box.high = upper(box.high, high);
  setInt(counts, bin, intAt(counts, bin) + 1);
}

function fillBins(run: Run, binsPerUnit: v128): void {
  const boxes = scratch(BIN_BOXES);
  const counts = scratch(BIN_COUNTS);
  for (let bin = 0; bin < 3 * BINS; bin++) {
    at<Box>(boxes, bin).low = splat(HUGE);
    at<Box>(boxes, bin).high = splat(-HUGE);
    setInt(counts, bin, 0);
  }
  for (let place = run.start; place < run.end; place += strideOf<Box>()) {
    const box = changetype<Box>(place);
    const bins = binsOf(box, run.lowCenter, binsPerUnit);
    const low = spatial(box.low);
    const high = spatial(box.high);
    addToBin(boxes, counts, i32x4.extract_lane(bins, 0), low, high);
    addToBin(boxes, counts, i32x4.extract_lane(bins, 1) + BINS, low, high);
    addToBin(boxes, counts, i32x4.extract_lane(bins, 2) + BINS * 2, low, high);
  }
}

function cost(low: v128, high: v128, count: i32): f32 {
  return count === 0 ? HUGE : halfArea(low, high) * <f32>((count + LEAF_SIZE - 1) / LEAF_SIZE);
}

/** The last bin on the left of the cheapest cut, counted through all axes; -1 if no cut divides the run. */
function cheapestCut(): i32 {
  const boxes = scratch(BIN_BOXES);
  const counts = scratch(BIN_COUNTS);
  const rightCosts = scratch(RIGHT_COSTS);
  let best = -1;
  let bestCost = HUGE;
  for (let first = 0; first < 3 * BINS; first += BINS) {
    let low = splat(HUGE);
    let high = splat(-HUGE);
    for (let bin = BINS - 1, count = 0; bin > 0; bin--) {
      low = lower(low, at<Box>(boxes, first + bin).low);
      high = upper(high, at<Box>(boxes, first + bin).high);
      count += intAt(counts, first + bin);
      setFloat(rightCosts, bin, cost(low, high, count));
    }
    low = splat(HUGE);
    high = splat(-HUGE);
    for (let bin = 0, count = 0; bin < BINS - 1; bin++) {
      low = lower(low, at<Box>(boxes, first + bin).low);
      high = upper(high, at<Box>(boxes, first + bin).high);
      count += intAt(counts, first + bin);
      const total = cost(low, high, count) + floatAt(rightCosts, bin + 1);
      best = select(first + bin, best, total < bestCost);
      bestCost = select(total, bestCost, total < bestCost);
    }
  }
  return best;
}

/** Moves the boxes on the left of the cut to the front, without a branch, and returns where the others start. */
function partition(run: Run, binsPerUnit: v128, cut: i32): usize {
  const last = i32x4.splat(cut % BINS);
  const axis = cut / BINS;
  let middle = run.start;
  for (let place = run.start; place < run.end; place += strideOf<Box>()) {
    const box = changetype<Box>(place);
    const other = changetype<Box>(middle);
    const goesLeft = (i32x4.bitmask(i32x4.le_s(binsOf(box, run.lowCenter, binsPerUnit), last)) >> axis) & 1;
    const low = box.low;
    const high = box.high;
    box.low = other.low;
    box.high = other.high;
    other.low = low;
    other.high = high;
    middle += <usize>goesLeft * strideOf<Box>();
  }
  return middle;
}

/** Leaves the first part in `run` and the second in `rest`. Neither is empty. */
export function splitRun(run: Run, rest: Run, depth: i32): void {
  const binsPerUnit = withW(div(splat(<f32>BINS), add(sub(run.highCenter, run.lowCenter), splat(1e-20))), 0);
  fillBins(run, binsPerUnit);
  const cut = depth > MAX_SAH_DEPTH ? -1 : cheapestCut();
  const middle = cut < 0 ? run.start + <usize>(sizeOf(run) >> 1) * strideOf<Box>() : partition(run, binsPerUnit, cut);
  measureRun(rest, middle, run.end);
  measureRun(run, run.start, middle);
}
