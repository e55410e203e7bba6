// Smooths the noise that sampling left, by non-local means (Rousselle et al. 2012, "Adaptive Rendering with Non-Local
// Means Filtering"). Two pixels mix if the patches around them differ by no more than their noise explains, and if they
// show a like colour and normal. A pixel without noise stays as it is.
import { Tracing } from '../records';
import { atLeast, atMost, square } from '../scalar';
import {
  add,
  addScaled,
  div,
  exp2,
  mul,
  narrowToBytes,
  scale,
  splat,
  sub,
  sumLanes,
  widenBytes,
  withW,
  wOf,
  xOf,
} from '../simd';
import { at, floatAt, reserve, scratch, setFloat, setVector, strideOf, vectorAt } from '../workspace';
import { TILE, tileLeft, tileTop } from './tile-grid';

/** In pixels: how far neighbours are looked for. Patches reach one farther. */
const REACH = 4;
const APRON = REACH + 1;
const SIDE = TILE + APRON * 2;
const PATCHED_SIDE = TILE + 2;
/** Differences count against this fraction of the noise. Higher is smoother. */
const STRENGTH: f32 = 0.6;
/** Differences in the guides that halve a neighbour's weight, in their bytes. */
const COLOR_STEP: f32 = 12;
const NORMAL_STEP: f32 = 24;
/** A neighbour whose weight is halved more often is left out, so that nothing bleeds across an edge. */
const MAX_HALVINGS: f32 = 8;
/** A variance far below what a display shows. */
const NOISELESS: f32 = 1e-7;

/** A pixel as sampling left it. */
@unmanaged
class Draft {
  color: v128;
  /** The first surface's, a byte to a lane. */
  surfaceColor: i32;
  normal: i32;
  variance: f32;
}

/** A pixel of the tile or its apron, in the units in which it is compared. */
@unmanaged
class Texel {
  color: v128;
  evened: v128;
  surfaceColor: v128;
  normal: v128;
  variance: f32;
}

const TEXELS = reserve(SIDE * SIDE * strideOf<Texel>());
const DISTANCES = reserve(PATCHED_SIDE * PATCHED_SIDE * 4 + 4);
const SUMS = reserve(TILE * TILE * 16);
const WEIGHTS = reserve(TILE * TILE * 4);

export function draftBytesPerPixel(): usize {
  return strideOf<Draft>();
}

/** Roots make noise about as strong in the dark as in the light. */
function evened(color: v128): v128 {
  return withW(f32x4.sqrt(f32x4.abs(color)), wOf(color) * 0.5);
}

function squaredGap(a: v128, b: v128): f32 {
  return sumLanes(mul(sub(a, b), sub(a, b)));
}

/** Of the mean of two independent estimates. */
export function varianceOf(first: v128, second: v128): f32 {
  return squaredGap(evened(first), evened(second)) * 0.25;
}

export function keepDraft(
  job: Tracing,
  pixel: i32,
  color: v128,
  surfaceColor: v128,
  normal: v128,
  variance: f32,
): void {
  const draft = at<Draft>(job.drafts, pixel);
  draft.color = color;
  draft.surfaceColor = narrowToBytes(withW(f32x4.sqrt(surfaceColor), 0));
  draft.normal = narrowToBytes(withW(addScaled(splat(0.5), normal, 0.5), 0));
  draft.variance = variance;
}

/** The image's border repeats outwards. */
function draftAt(job: Tracing, x: i32, y: i32): Draft {
  const view = job.frame.view;
  return at<Draft>(job.drafts, max(0, min(y, view.height - 1)) * view.width + max(0, min(x, view.width - 1)));
}

/** One pixel's variance is itself noisy, so it is raised to the mean around it. */
function varianceAt(job: Tracing, x: i32, y: i32): f32 {
  let sum: f32 = 0;
  for (let tap = 0; tap < 9; tap++) sum += draftAt(job, x + (tap % 3) - 1, y + tap / 3 - 1).variance;
  return atLeast(sum / 9, draftAt(job, x, y).variance);
}

/** Returns whether any of it is noisy. */
function loadTile(job: Tracing, left: i32, top: i32): bool {
  let noisiest: f32 = 0;
  for (let index = 0; index < SIDE * SIDE; index++) {
    const x = left + (index % SIDE) - APRON;
    const y = top + index / SIDE - APRON;
    const draft = draftAt(job, x, y);
    const texel = at<Texel>(scratch(TEXELS), index);
    texel.color = draft.color;
    texel.evened = evened(draft.color);
    texel.surfaceColor = scale(widenBytes(i32x4.splat(draft.surfaceColor)), <f32>1 / COLOR_STEP);
    texel.normal = scale(widenBytes(i32x4.splat(draft.normal)), <f32>1 / NORMAL_STEP);
    texel.variance = varianceAt(job, x, y);
    noisiest = atLeast(texel.variance, noisiest);
  }
  return noisiest > NOISELESS;
}

/** How unlike each pixel of the tile and its rim is to the one `shift` texels on. */
function measureDistances(shift: i32): void {
  const texels = scratch(TEXELS);
  const distances = scratch(DISTANCES);
  for (let row = 0; row < PATCHED_SIDE; row++) {
    for (let column = 0, index = (row + REACH) * SIDE + REACH; column < PATCHED_SIDE; column++, index++) {
      const own = at<Texel>(texels, index);
      const other = at<Texel>(texels, index + shift);
      const excess = squaredGap(own.evened, other.evened) - own.variance - atMost(other.variance, own.variance);
      setFloat(
        distances,
        row * PATCHED_SIDE + column,
        excess / (square(STRENGTH) * (own.variance + other.variance) + NOISELESS),
      );
    }
  }
}

function addNeighbours(shift: i32): void {
  const texels = scratch(TEXELS);
  for (let row = 0, pixel = 0; row < TILE; row++) {
    for (let column = 0, index = (row + APRON) * SIDE + APRON; column < TILE; column++, index++, pixel++) {
      const own = at<Texel>(texels, index);
      const other = at<Texel>(texels, index + shift);
      const patch = scratch(DISTANCES) + <usize>(row * PATCHED_SIDE + column) * 4;
      const columns = add(
        add(v128.load(patch), v128.load(patch, PATCHED_SIDE * 4)),
        v128.load(patch, PATCHED_SIDE * 8),
      );
      const guides = squaredGap(own.surfaceColor, other.surfaceColor) + squaredGap(own.normal, other.normal);
      const halvings = atLeast(sumLanes(withW(columns, 0)) / 9, 0) + guides;
      if (halvings > MAX_HALVINGS) continue;
      const weight = xOf(exp2(splat(-halvings)));
      setVector(scratch(SUMS), pixel, addScaled(vectorAt(scratch(SUMS), pixel), sub(other.color, own.color), weight));
      setFloat(scratch(WEIGHTS), pixel, floatAt(scratch(WEIGHTS), pixel) + weight);
    }
  }
}

/** From `job.drafts`, which must be complete, to `job.film`. */
export function denoiseTile(job: Tracing, index: i32): void {
  const view = job.frame.view;
  const left = tileLeft(view, index);
  const top = tileTop(view, index);
  const reach = loadTile(job, left, top) ? REACH : 0;
  memory.fill(scratch(SUMS), 0, TILE * TILE * 16);
  memory.fill(scratch(WEIGHTS), 0, TILE * TILE * 4);
  for (let down = -reach; down <= reach; down++) {
    for (let across = -reach; across <= reach; across++) {
      measureDistances(down * SIDE + across);
      addNeighbours(down * SIDE + across);
    }
  }
  for (let row = 0; row < min(TILE, view.height - top); row++) {
    for (let column = 0; column < min(TILE, view.width - left); column++) {
      const pixel = row * TILE + column;
      const change = div(vectorAt(scratch(SUMS), pixel), splat(floatAt(scratch(WEIGHTS), pixel)));
      setVector(
        job.film,
        (top + row) * view.width + left + column,
        add(draftAt(job, left + column, top + row).color, change),
      );
    }
  }
}
