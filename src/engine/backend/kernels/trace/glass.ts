// Takes a walk through the boundary of something that transmits light.

import { aimAway, refract } from '../rays/path';
import { Material } from '../records';
import { atLeast, clampUnit } from '../scalar';
import { fresnel } from '../shade/brdf';
import { addScaled, dot, normalize, reflect, xOf, yOf } from '../simd';
import { Point } from '../surface/point';
import { isSet } from '../workspace';
import { aroundAxis } from './sampler';
import { Walk } from './walk';

/** At a chromatic aberration of 1, red and blue bend less and more than green by this fraction. */
const DISPERSION: f32 = 0.1;
/** At a refraction jitter of 1, rays scatter within this slope. */
const FROST: f32 = 0.5;

function indexOf(material: Material): f32 {
  return isSet(material) ? material.ior : 1;
}

function widthOf(material: Material): f32 {
  return isSet(material.classic) ? material.classic.surfaceWidth : 0;
}

function isSolid(material: Material): bool {
  return material.transmits !== 0 && !material.thinWalled && widthOf(material) === 0;
}

/** Files cannot be trusted about which side is out, so a walk leaves what it has entered. */
export function isLeaving(walk: Walk, point: Point): bool {
  const material = point.instance.material;
  if (!isSet(walk.inside) || !isSolid(material)) return false;
  return walk.inside === material || walk.outer === material || point.side < 0;
}

/** The transparency of classic shaders bends light but, unlike glass, has no Fresnel reflection of its own. */
export function isPhysical(point: Point): bool {
  return !isSet(point.instance.material.classic) || point.surface.transmission > 0;
}

/** The index being left over the index being entered. */
function indexRatio(walk: Walk, point: Point): f32 {
  const material = point.instance.material;
  let ratio = indexOf(walk.inside) / material.ior;
  const leaves = isLeaving(walk, point);
  if (leaves) ratio = walk.outer === material ? 1 : walk.inside.ior / indexOf(walk.outer);
  if (!isSet(material.classic) || !(leaves || widthOf(material) > 0)) return ratio;
  return ratio + (ratio - 1) * walk.hue * material.classic.chromaticAberration * DISPERSION;
}

/** The fraction that a facet sends back into a solid. */
export function innerReflectance(walk: Walk, point: Point, facet: v128): f32 {
  const reflected = fresnel(clampUnit(dot(facet, point.view)), indexRatio(walk, point));
  return isPhysical(point) ? reflected : <f32>(reflected >= 1);
}

/** Whether this crossing treats colours differently, and the walk still carries them all. */
export function disperses(walk: Walk, point: Point): bool {
  const material = point.instance.material;
  if (walk.isSplit || !isSet(material.classic) || material.classic.chromaticAberration === 0) return false;
  return isLeaving(walk, point) || widthOf(material) > 0;
}

/** Keeps one of red, green and blue. */
export function keepChannel(walk: Walk, channel: i32): void {
  walk.throughput = v128.and(walk.throughput, i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(channel)));
  walk.hue = <f32>(channel - 1);
  walk.isSplit = true;
}

export function reflectInside(walk: Walk, point: Point, facet: v128): void {
  aimAway(walk, point, reflect(point.view, facet), 1);
  walk.isBent = true;
}

function changeMedium(walk: Walk, point: Point): void {
  const material = point.instance.material;
  if (!isLeaving(walk, point)) {
    walk.outer = walk.inside;
    walk.inside = material;
    return;
  }
  if (walk.outer !== material) walk.inside = walk.outer;
  walk.outer = changetype<Material>(0);
}

function frost(walk: Walk, point: Point, numbers: v128): void {
  const classic = point.instance.material.classic;
  if (!isSet(classic) || classic.refractionJitter === 0) return;
  const radius = sqrt(xOf(numbers)) * classic.refractionJitter * FROST;
  walk.direction = normalize(aroundAxis(walk.direction, 1, radius, yOf(numbers)));
  walk.isBent = true;
}

/**
 * Refracts at `facet`, or reflects if no light can pass it. A sheet of some width shifts the ray and keeps its direction.
 * `numbers` scatter it if the surface is frosted.
 */
export function passThrough(walk: Walk, point: Point, facet: v128, numbers: v128): void {
  const material = point.instance.material;
  const ratio = material.thinWalled ? <f32>1 : indexRatio(walk, point);
  if (ratio !== 1 && fresnel(clampUnit(dot(facet, point.view)), ratio) >= 1) {
    reflectInside(walk, point, facet);
    return;
  }
  const refracted = refract(point.view, facet, ratio);
  if (isSolid(material)) {
    if (ratio !== 1) walk.direction = refracted;
    walk.isBent = walk.isBent || ratio !== 1;
    changeMedium(walk, point);
  }
  frost(walk, point, numbers);
  aimAway(walk, point, walk.direction, -1);
  const width = widthOf(material);
  if (width > 0) walk.origin = addScaled(walk.origin, refracted, width / atLeast(-dot(refracted, facet), 0.1));
}
