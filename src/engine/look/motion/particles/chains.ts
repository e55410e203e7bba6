// Particles that are chained into hairs. Each point follows the one before it at a fixed distance.

import { normalizeAt, tilt } from '../../../math/packed-vectors.ts';
import { randomAt } from '../../../math/random.ts';
import type { Step } from '../clock.ts';
import { type Collider, collide } from '../collisions/colliders.ts';
import { integrate } from '../fields/integrate.ts';
import { Scratch } from '../points.ts';
import { gripOf } from '../soft/constraints.ts';
import { type Passage, responseOf } from './flight.ts';
import { DRAW } from './nozzle.ts';
import { SITE } from './sources.ts';
import { createSwarm, reserve, type Swarm } from './swarm.ts';

export const STRAND_STEPS = 4;
/** In radians a second, at a stiffness of 0.5. */
const PACE = 20;
const DAMPING_RATE = 1.5;
const TUG = 0.9;
/** At `curl` 1: the lean of a segment, in radians, and the turns of a hair. */
const CURL = { lean: 1.1, turns: 2.5 };
const [BEFORE, REST] = [new Scratch(), new Scratch()];
const [HEADING, SEGMENT] = [new Float64Array(3), new Float64Array(3)];

/** Where each point would be, were there no forces, `share` of the way to the next frame. */
function restPose(swarm: Swarm, { emitter, nozzle, now, next }: Passage, share: number): Float64Array {
  const { hairSegments, hairLengthMin, hairLengthMax, curl, speed } = emitter;
  const rest = REST.filled(3 * swarm.count);
  const ends = next
    ? [
        { locate: now, weight: 1 - share },
        { locate: next, weight: share },
      ]
    : [{ locate: now, weight: 1 }];
  for (const { locate, weight } of ends) {
    for (let root = 0; root < swarm.count; root += hairSegments + 1) {
      const serial = swarm.serials[root];
      // The hair of an emitter that has vanished shrinks to a point.
      if (!locate(swarm.sites[root])) continue;
      nozzle.aim(emitter, serial, HEADING);
      const length = hairLengthMin + (hairLengthMax - hairLengthMin) * randomAt(serial, DRAW.length, nozzle.seed);
      for (let index = 0; index <= hairSegments; index++) {
        SEGMENT.set(HEADING);
        const turn = randomAt(serial, DRAW.curl, nozzle.seed) + (CURL.turns * index) / hairSegments;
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

export function growStrands(passage: Passage): Swarm {
  const { emitter, nozzle, fps, now } = passage;
  const { rate, hairSegments } = emitter;
  const swarm = createSwarm();
  const hairs = Math.round(rate / fps);
  reserve(swarm, hairs * (hairSegments + 1), emitter);
  for (let serial = 0; serial < hairs; serial++) {
    const site = nozzle.siteOf(serial);
    if (!nozzle.admits(site, serial) || !now(site)) continue;
    for (let point = 0; point <= hairSegments; point++, swarm.count++) {
      swarm.ages[swarm.count] = point;
      swarm.spans[swarm.count] = hairSegments;
      swarm.serials[swarm.count] = serial;
      swarm.sites[swarm.count] = site;
    }
  }
  swarm.positions.set(restPose(swarm, passage, 0).subarray(0, 3 * swarm.count));
  return swarm;
}

export function swayStrands(swarm: Swarm, passage: Passage, step: Step, colliders: readonly Collider[]): void {
  const { emitter, forces } = passage;
  const { count, positions, velocities, ages, spans } = swarm;
  const before = BEFORE.filled(3 * count);
  before.set(positions.subarray(0, 3 * count));
  swarm.masses.fill(emitter.mass);
  integrate(swarm, forces, responseOf(passage), step);
  const rest = restPose(swarm, passage, step.to);
  const kept = Math.exp(-DAMPING_RATE * step.seconds);
  const bounce = { elasticity: 0, friction: emitter.friction };
  for (let index = 0, at = 0; index < count; index++, at += 3) {
    // A hair gives most at its tip.
    const grip =
      ages[index] === 0 ? 1 : gripOf(emitter.hairStiffness, (PACE * spans[index]) / ages[index], step.seconds);
    for (let lane = at; lane < at + 3; lane++) positions[lane] += (rest[lane] - positions[lane]) * grip;
    if (ages[index] > 0) follow(swarm, rest, at, step);
    for (let lane = at; lane < at + 3; lane++)
      velocities[lane] = (kept * (positions[lane] - before[lane])) / step.seconds;
    if (grip < 1) collide(colliders, before, swarm, index, 0, bounce);
  }
}

/** Müller's dynamic follow-the-leader: the point before is tugged the other way, or the tip would whip about for ever. */
function follow({ positions, velocities }: Swarm, rest: Float64Array, at: number, { seconds }: Step): void {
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
