// The scene itself, seen in glossy surfaces. The bake knows only how much of the sky a point sees, and how bright the
// rest is. Where that would show, one ray finds what really lies in the way.

import { Frame } from '../records';
import { oneMinus, smoothstep } from '../scalar';
import { gatheredIn, lobes, opennessIn } from '../shade/shade';
import { addScaled, greatest, mul, reflect, scale, splat, wOf } from '../simd';
import { Point } from '../surface/point';
import { seenAlong } from './specular-paths';

/** A ray is cast if this much of the light may be at stake: in a still, and in a turntable's frame. */
const STAKE_IN_STILL: f32 = 0.003;
const STAKE_IN_FRAME: f32 = 0.05;
/** As GGX alpha. Between these the ray gives way to the bake, since it is too sharp for a rough surface. */
const SMOOTH: f32 = 0.06;
const ROUGH: f32 = 0.2;

/** How many this thread has cast. */
export let glossRayCount = 0;

/** What to add to the light of a point that has just been shaded from this slot. */
export function glossCorrection(frame: Frame, point: Point, slot: i32): v128 {
  const surface = lobes();
  const specular = surface.specular;
  const stake = greatest(specular) * oneMinus(opennessIn(slot).fraction);
  const least = frame.supersampling > 1 ? STAKE_IN_STILL : STAKE_IN_FRAME;
  if (stake <= least || surface.alpha >= ROUGH || point.instance.material.isAnisotropic) return splat(0);
  const share = smoothstep(least, least * 2, stake) * smoothstep(ROUGH, SMOOTH, surface.alpha);
  const gathered = gatheredIn(slot);
  const exposure = oneMinus(surface.coatAlbedo) * frame.exposure;
  glossRayCount++;
  const seen = seenAlong(frame, point, reflect(point.view, surface.normal));
  const traced = addScaled(mul(seen, specular), gathered.unblocked, wOf(seen) * exposure);
  return scale(addScaled(traced, gathered.reflected, -exposure), share);
}
