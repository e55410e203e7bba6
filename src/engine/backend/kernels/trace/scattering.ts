// A surface's lobes as the path tracer needs them: how likely each is to be followed, and what each makes of a light
// that was sampled. Every lobe is weighed against the light by itself, with the power heuristic (Veach 1997).

import { atLeast, clampUnit, oneMinus, square } from '../scalar';
import { Brushing, brushedDensity, brushedHighlight } from '../shade/anisotropy';
import { distribution, schlick, stretchedCosine, visibility } from '../shade/brdf';
import { brushingOf, COAT_REFLECTANCE, Lobes } from '../shade/lobes';
import { add, dot, mix, normalize, PI, scale, splat } from '../simd';
import { Point } from '../surface/point';
import { at, floatAt, isSet, reserve, scratch, setFloat, setVector, strideOf, vectorAt } from '../workspace';

export enum Lobe {
  gloss,
  coat,
  diffuse,
  translucent,
  subsurface,
  mirror,
  transmitted,
  none,
}

/** Below this GGX alpha, only the lobe's own rays look for light. */
export const SHARP: f32 = 0.02;

/** A microfacet lobe. */
@unmanaged
class Gloss {
  normal: v128;
  facing: v128;
  grazing: v128;
  alpha: f32;
  cosView: f32;
  /** Set only if it is anisotropic. */
  brushing: Brushing;
}

const ALBEDOS = reserve(Lobe.none * 16);
const CHANCES = reserve(Lobe.none * 4);
const GLOSSES = reserve(2 * strideOf<Gloss>());

/** Under even light. */
export function albedoOf(lobe: Lobe): v128 {
  return vectorAt(scratch(ALBEDOS), lobe);
}
export function chanceOf(lobe: Lobe): f32 {
  return floatAt(scratch(CHANCES), lobe);
}
export function glossOf(lobe: Lobe): Gloss {
  return at<Gloss>(scratch(GLOSSES), lobe);
}

function setGloss(gloss: Gloss, point: Point, normal: v128, alpha: f32, facing: v128, grazing: v128): void {
  gloss.normal = normal;
  gloss.alpha = alpha;
  gloss.cosView = dot(normal, point.view);
  gloss.facing = facing;
  gloss.grazing = grazing;
  gloss.brushing = changetype<Brushing>(0);
}

/** A faint reflection of a bright lamp matters more than its albedo suggests, hence the root for the glossy lobes. */
function setChances(): void {
  let total: f32 = 0;
  for (let lobe = 0; lobe < Lobe.none; lobe++) {
    const albedo = atLeast(dot(albedoOf(lobe), splat(1.0 / 3)), 0);
    const weight = lobe <= Lobe.coat ? sqrt(albedo * sqrt(albedo)) : albedo;
    setFloat(scratch(CHANCES), lobe, weight);
    total += weight;
  }
  const fraction = total > 0 ? <f32>1 / total : <f32>0;
  for (let lobe = 0; lobe < Lobe.none; lobe++) setFloat(scratch(CHANCES), lobe, chanceOf(lobe) * fraction);
}

export function startScattering(surface: Lobes, point: Point): void {
  const albedos = scratch(ALBEDOS);
  const beneath = oneMinus(surface.coatAlbedo);
  const half = scale(surface.undirected, 0.5);
  setVector(albedos, Lobe.gloss, scale(surface.specular, beneath));
  setVector(albedos, Lobe.coat, splat(surface.coatAlbedo));
  setVector(albedos, Lobe.diffuse, scale(add(add(surface.diffuse, surface.sheen), half), beneath));
  setVector(albedos, Lobe.translucent, add(surface.translucent, half));
  setVector(albedos, Lobe.subsurface, scale(surface.scattered, beneath));
  setVector(albedos, Lobe.mirror, scale(surface.mirror, beneath));
  setVector(albedos, Lobe.transmitted, scale(surface.transmitted, beneath));
  setGloss(
    glossOf(Lobe.gloss),
    point,
    surface.normal,
    surface.alpha,
    scale(surface.facing, beneath),
    scale(surface.grazing, beneath),
  );
  if (point.instance.material.isAnisotropic) glossOf(Lobe.gloss).brushing = brushingOf(surface);
  if (surface.coat > 0) {
    const normal = dot(point.normal, point.view) > 0 ? point.normal : surface.normal;
    setGloss(
      glossOf(Lobe.coat),
      point,
      normal,
      surface.coatAlpha,
      splat(COAT_REFLECTANCE * surface.coat),
      splat(surface.coat),
    );
  }
  setChances();
}

export function chooseLobe(number: f32): Lobe {
  let left = number;
  for (let lobe = 0; lobe < Lobe.none; lobe++) {
    left -= chanceOf(lobe);
    if (left < 0) return lobe;
  }
  return Lobe.none;
}

/** The fraction of a sample that belongs to the way that found it with density `own`. */
export function powerHeuristic(own: f32, other: f32): f32 {
  return <f32>1 / (square(other / own) + 1);
}

/** Of the reflection off this visible normal. */
export function glossDensity(gloss: Gloss, view: v128, facet: v128): f32 {
  if (isSet(gloss.brushing)) return brushedDensity(gloss.brushing, view, facet);
  const cosHalf = clampUnit(dot(gloss.normal, facet));
  const alphaSquared = square(gloss.alpha);
  return distribution(cosHalf, alphaSquared) / ((gloss.cosView + stretchedCosine(gloss.cosView, alphaSquared)) * 2);
}

export function glossColor(gloss: Gloss, cosEdge: f32): v128 {
  return mix(gloss.facing, gloss.grazing, schlick(clampUnit(cosEdge)));
}

function weighedGloss(lobe: Lobe, point: Point, toLight: v128, density: f32): v128 {
  const gloss = glossOf(lobe);
  const cosLight = dot(gloss.normal, toLight);
  if (chanceOf(lobe) === 0 || gloss.alpha < SHARP || cosLight <= 0) return splat(0);
  const half = normalize(add(point.view, toLight));
  const cosHalf = clampUnit(dot(gloss.normal, half));
  const alphaSquared = square(gloss.alpha);
  const facets = isSet(gloss.brushing)
    ? brushedHighlight(gloss.brushing, point.view, toLight, 0)
    : distribution(cosHalf, alphaSquared) * visibility(gloss.cosView, cosLight, alphaSquared) * cosLight;
  const weight = powerHeuristic(density, glossDensity(gloss, point.view, half) * chanceOf(lobe));
  return scale(glossColor(gloss, dot(point.view, half)), facets * weight);
}

/**
 * The BSDF times the cosine, over the `density` with which a light was sampled, for the light's part of the sample.
 * `diffuseGain` scales the diffuse lobes. `isAlone` says that their own rays would pass this light by.
 */
export function weighedResponse(
  surface: Lobes,
  point: Point,
  toLight: v128,
  density: f32,
  diffuseGain: f32,
  isAlone: bool,
): v128 {
  const cosine = dot(surface.normal, toLight);
  const isInFront = dot(point.faceNormal, toLight) > 0;
  const lobe = isInFront ? Lobe.diffuse : Lobe.translucent;
  const spread = atLeast(isInFront ? cosine : -cosine, 0) / PI;
  const weight = isAlone ? <f32>1 : powerHeuristic(density, spread * chanceOf(lobe));
  let sum = scale(albedoOf(lobe), spread * weight * diffuseGain);
  if (isInFront)
    sum = add(
      sum,
      add(weighedGloss(Lobe.gloss, point, toLight, density), weighedGloss(Lobe.coat, point, toLight, density)),
    );
  return scale(sum, <f32>1 / density);
}
