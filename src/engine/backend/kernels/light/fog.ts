// Fog takes light away along a ray, and puts its own colour in its place.
import { Fog, Frame } from '../records';
import { atLeast, atMost, clamp, lerp } from '../scalar';
import { exp2, mix, splat, xOf, yOf } from '../simd';
import { floatAt, isSet } from '../workspace';

/** In render units: where a ray that meets nothing ends. */
export const ENDLESS: f32 = 1e5;
/** A ray that rises by less than this fraction of the slab is taken to stay at one density. */
const LEVEL: f32 = 1e-3;

/** The integral of a layered fog's density from its bottom up to `fraction` of its thickness. */
function integralTo(fog: Fog, fraction: f32): f32 {
  const place = clamp(fraction * <f32>fog.steps, 0, <f32>fog.steps);
  const step = min(<i32>place, fog.steps - 1);
  return lerp(floatAt(fog.integrals, step), floatAt(fog.integrals, step + 1), place - <f32>step);
}

function meanDensity(fog: Fog, origin: v128, direction: v128, distance: f32): f32 {
  const thickness = fog.high - fog.low;
  const start = (yOf(origin) - fog.low) / thickness;
  let rise = (yOf(direction) * distance) / thickness;
  if (abs(rise) < LEVEL) rise = LEVEL;
  return (integralTo(fog, start + rise) - integralTo(fog, start)) / rise;
}

/** The fraction of light that gets through. The ray is of unit length, and has already come `travelled` from the camera. */
export function fogClarity(fog: Fog, origin: v128, direction: v128, distance: f32, travelled: f32): f32 {
  const reach = atMost(distance, ENDLESS);
  const depth = fog.integrals
    ? reach * meanDensity(fog, origin, direction, reach)
    : atMost(travelled + reach, fog.high) - atLeast(travelled, fog.low);
  return xOf(exp2(splat(-atLeast(depth, 0) * fog.density)));
}

/** `light` from `distance` along a ray, as it arrives at the ray's origin. The fog's colour is opaque. */
export function throughFog(frame: Frame, light: v128, origin: v128, direction: v128, distance: f32): v128 {
  return isSet(frame.fog) ? mix(frame.fog.color, light, fogClarity(frame.fog, origin, direction, distance, 0)) : light;
}
