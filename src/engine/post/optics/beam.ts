// How a light's strength falls with distance, and away from a spot's axis.

import { ramp } from '../../math/scalars.ts';
import { radians } from '../../math/vector.ts';

/** Full angles, in degrees. */
interface Beam {
  spread: number;
  penumbra: number;
  dropoff: number;
}

/** `decay` is a small whole number, so dividing is quicker than a power. */
export function decayAt(distance: number, decay: number): number {
  let fraction = 1;
  for (let power = 0; power < decay && distance > 1; power++) fraction /= distance;
  return fraction;
}

/** The fraction of a spot's light that leaves it at the angle from its axis that has this cosine. */
export function beamAt(cosine: number, { spread, penumbra, dropoff }: Beam): number {
  const inner = radians(spread + Math.min(0, penumbra)) / 2;
  const outer = radians(spread + Math.max(0, penumbra)) / 2;
  const fraction = 1 - ramp(inner, outer, Math.acos(Math.max(-1, Math.min(1, cosine))));
  return dropoff > 0 ? fraction * Math.max(0, cosine) ** dropoff : fraction;
}
