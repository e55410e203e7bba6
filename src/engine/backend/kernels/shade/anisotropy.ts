// GGX with one roughness along a tangent and another across it (Heitz 2014), as on brushed metal.

import { radianceFrom } from '../light/environment';
import { Frame } from '../records';
import { atLeast, oneMinus, square } from '../scalar';
import {
  add,
  addScaled,
  blend,
  cross,
  div,
  dot,
  length,
  lower,
  mul,
  normalize,
  PI,
  reflect,
  scale,
  splat,
  transformVector,
  upper,
  vector,
  xOf,
  yOf,
  zOf,
} from '../simd';
import { fromTangentSpace } from '../surface/normal-map';
import { Point } from '../surface/point';

/** A thinner streak would slip between the samples. */
const LEAST_ALPHA: f32 = 0.008;
/** How many looks at the surroundings make up one streak. */
const TAPS = 12;

/** The frame of a lobe. */
@unmanaged
export class Brushing {
  tangent: v128;
  bitangent: v128;
  normal: v128;
  /** GGX's alpha along the tangent, which is the greater, and along the bitangent; then 1. */
  alphas: v128;
}

/** Returns the alpha of the round lobe that loses as much light. `leastAlpha` is the blur that the pixel asks for. */
export function setBrushing(result: Brushing, point: Point, normal: v128, leastAlpha: f32): f32 {
  const given = point.surface.anisotropy;
  const direction = fromTangentSpace(point, vector(xOf(given) + 1e-6, yOf(given), 0, 0));
  const across = normalize(cross(normal, direction));
  const own = v128.shuffle<f32>(given, given, 2, 3, 2, 3);
  const alphas = widened(upper(splat(LEAST_ALPHA), own), leastAlpha);
  const isTurned = yOf(alphas) > xOf(alphas);
  result.tangent = isTurned ? across : cross(across, normal);
  result.bitangent = cross(normal, result.tangent);
  result.normal = normal;
  result.alphas = isTurned ? vector(yOf(alphas), xOf(alphas), 1, 1) : alphas;
  return sqrt((square(xOf(alphas)) + square(yOf(alphas))) * 0.5);
}

function widened(alphas: v128, size: f32): v128 {
  const sum = f32x4.sqrt(lower(splat(1), add(mul(alphas, alphas), splat(square(size)))));
  return vector(xOf(sum), yOf(sum), 1, 1);
}

function inFrame(lobe: Brushing, direction: v128): v128 {
  return vector(dot(direction, lobe.tangent), dot(direction, lobe.bitangent), dot(direction, lobe.normal), 0);
}

function distribution(half: v128, alphas: v128): f32 {
  const slopes = div(half, alphas);
  return <f32>1 / (PI * xOf(alphas) * yOf(alphas) * square(dot(slopes, slopes)));
}

/** Height-correlated Smith masking, over 4 cos cos. */
function visibility(view: v128, light: v128, alphas: v128): f32 {
  return <f32>0.5 / (zOf(light) * length(mul(view, alphas)) + zOf(view) * length(mul(light, alphas)));
}

/** The BRDF of a white surface times the cosine, for a light above it that widens highlights by `size`. */
export function brushedHighlight(lobe: Brushing, toViewer: v128, toLight: v128, size: f32): f32 {
  const alphas = widened(lobe.alphas, size);
  const view = inFrame(lobe, toViewer);
  const light = inFrame(lobe, toLight);
  return distribution(normalize(add(view, light)), alphas) * visibility(view, light, alphas) * zOf(light);
}

/** As `visibleNormal` in brdf.ts. */
export function brushedFacet(lobe: Brushing, toViewer: v128, fraction: f32, turn: v128): v128 {
  const stretched = normalize(mul(inFrame(lobe, toViewer), lobe.alphas));
  const height = oneMinus(fraction * (zOf(stretched) + 1));
  const half = add(f32x4.replace_lane(scale(turn, sqrt(atLeast(oneMinus(square(height)), 0))), 2, height), stretched);
  const facet = f32x4.replace_lane(mul(half, lobe.alphas), 2, atLeast(zOf(half), 1e-6));
  return normalize(blend(lobe.tangent, lobe.bitangent, lobe.normal, facet));
}

/** How likely `brushedFacet` is to send a ray by way of this facet. */
export function brushedDensity(lobe: Brushing, toViewer: v128, facet: v128): f32 {
  const view = inFrame(lobe, toViewer);
  return distribution(inFrame(lobe, facet), lobe.alphas) / ((zOf(view) + length(mul(view, lobe.alphas))) * 2);
}

/** As `unmaskedFraction` in brdf.ts. */
export function brushedUnmasked(lobe: Brushing, toViewer: v128, toLight: v128): f32 {
  const view = inFrame(lobe, toViewer);
  const light = inFrame(lobe, toLight);
  if (zOf(light) <= 0) return 0;
  return visibility(view, light, lobe.alphas) * 2 * zOf(light) * (zOf(view) + length(mul(view, lobe.alphas)));
}

/**
 * The surroundings as the lobe blurs them. It is a row of narrow round lobes, whose normals tilt along the tangent by
 * equally likely slopes. Each is blurred enough to meet the next.
 */
export function brushedRadiance(frame: Frame, lobe: Brushing, toViewer: v128): v128 {
  const narrow = yOf(lobe.alphas);
  const spread = sqrt(atLeast(square(xOf(lobe.alphas)) - square(narrow), 0));
  let sum = splat(0);
  let total: f32 = 0;
  for (let tap = 0; tap < TAPS; tap++) {
    const place = (<f32>tap * 2 + 1) / <f32>TAPS - 1;
    const cosine = sqrt(oneMinus(square(place)));
    const tilted = addScaled(lobe.normal, lobe.tangent, (spread * place) / cosine);
    const direction = reflect(toViewer, normalize(tilted));
    const weight = atLeast(dot(toViewer, tilted), 0) * brushedUnmasked(lobe, toViewer, direction) + 1e-6;
    const blur = atLeast(spread / (<f32>TAPS * square(cosine)), narrow);
    // A rough lobe leans towards the normal.
    const leaning = addScaled(scale(direction, oneMinus(narrow * 0.6)), lobe.normal, narrow * 0.6);
    sum = addScaled(
      sum,
      radianceFrom(frame.environment, transformVector(frame.environmentFromRender, leaning), blur),
      weight,
    );
    total += weight;
  }
  return scale(sum, <f32>1 / total);
}
