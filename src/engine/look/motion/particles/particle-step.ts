// One step of free particles: they move, hit, split, die and are born.

import { addTo, lengthOf, normalizeAt, tilt } from '../../../math/packed-vectors.ts';
import { randomAt } from '../../../math/random.ts';
import { radians } from '../../../math/vector.ts';
import type { Step } from '../clock.ts';
import { CONTACT, type Collider, collide } from '../collisions/colliders.ts';
import type { Forces } from '../fields/forces.ts';
import { integrate, type Response } from '../fields/integrate.ts';
import { Scratch } from '../points.ts';
import { DRAW, type Emission } from './emission.ts';
import { copyParticle, dropDead, type ParticleBuffer, reserve } from './particle-buffer.ts';
import type { Emitter } from './particle-schema.ts';
import { type Locate, SITE } from './sources.ts';

/** What holds from one frame to the next. */
export interface FrameInputs {
  frame: number;
  fps: number;
  emitter: Emitter;
  emission: Emission;
  forces: Forces;
  /** The mean over a life. */
  size: number;
  now: Locate;
  /** Absent if the emitter stands still. */
  next?: Locate;
}

/** That of a ball. */
const DRAG_COEFFICIENT = 0.5;
const SKIM = radians(3);
/** A particle starts this far from its surface, and so knows which side of it it is on. */
const CLEARANCE = 1e-3;
/** Stands in for a `speedDecay` of 0. */
const LEAST_KEPT = 1e-300;
/** Keeps a rate such as 24 a second from losing a particle to rounding. */
const ROUNDING = 1e-9;
const BEFORE = new Scratch();
const [HEADING, START] = [new Float64Array(3), new Float64Array(3)];

export function responseOf({ emitter, forces, size }: FrameInputs): Response {
  const { motionType, buoyancy, speedDecay, mass } = emitter;
  if (motionType === 'gas') return { isGas: true, weight: -buoyancy, drag: -Math.log(speedDecay || LEAST_KEPT) };
  return { weight: 1, drag: (size * size * DRAG_COEFFICIENT * forces.airDensity) / mass };
}

export function stepParticles(
  particles: ParticleBuffer,
  inputs: FrameInputs,
  step: Step,
  colliders: readonly Collider[],
): void {
  const { emitter, forces, frame } = inputs;
  const { count } = particles;
  const frames = step.to - step.from;
  const due = frame < emitter.endFrame ? emitter.rate * step.seconds : 0;
  reserve(particles, Math.ceil(due), emitter);
  emit(particles, inputs, step, due);
  const { positions, velocities, masses, ages } = particles;
  masses.fill(emitter.motionType === 'gas' ? 1 : emitter.mass, 0, particles.count);
  const before = colliders.length > 0 ? BEFORE.filled(3 * particles.count) : undefined;
  before?.set(positions.subarray(0, 3 * particles.count));
  const response = responseOf(inputs);
  integrate({ count, positions, velocities, masses }, forces, response, step);
  for (let index = 0; index < count; index++) ages[index] += frames;
  const newborn = {
    count: particles.count - count,
    positions: positions.subarray(3 * count),
    velocities: velocities.subarray(3 * count),
    masses,
  };
  integrate(
    newborn,
    forces,
    response,
    step,
    ages.subarray(count, particles.count).map((age) => age / frames),
  );
  if (before) hit(particles, inputs, colliders, before);
  if (emitter.splitTime > 0) splitOfAge(particles, inputs);
  dropDead(particles);
}

function emit(particles: ParticleBuffer, inputs: FrameInputs, step: Step, due: number): void {
  const { emitter, emission, fps, now, next } = inputs;
  const { speed, speedRange, lifespanMin, lifespanMax, timeRandom } = emitter;
  const { positions, velocities, ages, spans, serials, sites } = particles;
  const { seed } = emission;
  const fixedSites = Math.max(1, Math.round(emitter.rate / fps));
  const first = Math.floor(particles.due + ROUNDING);
  particles.due += due;
  const last = Math.min(Math.floor(particles.due + ROUNDING), first + Math.ceil(due));
  for (let number = first; number < last; number++) {
    const serial = number & 0x3fffffff;
    const site = emission.siteOf(timeRandom ? serial : serial % fixedSites);
    if (!emission.admits(site, serial) || !now(site)) continue;
    // Births are spread over the step, or they would leave in waves.
    const lived = randomAt(serial, DRAW.birth, seed);
    const fraction = step.to - lived * (step.to - step.from);
    for (let lane = 0; lane < 3; lane++) START[lane] = SITE.position[lane];
    if (next?.(site))
      for (let lane = 0; lane < 3; lane++) START[lane] += (SITE.position[lane] - START[lane]) * fraction;
    emission.aim(emitter, serial, HEADING);
    const own = (speed + speedRange * (2 * randomAt(serial, DRAW.speed, seed) - 1)) * emission.speedAt(site);
    const index = particles.count++;
    for (let lane = 0, at = 3 * index; lane < 3; lane++, at++) {
      positions[at] = START[lane] + SITE.normal[lane] * (speed < 0 ? -CLEARANCE : CLEARANCE);
      velocities[at] = HEADING[lane] * own;
    }
    ages[index] = lived * (step.to - step.from);
    spans[index] = lifespanMin + (lifespanMax - lifespanMin) * randomAt(serial, DRAW.life, seed);
    serials[index] = serial;
    sites[index] = site;
  }
}

function hit(
  particles: ParticleBuffer,
  inputs: FrameInputs,
  colliders: readonly Collider[],
  before: Float64Array,
): void {
  const { emitter, size } = inputs;
  const { hitMethod, splitVelocityMin } = emitter;
  const radius = emitter.motionType === 'gas' ? 0 : size / 2;
  const { count } = particles;
  for (let index = 0; index < count; index++) {
    const { velocities } = particles;
    const speed = lengthOf(velocities[3 * index], velocities[3 * index + 1], velocities[3 * index + 2]);
    const impact = collide(colliders, before, particles, index, radius, emitter);
    // Gas that the air carries into a wall has no speed of its own, and has hit it all the same.
    if (impact < 0 || (impact === 0 && radius > 0) || hitMethod === 'bounce') continue;
    if (hitMethod === 'die') particles.spans[index] = 0;
    else if (speed >= splitVelocityMin) split(particles, index, inputs, hitMethod === 'splitSkim');
  }
}

function splitOfAge(particles: ParticleBuffer, inputs: FrameInputs): void {
  const { count } = particles;
  for (let index = 0; index < count; index++) {
    if (particles.ages[index] >= inputs.emitter.splitTime * particles.spans[index])
      split(particles, index, inputs, false);
  }
}

/** The children live out their parent's life. */
function split(particles: ParticleBuffer, parent: number, { emitter, emission }: FrameInputs, skims: boolean): void {
  const { numChildren, branchAngle, randomization } = emitter;
  const serial = particles.serials[parent];
  if (serial < 0 || particles.ages[parent] >= particles.spans[parent]) return;
  reserve(particles, numChildren, emitter);
  const { velocities } = particles;
  for (let child = 0; child < numChildren; child++) {
    const index = particles.count++;
    const own = -1 - ((randomAt(serial, DRAW.child + child, emission.seed) * 2 ** 30) | 0);
    copyParticle(particles, parent, index);
    particles.serials[index] = own;
    for (let lane = 0; lane < 3; lane++) HEADING[lane] = velocities[3 * parent + lane];
    const speed = normalizeAt(HEADING);
    tilt(
      HEADING,
      Math.cos(radians(branchAngle)),
      child / numChildren + randomization * randomAt(own, DRAW.turn, emission.seed),
    );
    if (skims) skim(HEADING);
    for (let lane = 0; lane < 3; lane++) velocities[3 * index + lane] = HEADING[lane] * speed;
  }
  particles.spans[parent] = 0;
}

function skim(heading: Float64Array): void {
  const { normal } = CONTACT;
  addTo(
    heading,
    0,
    normal[0],
    normal[1],
    normal[2],
    -(heading[0] * normal[0] + heading[1] * normal[1] + heading[2] * normal[2]),
  );
  normalizeAt(heading);
  addTo(heading, 0, normal[0], normal[1], normal[2], Math.tan(SKIM));
  normalizeAt(heading);
}
