// Each patch casts rays once, and notes which patches they meet. Light is then passed along those links.

import { Openness, readOcclusion } from '../light/lattice';
import { NO_PRIMITIVE } from '../raster/target';
import { hitDistance, hitInstance } from '../rays/bvh-trace';
import { coverOf, shadowOrigin, stepOffFace, traceSeen } from '../rays/visibility';
import { AlphaMode, Bounce, Frame, RayType, Surface } from '../records';
import { clampUnit, fract, oneMinus } from '../scalar';
import { catchesShadows } from '../shade/classic';
import { surroundings } from '../shade/shade';
import { add, addScaled, dot, mix, narrowToBytes, saturate, scale, splat, vector, withW, wOf } from '../simd';
import { locate, Point, Ray } from '../surface/point';
import { evaluateSurfaces } from '../surface/surface';
import { cosineDirection } from '../trace/sampler';
import { at, intAt, reserve, scratch, setVector, strideOf, vectorAt } from '../workspace';
import { glowOfTurns, locatePatch } from './direct';
import { SEALED } from './find-patches';
import { addLampLight } from './lamps';
import {
  Arrivals,
  brightness,
  cellAt,
  endOfTask,
  firstOfTask,
  Glow,
  likeness,
  Patch,
  patchAt,
  placeInGrid,
  SPREAD_TO_SLOPE,
  TURNS,
} from './patches';

/** A patch, and the direction to it in bytes. */
export const LINK_BYTES: usize = 8;
const GOLDEN_STEP: f32 = 0.618034;
const MAX_PASSES = 12;
/** A patch that sees so little of the scene is not worth its rays. */
export const WIDE_OPEN: f32 = 0.985;
/** One ray in so many tries whether a sealed patch is buried: in a solid of this fraction of the reach, or this deep. */
const TRIAL_STEP = 6;
const BURIED_REACH: f32 = 0.3;
const COVER_CELLS: f32 = 0.8;
const SKY_BLUR: f32 = 0.12;
/** What the gloss of plastic reflects, over all angles. */
const GLOSS: f32 = 0.06;

const RAY = reserve(strideOf<Ray>());
const OWN = reserve(strideOf<Point>());
const HIT = reserve(strideOf<Point>());
const SURFACE = reserve(strideOf<Surface>());
const OPENNESS = reserve(strideOf<Openness>());
const SKY = reserve(TURNS * 16);

export function linksOf(bounce: Bounce, index: i32): usize {
  return bounce.links + <usize>(index * bounce.rayCount) * LINK_BYTES;
}

/** Locates the first surface along a ray that is neither glass nor a hole. */
function meetsSolid(bounce: Bounce, origin: v128, direction: v128, hit: Point): bool {
  const ray = changetype<Ray>(scratch(RAY));
  ray.origin = origin;
  ray.direction = direction;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const primitive = traceSeen(bounce.scene, ray.origin, direction, RayType.shadow);
    if (primitive === NO_PRIMITIVE) return false;
    const material = hitInstance.material;
    locate(hit, hitInstance, primitive, ray);
    if (!material.clear) {
      if (material.alphaMode === AlphaMode.opaque) return true;
      evaluateSurfaces(bounce.scene, material.opacityProgram, changetype<usize>(hit), scratch(SURFACE), 1);
      if (coverOf(hit) >= 0.5) return true;
    }
    ray.origin = stepOffFace(hit, direction);
  }
  return true;
}

function patchUnder(bounce: Bounce, point: Point): i32 {
  const open = changetype<Openness>(scratch(OPENNESS));
  readOcclusion(bounce.scene.occlusion, point, open, bounce.isIndoors !== 0);
  let best = 0;
  let most: f32 = 0.002;
  const cell = cellAt(bounce, f32x4.nearest(placeInGrid(bounce, point.position)));
  for (let index = intAt(bounce.grid, cell); index; index = patchAt(bounce, index).next) {
    const patch = patchAt(bounce, index);
    const kinship: f32 = patch.instance.material === point.instance.material ? 1 : 0.25;
    const weight = likeness(patch, point.position, point.normal, open.fraction) * kinship;
    if (weight <= most) continue;
    best = index;
    most = weight;
  }
  return best;
}

/** On a Fibonacci spiral, which each patch shifts and turns in its own way. */
function directionOf(bounce: Bounce, index: i32, ray: i32): v128 {
  const height = (<f32>ray + fract(<f32>index * 0.7548777)) / <f32>bounce.rayCount;
  const turn = fract(<f32>ray * GOLDEN_STEP + fract(<f32>index * 0.5698403));
  const patch = patchAt(bounce, index);
  const direction = cosineDirection(patch.normal, vector(height, turn, 0, 0));
  const rise = dot(direction, patch.face);
  return rise > 0 ? direction : addScaled(direction, patch.face, rise * -2);
}

/** Whether it lies within a solid, where all that it sees are backs, or is covered by another surface. */
function isBuried(bounce: Bounce, index: i32, origin: v128): bool {
  const hit = changetype<Point>(scratch(HIT));
  let room: f32 = 0;
  let cover: f32 = 0;
  let seesFront = false;
  for (let ray = 0; ray < bounce.rayCount; ray += TRIAL_STEP) {
    if (!meetsSolid(bounce, origin, directionOf(bounce, index, ray), hit)) return false;
    seesFront = seesFront || hit.side > 0;
    room += bounce.reach * BURIED_REACH - hitDistance;
    cover += COVER_CELLS - hitDistance * patchAt(bounce, index).perCell;
    if (seesFront && cover < 0) return false;
  }
  return seesFront || room > 0;
}

/** Returns its brightness, as a mean over the turns. */
function addSky(bounce: Bounce, direction: v128): f32 {
  let sum: f32 = 0;
  for (let turn = 0; turn < bounce.frameCount; turn++) {
    const frame = at<Frame>(bounce.frames, turn);
    const gain = frame.environment.diffuseGain / <f32>bounce.rayCount;
    const light = scale(surroundings(frame, direction, SKY_BLUR), gain);
    setVector(scratch(SKY), turn, add(vectorAt(scratch(SKY), turn), light));
    sum += brightness(light);
  }
  return sum / <f32>bounce.frameCount;
}

function castRays(bounce: Bounce, index: i32, origin: v128): void {
  const patch = patchAt(bounce, index);
  const arrivals = at<Arrivals>(bounce.arrivals, index);
  const hit = changetype<Point>(scratch(HIT));
  let skyDirection = splat(0);
  memory.fill(scratch(SKY), 0, TURNS * 16);
  for (let ray = 0; ray < bounce.rayCount; ray++) {
    const direction = directionOf(bounce, index, ray);
    if (meetsSolid(bounce, origin, direction, hit)) {
      const link = linksOf(bounce, index) + <usize>patch.linkCount * LINK_BYTES;
      patch.linkCount++;
      store<i32>(link, patchUnder(bounce, hit));
      store<i32>(link, narrowToBytes(addScaled(splat(0.5), direction, 0.5)), 4);
    } else if (bounce.isIndoors) skyDirection = addScaled(skyDirection, direction, addSky(bounce, direction));
  }
  const sky = changetype<Glow>(changetype<usize>(arrivals) + offsetof<Arrivals>('sky'));
  glowOfTurns(bounce, scratch(SKY), sky);
  sky.direction = withW(scale(skyDirection, SPREAD_TO_SLOPE), wOf(sky.direction));
  arrivals.closed = splat(<f32>patch.linkCount / <f32>bounce.rayCount);
}

/** All that a surface reflects is taken to be diffuse. Textures are blurred over the patch. */
function findAlbedo(bounce: Bounce, patch: Patch, point: Point): void {
  const material = patch.instance.material;
  evaluateSurfaces(bounce.scene, material.program, changetype<usize>(point), scratch(SURFACE), 1);
  const surface = point.surface;
  const color = mix(saturate(surface.baseColor), saturate(surface.subsurfaceColor), clampUnit(surface.subsurface));
  if (material.unlit) patch.unlit = withW(color, 0);
  else if (!catchesShadows(material))
    patch.albedo = mix(color, splat(1), GLOSS * clampUnit(surface.specular) * oneMinus(clampUnit(surface.metallic)));
}

export function linkPatches(bounce: Bounce, task: i32): void {
  const point = changetype<Point>(scratch(OWN));
  for (let index = firstOfTask(task); index < endOfTask(bounce, task); index++) {
    const patch = patchAt(bounce, index);
    locatePatch(bounce, patch, point);
    const origin = shadowOrigin(point);
    patch.isBuried = patch.openness < SEALED && isBuried(bounce, index, origin);
    if (patch.isBuried) continue;
    findAlbedo(bounce, patch, point);
    if (patch.instance.material.unlit) continue;
    addLampLight(bounce, index, origin);
    if (patch.openness < WIDE_OPEN) castRays(bounce, index, origin);
  }
}
