// The microfacet model, and the table of how much it reflects in all.
import { Tables } from './records';
import { atLeast, oneMinus, square } from './scalar';
import { allX, allY, mixLanes, PI, saturate, scale, splat, sub, toIntegers, vector } from './simd';
import { setVector, vectorAt, workspace } from './workspace';

const TABLE_SIZE = 24;
const TABLE_SAMPLES = 128;

export function reflectanceTableBytes(): i32 {
  return TABLE_SIZE * TABLE_SIZE * 16;
}

/** Trowbridge and Reitz's distribution (GGX). */
export function distribution(cosHalf: f32, alphaSquared: f32): f32 {
  return alphaSquared / (PI * square(square(cosHalf) * (alphaSquared - 1) + 1));
}

/** Height-correlated Smith masking, over 4 cos cos (Heitz 2014). */
export function visibility(cosView: f32, cosLight: f32, alphaSquared: f32): f32 {
  const view = cosLight * sqrt(square(cosView) * oneMinus(alphaSquared) + alphaSquared);
  const light = cosView * sqrt(square(cosLight) * oneMinus(alphaSquared) + alphaSquared);
  return <f32>0.5 / (view + light);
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

/** Samples the visible normals, by Dupuy and Benyoub's spherical caps (2023). */
function integrate(cosView: f32, alpha: f32): v128 {
  const sinView = sqrt(oneMinus(square(cosView)));
  const stretched = sqrt(square(sinView * alpha) + square(cosView));
  let facing: f32 = 0;
  let grazing: f32 = 0;
  let cosTurn: f32 = 1;
  let sinTurn: f32 = 0;
  for (let index = 0; index < TABLE_SAMPLES; index++) {
    const height = oneMinus(((<f32>index + 0.5) / <f32>TABLE_SAMPLES) * (cosView / stretched + 1));
    const radius = sqrt(atLeast(oneMinus(square(height)), 0));
    const x = (radius * cosTurn + (sinView * alpha) / stretched) * alpha;
    const z = height + cosView / stretched;
    const size = sqrt(square(x) + square(radius * sinTurn * alpha) + square(z));
    const cosHalf = (x * sinView + z * cosView) / size;
    const cosLight = (cosHalf * 2 * z) / size - cosView;
    // Turns by the golden angle.
    const turned = cosTurn * -0.7373689 - sinTurn * 0.6754903;
    sinTurn = cosTurn * 0.6754903 - sinTurn * 0.7373689;
    cosTurn = turned;
    if (cosLight <= 0) continue;
    const weight = visibility(cosView, cosLight, square(alpha)) * 2 * cosLight * (cosView + stretched);
    facing += weight * oneMinus(schlick(cosHalf));
    grazing += weight * schlick(cosHalf);
  }
  return scale(vector(facing, grazing, 0, 0), <f32>1 / <f32>TABLE_SAMPLES);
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
  const share = sub(position, corner);
  const whole = toIntegers(corner);
  const index = i32x4.extract_lane(whole, 1) * TABLE_SIZE + i32x4.extract_lane(whole, 0);
  const table = workspace.tables.reflectance;
  const smoother = mixLanes(vectorAt(table, index), vectorAt(table, index + 1), allX(share));
  const rougher = mixLanes(vectorAt(table, index + TABLE_SIZE), vectorAt(table, index + TABLE_SIZE + 1), allX(share));
  return mixLanes(smoother, rougher, allY(share));
}
