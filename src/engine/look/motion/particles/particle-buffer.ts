// The particles of one emitter, in flat arrays.
import { text } from '../../../../messages/text.ts';
import { failureOf } from '../../files/place.ts';
import { MOTION_LIMITS } from '../limits.ts';
import type { Points } from '../points.ts';

export interface ParticleBuffer extends Points {
  /** Both in frames. Along a hair, the age is the number of the point and the span that of the tip. */
  ages: Float32Array;
  spans: Float32Array;
  /** Seeds a particle's random numbers. That of a child is negative. */
  serials: Int32Array;
  sites: Int32Array;
  /** How many have been due so far. It has a fraction, so that low rates add up. */
  due: number;
}

export const createParticleBuffer = (capacity = 0): ParticleBuffer => ({
  count: 0,
  positions: new Float64Array(3 * capacity),
  velocities: new Float64Array(3 * capacity),
  masses: new Float64Array(capacity),
  ages: new Float32Array(capacity),
  spans: new Float32Array(capacity),
  serials: new Int32Array(capacity),
  sites: new Int32Array(capacity),
  due: 0,
});

const ARRAYS = ['positions', 'velocities', 'masses', 'ages', 'spans', 'serials', 'sites'] as const;

/** Makes room for `more`. The arrays may be others afterwards. */
export function reserve(particles: ParticleBuffer, more: number, emitter: object): void {
  const needed = particles.count + more;
  if (needed > MOTION_LIMITS.particles) throw failureOf(emitter, text.motion.tooManyParticles(MOTION_LIMITS.particles));
  if (needed <= particles.ages.length) return;
  const larger = createParticleBuffer(Math.min(MOTION_LIMITS.particles, 2 * needed));
  for (const name of ARRAYS) larger[name].set(particles[name]);
  Object.assign(particles, { ...larger, count: particles.count, due: particles.due });
}

export function copyParticle(particles: ParticleBuffer, from: number, to: number): void {
  const { positions, velocities } = particles;
  for (let lane = 0; lane < 3; lane++) {
    positions[3 * to + lane] = positions[3 * from + lane];
    velocities[3 * to + lane] = velocities[3 * from + lane];
  }
  particles.ages[to] = particles.ages[from];
  particles.spans[to] = particles.spans[from];
  particles.serials[to] = particles.serials[from];
  particles.sites[to] = particles.sites[from];
}

/** The last particle takes the place of each that has died. */
export function dropDead(particles: ParticleBuffer): void {
  const { ages, spans } = particles;
  for (let index = particles.count - 1; index >= 0; index--) {
    if (ages[index] >= spans[index]) copyParticle(particles, --particles.count, index);
  }
}
