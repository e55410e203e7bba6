import type { Step } from '../clock.ts';
import { type Points, Scratch } from '../points.ts';
import type { Forces } from './forces.ts';

const [FORCES, FLOW] = [new Scratch(), new Scratch()];

/** How a kind of thing answers to gravity and the air. */
export interface Response {
  /** The fraction of gravity that it feels. Negative rises. */
  weight: number;
  /** The rate at which it takes on the air's velocity, for each second. */
  drag: number;
  /** The air carries it along at once, and lights do not push it. */
  isGas?: boolean;
}

/** Below this, the series is more exact than the closed form. */
const SLIGHT = 1e-4;

/**
 * Moves free points through one step, or each through its own `fractions` of it. Under a steady force and linear drag, the
 * result is exact for any step.
 */
export function integrate(
  points: Points,
  forces: Forces,
  { weight, drag, isGas }: Response,
  step: Step,
  fractions?: Float32Array,
): void {
  const { count, positions, velocities, masses } = points;
  const pushes = FORCES.filled(3 * count);
  forces.fields(points, step, pushes);
  if (!isGas) forces.lights?.(points, step, pushes);
  const flow = forces.flow && FLOW.filled(3 * count);
  if (flow) forces.flow?.(points, step, flow);
  const thickness = isGas ? undefined : forces.thickness?.(points);
  const fall = forces.gravity * weight;
  let rate = Number.NaN;
  // Over the step: the fraction of velocity that is kept, its integral, and the integral of that.
  let [kept, once, twice] = [0, 0, 0];
  for (let index = 0; index < count; index++) {
    const own = thickness ? drag * thickness[index] : drag;
    const seconds = fractions ? step.seconds * fractions[index] : step.seconds;
    if (own !== rate || fractions) {
      rate = own;
      const isSlight = Math.abs(rate * seconds) < SLIGHT;
      kept = Math.exp(-rate * seconds);
      once = isSlight ? seconds * (1 - (rate * seconds) / 2) : (1 - kept) / rate;
      twice = isSlight ? seconds * seconds * (0.5 - (rate * seconds) / 6) : (seconds - once) / rate;
    }
    const lightness = 1 / masses[index];
    for (let lane = 0, at = 3 * index; lane < 3; lane++, at++) {
      const air = flow ? flow[at] : 0;
      const gain = pushes[at] * lightness - (lane === 1 ? fall : 0) + (isGas ? 0 : rate * air);
      positions[at] += velocities[at] * once + gain * twice + (isGas ? air * seconds : 0);
      velocities[at] = velocities[at] * kept + gain * once;
    }
  }
}
