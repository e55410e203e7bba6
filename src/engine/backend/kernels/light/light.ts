// What arrives from one light, before shadows. The rasteriser and the ray tracer both light with this.

import { Instance, Light, LightType } from '../records';
import { atLeast, clamp, clampUnit, lerp, oneMinus, smoothstep, square } from '../scalar';
import {
  add,
  addScaled,
  allY,
  allZ,
  cross,
  dot,
  HUGE,
  length,
  mul,
  normalize,
  PI,
  perpendicular,
  scale,
  splat,
  sub,
  transformPoint,
  transformVector,
  vector,
  xOf,
  zOf,
} from '../simd';
import { arcCosine, arcTangent } from '../surface/arithmetic';
import { sampleTexture } from '../surface/texture';
import { floatAt, isSet, reserve, scratch, strideOf } from '../workspace';
import { samplePanorama } from './environment';
import { sampleVolume } from './light-volume';

@unmanaged
export class LightSample {
  toLight: v128;
  /** On a surface that faces the light. */
  arriving: v128;
  distance: f32;
}

/** The fraction of an area or linear light's picture that one sample averages. */
const SAMPLE_FOOTPRINT: f32 = 0.25;

const SAMPLE = reserve(strideOf<LightSample>());

export function isLinked(light: Light, instance: Instance): bool {
  return instance.links ? load<u8>(instance.links + <usize>light.link) !== 0 : !light.exclusive;
}

function beamProfile(light: Light, outward: v128): f32 {
  const lastPolar = <f32>(light.polarSteps - 1);
  const polar = clamp((xOf(arcCosine(f32x4.neg(allZ(outward)))) / PI) * lastPolar, 0, lastPolar - 0.001);
  const azimuth = (xOf(arcTangent(allY(outward), outward)) / (PI * 2) + 1) * <f32>light.azimuthSteps;
  const before = (<i32>azimuth % light.azimuthSteps) * light.polarSteps + <i32>polar;
  const after = ((<i32>azimuth + 1) % light.azimuthSteps) * light.polarSteps + <i32>polar;
  const fraction = polar - floor(polar);
  const first = lerp(floatAt(light.profile, before), floatAt(light.profile, before + 1), fraction);
  return lerp(
    first,
    lerp(floatAt(light.profile, after), floatAt(light.profile, after + 1), fraction),
    azimuth - floor(azimuth),
  );
}

/** Physical lights fall off with the square of distance. */
function physicalFalloff(light: Light, offset: v128): f32 {
  const outward = normalize(transformVector(light.lightFromRender, offset));
  let fraction = <f32>1 / atLeast(dot(offset, offset), 1e-10);
  if (light.range > 0) fraction *= clampUnit(oneMinus(square(dot(offset, offset) / square(light.range))));
  if (light.type === LightType.spot) fraction *= smoothstep(light.cosOuter, light.cosInner, -zOf(outward));
  return light.profile ? fraction * beamProfile(light, outward) : fraction;
}

function decayAt(light: Light, distance: f32): f32 {
  const step = light.unit / atLeast(distance, light.unit);
  let fraction: f32 = 1;
  for (let power = 0; power < light.decay; power++) fraction *= step;
  return fraction;
}

/** Linear in angle across the penumbra, times a power of the cosine. */
function coneFalloff(light: Light, outward: v128): f32 {
  const cosine = -zOf(outward);
  if (cosine <= light.cosOuter) return 0;
  const rim = clampUnit((light.outerAngle - xOf(arcCosine(splat(cosine)))) / (light.outerAngle - light.innerAngle));
  return light.dropoff > 0 ? rim * Mathf.pow(atLeast(cosine, 0), light.dropoff) : rim;
}

/** `local` is the lit point in the light's own space. */
function projectedColor(light: Light, local: v128, u: f32, v: f32): v128 {
  if (light.type === LightType.area || light.type === LightType.linear)
    return sampleTexture(light.projected, vector(u, v, 0, 0), scale(vector(1, 0, 0, 1), SAMPLE_FOOTPRINT));
  if (light.type !== LightType.spot && light.type !== LightType.directional)
    return samplePanorama(light.projected, local, 0);
  const width = light.type === LightType.spot ? zOf(local) * -2 * light.coneSlope : <f32>1;
  return sampleTexture(light.projected, addScaled(splat(0.5), local, <f32>1 / atLeast(width, 1e-6)), splat(0));
}

/** A point of the disc of this radius that faces along the unit vector `axis`. */
function onDisc(axis: v128, radius: f32, u: f32, v: f32): v128 {
  const across = perpendicular(axis);
  const turn = v * PI * 2;
  return scale(addScaled(scale(across, Mathf.cos(turn)), cross(axis, across), Mathf.sin(turn)), radius * sqrt(u));
}

function sourceOf(light: Light, position: v128, u: f32, v: f32): v128 {
  if (light.type === LightType.area) return transformPoint(light.renderFromLight, vector(u * 2 - 1, v - 0.5, 0, 0));
  if (light.type === LightType.linear) return transformPoint(light.renderFromLight, vector(u * 2 - 1, 0, 0, 0));
  if (light.radius === 0 || u === 0) return light.position;
  return add(light.position, onDisc(normalize(sub(light.position, position)), light.radius, u, v));
}

/** Aims the sample, and returns the fraction of the light that it carries. */
function aim(sample: LightSample, light: Light, position: v128, u: f32, v: f32): f32 {
  if (light.type === LightType.directional) {
    const isSpread = light.radius > 0 && u > 0;
    sample.toLight = isSpread
      ? normalize(add(light.position, onDisc(light.position, light.radius, u, v)))
      : light.position;
    sample.distance = HUGE;
    return 1;
  }
  if (light.type === LightType.volume) {
    const fraction = sampleVolume(sample, light, position);
    if (light.radius > 0)
      sample.toLight = normalize(
        add(scale(sample.toLight, sample.distance), onDisc(sample.toLight, light.radius, u, v)),
      );
    return fraction;
  }
  const offset = sub(sourceOf(light, position, u, v), position);
  sample.toLight = normalize(offset);
  sample.distance = length(offset);
  if (light.isPhysical) return physicalFalloff(light, f32x4.neg(offset));
  const fraction = decayAt(light, sample.distance);
  if (light.type === LightType.area)
    return fraction * atLeast(dot(sample.toLight, normalize(light.renderFromLight2)), 0);
  if (light.type !== LightType.spot) return fraction;
  return fraction * coneFalloff(light, normalize(transformPoint(light.lightFromRender, position)));
}

/**
 * The light from one point of a source, as if all of it came from there: the mean over `u` and `v`, from 0 to 1, is
 * the whole. A globe's middle is at `u` = 0. The result is valid until the next call.
 */
export function sampleLight(light: Light, position: v128, u: f32, v: f32): LightSample {
  const sample = changetype<LightSample>(scratch(SAMPLE));
  const fraction = aim(sample, light, position, u, v);
  sample.arriving = scale(light.intensity, fraction);
  if (fraction > 0 && isSet(light.projected))
    sample.arriving = mul(
      sample.arriving,
      projectedColor(light, transformPoint(light.lightFromRender, position), u, v),
    );
  return sample;
}
