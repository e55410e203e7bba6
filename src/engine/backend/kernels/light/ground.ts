// What lies under the scene: its soft shadow, and perhaps a checker. It is not geometry, but met by rays directly.

import { Frame, Ground, Light } from '../records';
import { atLeast, lerp, oneMinus, smoothstep } from '../scalar';
import {
  add,
  addScaled,
  allW,
  allX,
  allY,
  div,
  greatest,
  length,
  mixLanes,
  mul,
  PI,
  saturate,
  scale,
  splat,
  sub,
  sumLanes,
  toIntegers,
  vector,
  withW,
  xOf,
  yOf,
} from '../simd';
import { at, floatAt, isSet, reserve, scratch, setFloat } from '../workspace';
import { groundReaching } from './direct-light';
import { irradianceOn } from './environment';
import { sampleLight } from './light';
import { AxisGroup, clearanceAbove } from './occlusion';

/** The shadow is a crisp one from what nearly touches the ground, and a wide one. Higher surfaces cast neither. */
const CONTACT_REACH: f32 = 0.22;
const WIDE_REACH: f32 = 1.2;
const CONTACT_OPACITY: f32 = 0.75;
const WIDE_OPACITY: f32 = 0.62;
const SUN_OPACITY: f32 = 0.8;
/** Blurs, as fractions of the ground's radius. They hide that there are only so many views. */
const CONTACT_BLUR: f32 = 0.008;
const WIDE_BLUR: f32 = 0.05;
const MAX_SHADOW_SIZE = 256;
const DARK_SQUARE: f32 = 0.16;
const LIGHT_SQUARE: f32 = 0.6;

const LINE = reserve(MAX_SHADOW_SIZE * 4);

/** The contact shadow and the wide one. */
function shadowsAt(frame: Frame, position: v128): v128 {
  const occlusion = frame.scene.occlusion;
  let contact = splat(0);
  let wide = splat(0);
  let total = splat(0);
  for (let first = 0; first < occlusion.viewCount; first += 4) {
    const height = at<AxisGroup>(occlusion.axes, first >> 2).towardY;
    const weight = mul(height, f32x4.sqrt(height));
    const clearance = clearanceAbove(occlusion, first, position);
    contact = add(contact, mul(weight, saturate(sub(splat(1), scale(clearance, <f32>1 / CONTACT_REACH)))));
    wide = add(wide, mul(weight, saturate(sub(splat(1), scale(clearance, <f32>1 / WIDE_REACH)))));
    total = add(total, weight);
  }
  return scale(vector(sumLanes(contact), sumLanes(wide), 0, 0), <f32>1 / sumLanes(total));
}

/** A tent filter along every row, or every column. */
function blurLines(map: usize, size: i32, radius: f32, along: i32, across: i32): void {
  const line = scratch(LINE);
  for (let start = 0; start < size * across; start += across) {
    for (let i = 0; i < size; i++) setFloat(line, i, floatAt(map, start + i * along));
    for (let i = 0; i < size; i++) {
      let sum: f32 = 0;
      let total: f32 = 0;
      for (let j = max(0, i - <i32>radius); j <= min(size - 1, i + <i32>radius); j++) {
        const weight = radius - <f32>abs(j - i);
        sum += floatAt(line, j) * weight;
        total += weight;
      }
      setFloat(map, start + i * along, sum / total);
    }
  }
}

function blur(map: usize, size: i32, fraction: f32): void {
  blurLines(map, size, fraction * <f32>size + 1, 1, size);
  blurLines(map, size, fraction * <f32>size + 1, size, 1);
}

function placeOfTexel(index: i32, size: i32): v128 {
  return sub(
    scale(vector(<f32>(index % size), 0, <f32>(index / size), 0), <f32>2 / <f32>(size - 1)),
    vector(1, 0, 1, 0),
  );
}

/** `ground.shadow` has room for two maps: the contact shadow and the wide one. */
export function bakeGroundRow(frame: Frame, row: i32): void {
  const ground = frame.ground;
  const size = ground.shadowSize;
  const contact = ground.shadow;
  const wide = contact + ((<usize>(size * size)) << 2);
  for (let index = row * size; index < (row + 1) * size; index++) {
    const place = placeOfTexel(index, size);
    if (length(place) > 1) continue;
    const shadows = shadowsAt(frame, addScaled(vector(0, ground.height, 0, 0), place, ground.radius));
    setFloat(contact, index, xOf(shadows));
    setFloat(wide, index, yOf(shadows));
  }
}

/** Leaves the whole shadow in the first map. */
export function finishGroundShadow(frame: Frame, _index: i32): void {
  const size = frame.ground.shadowSize;
  const contact = frame.ground.shadow;
  const wide = contact + ((<usize>(size * size)) << 2);
  blur(contact, size, CONTACT_BLUR);
  blur(wide, size, WIDE_BLUR);
  for (let index = 0; index < size * size; index++) {
    const light = oneMinus(floatAt(contact, index) * CONTACT_OPACITY) * oneMinus(floatAt(wide, index) * WIDE_OPACITY);
    setFloat(contact, index, oneMinus(light) * smoothstep(1, 0.35, length(placeOfTexel(index, size))));
  }
}

/** `place` is (x, z) within -1..1. */
function bakedShadow(ground: Ground, place: v128): f32 {
  const position = scale(add(place, splat(1)), (<f32>ground.shadowSize - 1.001) * 0.5);
  const corner = f32x4.floor(position);
  const fraction = sub(position, corner);
  const whole = toIntegers(corner);
  const above =
    ground.shadow + ((<usize>(i32x4.extract_lane(whole, 1) * ground.shadowSize + i32x4.extract_lane(whole, 0))) << 2);
  const pair = mixLanes(
    v128.load64_zero(above),
    v128.load64_zero(above + ((<usize>ground.shadowSize) << 2)),
    allY(fraction),
  );
  return xOf(mixLanes(pair, allY(pair), allX(fraction)));
}

/** The fraction of light squares under a box of this width: the exact integral of the pattern. */
function checker(ground: Ground, position: v128, width: v128): f32 {
  const center = scale(v128.shuffle<f32>(position, position, 0, 2, 0, 2), <f32>0.5 / ground.checkerSize);
  const half = add(scale(v128.shuffle<f32>(width, width, 0, 2, 0, 2), <f32>0.25 / ground.checkerSize), splat(1e-4));
  const ends = add(center, mul(half, vector(-1, -1, 1, 1)));
  const integral = f32x4.abs(sub(ends, f32x4.nearest(ends)));
  const mean = div(sub(v128.shuffle<f32>(integral, integral, 2, 3, 2, 3), integral), add(half, half));
  return xOf(mean) * yOf(mean) * 0.5 + 0.5;
}

/** (x, z), within the unit circle where there is ground. */
function placeOn(ground: Ground, position: v128): v128 {
  return mul(v128.shuffle<f32>(position, position, 0, 2, 0, 2), scale(vector(1, 1, 0, 0), <f32>1 / ground.radius));
}

export function isOnGround(ground: Ground, position: v128): bool {
  return length(placeOn(ground, position)) < 1;
}

/** As `groundUnder`, with the baked shadow. */
export function groundColor(frame: Frame, position: v128, width: v128): v128 {
  const ground = frame.ground;
  if (!isOnGround(ground, position)) return splat(0);
  const shadow = bakedShadow(ground, placeOn(ground, position));
  if (ground.checkerSize === 0 && frame.lightCount === 0) return withW(splat(0), shadow);

  const up = vector(0, 1, 0, 0);
  const sky = irradianceOn(frame.environment, up);
  let unshadowed = add(sky, mul(allW(sky), frame.environment.keyColor));
  let light = scale(unshadowed, oneMinus(shadow));
  for (let index = 0; index < frame.lightCount; index++) {
    const source = at<Light>(frame.lights, index);
    const sample = sampleLight(source, position, source.radius > 0 ? 0 : 0.5, 0.5);
    const toLight = sample.toLight;
    if (yOf(toLight) <= 0 || source.exclusive) continue;
    const arriving = scale(sample.arriving, yOf(toLight) / PI);
    unshadowed = add(unshadowed, arriving);
    light = add(light, mul(arriving, groundReaching(frame, source, position)));
  }
  return groundUnder(frame, position, width, light, unshadowed);
}

/** Black with the shadow's opacity, or the lit checker, fading out towards its rim; premultiplied. */
export function groundUnder(frame: Frame, position: v128, width: v128, light: v128, unshadowed: v128): v128 {
  const ground = frame.ground;
  const fade = smoothstep(1, 0.6, length(placeOn(ground, position)));
  if (ground.checkerSize === 0)
    return withW(splat(0), oneMinus((greatest(light) + 1e-9) / (greatest(unshadowed) + 1e-9)) * fade * SUN_OPACITY);
  return scale(
    withW(scale(light, lerp(DARK_SQUARE, LIGHT_SQUARE, checker(ground, position, width)) * frame.exposure), 1),
    fade,
  );
}

/** How far along a ray the ground is, in lengths of its direction; negative if the ray does not come down on it. */
export function groundDistance(frame: Frame, origin: v128, direction: v128): f32 {
  if (!isSet(frame.ground) || yOf(direction) >= 0) return -1;
  return (frame.ground.height - yOf(origin)) / yOf(direction);
}

/** How much ground a cone of this width covers. */
export function groundWidth(width: f32, direction: v128): f32 {
  return width / sqrt(atLeast(-yOf(direction), 0.05));
}
