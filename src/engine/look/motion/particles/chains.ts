// Particles that are chained into hairs. Each point follows the one before it at a fixed distance.

import { normalizeAt, tilt } from '../../../math/packed-vectors.ts';
import { randomAt } from '../../../math/random.ts';
import type { Step } from '../clock.ts';
import { type Collider, collide } from '../collisions/colliders.ts';
import { integrate } from '../fields/integrate.ts';
import { Scratch } from '../points.ts';
import { gripOf } from '../soft/constraints.ts';
import { DRAW } from './emission.ts';
import { createParticleBuffer, type ParticleBuffer, reserve } from './particle-buffer.ts';
import { type FrameInputs, responseOf } from './particle-step.ts';
import { SITE } from './sources.ts';

export const STRAND_STEPS = 4;
/** In radians a second, at a stiffness of 0.5. */
const PACE = 20;
const DAMPING_RATE = 1.5;
const TUG = 0.9;
/** At `curl` 1: the lean of a segment, in radians, and the turns of a hair. */
const CURL = { lean: 1.1, turns: 2.5 };
const [BEFORE, REST] = [new Scratch(), new Scratch()];
const [HEADING, SEGMENT] = [new Float64Array(3), new Float64Array(3)];

/** Where each point would be, were there no forces, `t` of the way to the next frame. */
function restPose(particles: ParticleBuffer, { emitter, emission, now, next }: FrameInputs, t: number): Float64Array {
  const { hairSegments, hairLengthMin, hairLengthMax, curl, speed } = emitter;
  const rest = REST.filled(3 * particles.count);
  const ends = next
    ? [
        { locate: now, weight: 1 - t },
        { locate: next, weight: t },
      ]
    : [{ locate: now, weight: 1 }];
  for (const { locate, weight } of ends) {
    for (let root = 0; root < particles.count; root += hairSegments + 1) {
      const serial = particles.serials[root];
      // The hair of an emitter that has vanished shrinks to a point.
      if (!locate(particles.sites[root])) continue;
      emission.aim(emitter, serial, HEADING);
      const length = hairLengthMin + (hairLengthMax - hairLengthMin) * randomAt(serial, DRAW.length, emission.seed);
      for (let index = 0; index <= hairSegments; index++) {
        SEGMENT.set(HEADING);
        const turn = randomAt(serial, DRAW.curl, emission.seed) + (CURL.turns * index) / hairSegments;
        if (curl > 0) tilt(SEGMENT, Math.cos(curl * CURL.lean), turn);
        for (let lane = 0; lane < 3; lane++) {
          rest[3 * (root + index) + lane] += SITE.position[lane] * weight;
          SITE.position[lane] += (SEGMENT[lane] * (speed < 0 ? -length : length)) / hairSegments;
        }
      }
    }
  }
  return rest;
}

export function growStrands(inputs: FrameInputs): ParticleBuffer {
  const { emitter, emission, fps, now } = inputs;
  const { rate, hairSegments } = emitter;
  const particles = createParticleBuffer();
  const hairs = Math.round(rate / fps);
  reserve(particles, hairs * (hairSegments + 1), emitter);
  for (let serial = 0; serial < hairs; serial++) {
    const site = emission.siteOf(serial);
    if (!emission.admits(site, serial) || !now(site)) continue;
    for (let point = 0; point <= hairSegments; point++, particles.count++) {
      particles.ages[particles.count] = point;
      particles.spans[particles.count] = hairSegments;
      particles.serials[particles.count] = serial;
      particles.sites[particles.count] = site;
    }
  }
  particles.positions.set(restPose(particles, inputs, 0).subarray(0, 3 * particles.count));
  return particles;
}

export function swayStrands(
  particles: ParticleBuffer,
  inputs: FrameInputs,
  step: Step,
  colliders: readonly Collider[],
): void {
  const { emitter, forces } = inputs;
  const { count, positions, velocities, ages, spans } = particles;
  const before = BEFORE.filled(3 * count);
  before.set(positions.subarray(0, 3 * count));
  particles.masses.fill(emitter.mass);
  integrate(particles, forces, responseOf(inputs), step);
  const rest = restPose(particles, inputs, step.to);
  const kept = Math.exp(-DAMPING_RATE * step.seconds);
  const bounce = { elasticity: 0, friction: emitter.friction };
  for (let index = 0, at = 0; index < count; index++, at += 3) {
    // A hair gives most at its tip.
    const grip =
      ages[index] === 0 ? 1 : gripOf(emitter.hairStiffness, (PACE * spans[index]) / ages[index], step.seconds);
    for (let lane = at; lane < at + 3; lane++) positions[lane] += (rest[lane] - positions[lane]) * grip;
    if (ages[index] > 0) follow(particles, rest, at, step);
    for (let lane = at; lane < at + 3; lane++)
      velocities[lane] = (kept * (positions[lane] - before[lane])) / step.seconds;
    if (grip < 1) collide(colliders, before, particles, index, 0, bounce);
  }
}

/** Müller's dynamic follow-the-leader: the point before is tugged the other way, or the tip would whip about for ever. */
function follow({ positions, velocities }: ParticleBuffer, rest: Float64Array, at: number, { seconds }: Step): void {
  for (let lane = 0; lane < 3; lane++) {
    SEGMENT[lane] = rest[at + lane] - rest[at + lane - 3];
    HEADING[lane] = positions[at + lane] - positions[at + lane - 3];
  }
  const length = normalizeAt(SEGMENT);
  normalizeAt(HEADING);
  for (let lane = 0; lane < 3; lane++) {
    const shift = positions[at + lane - 3] + HEADING[lane] * length - positions[at + lane];
    positions[at + lane] += shift;
    velocities[at + lane - 3] -= (TUG * shift) / seconds;
  }
}
