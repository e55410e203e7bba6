// How much lit fog a ray passes through. Rays are in the light's own frame, with unit directions.

import { getOrInsert } from '../../base/memoize.ts';
import { mix, saturate, smoothstep } from '../../math/scalars.ts';
import { type Mat4, radians } from '../../math/vector.ts';
import type { LightFog, VisibleLight } from '../../scene/effects.ts';
import type { Instance } from '../../scene/scene.ts';
import { DepthBuffer } from '../depth-buffer.ts';
import { beamAt, decayAt } from './beam.ts';

/** Origin, then direction. */
export type Ray = Float64Array;
/** `jitter`, from 0 to 1, places the samples within their steps. */
export type FogVolume = (ray: Ray, length: number, jitter: number) => number;
type Cone = NonNullable<VisibleLight['cone']>;

const STEPS = { plain: 12, shadowed: 56 };
const TABLE_STEPS = 256;
const SHADOW_SIZE = 384;
const WIDEST_HALF_ANGLE = radians(85);
/** A cone has no end of its own. It is cut off this many times as far from the light as the eye is. */
const CONE_REACH = 6;
const GAIN = { sphere: 0.9, cone: 0.22 };

/** By distance from the sphere's middle or the cone's axis, where 1 is the rim. */
const DENSITIES: Record<LightFog['type'], (r: number) => number> = {
  linear: (r) => 1 - r,
  exponential: (r) => 5 * Math.exp(-7 * r) * (1 - r * r),
  ball: (r) => 0.6 * (1 - smoothstep(0.85, 1, r)),
};

/** A table by squared distance, which spares a root at every step. */
const tabulate = (density: (r: number) => number): Float32Array =>
  Float32Array.from({ length: TABLE_STEPS + 2 }, (_, step) => density(Math.sqrt(saturate(step / TABLE_STEPS))));

function lookUp(table: Float32Array, square: number): number {
  const place = Math.min(square, 1) * TABLE_STEPS;
  const step = place | 0;
  return mix(table[step], table[step + 1], place - step);
}

export function fogSphere({ decay }: VisibleLight, { type, spread: radius }: LightFog): FogVolume {
  // Squared, or the ball would seem to have a skin: the eye is keen on faint light.
  const density = (r: number): number => DENSITIES[type](r) * (type === 'linear' ? 1.2 * (1 - r) : 1);
  const table = Float32Array.from({ length: TABLE_STEPS + 2 }, (_, step) => {
    const r = saturate(step / TABLE_STEPS);
    return density(r) * decayAt(r * radius, decay);
  });
  return (ray, length) => {
    const closest = -(ray[0] * ray[3] + ray[1] * ray[4] + ray[2] * ray[5]);
    const missSquare = Math.max(0, ray[0] * ray[0] + ray[1] * ray[1] + ray[2] * ray[2] - closest * closest);
    const half = Math.sqrt(radius * radius - missSquare);
    const from = Math.max(-half, -closest);
    const step = (Math.min(half, length - closest) - from) / STEPS.plain;
    if (!(step > 0)) return 0;
    let sum = 0;
    for (let index = 0.5; index < STEPS.plain; index++)
      sum += lookUp(table, Math.sqrt(missSquare + (from + index * step) ** 2) / radius);
    return (GAIN.sphere * sum * step) / radius;
  };
}

/** The stretch of a ray within the cone about -Z whose sides have the given slope. It is empty if `to` is no greater. */
function clipToCone(ray: Ray, slope: number, length: number, stretch: Float64Array): void {
  const square = slope * slope;
  const a = ray[3] * ray[3] + ray[4] * ray[4] - square * ray[5] * ray[5] || 1e-12;
  const b = ray[0] * ray[3] + ray[1] * ray[4] - square * ray[2] * ray[5];
  const c = ray[0] * ray[0] + ray[1] * ray[1] - square * ray[2] * ray[2];
  const root = Math.sqrt(a < 0 ? Math.max(0, b * b - a * c) : b * b - a * c) * Math.sign(a);
  let from = (-b - root) / a;
  let to = (-b + root) / a;
  // A ray steeper than the sides passes through both the cone and its mirror image, and never leaves one of them.
  if (a < 0 && ray[5] < 0) [from, to] = [to, length];
  else if (a < 0) [from, to] = [0, from];
  else if (ray[2] + (ray[5] * (from + to)) / 2 > 0) to = from;
  stretch[0] = Math.max(0, from);
  stretch[1] = Math.min(length, to);
}

const shadows = new WeakMap<readonly Instance[], Map<string, Float32Array>>();
const KEPT_SHADOWS = 16;

/** Depths from the light across its cone. They hold for as long as it and the instances stay still. */
function shadowMap(casters: readonly Instance[], worldFromCamera: Mat4, slope: number): Float32Array {
  const known = getOrInsert(shadows, casters, () => new Map());
  const key = JSON.stringify([worldFromCamera, slope]);
  const kept = known.get(key);
  if (kept) return kept;
  const half = SHADOW_SIZE / 2;
  const camera = {
    worldFromCamera,
    perspective: true,
    zoom: [half / slope, half / slope],
    center: [half, half],
  } as const;
  const region = { left: 0, top: 0, imageWidth: SHADOW_SIZE, imageHeight: SHADOW_SIZE };
  const { depths } = new DepthBuffer({ width: SHADOW_SIZE, height: SHADOW_SIZE, camera, region }, casters, {
    fineness: 1,
  });
  if (known.size >= KEPT_SHADOWS) known.clear();
  known.set(key, depths);
  return depths;
}

export function fogCone(
  light: VisibleLight,
  cone: Cone,
  fog: LightFog,
  pose: Mat4,
  casters: readonly Instance[],
): FogVolume {
  const beamAngle = radians(Math.max(cone.spread, cone.spread + cone.penumbra) / 2);
  const halfAngle = Math.min(WIDEST_HALF_ANGLE, beamAngle * fog.spread);
  const slope = Math.tan(halfAngle);
  const table = tabulate((r) => {
    const fraction = Math.atan(r * slope) / halfAngle;
    return DENSITIES[fog.type](fraction) * beamAt(Math.cos(fraction * beamAngle * 0.9999), cone);
  });
  const shadow = cone.shadows && fog.type === 'linear' ? shadowMap(casters, pose, slope) : undefined;
  const steps = shadow ? STEPS.shadowed : STEPS.plain;
  const { decay } = light;
  const stretch = new Float64Array(2);
  return (ray, length, jitter) => {
    const eyeSquare = ray[0] * ray[0] + ray[1] * ray[1] + ray[2] * ray[2];
    clipToCone(ray, slope, Math.min(length, CONE_REACH * Math.max(1, Math.sqrt(eyeSquare))), stretch);
    if (!(stretch[1] > stretch[0])) return 0;
    // Fog thins as the cone widens. Steps that grow with distance from the light then all weigh the same:
    // with t = closest + miss sinh(s), dt / distance is ds.
    const closest = -(ray[0] * ray[3] + ray[1] * ray[4] + ray[2] * ray[5]);
    const miss = Math.sqrt(Math.max(eyeSquare - closest * closest, 1e-6 * eyeSquare, 1e-12));
    const first = Math.asinh((stretch[0] - closest) / miss);
    const step = (Math.asinh((stretch[1] - closest) / miss) - first) / steps;
    const growth = Math.exp(step);
    let power = Math.exp(first + step * (shadow ? jitter : 0.5));
    let sum = 0;
    for (let index = 0; index < steps; index++, power *= growth) {
      const inverse = 1 / power;
      const t = closest + 0.5 * miss * (power - inverse);
      const depth = -(ray[2] + ray[5] * t);
      const shrink = 1 / (depth * slope);
      const x = (ray[0] + ray[3] * t) * shrink;
      const y = (ray[1] + ray[4] * t) * shrink;
      const square = x * x + y * y;
      if (!(square < 1)) continue;
      if (shadow && shadow[(((1 - y) * SHADOW_SIZE) >> 1) * SHADOW_SIZE + (((1 + x) * SHADOW_SIZE) >> 1)] < depth)
        continue;
      sum += lookUp(table, square) * decayAt(0.5 * miss * (power + inverse), decay);
    }
    return (GAIN.cone * sum * step) / halfAngle;
  };
}
