// Soft bodies: a particle for each vertex, held by springs and drawn to a goal.
import { text } from '../../../../messages/text.ts';
import { boundsOfInstances } from '../../../backend/raster/placement.ts';
import { invert } from '../../../math/matrix.ts';
import { transformAll } from '../../../math/packed-vectors.ts';
import { UNTURNED } from '../../../math/quaternion.ts';
import { IDENTITY, type Mat4 } from '../../../math/vector.ts';
import { isWritten, refuse, refuseUnused } from '../../files/place.ts';
import { objectsIn } from '../../scenes/scene-items.ts';
import type { SceneDefinition } from '../../scenes/scene-schema.ts';
import { Clock, stepsAfter } from '../clock.ts';
import { collidersOf } from '../collisions/colliders.ts';
import { forcesOn } from '../fields/forces.ts';
import { MOTION_LIMITS } from '../limits.ts';
import { createPoints } from '../points.ts';
import { rampAt } from '../ramp.ts';
import { instancesOf, linksOf, replaceOwned, type SceneState, type SceneStateAt } from '../scene-state.ts';
import type { Modifier } from '../simulator.ts';
import { mapAtVertices, meshOf } from '../surface-values.ts';
import { meanOf } from './constraints.ts';
import { Lattice } from './lattice.ts';
import type { SoftDefinition } from './soft-schema.ts';
import { type SoftState, softStepper } from './soft-step.ts';

/** One mesh of the object. `part` is its place among them. */
interface Piece {
  part: number;
  lattice: Lattice;
  /** For each particle, what multiplies the goal; Infinity where it is pinned. */
  fractions: Float64Array;
}

const STEPS_IN_A_SUBSTEP = 12;
const USUAL_GOAL = 0.5;
/** A vertex on the very side of a pin's box is in it. */
const PIN_MARGIN = 1e-5;

const isCopy = (soft: SoftDefinition): boolean =>
  Boolean(soft.duplicate || soft.duplicateHistory) || soft.goal !== undefined;

function check(soft: SoftDefinition): void {
  if (soft.convert) refuseUnused(soft, ['duplicate', 'duplicateHistory', 'goal'], '"convert": true', 'with');
  if (soft.duplicate && soft.duplicateHistory) refuseUnused(soft, ['duplicateHistory'], '"duplicate": true', 'with');
  if (isCopy(soft)) return;
  refuseUnused(soft, ['hideOriginal', 'goalMap', 'goalScale', 'goalSmoothness'], 'goal, "duplicate": true');
  if (isWritten(soft, 'convert') && !soft.convert) throw refuse(soft, 'convert', text.motion.needs('duplicate'));
}

async function piecesOf(soft: SoftDefinition, start: SceneState): Promise<Piece[]> {
  const instances = instancesOf(start, soft, 'object');
  const meshes = instances.map(meshOf);
  const vertices = meshes.reduce((sum, mesh) => sum + (mesh?.geometry.positions.length ?? 0) / 3, 0);
  if (vertices === 0) throw refuse(soft, 'object', text.motion.noSurface(soft.object));
  if (vertices > MOTION_LIMITS.softPoints)
    throw refuse(soft, 'object', text.motion.tooManyVertices(MOTION_LIMITS.softPoints));
  const bounds = boundsOfInstances(instances);
  const item = objectsIn(start.scene.objects ?? []).find(({ name }) => name === soft.object);
  const pieces: Piece[] = [];
  for (const [part, mesh] of meshes.entries()) {
    if (!mesh) continue;
    const lattice = new Lattice(mesh);
    if (soft.keepVolume && !lattice.isClosed) throw refuse(soft, 'keepVolume', text.motion.notClosed(soft.object));
    const heightOf = (particle: number): number =>
      (lattice.rest[3 * particle + 1] - bounds.low[1]) / (2 * bounds.halfSize[1] || 1);
    const fractions = new Float64Array(lattice.count);
    const mapped = soft.goalMap && (await mapAtVertices(soft.goalMap, mesh, start.context));
    for (const [vertex, particle] of lattice.particles.entries()) {
      fractions[particle] = Math.max(0, rampAt(soft.goalScale, heightOf(particle)) * (mapped ? mapped[4 * vertex] : 1));
    }
    pieces.push({ part, lattice, fractions });
  }
  pin(soft, pieces, invert(item?.worldFromItem ?? IDENTITY));
  return pieces;
}

function pin({ pins = [] }: SoftDefinition, pieces: readonly Piece[], objectFromWorld: Mat4): void {
  for (const box of pins) {
    let isEmpty = true;
    for (const { lattice, fractions } of pieces) {
      const own = transformAll(objectFromWorld, lattice.rest);
      for (let particle = 0; particle < lattice.count; particle++) {
        const isInside = box.min.every((one, axis) => {
          const lane = own[3 * particle + axis];
          return lane >= Math.min(one, box.max[axis]) - PIN_MARGIN && lane <= Math.max(one, box.max[axis]) + PIN_MARGIN;
        });
        if (isInside) fractions[particle] = Number.POSITIVE_INFINITY;
        isEmpty &&= !isInside;
      }
    }
    if (isEmpty) throw refuse(box, 'min', text.motion.pinsNothing);
  }
}

function goalsOf({ part, lattice }: Piece, soft: SoftDefinition, state: SceneState): Float64Array {
  const original = instancesOf(state, soft, 'object')[part] ?? lattice.mesh;
  const shape = soft.duplicateHistory ? meshOf(original) : lattice.mesh;
  if (shape?.geometry.positions.length !== lattice.mesh.geometry.positions.length) {
    throw refuse(soft, 'duplicateHistory', text.motion.meshChanges(soft.object));
  }
  return lattice.placed(shape.geometry.positions, original.worldFromObject);
}

export function softModifier(first: SceneDefinition, index: number, stateAt: SceneStateAt): Modifier {
  const softAt = ({ softBodies = [] }: SceneDefinition): SoftDefinition => softBodies[index];
  const { startFrame, substeps } = first.dynamics;
  const { fps } = first.render;
  const soft = softAt(first);
  check(soft);
  let pieces: Piece[] = [];
  const clock = new Clock<SoftState[]>({
    definition: soft,
    startFrame,
    positionsOf: (states) => new Float64Array(states.flatMap(({ positions }) => meanOf(positions.map(Math.abs)))),
    async start() {
      const start = await stateAt(startFrame);
      pieces = await piecesOf(softAt(start.scene), start);
      return pieces.map(({ lattice }) => ({
        ...createPoints(lattice.count),
        positions: lattice.rest.slice(),
        turn: UNTURNED,
      }));
    },
    async advance(states, frame) {
      const [now, next] = [await stateAt(frame), await stateAt(frame + 1)];
      const definition = softAt(now.scene);
      const goal = isCopy(definition) ? (definition.goal ?? USUAL_GOAL) : 0;
      const forces = forcesOn(definition, now, linksOf(now, definition));
      const steppers = pieces.map((piece) =>
        softStepper({
          ...{ definition, forces, lattice: piece.lattice },
          weights: piece.fractions.map((fraction) => (Number.isFinite(fraction) ? Math.min(1, goal * fraction) : 1)),
          goals: [goalsOf(piece, definition, now), goalsOf(piece, definition, next)],
        }),
      );
      for (const { masses } of states) masses.fill(definition.mass);
      for (const step of stepsAfter(frame, substeps * STEPS_IN_A_SUBSTEP, fps)) {
        const colliders = collidersOf(now, next, step, ({ object }) => object !== soft.object);
        for (const [at, stepper] of steppers.entries()) stepper(states[at], step, colliders);
      }
    },
  });

  return async (instances, frame) => {
    const states = await clock.at(frame);
    const seconds = clock.past(frame) / fps;
    const { hideOriginal } = softAt((await stateAt(frame)).scene);
    return replaceOwned(instances, soft.object, (original, part) => {
      const at = pieces.findIndex((piece) => piece.part === part);
      if (at < 0) return original;
      const { positions, velocities } = states[at];
      const moved = positions.map((lane, which) => lane + velocities[which] * seconds);
      const deformed = { ...original, geometry: pieces[at].lattice.geometryAt(moved, original.worldFromObject) };
      if (!isCopy(soft)) return deformed;
      const copy = { ...deformed, name: `copyOf${original.name}` };
      return hideOriginal ? copy : [copy, { ...original, owners: [] }];
    });
  };
}
