// Where the copies of a scatter stand. The same seed gives the same places, and a larger count only adds to them.
import { multiply, transformPoint, translation } from '../../math/matrix.ts';
import { vectorAt } from '../../math/packed-vectors.ts';
import {
  add,
  cross,
  distanceBetween,
  fromColumns,
  type Mat4,
  normalize,
  scale,
  subtract,
  type Vec2,
  type Vec3,
} from '../../math/vector.ts';
import type { Instance } from '../../scene/scene.ts';
import { matrixOf } from '../values/transform.ts';
import { SurfaceSampler, vertexAt } from './surface-sampler.ts';

export interface Scattering {
  count: number;
  seed: number;
  size: Vec3;
  spacing: number;
  scaleRange: Vec2;
  spin: Vec3;
  align: number;
}

export interface Copy {
  fromCopy: Mat4;
  /** From 0 up to 1: which of several objects stands here. */
  pick: number;
}

interface Spot {
  position: Vec3;
  normal: Vec3;
}

type Random = () => number;

const UP: Vec3 = [0, 1, 0];
/** After so many tries in a row that land too near another copy, the place is taken to be full. */
const MOST_MISSES = 200;

/** Mulberry32. Any other generator would move the copies of every stored scene. */
function randomFrom(seed: number): Random {
  let state = Math.imul(seed, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** Spreads copies over `surface`, or through a box if there is none. There may be fewer than asked if they do not fit. */
export function scatter(scattering: Scattering, surface?: readonly Instance[]): Copy[] {
  const { count, seed, size, spacing, scaleRange, spin, align } = scattering;
  const random = randomFrom(seed);
  const within = ([x, y, z]: Vec3): Vec3 => [x * (random() - 0.5), y * (random() - 0.5), z * (random() - 0.5)];
  const nextSpot = surface ? spotsOn(surface, random) : (): Spot => ({ position: within(size), normal: UP });
  const claim = spacing > 0 ? keepApart(spacing) : (): boolean => true;
  const copies: Copy[] = [];
  for (let misses = 0; nextSpot && copies.length < count && misses < MOST_MISSES; misses++) {
    const { position, normal } = nextSpot();
    if (!claim(position)) continue;
    misses = 0;
    const factor = scaleRange[0] + (scaleRange[1] - scaleRange[0]) * random();
    const own = matrixOf({
      translate: [0, 0, 0],
      rotate: within(spin),
      scale: [factor, factor, factor],
      rotationOrder: 'yxz',
    });
    const stand =
      align === 0 ? translation(position) : standing(add(scale(UP, 1 - align), scale(normal, align)), position);
    copies.push({ fromCopy: multiply(stand, own), pick: random() });
  }
  return copies;
}

function standing(leaning: Vec3, origin: Vec3): Mat4 {
  const up = Math.hypot(...leaning) > 1e-6 ? normalize(leaning) : UP;
  const right = normalize(cross(up, Math.abs(up[2]) > 0.999 ? UP : [0, 0, 1]));
  return fromColumns(right, up, cross(right, up), origin);
}

/** Evenly by area. `undefined` if there is none. */
function spotsOn(instances: readonly Instance[], random: Random): (() => Spot) | undefined {
  const sampler = new SurfaceSampler(instances);
  if (!(sampler.area > 0)) return undefined;
  return () => {
    sampler.pick(random(), random(), random());
    const { geometry, worldFromObject } = instances[sampler.part];
    const [a, b, c] = [0, 1, 2].map((corner) =>
      transformPoint(worldFromObject, vectorAt(geometry.positions, vertexAt(geometry, sampler.corner + corner))),
    );
    return {
      position: [a, b, c].map((corner, index) => scale(corner, sampler.weights[index])).reduce(add),
      normal: normalize(cross(subtract(b, a), subtract(c, a))),
    };
  };
}

/** Gives a function that takes a place unless an earlier one is within `spacing`. */
function keepApart(spacing: number): (position: Vec3) => boolean {
  const cells = new Map<string, Vec3[]>();
  // With cells twice the spacing, a neighbour lies in one of the eight that meet at the nearest corner.
  const cellOf = (position: Vec3, corner: number): string =>
    position
      .map((lane, axis) => Math.floor((lane + ((corner >> axis) & 1 ? spacing : -spacing)) / (2 * spacing)))
      .join();
  return (position) => {
    const isNear = (other: Vec3): boolean => distanceBetween(other, position) < spacing;
    for (let corner = 0; corner < 8; corner++) if (cells.get(cellOf(position, corner))?.some(isNear)) return false;
    const home = position.map((lane) => Math.floor(lane / (2 * spacing))).join();
    cells.set(home, [...(cells.get(home) ?? []), position]);
    return true;
  };
}
