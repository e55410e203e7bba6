// The colours of a thin film, by Belcour and Barla 2017, "A Practical Extension to Microfacet Theory for the Modeling
// of Varying Iridescence", in the form that glTF's KHR_materials_iridescence gives it.

import { atLeast, clamp, clampUnit, oneMinus, square } from '../scalar';
import {
  add,
  addScaled,
  allW,
  blend,
  div,
  exp2,
  flipBy,
  lower,
  mix,
  mixLanes,
  mul,
  PI,
  saturate,
  scale,
  splat,
  sub,
  upper,
  vector,
  xOf,
  yOf,
  zOf,
} from '../simd';
import { sine } from '../surface/arithmetic';
import { schlick } from './brdf';

/** Further round trips within the film add too little to see. */
const ROUND_TRIPS = 3;

/** Head on, between media of these indices. Negative where the second is the thinner. */
function amplitude(from: v128, into: v128): v128 {
  return div(sub(into, from), add(into, from));
}

/**
 * How the eye sees the fringes of white light whose two paths differ by so many nanometres: 1 at none, and fading to 0.
 * The lanes are four bell curves over the wave number: the observer's X, Y and Z, and the second peak of X.
 */
function fringes(difference: f32): v128 {
  const phase = difference * PI * 2;
  const waves = sine(addScaled(splat(PI / 2), vector(1.681e-3, 1.7953e-3, 2.2084e-3, 2.2399e-3), phase));
  const fading = exp2(scale(vector(4.3278e-9, 9.3046e-9, 6.6121e-9, 4.5282e-9), -square(phase) * <f32>Math.LOG2E));
  const peaks = mul(waves, fading);
  const xyz = mixLanes(peaks, allW(peaks), vector(0.154, 0, 0, 0));
  // To Rec. 709, with each row scaled so that an even spectrum is white.
  return blend(
    vector(2.6896, -1.0221, 0.0612, 0),
    vector(-1.2758, 1.9783, -0.2245, 0),
    vector(-0.4138, 0.0438, 1.1633, 0),
    xyz,
  );
}

/** Airy's sum for a film on a base that, bare, reflects `base` head on. */
function filmReflectance(base: v128, cosine: f32, thickness: f32, index: f32): v128 {
  const sineSquared = oneMinus(square(cosine));
  const cosInside = sqrt(atLeast(oneMinus(sineSquared / square(index)), 0));
  const headOn = square((index - 1) / (index + 1));
  const top = headOn + oneMinus(headOn) * schlick(cosine);

  const root = f32x4.sqrt(lower(base, splat(0.9999)));
  const baseIndex = div(add(splat(1), root), sub(splat(1), root));
  const step = amplitude(splat(index), baseIndex);
  // Schlick's approximation wants the angle in the thinner medium.
  const cosBelow = f32x4.sqrt(saturate(sub(splat(1), div(splat(sineSquared), mul(baseIndex, baseIndex)))));
  const away = sub(splat(1), lower(cosBelow, splat(cosInside)));
  const bottom = mixLanes(mul(step, step), splat(1), mul(mul(mul(away, away), mul(away, away)), away));

  const both = lower(scale(bottom, top), splat(0.9999));
  const returned = div(scale(bottom, square(oneMinus(top))), sub(splat(1), both));
  // Reflection off a denser medium shifts the wave by half a turn.
  const echo = f32x4.neg(flipBy(f32x4.sqrt(both), step));
  let sum = add(splat(top), returned);
  let strength = scale(sub(returned, splat(oneMinus(top))), 2);
  for (let trip = 1; trip <= ROUND_TRIPS; trip++) {
    strength = mul(strength, echo);
    sum = add(sum, mul(strength, fringes(<f32>trip * 2 * index * thickness * cosInside)));
  }
  return saturate(sum);
}

/**
 * The head-on colour with which Schlick's approximation gives the film's reflectance at this angle. `film` holds its
 * weight, its thickness in nanometres and its index.
 */
export function underFilm(base: v128, film: v128, cosView: f32): v128 {
  // The last nanometre fades, so that no thickness is exactly no film.
  const weight = clampUnit(xOf(film)) * clampUnit(yOf(film));
  if (weight <= 0) return base;
  const reflected = filmReflectance(base, cosView, clamp(yOf(film), 0, 1e5), clamp(zOf(film), 1, 10));
  const edge = schlick(cosView);
  return mix(base, scale(upper(splat(0), sub(reflected, splat(edge))), <f32>1 / oneMinus(edge)), weight);
}
