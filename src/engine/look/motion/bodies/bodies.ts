// Active bodies: objects that fall, tumble and bounce.
import { text } from '../../../../messages/text.ts';
import { multiply, translation } from '../../../math/matrix.ts';
import { poseOf, turnedBy, UNTURNED } from '../../../math/quaternion.ts';
import { add, radians, scale } from '../../../math/vector.ts';
import { failureOf, refuse, refuseUnused } from '../../files/place.ts';
import type { PlacedInstance } from '../../objects/instances.ts';
import type { SceneDefinition } from '../../scenes/scene-schema.ts';
import { Clock, type Step, stepsAfter } from '../clock.ts';
import { collidersOf } from '../collisions/colliders.ts';
import { type Forces, forcesOn } from '../fields/forces.ts';
import { integrate } from '../fields/integrate.ts';
import { MOTION_LIMITS } from '../limits.ts';
import { createPoints } from '../points.ts';
import { instancesOf, linksOf, replaceOwned, type SceneState, type SceneStateAt } from '../scene-state.ts';
import type { Modifier } from '../simulator.ts';
import type { BodyDefinition } from './body-schema.ts';
import { type Body, hullPose, type Motion, resolveContacts } from './contacts.ts';
import { type Hull, hullOf } from './hull.ts';

/** One thing that moves as a whole: its place in the scene's `bodies`, and its meshes as they start. */
interface Piece {
  index: number;
  instances: PlacedInstance[];
  hull: Hull;
}

const STEPS_IN_A_SUBSTEP = 8;
const POINT = createPoints(1);

export function checkBody(body: BodyDefinition): void {
  if (body.type === 'active') return;
  refuseUnused(body, ['density', 'dragCoeff', 'velocity', 'spin', 'pieces', 'fields'], '"type": "passive"', 'with');
}

function piecesOf(start: SceneState): Piece[] {
  const { bodies = [] } = start.scene;
  const pieces = bodies.flatMap((body, index) => {
    const instances = instancesOf(start, body, 'object');
    if (body.type !== 'active') return [];
    if (instances.length === 0) throw refuse(body, 'object', text.motion.noSurface(body.object));
    return (body.pieces ? instances.map((each) => [each]) : [instances]).map((own) => ({ index, instances: own }));
  });
  if (pieces.length > MOTION_LIMITS.bodies) throw failureOf(bodies, text.motion.tooManyBodies(MOTION_LIMITS.bodies));
  return pieces.map((piece) => ({ ...piece, hull: hullOf(piece.instances) }));
}

function fly(motion: Motion, hull: Hull, definition: BodyDefinition, forces: Forces, step: Step): Body {
  const { density, dragCoeff, elasticity, friction } = definition;
  const [x, y, z] = hull.size;
  const mass = density * x * y * z;
  const poseBefore = hullPose(motion, hull);
  const { positions, velocities, masses } = POINT;
  positions.set(motion.position);
  velocities.set(motion.velocity);
  masses[0] = mass;
  const drag = (Math.max(x * y, y * z, x * z) * dragCoeff * forces.airDensity) / mass;
  integrate(POINT, forces, { weight: 1 - forces.airDensity / density, drag }, step);
  motion.position = [positions[0], positions[1], positions[2]];
  motion.velocity = [velocities[0], velocities[1], velocities[2]];
  motion.spin = scale(motion.spin, Math.exp(-drag * step.seconds));
  motion.turn = turnedBy(motion.turn, scale(motion.spin, step.seconds));
  return { motion, hull, mass, poseBefore, elasticity, friction };
}

/** Moves all of a scene's active bodies, since they meet one another. */
export function bodyModifier(
  { bodies: first = [], dynamics, render }: SceneDefinition,
  stateAt: SceneStateAt,
): Modifier {
  const { startFrame, substeps } = dynamics;
  let pieces: Piece[] = [];
  const clock = new Clock<Motion[]>({
    definition: first,
    startFrame,
    positionsOf: (motions) => new Float64Array(motions.flatMap(({ position }) => position)),
    async start() {
      const start = await stateAt(startFrame);
      pieces = piecesOf(start);
      return pieces.map(({ index, hull }) => {
        const { velocity, spin } = (start.scene.bodies ?? [])[index];
        return { position: hull.center, turn: UNTURNED, velocity, spin: scale(spin, radians(1)) };
      });
    },
    async advance(motions, frame) {
      const [now, next] = [await stateAt(frame), await stateAt(frame + 1)];
      const { bodies = [] } = now.scene;
      const forces = bodies.map((body) => forcesOn(body, now, linksOf(now, body)));
      for (const step of stepsAfter(frame, substeps * STEPS_IN_A_SUBSTEP, render.fps)) {
        resolveContacts(
          pieces.map(({ index, hull }, at) => fly(motions[at], hull, bodies[index], forces[index], step)),
          collidersOf(now, next, step, ({ type }) => type === 'passive'),
        );
      }
    },
  });

  return async (instances, frame) => {
    const motions = await clock.at(frame);
    const seconds = clock.past(frame) / render.fps;
    const matrices = first.map((): PlacedInstance['worldFromObject'][] => []);
    for (const [at, { index, hull, instances: own }] of pieces.entries()) {
      const { position, velocity, turn, spin } = motions[at];
      const pose = poseOf(add(position, scale(velocity, seconds)), turnedBy(turn, scale(spin, seconds)));
      const sinceStart = multiply(pose, translation(scale(hull.center, -1)));
      for (const { worldFromObject } of own) matrices[index].push(multiply(sinceStart, worldFromObject));
    }
    return first.reduce(
      (moved, { object }, index) =>
        replaceOwned(moved, object, (instance, part) => {
          const worldFromObject = matrices[index][part];
          return worldFromObject ? { ...instance, worldFromObject } : instance;
        }),
      instances,
    );
  };
}
