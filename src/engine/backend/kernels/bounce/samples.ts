// Hands the patches' light on to the occlusion samples, which are finer, and reads it from those for shading.

import { Openness, visitLattices } from '../light/lattice';
import { opennessAt, SAMPLE_BYTES, visitVertices } from '../light/occlusion';
import { Bounce, Frame } from '../records';
import { atMost, clamp, oneMinus, smoothstep } from '../scalar';
import { add, addScaled, allW, blend, dot, mul, scale, splat, sub, upper, withW, wOf, xOf, yOf } from '../simd';
import { at, floatAt, intAt, reserve, scratch } from '../workspace';
import { SEALED } from './find-patches';
import { WIDE_OPEN } from './links';
import { forgetNearby, listNearby, quartetAt, weighQuartet } from './nearby';
import { Arrivals, brightness, cellAt, Glow, patchAt, placeInGrid } from './patches';

/** Keeps a ratio of two small fractions steady. */
const STEADY: f32 = 0.04;
/** The walls of a crevice are darker than the patch around it. The greater this is, the less so. */
const CREVICE: f32 = 0.25;
/** A patch that weighs less than this fraction of those before it is passed over. */
const NEGLIGIBLE: f32 = 1e-4;

const WEIGHTS = reserve(16);

let spreading = changetype<Bounce>(0);

/** For each side, a `Glow` whose numbers keep only their upper 16 bits. */
const SIDE_BYTES: usize = 16;

export function bounceSampleBytes(): usize {
  return SIDE_BYTES * 2;
}

function glowAddress(bounce: Bounce, sample: usize, side: f32): usize {
  const offset = (sample - bounce.scene.occlusion.vertexSamples) * ((SIDE_BYTES * 2) / SAMPLE_BYTES);
  return bounce.samples + offset + (side > 0 ? 0 : SIDE_BYTES);
}

/** Indoors, too few of the occlusion maps look through a window, so the sky's light comes with the patches'. */
export function outdoorShare(bounce: Bounce, openness: f32): f32 {
  return bounce.isIndoors ? smoothstep(0.1, 0.3, openness) : 1;
}

function spreadToSide(bounce: Bounce, sample: usize, position: v128, normal: v128, side: f32): void {
  const openness = opennessAt(sample, side);
  if (side < 0 && openness < SEALED && !bounce.isIndoors) return;
  if (openness > WIDE_OPEN && bounce.emitters.emitterCount === 0) return;
  const place = placeInGrid(bounce, position);
  const count = listNearby(bounce, cellAt(bounce, f32x4.floor(place)));
  const high = sub(place, f32x4.floor(place));
  let bouncedColor = splat(0);
  let bouncedDirection = splat(0);
  let emitted = splat(0);
  let emittedDirection = splat(0);
  let skyColor = splat(0);
  let skyDirection = splat(0);
  let facing = splat(0);
  let closedSum: f32 = 0;
  let total: f32 = 0;
  for (let group = 0; group < count; group++) {
    const weights = weighQuartet(quartetAt(group), position, normal, openness, high);
    v128.store(scratch(WEIGHTS), weights);
    for (let lanes = i32x4.bitmask(f32x4.gt(weights, splat(total * NEGLIGIBLE))); lanes; lanes &= lanes - 1) {
      const index = intAt(changetype<usize>(quartetAt(group)), ctz(lanes));
      const weight = floatAt(scratch(WEIGHTS), ctz(lanes));
      const arrivals = at<Arrivals>(bounce.smoothed, index);
      bouncedColor = addScaled(bouncedColor, arrivals.bounced, weight);
      bouncedDirection = addScaled(bouncedDirection, arrivals.bouncedDirection, weight);
      emitted = addScaled(emitted, arrivals.emitted, weight);
      emittedDirection = addScaled(emittedDirection, arrivals.emittedDirection, weight);
      skyColor = addScaled(skyColor, arrivals.sky, weight);
      skyDirection = addScaled(skyDirection, arrivals.skyDirection, weight);
      facing = addScaled(facing, patchAt(bounce, index).normal, weight);
      closedSum += xOf(arrivals.closed) * weight;
      total += weight;
    }
  }
  if (!(total > 1e-20)) return;
  const closed = closedSum / total;
  // A patch knows how bright its surroundings are, and a sample how much of them it sees.
  const dimming = atMost((openness + CREVICE) / (oneMinus(closed) + CREVICE), 1);
  const bounced = ((oneMinus(openness) + STEADY) / (closed + STEADY)) * sqrt(dimming);
  const sky = oneMinus(outdoorShare(bounce, openness)) * dimming;
  const color = addScaled(addScaled(emitted, bouncedColor, bounced), skyColor, sky);
  const direction = addScaled(addScaled(emittedDirection, bouncedDirection, bounced), skyDirection, sky);
  const gain = leanGain(color, direction, sub(normal, scale(facing, <f32>1 / total)), normal) / total;
  const rounding = i32x4.splat(0x8000);
  const packed = v128.shuffle<u16>(
    i32x4.add(scale(color, gain), rounding),
    i32x4.add(scale(direction, gain), rounding),
    1,
    9,
    3,
    11,
    5,
    13,
    7,
    15,
  );
  v128.store(glowAddress(bounce, sample, side), packed);
}

/** How much more of a light a surface catches once its normal has changed by `lean`. */
export function leanGain(color: v128, direction: v128, lean: v128, normal: v128): f32 {
  const along = dot(direction, lean) - dot(direction, normal) * dot(lean, normal);
  return clamp(along / (brightness(color) + 1e-20) + 1, 0.1, 2);
}

function spreadToSample(sample: usize, position: v128, normal: v128, _face: v128, _radius: f32): void {
  spreadToSide(spreading, sample, position, normal, 1);
  spreadToSide(spreading, sample, position, f32x4.neg(normal), -1);
}

export function spreadToVertices(bounce: Bounce, task: i32): void {
  spreading = bounce;
  forgetNearby();
  visitVertices(bounce.scene, task, spreadToSample);
}

export function spreadToLattices(bounce: Bounce, task: i32): void {
  spreading = bounce;
  forgetNearby();
  visitLattices(bounce.scene, task, spreadToSample);
}

/** At the samples that `readOcclusion` found, and for the frame's turn of the lighting. The fourth lanes are 0. */
export function readBounce(frame: Frame, open: Openness, side: f32, result: Glow): void {
  const addresses = i32x4.add(i32x4.shl(open.samples, 2), i32x4.splat(<i32>glowAddress(frame.bounce, 0, side)));
  const a = v128.load(i32x4.extract_lane(addresses, 0));
  const b = v128.load(i32x4.extract_lane(addresses, 1));
  const c = v128.load(i32x4.extract_lane(addresses, 2));
  const d = v128.load(i32x4.extract_lane(addresses, 3));
  const weights = open.weights;
  const color = add(
    blend(i32x4.shl(a, 16), i32x4.shl(b, 16), i32x4.shl(c, 16), weights),
    mul(i32x4.shl(d, 16), allW(weights)),
  );
  // The colour's bits, beneath these, change them by less than their own rounding.
  const direction = add(blend(a, b, c, weights), mul(d, allW(weights)));
  const swing = wOf(color) * xOf(frame.bounceTurn) + wOf(direction) * yOf(frame.bounceTurn);
  const gain = clamp(swing / (brightness(color) + 1e-20) + 1, 0.1, 3);
  result.color = withW(upper(splat(0), scale(color, gain)), 0);
  result.direction = withW(scale(direction, gain), 0);
}
