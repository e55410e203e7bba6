// The terms of Lambert, Phong, Blinn and light-source shaders. They follow the textbooks, and do not conserve energy.

import { radianceFrom, samplePanorama } from '../light/environment';
import { NO_PRIMITIVE } from '../raster/target';
import { hitDistance } from '../rays/bvh-trace';
import { clarityWithin, stepOffFace, traceSeen } from '../rays/visibility';
import { Frame, Material, RayType } from '../records';
import { atLeast, atMost, clamp, clampUnit, fract, oneMinus, smoothstep, square } from '../scalar';
import {
  add,
  dot,
  greatest,
  least,
  mix,
  mul,
  normalize,
  reflect,
  saturate,
  scale,
  splat,
  sub,
  transformVector,
  upper,
  vector,
  xOf,
  yOf,
  zOf,
} from '../simd';
import { Point } from '../surface/point';
import { sampleTexture } from '../surface/texture';
import { isSet } from '../workspace';
import { schlick } from './brdf';
import { Lobes } from './lobes';
import { surroundings, withKey } from './shade';

/** Below this eccentricity, a Blinn shader has no highlight. */
const MIN_ECCENTRICITY: f32 = 1e-3;
/** In the studio, highlights come mostly from the key. Those of its pale floor and walls would wash colours out. */
const STUDIO_WALLS: f32 = 0.25;

/** It shows only the shadows that fall on it, and what it mirrors. */
export function catchesShadows(material: Material): bool {
  return isSet(material.classic) && material.classic.useBackColor !== 0;
}

export function receivesShadows(point: Point): bool {
  const classic = point.instance.material.classic;
  return !point.isUnshadowed && (!isSet(classic) || classic.shadowLimit >= 0);
}

/** The fraction of the transparency that is left, given how far it is to the next surface. */
function clarityAt(frame: Frame, point: Point): f32 {
  const classic = point.instance.material.classic;
  const thickens = classic.opacityDepth > 0 && point.side > 0;
  if ((!thickens && classic.transparencyDepth === 0) || !frame.scene.bvh) return 1;
  const onward = f32x4.neg(point.view);
  const meets = traceSeen(frame.scene, stepOffFace(point, onward), onward, RayType.bounce) !== NO_PRIMITIVE;
  let clarity: f32 = 1;
  if (thickens && meets) clarity = clarityWithin(point.instance, hitDistance);
  if (classic.transparencyDepth === 0) return clarity;
  return meets ? clarity * clampUnit(oneMinus(hitDistance / classic.transparencyDepth)) : 0;
}

/** Transparency takes the place of the body's light, and leaves highlights and reflections as they are. */
export function addClassicLobes(result: Lobes, frame: Frame, point: Point): void {
  const surface = point.surface;
  let transparency = saturate(surface.transparency);
  if (greatest(transparency) > 0) transparency = scale(transparency, clarityAt(frame, point));
  const body = sub(splat(1), transparency);
  result.diffuse = mul(result.diffuse, body);
  result.scattered = mul(result.scattered, body);
  result.emission = mul(result.emission, body);
  result.transmitted = add(mul(result.transmitted, body), transparency);
  result.translucent = mul(saturate(surface.translucentColor), body);
  result.undirected = mul(upper(splat(0), surface.undirectedColor), body);
  result.mirror = saturate(surface.mirrorColor);
}

/** Blinn 1977: his third distribution, which peaks at 1, with Torrance and Sparrow's masking. */
function blinnHighlight(lobes: Lobes, point: Point, toLight: v128, size: f32): v128 {
  const surface = point.surface;
  const half = normalize(add(point.view, toLight));
  const cosHalf = clampUnit(dot(lobes.normal, half));
  const cosEdge = clamp(dot(point.view, half), 1e-4, 1);
  const width = atMost(square(surface.eccentricity) + square(size), 1);
  const facets = square(width / (square(cosHalf) * (width - 1) + 1));
  const masking = atMost((cosHalf * 2 * atMost(lobes.cosView, dot(lobes.normal, toLight))) / cosEdge, 1);
  const color = upper(splat(0), surface.blinnColor);
  const grazing = splat(sqrt(greatest(color)));
  return scale(
    mix(color, grazing, schlick(cosEdge) * clampUnit(surface.specularRolloff)),
    (facets * masking) / lobes.cosView,
  );
}

/** The radiance that a light of intensity 1 in front of the surface gives. */
export function classicHighlights(lobes: Lobes, point: Point, toLight: v128, size: f32): v128 {
  const surface = point.surface;
  let sum = splat(0);
  const cosine = dot(reflect(point.view, lobes.normal), toLight);
  if (cosine > 0 && greatest(surface.phongColor) > 0) {
    const exponent = <f32>1 / (<f32>1 / atLeast(surface.shinyness, 1) + square(size));
    // Phong's highlight would end in a hard line at the terminator.
    const lit = smoothstep(0, 0.15, dot(lobes.normal, toLight));
    sum = scale(upper(splat(0), surface.phongColor), Mathf.pow(atMost(cosine, 1), exponent) * lit);
  }
  if (surface.eccentricity < MIN_ECCENTRICITY || greatest(surface.blinnColor) <= 0) return sum;
  return add(sum, blinnHighlight(lobes, point, toLight, size));
}

/** The same lobes under light from all around: each one's integral times the surroundings, blurred to its width. */
export function surroundingHighlights(frame: Frame, point: Point, lobes: Lobes, openness: f32, key: f32): v128 {
  const surface = point.surface;
  const environment = frame.environment;
  if (environment.diffuseGain === 0) return splat(0);
  const direction = transformVector(frame.environmentFromRender, reflect(point.view, lobes.normal));
  const rest = environment.softboxCount ? openness * STUDIO_WALLS : openness;
  let sum = splat(0);
  if (greatest(surface.phongColor) > 0) {
    const integral = <f32>2 / (atLeast(surface.shinyness, 1) + 1);
    const light = withKey(frame, radianceFrom(environment, direction, sqrt(integral) * 0.5), splat(rest), key);
    sum = mul(light, scale(surface.phongColor, integral));
  }
  if (greatest(surface.blinnColor) > 0) {
    const width = clampUnit(surface.eccentricity);
    const integral = (square(width) * 4) / (square(width) * 3 + 1);
    const light = withKey(frame, radianceFrom(environment, direction, width), splat(rest), key);
    sum = add(sum, mul(light, scale(surface.blinnColor, integral)));
  }
  return scale(sum, environment.diffuseGain);
}

/** What the mirror lobe shows without a ray: the shader's reflection map, or else the surroundings. */
export function mappedReflection(frame: Frame, point: Point, lobes: Lobes): v128 {
  if (greatest(lobes.mirror) <= 0) return splat(0);
  const map = point.instance.material.classic.reflection;
  const direction = reflect(point.view, lobes.normal);
  if (!isSet(map)) return mul(lobes.mirror, surroundings(frame, direction, lobes.alpha));
  const inWorld = transformVector(frame.scene.worldFromRender, direction);
  return mul(lobes.mirror, samplePanorama(map, inWorld, sqrt(point.normalVariance) * 2));
}

/** In turns from red. */
function hueOf(color: v128): f32 {
  const value = greatest(color);
  const chroma = value - least(color);
  if (chroma <= 0) return 0;
  if (value === xOf(color)) return fract((yOf(color) - zOf(color)) / chroma / 6);
  if (value === yOf(color)) return ((zOf(color) - xOf(color)) / chroma + 2) / 6;
  return ((xOf(color) - yOf(color)) / chroma + 4) / 6;
}

/** For a classic material, which may have no shading map. */
export function applyShadingMap(point: Point, color: v128): v128 {
  const map = point.instance.material.classic.shadingMap;
  if (!isSet(map)) return color;
  return sampleTexture(map, vector(hueOf(color), clampUnit(dot(color, splat(1.0 / 3))), 0, 0), splat(0));
}
