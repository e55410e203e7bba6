// A light that fills a shape. In its own space the shape spans -1 to 1 about the Z axis.

import { Light, LightVolume, VolumeShape } from '../records';
import { atLeast, clampUnit, fract, lerp, oneMinus } from '../scalar';
import {
  addScaled,
  blend,
  greatest,
  length,
  mul,
  normalize,
  PI,
  scale,
  sub,
  transformPoint,
  transformVector,
  vector,
  xOf,
  yOf,
  zOf,
} from '../simd';
import { perlin } from '../surface/noise';
import { LightSample } from './light';

/** From 1 at `start` to 0 at 1. A negative exponent fades inward instead. */
function fade(place: f32, start: f32, exponent: f32): f32 {
  const fraction = clampUnit((place - start) / atLeast(oneMinus(start), 1e-6));
  return exponent === 0 ? 1 : Mathf.pow(exponent > 0 ? oneMinus(fraction) : fraction, abs(exponent));
}

function hasAxis(volume: LightVolume): bool {
  return volume.shape === VolumeShape.cylinder || volume.shape === VolumeShape.cone;
}

/** From the nearest point of the shape's core: its centre, its axis or its ring. */
function offsetFromCore(volume: LightVolume, local: v128): v128 {
  const level = mul(local, vector(1, 1, 0, 0));
  if (volume.shape === VolumeShape.torus) return sub(local, normalize(level));
  return hasAxis(volume) ? level : local;
}

function brightnessAt(volume: LightVolume, local: v128, offset: v128): f32 {
  let outward = volume.shape === VolumeShape.box ? greatest(f32x4.abs(local)) : length(offset);
  if (volume.shape === VolumeShape.torus) outward /= volume.torusRadius;
  if (!hasAxis(volume)) return outward < 1 ? fade(outward, volume.decayStart, volume.decay * 2) : 0;
  const along = oneMinus(zOf(local)) * 0.5;
  if (volume.shape === VolumeShape.cone) outward /= lerp(volume.coneEndRadius, 1, along);
  if (!(along >= 0 && along < 1 && outward < 1)) return 0;
  return fade(along, volume.decayStart, volume.decay * 2) * fade(outward, volume.dropoffStart, volume.dropoff);
}

function turbulenceAt(volume: LightVolume, local: v128): f32 {
  const place = addScaled(scale(local, volume.turbulenceFrequency), vector(0.31, 0.57, 0.76, 0), volume.turbulenceTime);
  return atLeast(perlin(place) * volume.turbulence * 2 + 1, 0);
}

/** Aims the sample, and returns the fraction of the light at this position: 0 outside the shape. */
export function sampleVolume(sample: LightSample, light: Light, position: v128): f32 {
  const volume = light.volume;
  const local = transformPoint(light.lightFromRender, position);
  const offset = offsetFromCore(volume, local);
  const around = normalize(vector(-yOf(local), xOf(local), 0, 0));
  const travel = blend(normalize(offset), vector(0, 0, -1, 0), around, volume.directions);
  sample.toLight = f32x4.neg(normalize(transformVector(light.renderFromLight, travel)));
  const toEnd = vector(0, 0, oneMinus(zOf(local)) * yOf(volume.directions), 0);
  sample.distance = length(
    transformVector(light.renderFromLight, addScaled(toEnd, offset, -abs(xOf(volume.directions)))),
  );
  const fraction = brightnessAt(volume, local, offset);
  if (fraction <= 0) return 0;
  if (fract(Mathf.atan2(yOf(local), xOf(local)) / (PI * 2)) * PI * 2 > volume.arc) return 0;
  return volume.turbulence > 0 ? fraction * turbulenceAt(volume, local) : fraction;
}
