// Light from all around, blurred beforehand for each roughness (Karis 2013, "Real Shading in Unreal Engine 4").

import { Environment, MipLevel, OctahedralMap, Prefilter, Sampler, Softbox } from '../records';
import { atLeast, clamp, oneMinus, roughLog2, smoothstep, square } from '../scalar';
import {
  add,
  addScaled,
  allX,
  allY,
  blend,
  cross,
  div,
  dot,
  dots,
  flipBy,
  lower,
  mix,
  mixLanes,
  mul,
  normalize,
  PI,
  perpendicular,
  saturate,
  scale,
  splat,
  sub,
  TINY,
  toIntegers,
  upper,
  vector,
  withW,
  xOf,
  yOf,
  zOf,
} from '../simd';
import { arcTangent } from '../surface/arithmetic';
import { addBilinear, sampleTexture } from '../surface/texture';
import { at, intAt, reserve, scratch, setInt, setVector, vectorAt } from '../workspace';

const LAST_LEVEL = 7;
const BLUR_SAMPLES = 32;
/** The far tail of a lobe is left out: so few samples would turn it into ghosts of bright lamps. */
const LOBE_FRACTION: f32 = 0.88;
const GOLDEN_ANGLE: f32 = 2.3999632;
/** Irradiance is summed over a grid of this size, from the level whose blur matches it. */
const IRRADIANCE_GRID = 32;
const IRRADIANCE_SOURCE = 3;

const LOBE = reserve(BLUR_SAMPLES * 16);
const LOBE_LEVEL = reserve(4);
const BACKDROP_TAPS = reserve(4 * 16);

/** The point of the octahedron at (u, v) in -1..1, with +Y in the middle. */
export function octahedronAt(u: f32, v: f32): v128 {
  const y = oneMinus(abs(u) + abs(v));
  return y >= 0 ? vector(u, y, v, 0) : vector(copysign(oneMinus(abs(v)), u), y, copysign(oneMinus(abs(u)), v), 0);
}

/** Texels lie on the octahedron's edges, so that no lookup blends across a fold. The last row and column are spare. */
function texelDirection(size: i32, column: i32, row: i32): v128 {
  return normalize(
    octahedronAt(<f32>(min(column, size) * 2) / <f32>size - 1, <f32>(min(row, size) * 2) / <f32>size - 1),
  );
}

/** (u, v) in -1..1. The direction need not be of unit length. */
export function octahedralPlace(direction: v128): v128 {
  const flat = div(
    v128.shuffle<f32>(direction, direction, 0, 2, 0, 2),
    add(dots(f32x4.abs(direction), splat(1)), splat(TINY)),
  );
  const folded = flipBy(sub(splat(1), f32x4.abs(v128.shuffle<f32>(flat, flat, 1, 0, 1, 0))), flat);
  return lower(splat(1), upper(splat(-1), v128.bitselect(folded, flat, f32x4.lt(allY(direction), splat(0)))));
}

function sampleMap(map: OctahedralMap, place: v128): v128 {
  const half = scale(f32x4.convert_i32x4_s(i32x4.splat(map.size)), 0.5);
  const position = add(mul(place, half), half);
  const corner = f32x4.floor(position);
  const fraction = sub(position, corner);
  const whole = toIntegers(corner);
  const stride = map.size + 2;
  const above = map.texels + ((<usize>(i32x4.extract_lane(whole, 1) * stride + i32x4.extract_lane(whole, 0))) << 4);
  const below = above + ((<usize>stride) << 4);
  const top = mixLanes(v128.load(above), v128.load(above, 16), allX(fraction));
  return mixLanes(top, mixLanes(v128.load(below), v128.load(below, 16), allX(fraction)), allY(fraction));
}

export function radianceFrom(environment: Environment, direction: v128, alpha: f32): v128 {
  const detail =
    alpha < 1.0 / 64 ? atLeast(alpha * 64, 0) : clamp(roughLog2(alpha) + <f32>LAST_LEVEL, 1, <f32>LAST_LEVEL - 0.001);
  const level = <i32>detail;
  const place = octahedralPlace(direction);
  const sharper = sampleMap(at<OctahedralMap>(environment.levels, level), place);
  return mix(sharper, sampleMap(at<OctahedralMap>(environment.levels, level + 1), place), detail - <f32>level);
}

/** Divided by pi: the radiance of a white matte surface. */
export function irradianceOn(environment: Environment, normal: v128): v128 {
  return sampleMap(environment.irradiance, octahedralPlace(normal));
}

/** From the top left, in 0..1. The middle of a panorama lies along -Z. */
function panoramaPlace(direction: v128): v128 {
  const level = sqrt<f32>(square(xOf(direction)) + square(zOf(direction)));
  const angles = arcTangent(vector(xOf(direction), level, 0, 0), vector(-zOf(direction), yOf(direction), 1, 1));
  return add(mul(angles, vector(<f32>0.5 / PI, <f32>1 / PI, 0, 0)), vector(0.5, 0, 0, 0));
}

/** `width` is the angle to blur over, in radians. */
export function samplePanorama(panorama: Sampler, direction: v128, width: f32): v128 {
  const place = panoramaPlace(direction);
  const footprint = scale(vector(0.5, 0, 0, 1), width / PI);
  return sampleTexture(panorama, vector(xOf(place), oneMinus(yOf(place)), 0, 0), footprint);
}

/** A cubic B-spline from four bilinear taps (Sigg and Hadwiger 2005), since a backdrop is much enlarged. */
export function sampleBackdrop(panorama: Sampler, direction: v128): v128 {
  const top = at<MipLevel>(panorama.texture.levels, 0);
  const size = vector(<f32>top.width, <f32>top.height, 1, 1);
  const position = sub(mul(panoramaPlace(direction), size), splat(0.5));
  const corner = f32x4.floor(position);
  const t = sub(position, corner);
  const s = sub(splat(1), t);
  const outerLow = scale(mul(mul(s, s), s), 1.0 / 6);
  const outerHigh = scale(mul(mul(t, t), t), 1.0 / 6);
  const innerLow = add(sub(splat(2.0 / 3), mul(t, t)), scale(outerHigh, 3));
  const highWeight = sub(splat(1), add(outerLow, innerLow));
  const low = div(add(sub(corner, splat(0.5)), div(innerLow, add(outerLow, innerLow))), size);
  const high = div(add(add(corner, splat(1.5)), div(outerHigh, highWeight)), size);
  const fractions = v128.shuffle<f32>(sub(splat(1), highWeight), highWeight, 0, 4, 1, 5);
  const weights = mul(
    v128.shuffle<f32>(fractions, fractions, 0, 1, 0, 1),
    v128.shuffle<f32>(fractions, fractions, 2, 2, 3, 3),
  );
  const x = v128.shuffle<f32>(low, high, 0, 4, 0, 4);
  const taps = scratch(BACKDROP_TAPS);
  for (let tap = 0; tap < 4; tap++) setVector(taps, tap, splat(0));
  addBilinear(
    panorama,
    i32x4.splat(0),
    saturate(sub(x, f32x4.floor(x))),
    saturate(v128.shuffle<f32>(low, high, 1, 1, 5, 5)),
    weights,
    taps,
  );
  return add(add(vectorAt(taps, 0), vectorAt(taps, 1)), add(vectorAt(taps, 2), vectorAt(taps, 3)));
}

/** Squared, because tone mapping hardens the outer part of a bright edge. */
function softEdge(offset: f32): f32 {
  return square(smoothstep(1.18, 0.86, offset));
}

function studioRadiance(environment: Environment, direction: v128): v128 {
  const y = yOf(direction);
  const sky = mix(environment.horizon, environment.zenith, smoothstep(0, 0.55, y));
  const ground = mix(environment.floor, environment.nadir, smoothstep(0.05, 0.95, -y));
  let radiance = mix(ground, sky, smoothstep(-0.07, -0.02, y));
  for (let index = 0; index < environment.softboxCount; index++) {
    const softbox = at<Softbox>(environment.softboxes, index);
    const along = dot(direction, softbox.direction);
    if (along < 0.3) continue;
    const across = abs(dot(direction, softbox.across)) / along;
    const upward = abs(dot(direction, softbox.upward)) / along;
    // Like a real one, it is brightest in the middle.
    const glow = oneMinus((square(across) + square(upward)) * 0.22);
    radiance = addScaled(radiance, softbox.radiance, softEdge(across) * softEdge(upward) * glow);
  }
  return radiance;
}

function sourceRadiance(environment: Environment, direction: v128, size: i32): v128 {
  if (!changetype<usize>(environment.panorama)) return studioRadiance(environment, direction);
  return withW(samplePanorama(environment.panorama, direction, PI / <f32>size), 0);
}

/** Directions about +Z that add the blur by which this level exceeds the one before. */
function prepareLobe(level: i32): void {
  setInt(scratch(LOBE_LEVEL), 0, level);
  const alpha: f32 = (<f32>(1 << level) / <f32>(1 << LAST_LEVEL)) * (level === LAST_LEVEL ? <f32>0.6 : 0.75);
  for (let index = 0; index < BLUR_SAMPLES; index++) {
    const fraction = ((<f32>index + 0.5) / <f32>BLUR_SAMPLES) * LOBE_FRACTION;
    const angle = Mathf.atan(alpha * sqrt(fraction / oneMinus(fraction))) * 2;
    const turn = <f32>index * GOLDEN_ANGLE;
    setVector(
      scratch(LOBE),
      index,
      vector(Mathf.sin(angle) * Mathf.cos(turn), Mathf.sin(angle) * Mathf.sin(turn), Mathf.cos(angle), 0),
    );
  }
}

function blurAround(source: OctahedralMap, direction: v128): v128 {
  const tangent = perpendicular(direction);
  const bitangent = cross(direction, tangent);
  let sum = splat(0);
  let total: f32 = 0;
  for (let index = 0; index < BLUR_SAMPLES; index++) {
    const offset = vectorAt(scratch(LOBE), index);
    const weight = atLeast(zOf(offset), 0);
    sum = addScaled(sum, sampleMap(source, octahedralPlace(blend(tangent, bitangent, direction, offset))), weight);
    total += weight;
  }
  return scale(sum, <f32>1 / total);
}

function fillRow(environment: Environment, level: i32, row: i32): void {
  const map = at<OctahedralMap>(environment.levels, level);
  if (level > 0 && level !== intAt(scratch(LOBE_LEVEL), 0)) prepareLobe(level);
  for (let column = 0, index = row * (map.size + 2); column < map.size + 2; column++, index++) {
    const direction = texelDirection(map.size, column, row);
    if (level === 0) setVector(map.texels, index, sourceRadiance(environment, direction, map.size));
    else setVector(map.texels, index, blurAround(at<OctahedralMap>(environment.levels, level - 1), direction));
  }
}

const GRID_DIRECTIONS = reserve(IRRADIANCE_GRID * IRRADIANCE_GRID * 16);
const GRID_RADIANCE = reserve(IRRADIANCE_GRID * IRRADIANCE_GRID * 16);

/** Samples a level on the grid. Each direction is scaled by its solid angle, which falls with distance cubed. */
function prepareGrid(source: OctahedralMap): void {
  for (let index = 0; index < IRRADIANCE_GRID * IRRADIANCE_GRID; index++) {
    const column = index % IRRADIANCE_GRID;
    const row = index / IRRADIANCE_GRID;
    const corner = octahedronAt(
      <f32>(column * 2 + 1) / <f32>IRRADIANCE_GRID - 1,
      <f32>(row * 2 + 1) / <f32>IRRADIANCE_GRID - 1,
    );
    setVector(scratch(GRID_DIRECTIONS), index, scale(corner, <f32>1 / square(dot(corner, corner))));
    setVector(scratch(GRID_RADIANCE), index, sampleMap(source, octahedralPlace(corner)));
  }
}

function cosineMean(normal: v128): v128 {
  let sum = splat(0);
  let total = splat(0);
  for (let index = 0; index < IRRADIANCE_GRID * IRRADIANCE_GRID; index++) {
    const weight = upper(splat(0), dots(normal, vectorAt(scratch(GRID_DIRECTIONS), index)));
    sum = add(sum, mul(weight, vectorAt(scratch(GRID_RADIANCE), index)));
    total = add(total, weight);
  }
  return div(sum, total);
}

/** Each level needs the one before. The irradiance comes after the last. */
export function prefilterRow(job: Prefilter, row: i32): void {
  const environment = job.environment;
  if (job.level <= LAST_LEVEL) {
    fillRow(environment, job.level, row);
    return;
  }
  prepareGrid(at<OctahedralMap>(environment.levels, IRRADIANCE_SOURCE));
  const map = environment.irradiance;
  for (let column = 0; column < map.size + 2; column++)
    setVector(map.texels, row * (map.size + 2) + column, cosineMean(texelDirection(map.size, column, row)));
}
