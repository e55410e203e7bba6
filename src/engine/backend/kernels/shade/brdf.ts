// The microfacet model, and the table of how much it reflects in all.
import { Tables } from '../records';
import { atLeast, oneMinus, square } from '../scalar';
import {
  add,
  addScaled,
  allX,
  allY,
  blend,
  cross,
  dot,
  mix,
  mixLanes,
  normalize,
  PI,
  perpendicular,
  reflect,
  saturate,
  scale,
  splat,
  sub,
  toIntegers,
  vector,
  zOf,
} from '../simd';
import { setVector, vectorAt, workspace } from '../workspace';

const TABLE_SIZE = 24;
const TABLE_SAMPLES = 128;

export function reflectanceTableBytes(): i32 {
  return TABLE_SIZE * TABLE_SIZE * 16;
}

/** Trowbridge and Reitz's distribution (GGX). */
export function distribution(cosHalf: f32, alphaSquared: f32): f32 {
  return alphaSquared / (PI * square(square(cosHalf) * (alphaSquared - 1) + 1));
}

/** The length of a unit direction once the surface is stretched to a roughness of 1. */
export function stretchedCosine(cosine: f32, alphaSquared: f32): f32 {
  return sqrt(square(cosine) * oneMinus(alphaSquared) + alphaSquared);
}

/** Height-correlated Smith masking, over 4 cos cos (Heitz 2014). */
export function visibility(cosView: f32, cosLight: f32, alphaSquared: f32): f32 {
  return (
    <f32>0.5 / (cosLight * stretchedCosine(cosView, alphaSquared) + cosView * stretchedCosine(cosLight, alphaSquared))
  );
}

/** The weight of the grazing colour in Schlick's approximation. */
export function schlick(cosine: f32): f32 {
  return square(square(oneMinus(cosine))) * oneMinus(cosine);
}

/** Exact Fresnel reflectance. `ratio` is the index being left over the index being entered. */
export function fresnel(cosine: f32, ratio: f32): f32 {
  const squared = oneMinus(square(ratio) * oneMinus(square(cosine)));
  if (squared <= 0) return 1;
  const inside = sqrt(squared);
  const across = (ratio * cosine - inside) / (ratio * cosine + inside);
  const along = (cosine - ratio * inside) / (cosine + ratio * inside);
  return (square(across) + square(along)) * 0.5;
}

/**
 * A facet as likely as it is visible, by Dupuy and Benyoub's spherical caps (2023). `fraction` is from 0 to 1, and `turn`
 * holds a cosine and a sine.
 */
export function visibleNormal(normal: v128, view: v128, alpha: f32, fraction: f32, turn: v128): v128 {
  const stretched = normalize(mix(scale(normal, dot(view, normal)), view, alpha));
  const height = oneMinus(fraction * (dot(stretched, normal) + 1));
  const across = perpendicular(normal);
  const place = f32x4.replace_lane(scale(turn, sqrt(atLeast(oneMinus(square(height)), 0))), 2, height);
  const half = add(blend(across, cross(normal, across), normal, place), stretched);
  return normalize(mix(scale(normal, atLeast(dot(half, normal), 1e-6)), half, alpha));
}

/** Of the light that a visible facet reflects, the fraction that other facets do not stop. */
export function unmaskedFraction(cosView: f32, cosLight: f32, alphaSquared: f32): f32 {
  if (cosLight <= 0) return 0;
  return (
    visibility(cosView, cosLight, alphaSquared) * 2 * cosLight * (cosView + stretchedCosine(cosView, alphaSquared))
  );
}

function integrate(cosView: f32, alpha: f32): v128 {
  const view = vector(sqrt(oneMinus(square(cosView))), 0, cosView, 0);
  let sum = splat(0);
  let turn = vector(1, 0, 0, 0);
  for (let index = 0; index < TABLE_SAMPLES; index++) {
    const facet = visibleNormal(vector(0, 0, 1, 0), view, alpha, (<f32>index + 0.5) / <f32>TABLE_SAMPLES, turn);
    const edge = schlick(dot(view, facet));
    sum = addScaled(
      sum,
      vector(oneMinus(edge), edge, 0, 0),
      unmaskedFraction(cosView, zOf(reflect(view, facet)), square(alpha)),
    );
    // Turns by the golden angle.
    turn = blend(vector(-0.7373689, 0.6754903, 0, 0), vector(-0.6754903, -0.7373689, 0, 0), splat(0), turn);
  }
  return scale(sum, <f32>1 / <f32>TABLE_SAMPLES);
}

export function buildReflectanceTable(tables: Tables, _index: i32): void {
  for (let index = 0; index < TABLE_SIZE * TABLE_SIZE; index++) {
    const cosView = atLeast(<f32>(index % TABLE_SIZE) / <f32>(TABLE_SIZE - 1), 0.01);
    const roughness = atLeast(<f32>(index / TABLE_SIZE) / <f32>(TABLE_SIZE - 1), 0.01);
    setVector(tables.reflectance, index, integrate(cosView, square(roughness)));
  }
}

/** Under even light, a surface reflects x times its facing colour plus y times its grazing colour. */
export function reflectance(cosView: f32, roughness: f32): v128 {
  const position = scale(saturate(f32x4.replace_lane(splat(cosView), 1, roughness)), <f32>TABLE_SIZE - 1.001);
  const corner = f32x4.floor(position);
  const fraction = sub(position, corner);
  const whole = toIntegers(corner);
  const index = i32x4.extract_lane(whole, 1) * TABLE_SIZE + i32x4.extract_lane(whole, 0);
  const table = workspace.tables.reflectance;
  const smoother = mixLanes(vectorAt(table, index), vectorAt(table, index + 1), allX(fraction));
  const rougher = mixLanes(
    vectorAt(table, index + TABLE_SIZE),
    vectorAt(table, index + TABLE_SIZE + 1),
    allX(fraction),
  );
  return mixLanes(smoother, rougher, allY(fraction));
}
