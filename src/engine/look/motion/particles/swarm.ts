// The particles of one emitter, in flat arrays.
import { text } from '../../../../messages/text.ts';
import { failureOf } from '../../files/place.ts';
import { MOTION_LIMITS } from '../limits.ts';
import type { Points } from '../points.ts';

export interface Swarm extends Points {
  /** Both in frames. Along a hair, the age is the number of the point and the span that of the tip. */
  ages: Float32Array;
  spans: Float32Array;
  /** Seeds a particle's random numbers. That of a child is negative. */
  serials: Int32Array;
  sites: Int32Array;
  /** How many have been due so far. It has a fraction, so that low rates add up. */
  due: number;
}

export const createSwarm = (room = 0): Swarm => ({
  count: 0,
  positions: new Float64Array(3 * room),
  velocities: new Float64Array(3 * room),
  masses: new Float64Array(room),
  ages: new Float32Array(room),
  spans: new Float32Array(room),
  serials: new Int32Array(room),
  sites: new Int32Array(room),
  due: 0,
});

const ARRAYS = ['positions', 'velocities', 'masses', 'ages', 'spans', 'serials', 'sites'] as const;

/** Makes room for `more`. The arrays may be others afterwards. */
export function reserve(swarm: Swarm, more: number, emitter: object): void {
  const needed = swarm.count + more;
  if (needed > MOTION_LIMITS.particles) throw failureOf(emitter, text.motion.tooManyParticles(MOTION_LIMITS.particles));
  if (needed <= swarm.ages.length) return;
  const larger = createSwarm(Math.min(MOTION_LIMITS.particles, 2 * needed));
  for (const name of ARRAYS) larger[name].set(swarm[name]);
  Object.assign(swarm, { ...larger, count: swarm.count, due: swarm.due });
}

export function copyParticle(swarm: Swarm, from: number, to: number): void {
  const { positions, velocities } = swarm;
  for (let lane = 0; lane < 3; lane++) {
    positions[3 * to + lane] = positions[3 * from + lane];
    velocities[3 * to + lane] = velocities[3 * from + lane];
  }
  swarm.ages[to] = swarm.ages[from];
  swarm.spans[to] = swarm.spans[from];
  swarm.serials[to] = swarm.serials[from];
  swarm.sites[to] = swarm.sites[from];
}

/** The last particle takes the place of each that has died. */
export function dropDead(swarm: Swarm): void {
  const { ages, spans } = swarm;
  for (let index = swarm.count - 1; index >= 0; index--) {
    if (ages[index] >= spans[index]) copyParticle(swarm, --swarm.count, index);
  }
}
