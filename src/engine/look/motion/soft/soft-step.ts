// One step of a soft mesh.

import { addTo, lengthOf, normalizeAt, sumNormals } from '../../../math/packed-vectors.ts';
import type { Vec4 } from '../../../math/vector.ts';
import type { Step } from '../clock.ts';
import { type Collider, collide } from '../collisions/colliders.ts';
import type { Forces } from '../fields/forces.ts';
import { integrate } from '../fields/integrate.ts';
import { type Points, Scratch } from '../points.ts';
import { gripOf, matchShape, meanOf, measureVolume, pullSprings, restoreVolume, shareOffsets } from './constraints.ts';
import type { Lattice } from './lattice.ts';
import type { SoftDefinition } from './soft-schema.ts';

export interface SoftState extends Points {
  /** How it has turned as a whole. */
  turn: Vec4;
}

/** What holds from one frame to the next. */
export interface SoftFrame {
  definition: SoftDefinition;
  lattice: Lattice;
  forces: Forces;
  /** For each particle: its goal weight, and where its goal is at this frame and the next. */
  weights: Float64Array;
  goals: [Float64Array, Float64Array];
}

/** In radians a second, at a stiffness of 0.5. */
const PACE = { goal: 20, edge: 150, bend: 150, shape: 20 };
/** The area of a particle for each unit of its mass. Bunting has the first. */
const SAIL = { sheet: 200, closed: 2 };
/** Air that runs along a face drags it by this fraction of what it would head on. */
const SKIN_DRAG = 0.02;
const DAMPING_RATE = 10;
const FLOW = new Scratch();

/** Sets up what the steps of one frame share. */
export function softStepper(frame: SoftFrame): (state: SoftState, step: Step, colliders: readonly Collider[]) => void {
  const { definition, lattice, forces, weights } = frame;
  const { stiffness, bendStiffness, shapeStiffness, keepVolume, thickness } = definition;
  const free = weights.map((weight) => Number(weight < 1));
  const [before, flown, normals, goals] = [0, 1, 2, 3].map(() => new Float64Array(3 * lattice.count));
  const volume = keepVolume ? measureVolume(lattice, lattice.rest, normals) : 0;
  return (state, step, colliders) => {
    const { count, positions, velocities } = state;
    const { seconds } = step;
    before.set(positions);
    blow(state, frame, normals, step);
    integrate(state, { ...forces, flow: undefined, thickness: undefined }, { weight: 1, drag: 0 }, step);
    flown.set(positions);
    chaseGoals(positions, goals, frame, step);
    shareOffsets(lattice.edges, positions, goals, free, gripOf(definition.goalSmoothness, PACE.edge, seconds));
    if (shapeStiffness > 0) {
      state.turn = matchShape(lattice.rest, positions, free, gripOf(shapeStiffness, PACE.shape, seconds), state.turn);
    }
    pullSprings(lattice.bends, positions, free, gripOf(bendStiffness, PACE.bend, seconds));
    pullSprings(lattice.edges, positions, free, gripOf(stiffness, PACE.edge, seconds));
    if (keepVolume) restoreVolume(volume - measureVolume(lattice, positions, normals), positions, normals, free);
    for (let at = 0; at < positions.length; at++) velocities[at] += (positions[at] - flown[at]) / seconds;
    damp(velocities, 1 - Math.exp(-DAMPING_RATE * definition.damping * seconds));
    for (let index = 0; index < count; index++) {
      if (free[index]) collide(colliders, before, state, index, thickness, definition);
    }
  };
}

/** It leaves where the goals are at the end of the step in `goals`. */
function chaseGoals(
  positions: Float64Array,
  goals: Float64Array,
  { weights, goals: [now, next] }: SoftFrame,
  { seconds, to }: Step,
): void {
  for (let index = 0; index < weights.length; index++) {
    const grip = gripOf(weights[index], PACE.goal, seconds);
    for (let at = 3 * index; at < 3 * index + 3; at++) {
      goals[at] = now[at] + (next[at] - now[at]) * to;
      positions[at] += (goals[at] - positions[at]) * grip;
    }
  }
}

/** The air pushes a face along its normal, by the square of its speed. That is what makes waves run down a flag. */
function blow(state: SoftState, { definition, lattice, forces }: SoftFrame, normals: Float64Array, step: Step): void {
  const { count, positions, velocities } = state;
  const sail = lattice.isClosed ? SAIL.closed : SAIL.sheet;
  const catching = (sail * definition.dragCoeff * forces.airDensity * step.seconds) / definition.mass;
  if (catching === 0) return;
  const flow = FLOW.filled(3 * count);
  forces.flow?.(state, step, flow);
  const thickness = forces.thickness?.(state);
  sumNormals(positions, lattice.triangles, lattice.triangles, normals);
  for (let index = 0, at = 0; index < count; index++, at += 3) {
    const x = flow[at] - velocities[at];
    const y = flow[at + 1] - velocities[at + 1];
    const z = flow[at + 2] - velocities[at + 2];
    const rate = catching * lengthOf(x, y, z) * (thickness ? Math.max(0, thickness[index]) : 1);
    const fraction = rate / (1 + rate);
    normalizeAt(normals, at);
    const headOn = x * normals[at] + y * normals[at + 1] + z * normals[at + 2];
    addTo(velocities, at, normals[at], normals[at + 1], normals[at + 2], headOn * fraction * (1 - SKIN_DRAG));
    addTo(velocities, at, x, y, z, fraction * SKIN_DRAG);
  }
}

/** Towards the mean velocity, so that the whole falls as fast as ever. */
function damp(velocities: Float64Array, fraction: number): void {
  const mean = meanOf(velocities);
  for (let at = 0; at < velocities.length; at++) velocities[at] += (mean[at % 3] - velocities[at]) * fraction;
}
