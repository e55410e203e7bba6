// Moves the guides by one step. Each point follows the one before it, after Müller, Kim and Chentanez, "Fast Simulation
// of Inextensible Hair and Fur" (2012), so a hair keeps its length whatever pulls at it.

import { addTo, distanceAt, lengthOf } from '../../../math/packed-vectors.ts';
import type { Step } from '../clock.ts';
import { CONTACT, type Collider } from '../collisions/colliders.ts';
import type { Forces } from '../fields/forces.ts';
import { type Points, Scratch } from '../points.ts';
import { rampAt } from '../ramp.ts';
import { addEddies } from '../swirl.ts';
import { type Guides, holdAt } from './guides.ts';
import type { Hair } from './hair-schema.ts';

/** All that acts on the guides during one step. */
export interface Influences {
  hair: Hair;
  step: Step;
  forces: Forces;
  colliders: readonly Collider[];
  /** Where the points would be if the hair were static, as the step begins and as it ends. */
  restBefore: Float64Array;
  rest: Float64Array;
  /** `numCollideNeighbors` to a guide, if they mind each other. */
  neighbours?: Int32Array;
}

/** What 1 of each parameter means, in units and seconds. */
const UNIT = {
  gravity: 10,
  turbulence: 10,
  swirls: 5,
  drag: 60,
  damp: 120,
  stiffness: 1000,
  attraction: 600,
  stretch: 0.002,
  cling: 4,
};
/** How much of a point's correction is taken back from the velocity of the one before, which makes their masses equal. */
const RECOIL = 0.9;
/** `UNIT.stiffness` is that of a hair this long. A longer one droops more, as any rod does. */
const STOUT_LENGTH = 0.5;
const LEAN = { root: 0.5, tip: 3 };
/** A guide keeps this fraction of a piece's length away from surfaces. */
const CLEARANCE = 0.2;
const [PUSHES, AIR, BEFORE] = [new Scratch(), new Scratch(), new Scratch()];
const FREE = new Float64Array(3);

export function stepGuides(guides: Guides, points: Points, influences: Influences): void {
  const { positions } = points;
  const before = BEFORE.filled(positions.length);
  before.set(positions);
  accelerate(points, influences);
  if (influences.neighbours) mindNeighbours(guides, positions, influences.neighbours, influences);
  constrain(guides, points, before, influences);
}

function accelerate(points: Points, { hair, step, forces, rest, restBefore }: Influences): void {
  const { positions, velocities } = points;
  const { length } = positions;
  const { seconds } = step;
  const [pushes, air] = [PUSHES.filled(length), AIR.filled(length)];
  points.masses.fill(hair.mass);
  forces.fields(points, step, pushes);
  forces.lights?.(points, step, pushes);
  forces.flow?.(points, step, air);
  const thickness = forces.thickness?.(points);
  const { dynamicsWeight, motionDrag } = hair;
  const gain = (seconds * dynamicsWeight) / hair.mass;
  const gust = hair.turbulenceStrength * UNIT.turbulence * seconds;
  const eddies = {
    frequency: hair.turbulenceFrequency * UNIT.swirls,
    phase: hair.turbulenceSpeed * UNIT.swirls * step.time,
    levels: 0,
    ratio: 0,
  };
  const fall = hair.gravity * UNIT.gravity * seconds;
  const braking = hair.drag * UNIT.drag * seconds;
  for (let at = 0; at < length; at += 3) {
    if (gust > 0) addEddies(eddies, positions, at, gust, velocities);
    velocities[at + 1] -= fall;
    const grip = thickness ? braking * Math.max(0, thickness[at / 3]) : braking;
    for (let lane = at; lane < at + 3; lane++) {
      velocities[lane] = (velocities[lane] + pushes[lane] * gain + grip * air[lane] * dynamicsWeight) / (1 + grip);
      positions[lane] += velocities[lane] * seconds + motionDrag * (rest[lane] - restBefore[lane]);
    }
  }
}

/** Points at the same height of neighbouring guides keep a clump's width apart, but no further than they rest. */
function mindNeighbours(
  { count, size }: Guides,
  positions: Float64Array,
  neighbours: Int32Array,
  { hair, step, rest }: Influences,
): void {
  const { numCollideNeighbors: most, repulsion, clumpWidth, clumpWidthScale } = hair;
  const cling = hair.staticCling * UNIT.cling * step.seconds;
  for (let point = 1; point < size; point++) {
    const width = clumpWidth * rampAt(clumpWidthScale, point / (size - 1));
    for (let link = 0; link < count * most; link++) {
      if (neighbours[link] < 0) continue;
      const own = 3 * (Math.floor(link / most) * size + point);
      const other = 3 * (neighbours[link] * size + point);
      const x = positions[own] - positions[other];
      const y = positions[own + 1] - positions[other + 1];
      const z = positions[own + 2] - positions[other + 2];
      const room = Math.min(width, distanceAt(rest, own, other));
      const parting = (repulsion * Math.max(0, room / (lengthOf(x, y, z) || room || 1) - 1) - cling / most) / 2;
      addTo(positions, own, x, y, z, parting);
      addTo(positions, other, x, y, z, -parting);
    }
  }
}

/**
 * How firmly each piece is held in its resting direction, against the others. It bears the points beyond it, and is to
 * lean further than the piece before. Holding it to that piece in place of the follicle would make the hair flutter.
 */
const taperAt = (point: number, size: number): number =>
  (1 - RECOIL ** (size - point)) / (1 - RECOIL) / (LEAN.root + ((LEAN.tip - LEAN.root) * point) / (size - 1));

/** The fraction of the way that an implicit spring of this rate closes in a step. */
const closing = (rate: number): number => (rate === Number.POSITIVE_INFINITY ? 1 : rate / (1 + rate));

function constrain(
  { count, size, lengths }: Guides,
  points: Points,
  before: Float64Array,
  influences: Influences,
): void {
  const { positions, velocities } = points;
  const { hair, step, rest, restBefore, colliders } = influences;
  const { seconds } = step;
  const along = (value: (fraction: number) => number): Float64Array =>
    Float64Array.from({ length: size }, (_, point) => value(point / (size - 1)));
  const firmness =
    hair.stiffness * hair.iterations * UNIT.stiffness * seconds * seconds * (STOUT_LENGTH / hair.length) ** 3;
  const holds = along((fraction) =>
    closing(
      firmness * (size - 1) * taperAt(fraction * (size - 1), size) * Math.max(0, rampAt(hair.stiffnessScale, fraction)),
    ),
  );
  const pulls = along((fraction) => {
    const pull = Math.min(1, Math.max(0, hair.startCurveAttract * rampAt(hair.attractionScale, fraction)));
    return closing((UNIT.attraction * seconds * seconds * pull) / (1 - pull));
  });
  const give = closing((hair.lengthFlex * UNIT.stretch) / (seconds * seconds));
  const calm = closing(hair.damp * UNIT.damp * seconds);
  const settle = closing(hair.attractionDamp * UNIT.damp * seconds);
  const { motionDrag, friction } = hair;

  for (let guide = 0; guide < count; guide++) {
    const root = 3 * guide * size;
    for (let lane = root; lane < root + 3; lane++) {
      positions[lane] = rest[lane];
      velocities[lane] = ((1 - motionDrag) * (rest[lane] - restBefore[lane])) / seconds;
    }
    for (let point = 1, at = root + 3; point < size; point++, at += 3) {
      for (let lane = 0, own = at; lane < 3; lane++, own++) {
        // Only what a point takes from the one before it is passed back, and attraction comes from elsewhere.
        FREE[lane] = positions[own] + pulls[point] * (rest[own] - positions[own]);
        positions[own] = FREE[lane] + holds[point] * (positions[own - 3] + rest[own] - rest[own - 3] - FREE[lane]);
      }
      const reach = give === 0 ? 0 : distanceAt(positions, at, at - 3);
      const length = lengths[guide] + give * Math.max(0, reach - lengths[guide]);
      holdAt(positions, at, length);
      for (let lane = 0; lane < 3 && point > 1; lane++)
        velocities[at - 3 + lane] -= (RECOIL * (positions[at + lane] - FREE[lane])) / seconds;
      if (keepClear(colliders, before, positions, at, CLEARANCE * lengths[guide], friction, seconds))
        holdAt(positions, at, length);
      for (let lane = at; lane < at + 3; lane++) {
        const carried = rest[lane] - restBefore[lane];
        let velocity = (positions[lane] - before[lane] - motionDrag * carried) / seconds;
        velocity += calm * (velocities[lane - 3] - velocity);
        velocities[lane] = velocity + settle * (((1 - motionDrag) * carried) / seconds - velocity);
      }
    }
  }
}

/** Moves the point at `at` out of what it has run into, and says whether there was anything. */
function keepClear(
  colliders: readonly Collider[],
  before: Float64Array,
  positions: Float64Array,
  at: number,
  radius: number,
  friction: number,
  seconds: number,
): boolean {
  const { normal, velocity } = CONTACT;
  let hasTouched = false;
  for (let index = 0; index < colliders.length; index++) {
    if (!colliders[index].touch(before, positions, at, radius)) continue;
    hasTouched = true;
    addTo(positions, at, normal[0], normal[1], normal[2], CONTACT.depth);
    const x = positions[at] - before[at] - velocity[0] * seconds;
    const y = positions[at + 1] - before[at + 1] - velocity[1] * seconds;
    const z = positions[at + 2] - before[at + 2] - velocity[2] * seconds;
    const rise = x * normal[0] + y * normal[1] + z * normal[2];
    const slide = lengthOf(x - rise * normal[0], y - rise * normal[1], z - rise * normal[2]);
    const braked = Math.min(1, (friction * CONTACT.depth) / (slide || 1));
    addTo(positions, at, x - rise * normal[0], y - rise * normal[1], z - rise * normal[2], -braked);
  }
  return hasTouched;
}
