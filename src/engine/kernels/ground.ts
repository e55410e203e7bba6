// What lies under the scene: its soft shadow, and perhaps a checker. It is not geometry, but met by rays directly.
import { irradianceOn } from './environment';
import { directionTo, irradianceFrom } from './light';
import { AxisGroup, clearanceAbove } from './occlusion';
import { Frame, Ground, Light } from './records';
import { lerp, oneMinus, smoothstep, square } from './scalar';
import { lightReaching } from './shadow';
import {
  add,
  addScaled,
  allW,
  allX,
  allY,
  div,
  greatest,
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
} from './simd';
import { at, floatAt, isSet, reserve, scratch, setFloat } from './workspace';

const SHADOW_OPACITY: f32 = 0.8;
/** Surfaces higher above the ground than this no longer darken it. */
const SHADOW_REACH: f32 = 1.6;
const BLUR_PASSES = 3;
const MAX_SHADOW_SIZE = 256;
const DARK_SQUARE: f32 = 0.16;
const LIGHT_SQUARE: f32 = 0.6;

const LINE = reserve(MAX_SHADOW_SIZE * 4);

function shadowAt(frame: Frame, position: v128): f32 {
  const occlusion = frame.scene.occlusion;
  let blocked = splat(0);
  let total = splat(0);
  for (let first = 0; first < occlusion.viewCount; first += 4) {
    const weight = at<AxisGroup>(occlusion.axes, first >> 2).towardY;
    const nearness = saturate(sub(splat(1), scale(clearanceAbove(occlusion, first, position), <f32>1 / SHADOW_REACH)));
    blocked = add(blocked, mul(weight, nearness));
    total = add(total, weight);
  }
  return sumLanes(blocked) / sumLanes(total);
}

/** One pass of a 1-2-1 filter along every row, or every column. */
function blurLines(ground: Ground, along: i32, across: i32): void {
  const size = ground.shadowSize;
  const line = scratch(LINE);
  for (let start = 0; start < size * across; start += across) {
    for (let i = 0; i < size; i++) setFloat(line, i, floatAt(ground.shadow, start + i * along));
    for (let i = 1; i < size - 1; i++) {
      setFloat(
        ground.shadow,
        start + i * along,
        (floatAt(line, i - 1) + floatAt(line, i + 1)) * 0.25 + floatAt(line, i) * 0.5,
      );
    }
  }
}

export function bakeGroundShadow(frame: Frame, _index: i32): void {
  const ground = frame.ground;
  const size = ground.shadowSize;
  for (let index = 0; index < size * size; index++) {
    const x = <f32>((index % size) * 2) / <f32>(size - 1) - 1;
    const z = <f32>((index / size) * 2) / <f32>(size - 1) - 1;
    const fade = smoothstep(1, 0.45, sqrt(x * x + z * z));
    const shadow = fade > 0 ? shadowAt(frame, vector(x * ground.radius, ground.height, z * ground.radius, 0)) : <f32>0;
    setFloat(ground.shadow, index, shadow * fade * SHADOW_OPACITY);
  }
  for (let pass = 0; pass < BLUR_PASSES; pass++) {
    blurLines(ground, 1, size);
    blurLines(ground, size, 1);
  }
}

/** `place` is (x, z) within -1..1. */
function bakedShadow(ground: Ground, place: v128): f32 {
  const position = scale(add(place, splat(1)), (<f32>ground.shadowSize - 1.001) * 0.5);
  const corner = f32x4.floor(position);
  const share = sub(position, corner);
  const whole = toIntegers(corner);
  const above =
    ground.shadow + ((<usize>(i32x4.extract_lane(whole, 1) * ground.shadowSize + i32x4.extract_lane(whole, 0))) << 2);
  const pair = mixLanes(
    v128.load64_zero(above),
    v128.load64_zero(above + ((<usize>ground.shadowSize) << 2)),
    allY(share),
  );
  return xOf(mixLanes(pair, allY(pair), allX(share)));
}

/** The share of light squares under a box of this width: the exact integral of the pattern. */
function checker(ground: Ground, position: v128, width: v128): f32 {
  const center = scale(v128.shuffle<f32>(position, position, 0, 2, 0, 2), <f32>0.5 / ground.checkerSize);
  const half = add(scale(v128.shuffle<f32>(width, width, 0, 2, 0, 2), <f32>0.25 / ground.checkerSize), splat(1e-4));
  const ends = add(center, mul(half, vector(-1, -1, 1, 1)));
  const integral = f32x4.abs(sub(ends, f32x4.nearest(ends)));
  const mean = div(sub(v128.shuffle<f32>(integral, integral, 2, 3, 2, 3), integral), add(half, half));
  return xOf(mean) * yOf(mean) * 0.5 + 0.5;
}

/** Black with the shadow's opacity, or the lit checker fading out towards its rim; premultiplied. */
export function groundColor(frame: Frame, position: v128, width: v128): v128 {
  const ground = frame.ground;
  const place = scale(v128.shuffle<f32>(position, position, 0, 2, 0, 2), <f32>1 / ground.radius);
  const squared = square(xOf(place)) + square(yOf(place));
  if (!(squared < 1)) return splat(0);
  const shadow = bakedShadow(ground, place);
  if (ground.checkerSize === 0 && frame.lightCount === 0) return withW(splat(0), shadow);

  const up = vector(0, 1, 0, 0);
  const sky = irradianceOn(frame.environment, up);
  let unshadowed = add(sky, mul(allW(sky), frame.environment.keyColor));
  let light = scale(unshadowed, oneMinus(shadow));
  for (let index = 0; index < frame.lightCount; index++) {
    const source = at<Light>(frame.lights, index);
    const toLight = directionTo(source, position);
    if (yOf(toLight) <= 0) continue;
    const arriving = scale(irradianceFrom(source, position), yOf(toLight) / PI);
    unshadowed = add(unshadowed, arriving);
    light = addScaled(
      light,
      arriving,
      isSet(source.shadow) ? lightReaching(source.shadow, position, up, toLight, 0) : 1,
    );
  }
  const fade = smoothstep(1, 0.6, sqrt(squared));
  if (ground.checkerSize === 0)
    return withW(splat(0), oneMinus((greatest(light) + 1e-9) / (greatest(unshadowed) + 1e-9)) * fade * SHADOW_OPACITY);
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
