// How a surface responds to light. The rasteriser and the ray tracer both shade with this.

import { Frame } from '../records';
import { atLeast, atMost, clamp, clampUnit, lerp, oneMinus, square } from '../scalar';
import {
  add,
  addScaled,
  dot,
  greatest,
  length,
  mix,
  mul,
  normalize,
  PI,
  saturate,
  scale,
  splat,
  upper,
  xOf,
  yOf,
} from '../simd';
import { applyNormalMap } from '../surface/normal-map';
import { Point } from '../surface/point';
import { at, isSet } from '../workspace';
import { Brushing, brushedHighlight, setBrushing } from './anisotropy';
import { distribution, reflectance, schlick, visibility } from './brdf';
import { addClassicLobes, classicHighlights } from './classic';
import { underFilm } from './thin-film';

const MIN_COSINE: f32 = 0.02;
/** Highlights are widened by the spread of the normal within a pixel (Kaplanyan et al. 2016), up to a limit. */
const VARIANCE_SCALE: f32 = 0.2;
const MAX_VARIANCE: f32 = 0.12;
const MAX_MAP_VARIANCE: f32 = 0.04;
export const COAT_REFLECTANCE: f32 = 0.04;

/** A surface as the lights see it. */
@unmanaged
export class Lobes {
  normal: v128;
  diffuse: v128;
  /** Light scattered beneath the surface. */
  scattered: v128;
  /** The fraction of light that the viewer sees from behind. */
  transmitted: v128;
  /** Reflectance head on and at a grazing angle, with multiple scattering. */
  facing: v128;
  grazing: v128;
  /** The weights of those two under even light, and their weighted sum. */
  reflectance: v128;
  specular: v128;
  sheen: v128;
  emission: v128;
  /** A perfect mirror, light from behind, and light from any side: all zero but for classic shaders. */
  mirror: v128;
  translucent: v128;
  undirected: v128;
  /** A `Brushing`, set only if the material is anisotropic. */
  tangent: v128;
  bitangent: v128;
  brushedNormal: v128;
  alphas: v128;
  cosView: f32;
  alpha: f32;
  coat: f32;
  coatAlpha: f32;
  /** What the coat reflects, and so keeps from the lobes beneath. */
  coatAlbedo: f32;
}

export function brushingOf(surface: Lobes): Brushing {
  return changetype<Brushing>(changetype<usize>(surface) + offsetof<Lobes>('tangent'));
}

function widen(roughness: f32, variance: f32): f32 {
  return sqrt(atMost(square(square(clampUnit(roughness))) + variance, 1));
}

/** Sets the shading normal, which never faces away from the viewer, and returns how much it varies within the pixel. */
function setNormal(result: Lobes, point: Point): f32 {
  let normal = point.normal;
  let variance = atMost(point.normalVariance * VARIANCE_SCALE, MAX_VARIANCE);
  if (point.instance.material.hasNormalMap) {
    normal = applyNormalMap(point, point.surface.normal);
    // Averaging shortens normals that disagree (Toksvig 2005).
    variance += clamp(<f32>0.995 - length(point.surface.normal), 0, MAX_MAP_VARIANCE);
  }
  const cosine = dot(normal, point.view);
  if (cosine < MIN_COSINE) normal = normalize(addScaled(normal, point.view, MIN_COSINE - cosine));
  result.normal = normal;
  result.cosView = clamp(cosine, MIN_COSINE, 1);
  return variance;
}

/** For arrays of `count`. May trace a ray, for a surface whose transparency depends on depth. */
export function setLobes(results: usize, frame: Frame, points: usize, count: i32): void {
  // Three short loops, because each step waits on the one before.
  for (let i = 0; i < count; i++) {
    const point = at<Point>(points, i);
    const result = at<Lobes>(results, i);
    const variance = setNormal(result, point);
    result.alpha = point.instance.material.isAnisotropic
      ? setBrushing(brushingOf(result), point, result.normal, sqrt(variance))
      : widen(point.surface.roughness, variance);
  }
  for (let i = 0; i < count; i++) {
    const result = at<Lobes>(results, i);
    result.reflectance = reflectance(result.cosView, sqrt(result.alpha));
  }
  for (let i = 0; i < count; i++) weighLobes(at<Lobes>(results, i), frame, at<Point>(points, i));
}

function weighLobes(result: Lobes, frame: Frame, point: Point): void {
  const surface = point.surface;
  const material = point.instance.material;
  const veil = isSet(material.classic) && greatest(surface.mirrorColor) > 0 ? <f32>0 : frame.environment.veil;
  const color = saturate(surface.baseColor);
  const metallic = clampUnit(surface.metallic);
  const strength = clampUnit(surface.specular);
  const table = result.reflectance;
  let plain = saturate(scale(surface.specularColor, square((material.ior - 1) / (material.ior + 1))));
  let metal = color;
  if (material.hasFilm) {
    if (metallic < 1) plain = underFilm(plain, surface.thinFilm, result.cosView);
    if (metallic > 0) metal = underFilm(metal, surface.thinFilm, result.cosView);
  }
  plain = scale(plain, strength);
  // Gives back the energy that single scattering loses (Turquin 2019).
  const lost = <f32>1 / (xOf(table) + yOf(table)) - 1;
  const plainGain = addScaled(splat(1), plain, lost);
  const metalGain = addScaled(splat(1), metal, lost);
  result.facing = mix(mul(plain, plainGain), mul(metal, metalGain), metallic);
  result.grazing = mix(scale(plainGain, strength), metalGain, metallic);
  result.specular = addScaled(scale(result.facing, xOf(table)), result.grazing, yOf(table));

  const entering =
    oneMinus(metallic) *
    oneMinus((greatest(plain) * xOf(table) + strength * yOf(table)) * (greatest(plain) * lost + 1));
  const transmission = clampUnit(surface.transmission);
  const subsurface = clampUnit(surface.subsurface);
  const body = entering * oneMinus(transmission);
  result.diffuse = scale(add(color, splat(veil * oneMinus(strength * 0.6))), body * oneMinus(subsurface));
  result.scattered = scale(saturate(surface.subsurfaceColor), body * subsurface);
  result.transmitted = scale(color, entering * transmission);
  result.sheen = splat(0);
  if (material.hasSheen) addSheen(result, point);
  result.coat = clampUnit(surface.clearcoat);
  result.coatAlbedo = 0;
  if (result.coat > 0) addCoat(result, point);
  result.emission = upper(splat(0), surface.emission);
  result.mirror = result.translucent = result.undirected = splat(0);
  if (isSet(material.classic)) addClassicLobes(result, frame, point);
}

function addCoat(result: Lobes, point: Point): void {
  const variance = atMost(point.normalVariance * VARIANCE_SCALE, MAX_VARIANCE);
  result.coatAlpha = widen(point.surface.clearcoatRoughness, variance);
  const table = reflectance(dot(point.normal, point.view), sqrt(result.coatAlpha));
  result.coatAlbedo = (xOf(table) * COAT_REFLECTANCE + yOf(table)) * result.coat;
}

/** Fibres catch light at grazing angles, over more of the surface the rougher they are, and shade what is beneath. */
function addSheen(result: Lobes, point: Point): void {
  const roughness = clampUnit(point.surface.sheenRoughness);
  const rim = square(oneMinus(result.cosView));
  const fraction = lerp(rim + 0.04, oneMinus(result.cosView) * 0.6 + 0.16, sqrt(roughness));
  result.sheen = scale(saturate(point.surface.sheenColor), fraction);
  result.diffuse = scale(result.diffuse, oneMinus(greatest(result.sheen)));
}

export function highlight(normal: v128, view: v128, toLight: v128, alpha: f32, size: f32): f32 {
  const alphaSquared = atMost(square(alpha) + square(size), 1);
  const cosLight = atLeast(dot(normal, toLight), 0);
  const cosHalf = clampUnit(dot(normal, normalize(add(view, toLight))));
  return (
    distribution(cosHalf, alphaSquared) *
    visibility(atLeast(dot(normal, view), MIN_COSINE), cosLight, alphaSquared) *
    cosLight
  );
}

/** The weight of the grazing colour in a highlight. */
function grazingWeight(point: Point, toLight: v128): f32 {
  return schlick(clampUnit(dot(point.view, normalize(add(point.view, toLight)))));
}

/** Translucent light wraps past the terminator, which would otherwise be a dark line between two lit sides. */
function throughBody(surface: Lobes, cosine: f32): v128 {
  return addScaled(surface.undirected, surface.translucent, atLeast(<f32>0.5 - cosine, 0) / 1.5);
}

/**
 * The BRDF times the cosine, for a light that widens highlights by `size`. `gloss` scales the highlights. Light
 * scattered beneath the surface is left out: see `wrappedResponse`.
 */
export function response(surface: Lobes, point: Point, toLight: v128, size: f32, gloss: f32 = 1): v128 {
  const cosine = dot(surface.normal, toLight);
  if (cosine <= 0) return scale(throughBody(surface, cosine), <f32>1 / PI);
  let sum = splat(0);
  if (gloss > 0 && greatest(upper(surface.facing, surface.grazing)) > 0) {
    const color = mix(surface.facing, surface.grazing, grazingWeight(point, toLight));
    const shine = point.instance.material.isAnisotropic
      ? brushedHighlight(brushingOf(surface), point.view, toLight, size)
      : highlight(surface.normal, point.view, toLight, surface.alpha, size);
    sum = scale(color, shine * gloss);
  }
  if (isSet(point.instance.material.classic)) {
    if (gloss > 0) sum = addScaled(sum, classicHighlights(surface, point, toLight, size), gloss / PI);
    sum = addScaled(sum, throughBody(surface, cosine), <f32>1 / PI);
  }
  sum = scale(addScaled(sum, add(surface.diffuse, surface.sheen), cosine / PI), oneMinus(surface.coatAlbedo));
  if (surface.coat <= 0) return sum;
  const coat = highlight(point.normal, point.view, toLight, surface.coatAlpha, size);
  return add(sum, splat(coat * surface.coat * lerp(COAT_REFLECTANCE, 1, grazingWeight(point, toLight)) * gloss));
}

/** Light scattered beneath the surface reaches round the terminator. */
export function wrappedResponse(surface: Lobes, toLight: v128): v128 {
  return scale(surface.scattered, atLeast(dot(surface.normal, toLight) + 0.5, 0) / (PI * 2.25));
}

/** To light that has no direction. */
export function evenResponse(surface: Lobes): v128 {
  const body = add(add(surface.diffuse, surface.scattered), add(surface.sheen, surface.undirected));
  return scale(add(body, surface.specular), <f32>1 / PI);
}
