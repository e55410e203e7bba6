// The shadow of the studio's softbox: crisp where a thing touches, and wider the further it falls (Fernando 2005,
// "Percentage-Closer Soft Shadows"). Its second view is a coarse copy of the first, for the widest shadows.

import { Frame, Shadow, View } from '../records';
import { atLeast, atMost, clampUnit, oneMinus } from '../scalar';
import { scale, toIntegers } from '../simd';
import { at, floatAt, reserve, scratch, setFloat, setInt, strideOf, workspace } from '../workspace';
import { blockedFraction, drawShadowMap, mapAddress, openWindow, WIDEST_TENT } from './shadow';

/** The radius of a shadow's blur, over the distance that it has fallen. */
const SPREAD: f32 = 0.7;
const NARROWEST_TENT: f32 = 1.5;
/** In render units: blockers pass from the fine map to the coarse one up to this height. */
const HIGH: f32 = 0.25;
/** Texels of the coarse map by which a point is lifted less: a blocker so low counts for little there anyway. */
const UNLIFT: f32 = 0.5;
const SETTLED: f32 = 0.004;

/** Fainter than this, the coarse map's shadow is left out. */
const FAINT: f32 = 0.02;

/** What the first point in a cell of render space and of normals found, if it holds for the others too; else -1. */
@unmanaged
class Memo {
  cell: v128;
  byLow: f32;
  byHigh: f32;
}

const MEMO_SIZE = 1024;
const MEMO = reserve(MEMO_SIZE * strideOf<Memo>());

/** Whether the latest result of `blockedByLow` was outside any penumbra. */
let isSettled = false;

export function drawKeyShadow(frame: Frame): void {
  const shadow = frame.keyShadow;
  memory.fill(scratch(MEMO), 0, MEMO_SIZE * strideOf<Memo>());
  drawShadowMap(frame.scene, shadow, 0);
  const fine = at<View>(shadow.views, 0);
  const coarse = at<View>(shadow.views, 1);
  // Another rig's light may have had this map.
  setInt(workspace.shadowViews, shadow.firstMap + 1, changetype<i32>(coarse));
  const step = <i32>nearest(fine.zoom / coarse.zoom);
  const first = (fine.width - (coarse.width - 1) * step) >> 1;
  for (let index = 0; index < coarse.width * coarse.width; index++) {
    const x = first + (index % coarse.width) * step;
    const y = first + (index / coarse.width) * step;
    const isWithin = <u32>x < <u32>fine.width && <u32>y < <u32>fine.width;
    const depth = isWithin ? floatAt(mapAddress(shadow.firstMap), y * fine.width + x) : <f32>0;
    setFloat(mapAddress(shadow.firstMap + 1), index, depth);
  }
}

function blockedByLow(shadow: Shadow, position: v128, normal: v128, lift: f32): f32 {
  isSettled = true;
  if (!openWindow(shadow, 0, position, normal, lift)) return 0;
  const blocked = blockedFraction(WIDEST_TENT, 1);
  if (blocked < SETTLED) return 0;
  const high = HIGH * at<View>(shadow.views, 0).zoom;
  const rise = atMost(blockedFraction(WIDEST_TENT, high) / blocked, 1);
  const radius = atLeast(rise * high * SPREAD, NARROWEST_TENT);
  isSettled = blocked > oneMinus(SETTLED);
  const isWide = radius >= WIDEST_TENT || isSettled;
  return (isWide ? blocked : blockedFraction(radius, 1)) * oneMinus(rise);
}

function blockedByHigh(shadow: Shadow, position: v128, normal: v128, lift: f32): f32 {
  if (!openWindow(shadow, 1, position, normal, lift - UNLIFT / at<View>(shadow.views, 1).zoom)) return 0;
  const blocked = blockedFraction(WIDEST_TENT, HIGH * at<View>(shadow.views, 1).zoom);
  return atLeast(blocked - FAINT, 0) / oneMinus(FAINT);
}

/** A texel is several pixels wide. Where one point is wholly lit or wholly shadowed, so are the others within it. */
export function keyReaching(frame: Frame, position: v128, normal: v128, lift: f32): f32 {
  const shadow = frame.keyShadow;
  const place = toIntegers(scale(position, at<View>(shadow.views, 0).zoom));
  const cell = i32x4.replace_lane(place, 3, i32x4.bitmask(normal) | 8);
  const slot = i32x4.extract_lane(place, 0) + i32x4.extract_lane(place, 1) * 37 + i32x4.extract_lane(place, 2) * 293;
  const memo = at<Memo>(scratch(MEMO), slot & (MEMO_SIZE - 1));
  if (!i32x4.all_true(i32x4.eq(memo.cell, cell))) {
    memo.cell = cell;
    memo.byLow = memo.byHigh = -1;
  }
  let byLow = memo.byLow;
  let byHigh = memo.byHigh;
  if (byLow < 0) {
    byLow = blockedByLow(shadow, position, normal, lift);
    if (isSettled) memo.byLow = byLow;
  }
  if (byHigh < 0) {
    byHigh = blockedByHigh(shadow, position, normal, lift);
    if (byHigh === 0) memo.byHigh = 0;
  }
  return clampUnit(oneMinus(byLow + byHigh));
}
