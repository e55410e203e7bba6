// Sends a path on from a surface, along one of its lobes.

import { aimAway, widenCone } from '../rays/path';
import { clampUnit, square } from '../scalar';
import { brushedFacet, brushedUnmasked } from '../shade/anisotropy';
import { unmaskedFraction, visibleNormal } from '../shade/brdf';
import { Lobes } from '../shade/lobes';
import { dot, mul, PI, reflect, scale, wOf, xOf, yOf, zOf } from '../simd';
import { Point } from '../surface/point';
import { isSet } from '../workspace';
import { disperses, innerReflectance, isPhysical, keepChannel, passThrough, reflectInside } from './glass';
import { cosineDirection, nextNumbers, onCircle } from './sampler';
import { albedoOf, chanceOf, glossColor, glossDensity, glossOf, Lobe, SHARP } from './scattering';
import { Walk } from './walk';

/** From this GGX alpha, a bounce counts as rough. */
const ROUGH: f32 = 0.15;
/** The cone of a diffuse ray, in radians. It only blurs the textures that the ray meets. */
const DIFFUSE_SPREAD: f32 = 0.1;

@unmanaged
export class LightPath extends Walk {
  /** The latest surface that it bounced off, and the density of that bounce; 0 if no light sample could have matched it. */
  from: v128;
  density: f32;
  bounces: i32;
  /** How many surfaces it has left since the first rough one, that one included. */
  sinceRough: i32;
}

function facetOf(point: Point, normal: v128, alpha: f32, numbers: v128): v128 {
  return alpha > 0 ? visibleNormal(normal, point.view, alpha, xOf(numbers), onCircle(yOf(numbers))) : normal;
}

function leave(path: LightPath, point: Point, direction: v128, side: f32, density: f32, isRough: bool): void {
  path.density = aimAway(path, point, direction, side) ? density : 0;
  path.from = point.position;
  path.isBent = true;
  path.reflections++;
  path.bounces++;
  if (isRough || path.sinceRough > 0) path.sinceRough++;
}

function bounceDiffusely(path: LightPath, point: Point, surface: Lobes, lobe: Lobe, numbers: v128): void {
  const side: f32 = lobe === Lobe.diffuse ? 1 : -1;
  const normal = scale(surface.normal, side);
  const direction = cosineDirection(normal, numbers);
  path.throughput = mul(path.throughput, albedoOf(lobe));
  path.spread = DIFFUSE_SPREAD;
  path.isDiffused = true;
  leave(path, point, direction, side, (dot(normal, direction) / PI) * chanceOf(lobe), true);
}

function bounceGlossily(path: LightPath, point: Point, lobe: Lobe, numbers: v128): void {
  const gloss = glossOf(lobe);
  const isBrushed = isSet(gloss.brushing);
  const facet = isBrushed
    ? brushedFacet(gloss.brushing, point.view, xOf(numbers), onCircle(yOf(numbers)))
    : facetOf(point, gloss.normal, gloss.alpha, numbers);
  const direction = reflect(point.view, facet);
  const fraction = isBrushed
    ? brushedUnmasked(gloss.brushing, point.view, direction)
    : unmaskedFraction(gloss.cosView, dot(gloss.normal, direction), square(gloss.alpha));
  const density = gloss.alpha < SHARP ? <f32>0 : glossDensity(gloss, point.view, facet) * chanceOf(lobe);
  path.throughput = mul(path.throughput, scale(glossColor(gloss, dot(point.view, facet)), fraction));
  path.spread += sqrt(point.normalVariance) + gloss.alpha * DIFFUSE_SPREAD;
  leave(path, point, direction, 1, density, gloss.alpha >= ROUGH);
}

function alphaOf(point: Point): f32 {
  return isPhysical(point) ? square(clampUnit(point.surface.roughness)) : 0;
}

function noteRefraction(path: LightPath, point: Point): void {
  path.density = 0;
  path.refractions++;
  if (alphaOf(point) >= ROUGH || path.sinceRough > 0) path.sinceRough++;
}

function splitByColor(path: LightPath, point: Point, number: f32): void {
  if (!disperses(path, point)) return;
  keepChannel(path, <i32>(number * 3));
  path.throughput = scale(path.throughput, 3);
}

function transmit(path: LightPath, point: Point, surface: Lobes, numbers: v128): void {
  const facet = facetOf(point, surface.normal, alphaOf(point), numbers);
  const more = nextNumbers();
  path.throughput = mul(path.throughput, albedoOf(Lobe.transmitted));
  splitByColor(path, point, zOf(more));
  // A thin rough wall scatters light as its reflection would be, seen through the wall.
  if (point.instance.material.thinWalled && alphaOf(point) >= SHARP) {
    path.direction = f32x4.neg(reflect(reflect(point.view, facet), surface.normal));
    path.isBent = true;
  }
  passThrough(path, point, facet, more);
  noteRefraction(path, point);
}

/** Meets the boundary of glass from within, where it is nothing but a dielectric (Walter et al. 2007). */
export function leaveGlass(path: LightPath, point: Point): void {
  const numbers = nextNumbers();
  const normal = dot(point.normal, point.view) > 0 ? point.normal : point.faceNormal;
  const facet = facetOf(point, normal, alphaOf(point), numbers);
  splitByColor(path, point, wOf(numbers));
  if (zOf(numbers) < innerReflectance(path, point, facet)) reflectInside(path, point, facet);
  else passThrough(path, point, facet, nextNumbers());
  noteRefraction(path, point);
}

/** The lobe is any but `subsurface`, and was chosen by its chance. */
export function bounce(path: LightPath, point: Point, surface: Lobes, lobe: Lobe, numbers: v128): void {
  path.throughput = scale(path.throughput, <f32>1 / chanceOf(lobe));
  if (lobe <= Lobe.coat) bounceGlossily(path, point, lobe, numbers);
  else if (lobe <= Lobe.translucent) bounceDiffusely(path, point, surface, lobe, numbers);
  else if (lobe === Lobe.transmitted) transmit(path, point, surface, numbers);
  else {
    path.throughput = mul(path.throughput, albedoOf(lobe));
    widenCone(path, point, 1);
    leave(path, point, reflect(point.view, surface.normal), 1, 0, false);
  }
}
