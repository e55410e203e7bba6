// The light that a surface point reflects and emits towards the viewer, from the environment and the lights.
import { distribution, reflectance, schlick, visibility } from './brdf';
import { irradianceOn, radianceFrom } from './environment';
import { Openness, readOcclusion } from './lattice';
import { directionTo, irradianceFrom } from './light';
import { applyNormalMap } from './normal-map';
import { Point } from './point';
import { Frame, Light } from './records';
import { atLeast, atMost, clamp, clampUnit, lerp, oneMinus, smoothstep, square } from './scalar';
import { keyReaching, lightReaching } from './shadow';
import {
  add,
  addScaled,
  allW,
  div,
  dot,
  greatest,
  length,
  lower,
  mix,
  mul,
  normalize,
  PI,
  reflect,
  saturate,
  scale,
  splat,
  sub,
  transformVector,
  upper,
  wOf,
  xOf,
  yOf,
} from './simd';
import { at, isSet, reserve, scratch, strideOf } from './workspace';

const MIN_COSINE: f32 = 0.02;
/** Highlights are widened by the spread of the normal within a pixel (Kaplanyan et al. 2016), up to a limit. */
const VARIANCE_SHARE: f32 = 0.2;
const MAX_VARIANCE: f32 = 0.12;
const MAX_MAP_VARIANCE: f32 = 0.04;
const THIN_GLOW: f32 = 3;
const COAT_REFLECTANCE: f32 = 0.04;

/** A surface as the lights see it. `shade` leaves the latest one in `lobes()`. */
@unmanaged
export class Lobes {
  normal: v128;
  diffuse: v128;
  /** Light scattered beneath the surface. */
  scattered: v128;
  /** The share of light that the viewer sees from behind. */
  transmitted: v128;
  /** Reflectance head on and at a grazing angle, with multiple scattering. */
  facing: v128;
  grazing: v128;
  /** Under even light. */
  specular: v128;
  sheen: v128;
  cosView: f32;
  alpha: f32;
  coat: f32;
  coatAlpha: f32;
}

const LOBES = reserve(strideOf<Lobes>());
const OPENNESS = reserve(strideOf<Openness>());

export function lobes(): Lobes {
  return changetype<Lobes>(scratch(LOBES));
}

function widen(roughness: f32, variance: f32): f32 {
  return sqrt(atMost(square(square(clampUnit(roughness))) + variance, 1));
}

/** Sets the shading normal, which never faces away from the viewer, and returns how much it varies within the pixel. */
function setNormal(result: Lobes, point: Point): f32 {
  let normal = point.normal;
  let variance = atMost(point.normalVariance * VARIANCE_SHARE, MAX_VARIANCE);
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

function setLobes(result: Lobes, point: Point, veil: f32): void {
  const surface = point.surface;
  const material = point.instance.material;
  const variance = setNormal(result, point);
  const color = saturate(surface.baseColor);
  const metallic = clampUnit(surface.metallic);
  const strength = clampUnit(surface.specular);
  result.alpha = widen(surface.roughness, variance);

  const table = reflectance(result.cosView, sqrt(result.alpha));
  const plain = scale(
    saturate(scale(surface.specularColor, square((material.ior - 1) / (material.ior + 1)))),
    strength,
  );
  // Gives back the energy that single scattering loses (Turquin 2019).
  const lost = <f32>1 / (xOf(table) + yOf(table)) - 1;
  const plainGain = addScaled(splat(1), plain, lost);
  const metalGain = addScaled(splat(1), color, lost);
  result.facing = mix(mul(plain, plainGain), mul(color, metalGain), metallic);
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
  if (result.coat > 0)
    result.coatAlpha = widen(surface.clearcoatRoughness, atMost(point.normalVariance * VARIANCE_SHARE, MAX_VARIANCE));
}

/** Fibres catch light at grazing angles, over more of the surface the rougher they are, and shade what is beneath. */
function addSheen(result: Lobes, point: Point): void {
  const roughness = clampUnit(point.surface.sheenRoughness);
  const rim = square(oneMinus(result.cosView));
  const share = lerp(rim + 0.04, oneMinus(result.cosView) * 0.6 + 0.16, sqrt(roughness));
  result.sheen = scale(saturate(point.surface.sheenColor), share);
  result.diffuse = scale(result.diffuse, oneMinus(greatest(result.sheen)));
}

/** Adds the key light, which environments keep in their fourth lane, to the rest. */
function withKey(frame: Frame, light: v128, rest: v128, key: f32): v128 {
  return add(mul(light, rest), mul(allW(light), scale(frame.environment.keyColor, key)));
}

/** What a mirror, or a blurred one, shows in this direction. */
export function surroundings(frame: Frame, direction: v128, alpha: f32): v128 {
  return withKey(
    frame,
    radianceFrom(frame.environment, transformVector(frame.environmentFromStage, direction), alpha),
    splat(1),
    1,
  );
}

function irradiance(frame: Frame, normal: v128): v128 {
  return irradianceOn(frame.environment, transformVector(frame.environmentFromStage, normal));
}

/** Bright surfaces fill their own cavities with their own colour: the sum of all bounces between like surfaces. */
function withBounces(openness: f32, albedo: v128): v128 {
  return div(splat(openness), sub(splat(1), scale(lower(albedo, splat(1)), oneMinus(openness) * 0.8)));
}

function reflection(
  frame: Frame,
  point: Point,
  normal: v128,
  alpha: f32,
  open: Openness,
  albedo: v128,
  key: f32,
): v128 {
  // A rough lobe leans towards the normal (Lagarde and de Rousiers 2014).
  const direction = mix(reflect(point.view, normal), normal, alpha * alpha * 0.5 + alpha * 0.4);
  const light = radianceFrom(frame.environment, transformVector(frame.environmentFromStage, direction), alpha);
  const openness = clamp(
    open.share + dot(direction, open.lean) * 2 * oneMinus(alpha),
    frame.environment.minOpenness,
    1,
  );
  return mul(albedo, withKey(frame, light, withBounces(openness, albedo), key));
}

/** Light that wanders beneath the surface: it ignores most shadow, and thin parts glow, paler than the body. */
function scatteredLight(frame: Frame, surface: Lobes, open: Openness, front: v128, key: f32): v128 {
  const softened = withKey(frame, front, splat(lerp(open.share, 1, 0.55)), lerp(key, 1, 0.4));
  const behind = withKey(frame, irradiance(frame, f32x4.neg(surface.normal)), splat(1), 1);
  const pale = f32x4.sqrt(scale(surface.scattered, greatest(surface.scattered)));
  const thinness = wOf(open.lean);
  const glow = mul(mix(surface.scattered, pale, thinness), add(behind, withKey(frame, front, splat(1), 1)));
  return addScaled(mul(surface.scattered, scale(softened, 0.6)), glow, square(thinness) * THIN_GLOW + thinness * 0.5);
}

/** Fibres stand across the surface, so they light up both from the viewer's side and from beyond the rim. */
function sheenLight(frame: Frame, point: Point, surface: Lobes, open: Openness, key: f32): v128 {
  const near = irradiance(frame, add(surface.normal, point.view));
  const beyond = radianceFrom(
    frame.environment,
    transformVector(frame.environmentFromStage, reflect(point.view, surface.normal)),
    0.3,
  );
  return mul(surface.sheen, withKey(frame, add(near, beyond), splat(open.share), key));
}

function highlight(normal: v128, view: v128, toLight: v128, alpha: f32, size: f32): f32 {
  const alphaSquared = atMost(square(alpha) + square(size), 1);
  const cosLight = atLeast(dot(normal, toLight), 0);
  const cosHalf = clampUnit(dot(normal, normalize(add(view, toLight))));
  return (
    distribution(cosHalf, alphaSquared) *
    visibility(atLeast(dot(normal, view), MIN_COSINE), cosLight, alphaSquared) *
    cosLight
  );
}

function directLight(light: Light, point: Point, surface: Lobes, coatShare: f32): v128 {
  const toLight = directionTo(light, point.position);
  const cosine = dot(surface.normal, toLight);
  const arriving = irradianceFrom(light, point.position);
  const wrapped = scale(surface.scattered, atLeast(cosine + 0.5, 0) / (PI * 2.25));
  let lit = smoothstep(-0.1, 0.02, dot(point.normal, toLight));
  if (lit > 0 && isSet(light.shadow))
    lit *= lightReaching(light.shadow, point.position, point.normal, toLight, point.instance.pointRadius * 2);
  if (lit <= 0 || cosine <= 0) return mul(arriving, scale(wrapped, 0.5));
  const edge = schlick(clampUnit(dot(point.view, normalize(add(point.view, toLight)))));
  const gloss = scale(
    mix(surface.facing, surface.grazing, edge),
    highlight(surface.normal, point.view, toLight, surface.alpha, light.size),
  );
  let sum = scale(addScaled(gloss, add(surface.diffuse, surface.sheen), cosine / PI), oneMinus(coatShare));
  if (surface.coat > 0) {
    const coat = highlight(point.normal, point.view, toLight, surface.coatAlpha, light.size);
    sum = add(sum, splat(coat * surface.coat * lerp(COAT_REFLECTANCE, 1, edge)));
  }
  return mul(arriving, addScaled(scale(sum, lit), wrapped, lerp(0.5, 1, lit)));
}

function keyLightReaching(frame: Frame, point: Point, openness: f32): f32 {
  if (!isSet(frame.keyShadow)) return openness;
  // A softbox reaches round the terminator, where a shadow map has nothing to say.
  const trust = smoothstep(-0.1, 0.25, dot(point.normal, frame.keyDirection));
  const wrapping = square(openness);
  if (trust <= 0) return wrapping;
  const reaching = keyReaching(
    frame.keyShadow,
    point.position,
    point.normal,
    frame.keyDirection,
    point.instance.pointRadius * 2,
  );
  return lerp(wrapping, lerp(reaching, wrapping, 0.25), trust);
}

/**
 * Leaves out what shows through the surface: see `lobes().transmitted`. If the caller will trace the reflection, it
 * leaves that out too: see `lobes().specular`.
 */
export function shade(frame: Frame, point: Point, tracesReflection: bool): v128 {
  const surface = lobes();
  const open = changetype<Openness>(scratch(OPENNESS));
  setLobes(surface, point, frame.environment.veil);
  readOcclusion(frame.scene.occlusion, point, open);
  if (point.instance.material.clear) open.share = lerp(open.share, 1, 0.5);
  const key = keyLightReaching(frame, point, open.share);
  open.share = atLeast(atMost(open.share, point.surface.occlusion), frame.environment.minOpenness);

  const front = irradiance(frame, add(surface.normal, open.lean));
  let sum = mul(surface.diffuse, withKey(frame, front, withBounces(open.share, surface.diffuse), key));
  if (point.instance.material.hasSheen) sum = add(sum, sheenLight(frame, point, surface, open, key));
  if (!tracesReflection)
    sum = add(sum, reflection(frame, point, surface.normal, surface.alpha, open, surface.specular, key));
  if (point.surface.subsurface > 0) sum = add(sum, scatteredLight(frame, surface, open, front, key));
  let coatShare: f32 = 0;
  if (surface.coat > 0) {
    const table = reflectance(dot(point.normal, point.view), sqrt(surface.coatAlpha));
    coatShare = (xOf(table) * COAT_REFLECTANCE + yOf(table)) * surface.coat;
    sum = addScaled(
      reflection(frame, point, point.normal, surface.coatAlpha, open, splat(coatShare), key),
      sum,
      oneMinus(coatShare),
    );
    surface.transmitted = scale(surface.transmitted, oneMinus(coatShare));
    surface.specular = scale(surface.specular, oneMinus(coatShare));
  }
  for (let index = 0; index < frame.lightCount; index++) {
    sum = add(sum, directLight(at<Light>(frame.lights, index), point, surface, coatShare));
  }
  return add(scale(upper(splat(0), sum), frame.exposure), upper(splat(0), point.surface.emission));
}
