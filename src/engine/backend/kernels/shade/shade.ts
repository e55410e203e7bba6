// The light that a surface point reflects and emits towards the viewer, from the environment and the lights.

import { brightness, Glow } from '../bounce/patches';
import { leanGain, outdoorShare, readBounce } from '../bounce/samples';
import { directLight } from '../light/direct-light';
import { irradianceOn, radianceFrom } from '../light/environment';
import { keyReaching } from '../light/key-shadow';
import { Openness, readOcclusion } from '../light/lattice';
import { Frame } from '../records';
import { atLeast, atMost, clamp, clampUnit, lerp, oneMinus, smoothstep, square } from '../scalar';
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
  PI,
  reflect,
  saturate,
  scale,
  splat,
  sub,
  transformVector,
  upper,
  wOf,
} from '../simd';
import { Point } from '../surface/point';
import { at, BATCH_SIZE, isSet, reserve, scratch, strideOf } from '../workspace';
import { brushedRadiance } from './anisotropy';
import { applyShadingMap, catchesShadows, mappedReflection, receivesShadows, surroundingHighlights } from './classic';
import { brushingOf, highlight, Lobes, setLobes } from './lobes';

/** The direction of even light is as long as the light is bright. Longer by this fraction, it comes from one side. */
const DIRECTED_EXCESS: f32 = 0.2;
/** Of a window or a lamp, in units of GGX alpha. */
const BOUNCE_SIZE: f32 = 0.2;
const HORIZON_FADE: f32 = 1.5;
const THIN_GLOW: f32 = 3;
const RIM_THINNESS: f32 = 0.8;
/** Translucence that reaches across the whole scene, of width 2, ignores thickness. */
const TRANSLUCENT_REACH: f32 = 0.5;

/** The light from all around that `gatherLight` found for one point. */
@unmanaged
export class Gathered {
  /** On the side that is seen, with the key light in the fourth lane. */
  front: v128;
  /** What its gloss reflects by the bake's estimate, and what it would if nothing were in the way. */
  reflected: v128;
  unblocked: v128;
  /** From other surfaces. These two are a `Glow`. */
  bounced: v128;
  bouncedDirection: v128;
  /** The fraction of the key light that arrives. */
  key: f32;
}

/** The slots before it are for a batch, whose points may follow rays and shade what they meet. */
const LONE_SLOT = BATCH_SIZE;
const LOBES = reserve((LONE_SLOT + 1) * strideOf<Lobes>());
const OPENNESS = reserve((LONE_SLOT + 1) * strideOf<Openness>());
const GATHERED = reserve((LONE_SLOT + 1) * strideOf<Gathered>());

let latestSlot = LONE_SLOT;

/** Those of the latest point that was shaded. */
export function lobes(): Lobes {
  return at<Lobes>(scratch(LOBES), latestSlot);
}

export function gatheredIn(slot: i32): Gathered {
  return at<Gathered>(scratch(GATHERED), slot);
}

export function opennessIn(slot: i32): Openness {
  return at<Openness>(scratch(OPENNESS), slot);
}

/** Adds the key light, which environments keep in their fourth lane, to the rest. */
export function withKey(frame: Frame, light: v128, rest: v128, key: f32): v128 {
  return add(mul(light, rest), mul(allW(light), scale(frame.environment.keyColor, key)));
}

/** What a mirror, or a blurred one, shows in this direction. */
export function surroundings(frame: Frame, direction: v128, alpha: f32): v128 {
  return withKey(
    frame,
    radianceFrom(frame.environment, transformVector(frame.environmentFromRender, direction), alpha),
    splat(1),
    1,
  );
}

export function irradiance(frame: Frame, normal: v128): v128 {
  const environment = frame.environment;
  if (environment.diffuseGain === 0) return splat(0);
  return scale(
    irradianceOn(environment, transformVector(frame.environmentFromRender, normal)),
    environment.diffuseGain,
  );
}

/** Bright surfaces fill their own cavities with their own colour: the sum of all bounces between like surfaces. */
function withBounces(openness: f32, albedo: v128): v128 {
  return div(splat(openness), sub(splat(1), scale(lower(albedo, splat(1)), oneMinus(openness) * 0.8)));
}

/** Stands in for bounced light, or else is a fill that a rig of ours adds. */
function leastOpenness(frame: Frame): f32 {
  return isSet(frame.bounce) && isSet(frame.environment.panorama) ? 0 : frame.environment.minOpenness;
}

function reflection(
  frame: Frame,
  point: Point,
  normal: v128,
  alpha: f32,
  open: Openness,
  albedo: v128,
  gathered: Gathered,
  brushed: Lobes = changetype<Lobes>(0),
): v128 {
  // A rough lobe leans towards the normal (Lagarde and de Rousiers 2014).
  const direction = mix(reflect(point.view, normal), normal, alpha * alpha * 0.5 + alpha * 0.4);
  const sky = isSet(brushed)
    ? brushedRadiance(frame, brushingOf(brushed), point.view)
    : radianceFrom(frame.environment, transformVector(frame.environmentFromRender, direction), alpha);
  // A bump may turn the reflection into the surface itself.
  const light = scale(sky, square(clampUnit(dot(direction, point.normal) * HORIZON_FADE + 1)));
  const openness = clamp(open.fraction + dot(direction, open.lean) * 2 * oneMinus(alpha), leastOpenness(frame), 1);
  if (!isSet(frame.bounce)) return mul(albedo, withKey(frame, light, withBounces(openness, albedo), gathered.key));
  const outdoors = outdoorShare(frame.bounce, open.fraction);
  const seen = oneMinus(openness * outdoors) / (oneMinus(open.fraction * outdoors) + 0.04);
  const around = frame.bounce.isIndoors ? seen * shineOfBounce(point, normal, alpha, gathered) : seen;
  gathered.unblocked = mul(albedo, withKey(frame, light, splat(1), gathered.key));
  return mul(
    albedo,
    addScaled(withKey(frame, light, splat(openness * outdoors), gathered.key), gathered.bounced, around),
  );
}

/** Indoors, the part of the light that comes from one side, a window or a lamp, makes a broad highlight. */
function shineOfBounce(point: Point, normal: v128, alpha: f32, gathered: Gathered): f32 {
  const strength = length(gathered.bouncedDirection) + 1e-20;
  const directed = clampUnit((strength / (brightness(gathered.bounced) + 1e-20) - 1) / DIRECTED_EXCESS);
  const toLight = scale(gathered.bouncedDirection, <f32>1 / strength);
  const shine =
    (highlight(normal, point.view, toLight, alpha, BOUNCE_SIZE) * PI) / atLeast(dot(point.normal, toLight), 0.3);
  return lerp(1, shine, directed);
}

/** Light that wanders beneath the surface: it ignores most shadow, and thin parts glow, paler than the body. */
function scatteredLight(frame: Frame, point: Point, surface: Lobes, open: Openness, front: v128, key: f32): v128 {
  const softened = withKey(frame, front, splat(lerp(open.fraction, 1, 0.55)), lerp(key, 1, 0.4));
  const behind = withKey(frame, irradiance(frame, f32x4.neg(surface.normal)), splat(1), 1);
  const pale = f32x4.sqrt(scale(surface.scattered, greatest(surface.scattered)));
  // Towards the outline, the eye looks through less and less of the body. A white one has no more light to give.
  const grazing = oneMinus(clamp(dot(point.normal, point.view), 0, 1));
  const absorbed = oneMinus(greatest(saturate(point.surface.subsurfaceColor)));
  const thinness = lerp(wOf(open.lean), 1, grazing * absorbed * RIM_THINNESS);
  const glow = mul(mix(surface.scattered, pale, thinness), add(behind, withKey(frame, front, splat(1), 1)));
  return addScaled(mul(surface.scattered, scale(softened, 0.6)), glow, square(thinness) * THIN_GLOW + thinness * 0.5);
}

/** Fibres stand across the surface, so they light up both from the viewer's side and from beyond the rim. */
function sheenLight(frame: Frame, point: Point, surface: Lobes, open: Openness, gathered: Gathered): v128 {
  const near = irradiance(frame, add(surface.normal, point.view));
  const beyond = radianceFrom(
    frame.environment,
    transformVector(frame.environmentFromRender, reflect(point.view, surface.normal)),
    0.3,
  );
  const light = withKey(frame, add(near, beyond), splat(open.fraction), gathered.key);
  return mul(surface.sheen, isSet(frame.bounce) ? add(light, gathered.bounced) : light);
}

function keyLightReaching(frame: Frame, point: Point, openness: f32): f32 {
  if (!isSet(frame.keyShadow)) return openness;
  // A softbox reaches round the terminator, where a shadow map has nothing to say.
  const trust = smoothstep(-0.1, 0.25, dot(point.normal, frame.keyDirection));
  const wrapping = square(openness);
  if (trust <= 0) return wrapping;
  const reaching = keyReaching(frame, point.position, point.normal, point.instance.pointRadius * 2);
  return lerp(wrapping, lerp(reaching, wrapping, 0.1), trust);
}

/** What classic shaders add to the light of the surroundings. */
function classicLight(frame: Frame, point: Point, surface: Lobes, open: Openness, front: v128, key: f32): v128 {
  const highlights = surroundingHighlights(frame, point, surface, open.fraction, key);
  if (greatest(add(surface.translucent, surface.undirected)) <= 0) return highlights;
  const behind = withKey(frame, irradiance(frame, f32x4.neg(surface.normal)), splat(1), 1);
  const around = add(withKey(frame, front, splat(open.fraction), key), behind);
  const reach = atMost(point.instance.material.classic.translucenceDepth * TRANSLUCENT_REACH, 1);
  const through = scale(mul(surface.translucent, behind), lerp(wOf(open.lean), 1, reach));
  return addScaled(add(through, highlights), mul(surface.undirected, around), 0.5);
}

/** The fraction of the surroundings' light that the latest shadow catcher was denied, and how bright that light is. */
export let occludedFraction: f32 = 0;
export let surroundingLevel: f32 = 0;

function isOccluded(frame: Frame, point: Point): bool {
  return isSet(frame.scene.occlusion) && receivesShadows(point);
}

function hasFixedSky(frame: Frame): bool {
  return isSet(frame.scene.occlusion) && frame.scene.occlusion.skyWeights !== 0;
}

/** Unshadowed. Unless the bake has weighed the sky, the normal leans to where it is open. */
function skyLight(frame: Frame, normal: v128, open: Openness): v128 {
  return irradiance(frame, hasFixedSky(frame) ? normal : add(normal, open.lean));
}

/** What a white matte surface here would show of the lights and the sky, before any bounce. */
export function matteLight(frame: Frame, point: Point): v128 {
  const open = at<Openness>(scratch(OPENNESS), LONE_SLOT);
  readOcclusion(frame.scene.occlusion, point, open);
  const sky = splat(hasFixedSky(frame) ? open.sky : open.fraction);
  const light = withKey(frame, skyLight(frame, point.normal, open), sky, keyLightReaching(frame, point, open.fraction));
  if (frame.lightCount === 0) return light;
  const matte = at<Lobes>(scratch(LOBES), LONE_SLOT);
  memory.fill(changetype<usize>(matte), 0, strideOf<Lobes>());
  matte.normal = point.normal;
  matte.diffuse = splat(1);
  matte.cosView = matte.alpha = 1;
  return upper(splat(0), add(light, directLight(frame, point, matte, point.dither, true)));
}

/** A material's own map knows nothing of bounced light. The studio keeps some of it, for the detail that it draws. */
function occlusionMapWeight(frame: Frame): f32 {
  return !isSet(frame.bounce) ? 1 : isSet(frame.environment.panorama) ? 0 : 0.5;
}

/** Completes `open`, and returns how much of the key light arrives. */
function findKey(frame: Frame, point: Point, open: Openness): f32 {
  if (!isOccluded(frame, point)) {
    open.lean = splat(0);
    open.fraction = open.sky = clamp(point.surface.occlusion, 0, 1);
    return 1;
  }
  if (point.instance.material.clear) {
    open.fraction = lerp(open.fraction, 1, 0.5);
    open.sky = lerp(open.sky, 1, 0.5);
  }
  const key = keyLightReaching(frame, point, open.fraction);
  const baked = open.fraction;
  const mapped = lerp(baked, atMost(baked, point.surface.occlusion), occlusionMapWeight(frame));
  let sky = hasFixedSky(frame) ? (open.sky * (mapped + 1e-3)) / (baked + 1e-3) : mapped;
  if (isSet(frame.bounce)) sky *= outdoorShare(frame.bounce, baked);
  open.sky = atLeast(sky, leastOpenness(frame));
  open.fraction = atLeast(mapped, leastOpenness(frame));
  return key;
}

/**
 * The first half of shading, for `count` points, into the slots from `firstSlot` on. Each step is one long chain of
 * results, so it gets a short loop of its own, in which the processor works on several points at once.
 */
export function gatherLight(frame: Frame, points: usize, count: i32, firstSlot: i32, tracesReflection: bool): void {
  const surfaces = scratch(LOBES) + <usize>firstSlot * strideOf<Lobes>();
  const opens = scratch(OPENNESS) + <usize>firstSlot * strideOf<Openness>();
  const results = scratch(GATHERED) + <usize>firstSlot * strideOf<Gathered>();
  const isIndoors = isSet(frame.bounce) && frame.bounce.isIndoors !== 0;
  setLobes(surfaces, frame, points, count);
  for (let i = 0; i < count; i++) {
    const point = at<Point>(points, i);
    if (isOccluded(frame, point)) readOcclusion(frame.scene.occlusion, point, at<Openness>(opens, i), isIndoors);
  }
  for (let i = 0; isSet(frame.bounce) && i < count; i++) {
    const point = at<Point>(points, i);
    const glow = changetype<Glow>(changetype<usize>(at<Gathered>(results, i)) + offsetof<Gathered>('bounced'));
    if (isOccluded(frame, point)) readBounce(frame, at<Openness>(opens, i), point.side, glow);
    else glow.color = glow.direction = splat(0);
  }
  for (let i = 0; i < count; i++)
    at<Gathered>(results, i).key = findKey(frame, at<Point>(points, i), at<Openness>(opens, i));
  for (let i = 0; i < count; i++)
    at<Gathered>(results, i).front = skyLight(frame, at<Lobes>(surfaces, i).normal, at<Openness>(opens, i));
  for (let i = 0; i < count; i++) {
    const surface = at<Lobes>(surfaces, i);
    const result = at<Gathered>(results, i);
    result.reflected =
      !tracesReflection && greatest(surface.specular) > 0
        ? reflection(
            frame,
            at<Point>(points, i),
            surface.normal,
            surface.alpha,
            at<Openness>(opens, i),
            surface.specular,
            result,
            at<Point>(points, i).instance.material.isAnisotropic ? surface : changetype<Lobes>(0),
          )
        : splat(0);
  }
}

function diffuseLight(frame: Frame, point: Point, surface: Lobes, open: Openness, gathered: Gathered): v128 {
  const isBounced = isSet(frame.bounce);
  const sky = isBounced ? splat(open.sky) : withBounces(open.sky, surface.diffuse);
  const light = withKey(frame, gathered.front, sky, gathered.key);
  if (!isBounced) return mul(surface.diffuse, light);
  const lean = point.instance.material.hasNormalMap
    ? leanGain(gathered.bounced, gathered.bouncedDirection, surface.normal, point.normal)
    : <f32>1;
  // The sides of a bump see less of the sky.
  const tilt = clampUnit(dot(surface.normal, point.normal));
  return scale(mul(surface.diffuse, addScaled(light, gathered.bounced, lean)), tilt);
}

function lightFromAround(frame: Frame, point: Point, slot: i32, tracesReflection: bool): v128 {
  const material = point.instance.material;
  const surface = at<Lobes>(scratch(LOBES), slot);
  const open = at<Openness>(scratch(OPENNESS), slot);
  const gathered = at<Gathered>(scratch(GATHERED), slot);
  const key = gathered.key;
  const front = gathered.front;
  let sum = diffuseLight(frame, point, surface, open, gathered);
  if (material.hasSheen) sum = add(sum, sheenLight(frame, point, surface, open, gathered));
  sum = add(sum, gathered.reflected);
  if (point.surface.subsurface > 0) sum = add(sum, scatteredLight(frame, point, surface, open, front, key));
  if (isSet(material.classic)) {
    sum = add(sum, classicLight(frame, point, surface, open, front, key));
    if (!tracesReflection) sum = addScaled(sum, mappedReflection(frame, point, surface), open.fraction);
  }
  if (catchesShadows(material)) {
    surroundingLevel = greatest(withKey(frame, front, splat(1), 1));
    occludedFraction = oneMinus(
      greatest(withKey(frame, front, splat(open.fraction), key)) / atLeast(surroundingLevel, 1e-9),
    );
  }
  if (surface.coat <= 0) return sum;
  const unblocked = gathered.unblocked;
  const coat = reflection(frame, point, point.normal, surface.coatAlpha, open, splat(surface.coatAlbedo), gathered);
  gathered.unblocked = unblocked;
  return addScaled(coat, sum, oneMinus(surface.coatAlbedo));
}

/**
 * Leaves out what shows through the surface: see `lobes().transmitted`. If the caller will trace the reflection, it
 * leaves that out too: see `lobes().specular` and `lobes().mirror`.
 */
export function shade(frame: Frame, point: Point, tracesReflection: bool): v128 {
  gatherLight(frame, changetype<usize>(point), 1, LONE_SLOT, tracesReflection);
  return shadeGathered(frame, point, LONE_SLOT, tracesReflection);
}

/** The second half of `shade`. */
export function shadeGathered(frame: Frame, point: Point, slot: i32, tracesReflection: bool): v128 {
  latestSlot = slot;
  const surface = lobes();
  let sum = lightFromAround(frame, point, slot, tracesReflection);
  if (frame.lightCount > 0) sum = add(sum, directLight(frame, point, surface, point.dither, receivesShadows(point)));
  surface.transmitted = scale(surface.transmitted, oneMinus(surface.coatAlbedo));
  surface.specular = scale(surface.specular, oneMinus(surface.coatAlbedo));
  const color = add(scale(upper(splat(0), sum), frame.exposure), surface.emission);
  return isSet(point.instance.material.classic) ? applyShadingMap(point, color) : color;
}
