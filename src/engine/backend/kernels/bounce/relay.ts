// Passes light from patch to patch, one bounce at a time, and then evens out the noise of their rays.

import { Bounce } from '../records';
import { oneMinus } from '../scalar';
import { add, mix, mul, scale, splat, sub, widenBytes, withW, wOf, xOf } from '../simd';
import { at, intAt, strideOf } from '../workspace';
import { glowOfTurns, turnsOf } from './direct';
import { LINK_BYTES, linksOf } from './links';
import {
  ARRIVAL_VECTORS,
  Arrivals,
  addVectors,
  brightness,
  endOfTask,
  firstOfTask,
  Glow,
  likeness,
  Patch,
  patchAt,
  SPREAD_TO_SLOPE,
} from './patches';

/** Lamps leave little noise, and their shadows are worth keeping, so this share of their light is not smoothed. */
const OWN_LAMP_LIGHT: f32 = 0.6;
/** More than the noise of a patch's rays. */
const MISJUDGED: f32 = 0.2;

/** What each patch sends out. There are two arrays: a round reads the one that the round before has written. */
function sentIn(bounce: Bounce, round: i32): usize {
  return bounce.sent + <usize>((round & 1) * bounce.patchCount) * strideOf<Glow>();
}

function receive(bounce: Bounce, index: i32, arrivals: Arrivals): void {
  const sent = sentIn(bounce, bounce.round - 1);
  let color = splat(0);
  let direction = splat(0);
  const first = linksOf(bounce, index);
  for (let link = first; link < first + <usize>patchAt(bounce, index).linkCount * LINK_BYTES; link += LINK_BYTES) {
    const glow = at<Glow>(sent, load<i32>(link));
    const towards = sub(scale(widenBytes(v128.load32_zero(link, 4)), 2.0 / 255), splat(1));
    color = add(color, glow.color);
    direction = add(direction, mul(glow.direction, withW(towards, 1)));
  }
  arrivals.bounced = scale(color, <f32>1 / <f32>bounce.rayCount);
  arrivals.bouncedDirection = scale(direction, <f32>1 / <f32>bounce.rayCount);
}

/** As it goes to all sides, its `direction` holds only its brightness. */
function send(bounce: Bounce, index: i32, arrivals: Arrivals): void {
  const patch = patchAt(bounce, index);
  const glow = at<Glow>(sentIn(bounce, bounce.round), index);
  const grey = brightness(patch.albedo);
  glowOfTurns(bounce, turnsOf(bounce, index), glow);
  const arriving = add(glow.color, add(arrivals.bounced, arrivals.emitted));
  glow.color = add(mul(arriving, withW(patch.albedo, grey)), patch.unlit);
  const bySine = wOf(add(glow.direction, arrivals.bouncedDirection)) * grey;
  glow.direction = withW(splat(brightness(glow.color) * SPREAD_TO_SLOPE), bySine);
}

/** Just outside a wall, the occlusion samples cannot tell that a patch is out of doors. Its own rays can. */
function correctOpenness(patch: Patch, arrivals: Arrivals): void {
  const escaped = oneMinus(xOf(arrivals.closed));
  if (!patch.isBuried && escaped > patch.openness + MISJUDGED) patch.openness = escaped;
}

/** Round 0 only sends the direct light on its way. */
export function relayLight(bounce: Bounce, task: i32): void {
  for (let index = firstOfTask(task); index < endOfTask(bounce, task); index++) {
    const arrivals = at<Arrivals>(bounce.arrivals, index);
    if (bounce.round > 0) receive(bounce, index, arrivals);
    else if (bounce.isIndoors) correctOpenness(patchAt(bounce, index), arrivals);
    send(bounce, index, arrivals);
  }
}

/** Adds what has arrived in a cell, and returns its weight. */
function addCell(bounce: Bounce, index: i32, cell: i32, nearness: f32): f32 {
  const own = patchAt(bounce, index);
  const sums = changetype<usize>(at<Arrivals>(bounce.smoothed, index));
  let total: f32 = 0;
  for (let other = intAt(bounce.grid, cell); other; other = patchAt(bounce, other).next) {
    const patch = patchAt(bounce, other);
    const weight = likeness(patch, own.position, own.normal, own.openness) * nearness;
    if (patch.isBuried || patch.instance.material.unlit || weight < 1e-3) continue;
    addVectors(sums, changetype<usize>(at<Arrivals>(bounce.arrivals, other)), ARRIVAL_VECTORS, weight);
    total += weight;
  }
  return total;
}

/** Each patch takes the mean of the like patches in the cells around it. A buried one comes to light that way too. */
export function smoothLight(bounce: Bounce, task: i32): void {
  const size = bounce.gridSize;
  for (let index = firstOfTask(task); index < endOfTask(bounce, task); index++) {
    let total: f32 = 0;
    for (let around = 0; around < 27; around++) {
      const x = (around % 3) - 1;
      const y = ((around / 3) % 3) - 1;
      const z = around / 9 - 1;
      const cell = patchAt(bounce, index).cell + x + (y + z * size) * size;
      const squared = x * x + y * y + z * z;
      total += addCell(bounce, index, cell, <f32>1 / (<f32>squared + 1));
    }
    const sums = changetype<usize>(at<Arrivals>(bounce.smoothed, index));
    patchAt(bounce, index).isKnown = total > 0;
    if (total > 0) addVectors(sums, sums, ARRIVAL_VECTORS, <f32>1 / total - 1);
    if (patchAt(bounce, index).isBuried) continue;
    const own = at<Arrivals>(bounce.arrivals, index);
    const smoothed = at<Arrivals>(bounce.smoothed, index);
    smoothed.emitted = mix(smoothed.emitted, own.emitted, OWN_LAMP_LIGHT);
    smoothed.emittedDirection = mix(smoothed.emittedDirection, own.emittedDirection, OWN_LAMP_LIGHT);
  }
}
