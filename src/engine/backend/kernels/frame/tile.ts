// Shades one tile of the visibility buffer and puts it on the film.

import { fillCells, NO_PRIMITIVE, paddedWidth, Target } from '../raster/target';
import { Frame, Output, Pattern } from '../records';
import { oneMinus } from '../scalar';
import { add, addScaled, mul, scale, splat, sub, sumLanes, toIntegers, vector, wOf } from '../simd';
import { intAt, isSet, reserve, scratch, setInt, setVector, vectorAt, workspace } from '../workspace';
import { background, showsBackground } from './background';
import { encodePixel } from './display';
import { fillEvenBlocks, isSettled, listCorners, settle } from './even-blocks';
import { fragmentAt, shadeFragments, TILE_SIZE } from './fragments';
import { ALL_SAMPLES, clearFragments, fragmentCount, gatherPixel } from './gather';
import { colorSoFar, isStillUniform, skipsUniformPixels } from './uniform-pixels';

const TILE_PIXELS = TILE_SIZE * TILE_SIZE;
/** A restless pixel is shaded again at every sample if it differs this much from a neighbour, in roughly even steps. */
const CONTRAST: f32 = 0.11;
/** The passes of a supersampled picture average one another, so each may be filtered less. */
const SHARPER: f32 = 0.6;

/** The pixels being worked on, as `row * TILE_SIZE + column`, and where the fragments of each end. */
const MEMBERS = reserve(TILE_PIXELS * 4);
const ENDS = reserve(TILE_PIXELS * 4);
const COLORS = reserve(TILE_PIXELS * 16);

/** The pixel's solid fragments come first, then its layers from the front; each sample is composited by itself. */
function compositeLayers(first: i32, end: i32, behind: v128): v128 {
  let sum = splat(0);
  for (let sample = 1; sample <= ALL_SAMPLES; sample <<= 1) {
    let solid = behind;
    let color = splat(0);
    for (let index = first; index < end; index++) {
      const fragment = fragmentAt(index);
      if (!(fragment.samples & sample)) continue;
      if (fragment.isLayer) color = addScaled(color, fragment.color, oneMinus(wOf(color)));
      else solid = addScaled(fragment.color, behind, oneMinus(wOf(fragment.color)));
    }
    sum = add(sum, addScaled(color, solid, oneMinus(wOf(color))));
  }
  return scale(sum, 0.25);
}

function coverage(index: i32): f32 {
  return <f32>popcnt(fragmentAt(index).samples) * 0.25;
}

/** Averages square roots: in linear light, four samples would make uneven steps of an edge against something dark. */
function perceivedMean(first: i32, end: i32): v128 {
  let sum = splat(0);
  for (let index = first; index < end; index++)
    sum = addScaled(sum, f32x4.sqrt(fragmentAt(index).color), coverage(index));
  return mul(sum, sum);
}

function resolvePixel(frame: Frame, first: i32, end: i32, x: f32, y: f32): v128 {
  if (end > first && fragmentAt(end - 1).isLayer) return compositeLayers(first, end, background(frame, x, y));
  let sum = splat(0);
  for (let index = first; index < end; index++) sum = addScaled(sum, fragmentAt(index).color, coverage(index));
  if (wOf(sum) < 1) return addScaled(sum, background(frame, x, y), oneMinus(wOf(sum)));
  return end - first > 1 && !frame.film ? perceivedMean(first, end) : sum;
}

/** Passes add up on the film; the last one writes the picture. */
function accumulate(frame: Frame, pass: i32, pixel: i32, color: v128): void {
  const passes = frame.supersampling * frame.supersampling;
  const film = frame.film ? frame.film : workspace.film;
  let sum = color;
  if (passes > 1) sum = addScaled(pass > 0 ? vectorAt(film, pixel) : splat(0), color, <f32>1 / <f32>passes);
  if (pass < passes - 1 || frame.film) setVector(film, pixel, sum);
  else setInt(workspace.picture, pixel, encodePixel(sum));
}

function shadeMembers(frame: Frame, target: Target, left: i32, top: i32, count: i32, bySample: bool): void {
  const members = scratch(MEMBERS);
  const ends = scratch(ENDS);
  clearFragments(frame);
  for (let index = 0; index < count; index++) {
    const member = <u32>intAt(members, index);
    gatherPixel(frame, left + (member % TILE_SIZE), top + member / TILE_SIZE, bySample);
    setInt(ends, index, fragmentCount);
  }
  const spacing = frame.supersampling > 1 ? SHARPER / <f32>frame.supersampling : <f32>1;
  shadeFragments(frame, target, fragmentCount, bySample ? 0.5 : spacing);
  const centerX = <f32>left + sumLanes(target.laneX) * 0.25;
  const centerY = <f32>top + sumLanes(target.laneY) * 0.25;
  for (let index = 0, first = 0; index < count; first = intAt(ends, index++)) {
    const member = intAt(members, index);
    const x = centerX + <f32>(member & (TILE_SIZE - 1));
    setVector(
      scratch(COLORS),
      member,
      resolvePixel(frame, first, intAt(ends, index), x, centerY + <f32>(member / TILE_SIZE)),
    );
  }
}

function differ(member: i32, neighbour: i32): bool {
  const step = sub(f32x4.sqrt(vectorAt(scratch(COLORS), member)), f32x4.sqrt(vectorAt(scratch(COLORS), neighbour)));
  return v128.any_true(f32x4.gt(f32x4.abs(step), splat(CONTRAST)));
}

function standsOut(member: i32, columns: i32, rows: i32): bool {
  const column = member % TILE_SIZE;
  const row = member / TILE_SIZE;
  return (
    (column > 0 && differ(member, member - 1)) ||
    (column < columns - 1 && differ(member, member + 1)) ||
    (row > 0 && differ(member, member - TILE_SIZE)) ||
    (row < rows - 1 && differ(member, member + TILE_SIZE))
  );
}

/** Keeps the members that need a closer look, and returns how many they are. */
function keepContrasting(count: i32, columns: i32, rows: i32): i32 {
  let kept = 0;
  for (let index = 0, fragment = 0; index < count; index++) {
    let isRestless = false;
    for (; fragment < intAt(scratch(ENDS), index); fragment++)
      isRestless = isRestless || fragmentAt(fragment).isRestless;
    const member = intAt(scratch(MEMBERS), index);
    if (isRestless && standsOut(member, columns, rows)) setInt(scratch(MEMBERS), kept++, member);
  }
  return kept;
}

function isWanted(frame: Frame, pixel: i32): bool {
  return !frame.mask || load<u8>(frame.mask + <usize>pixel) !== 0;
}

function isEmpty(frame: Frame, left: i32, top: i32, columns: i32, rows: i32): bool {
  let all = i32x4.splat(NO_PRIMITIVE);
  for (let row = top; row < top + rows; row++) {
    for (let cell = row * paddedWidth(frame.view.width) + left, end = cell + columns; cell < end; cell++)
      all = v128.and(all, vectorAt(workspace.primitives, cell));
    if (i32x4.bitmask(all) !== ALL_SAMPLES) return false;
  }
  return !frame.scene.hasLayers;
}

/** The ground's shadow has texels several pixels wide, so it is looked up only for every fourth pixel of a row. */
function drawShadowRow(frame: Frame, left: i32, y: i32, isBlank: bool): void {
  const first = y * frame.view.width + left;
  let before = isBlank ? <f32>0 : wOf(background(frame, <f32>left + 0.5, <f32>y + 0.5));
  for (let column = 0; column < TILE_SIZE; column += 4) {
    const after = isBlank ? <f32>0 : wOf(background(frame, <f32>(left + column) + 4.5, <f32>y + 0.5));
    const alphas = addScaled(splat(before), vector(0, 0.25, 0.5, 0.75), after - before);
    setVector(workspace.picture + <usize>(first + column) * 4, 0, i32x4.shl(toIntegers(scale(alphas, 255)), 24));
    before = after;
  }
}

/** Over half of most pictures shows no object, and needs no fragments. */
function drawEmptyTile(frame: Frame, target: Target, pass: i32, left: i32, top: i32, columns: i32, rows: i32): void {
  const centerX = sumLanes(target.laneX) * 0.25;
  const centerY = sumLanes(target.laneY) * 0.25;
  const isBlank = !showsBackground(frame, <f32>left, <f32>top, <f32>TILE_SIZE);
  const isDirect = !frame.film && frame.supersampling === 1 && columns === TILE_SIZE;
  if (isDirect && (isBlank || (!frame.lightCount && !isSet(frame.backdrop) && frame.ground.checkerSize === 0))) {
    for (let y = top; y < top + rows; y++) drawShadowRow(frame, left, y, isBlank);
    return;
  }
  for (let y = top; y < top + rows; y++) {
    for (let x = left, pixel = y * frame.view.width + left; x < left + columns; x++, pixel++) {
      if (isWanted(frame, pixel))
        accumulate(frame, pass, pixel, isBlank ? splat(0) : background(frame, <f32>x + centerX, <f32>y + centerY));
    }
  }
}

/** Whether tiles are cleared for the next pass while they are still in the cache, so that empty ones need not be. */
export function clearsTiles(frame: Frame): bool {
  return frame.output < Output.background && frame.view.minDepth === 0 && !skipsUniformPixels(frame);
}

function clearTile(frame: Frame, left: i32, top: i32, columns: i32, rows: i32): void {
  for (let row = top; row < top + rows; row++) {
    const offset = (<usize>(row * paddedWidth(frame.view.width) + left)) << 4;
    fillCells(workspace.depths + offset, columns, splat(0));
    fillCells(workspace.primitives + offset, columns, i32x4.splat(NO_PRIMITIVE));
  }
}

/** Settles the pixels of the tile that need not be shaded one by one. */
function drawEvenBlocks(frame: Frame, target: Target, left: i32, top: i32, columns: i32, rows: i32): void {
  const count = listCorners(frame, left, top, columns, rows, scratch(MEMBERS));
  if (count === 0) return;
  shadeMembers(frame, target, left, top, count, false);
  for (let index = 0, first = 0; index < count; first = intAt(scratch(ENDS), index++)) {
    const fragment = fragmentAt(first);
    if (fragment.samples === ALL_SAMPLES && fragment.isCalm) settle(intAt(scratch(MEMBERS), index));
  }
  fillEvenBlocks(scratch(COLORS));
}

export function drawTile(frame: Frame, target: Target, pass: i32, left: i32, top: i32): void {
  const width = frame.view.width;
  const columns = min(TILE_SIZE, width - left);
  const rows = min(TILE_SIZE, frame.view.height - top);
  if (isEmpty(frame, left, top, columns, rows)) {
    drawEmptyTile(frame, target, pass, left, top, columns, rows);
    return;
  }
  drawEvenBlocks(frame, target, left, top, columns, rows);
  const maySkip = pass > 0 && skipsUniformPixels(frame);
  let count = 0;
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const pixel = (top + row) * width + left + column;
      const member = row * TILE_SIZE + column;
      if (isSettled(member)) continue;
      if (maySkip && isStillUniform(frame, left + column, top + row))
        setVector(scratch(COLORS), member, colorSoFar(frame, pixel, pass));
      else if (isWanted(frame, pixel)) setInt(scratch(MEMBERS), count++, member);
    }
  }
  shadeMembers(frame, target, left, top, count, false);
  if (frame.supersampling === 1 && fragmentCount > 0 && frame.pattern !== Pattern.center) {
    shadeMembers(frame, target, left, top, keepContrasting(count, columns, rows), true);
  }
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const pixel = (top + row) * width + left + column;
      if (isWanted(frame, pixel)) accumulate(frame, pass, pixel, vectorAt(scratch(COLORS), row * TILE_SIZE + column));
    }
  }
  if (clearsTiles(frame)) clearTile(frame, left, top, columns, rows);
}
