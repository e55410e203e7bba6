// What moving things run into: walls, and the meshes of objects.
import { invert } from '../../../math/matrix.ts';
import { addTo, lengthOf, normalizeAt, transformAt } from '../../../math/packed-vectors.ts';
import { column, type Mat4 } from '../../../math/vector.ts';
import type { Instance } from '../../../scene/scene.ts';
import type { Step } from '../clock.ts';
import type { Dynamics } from '../dynamics-schema.ts';
import { matrixBetween, type Points } from '../points.ts';
import { instancesOf, ownedBy, type SceneState } from '../scene-state.ts';
import { TriangleGrid } from './triangle-grid.ts';

export interface Bounce {
  /** The fraction of speed that is kept. Of two that meet, the smaller holds. */
  elasticity: number;
  /** Coulomb's: the speed lost along a surface for each unit of speed turned away by it. The greater holds. */
  friction: number;
}

export interface Collider extends Bounce {
  /** Whether a ball that went from `before[at..]` to `after[at..]` in this step has run into it. If so, it fills `CONTACT`. */
  touch(before: Float64Array, after: Float64Array, at: number, radius: number): boolean;
}

/** The last contact: its unit normal, how far along that the ball is clear, and the velocity of the surface. */
export const CONTACT = { normal: new Float64Array(3), depth: 0, velocity: new Float64Array(3) };

/** Even a point is kept this far from a mesh, so that it is never in doubt which side it is on. */
const SKIN = 1e-4;
/** In a corner, leaving one face may lead through another. At the last try, a point goes back to where it was. */
const TRIES = 4;
const [FROM, TO] = [new Float64Array(3), new Float64Array(3)];
const WALLS = [
  ['floor', 1, 1],
  ['ceiling', 1, -1],
  ['left', 0, 1],
  ['right', 0, -1],
  ['front', 2, 1],
  ['back', 2, -1],
] as const;

/** A plane across one axis, which keeps things on the side that `sign` says. */
export function wallCollider(axis: number, sign: number, place: number, { elasticity, friction }: Bounce): Collider {
  const touch: Collider['touch'] = (_, after, at, radius) => {
    const depth = radius - sign * (after[at + axis] - place);
    if (!(depth > 0)) return false;
    for (let lane = 0; lane < 3; lane++) {
      CONTACT.normal[lane] = lane === axis ? sign : 0;
      CONTACT.velocity[lane] = 0;
    }
    CONTACT.depth = depth;
    return true;
  };
  return { elasticity, friction, touch };
}

function wallsOf(dynamics: Dynamics): Collider[] {
  const bounce = { elasticity: dynamics.elasticity, friction: dynamics.wallFriction };
  return WALLS.flatMap(([name, axis, sign]) => {
    const place = dynamics[name];
    return place === false ? [] : wallCollider(axis, sign, place, bounce);
  });
}

/** Both sides of a mesh during one step, on its way from where it is at one frame to where it is at the next. */
export function meshCollider(now: Instance, next: Instance, step: Step, { elasticity, friction }: Bounce): Collider {
  const poseAt = (t: number): Mat4 => matrixBetween(now.worldFromObject, next.worldFromObject, t);
  const [early, late] = [poseAt(step.from), poseAt(step.to)];
  const [fromEarly, fromLate] = [invert(early), invert(late)];
  const drift = late.map((lane, at) => (lane - early[at]) / step.seconds);
  const size = Math.max(...[0, 1, 2].map((axis) => lengthOf(...column(late, axis))));
  const grid = TriangleGrid.of(next.geometry);
  const touch: Collider['touch'] = (before, after, at, radius) => {
    transformAt(fromEarly, before, at, FROM);
    transformAt(fromLate, after, at, TO);
    if (!grid.sweep(FROM, TO, Math.max(SKIN, radius / size))) return false;
    const { normal } = grid;
    for (let lane = 0; lane < 3; lane++) {
      CONTACT.normal[lane] =
        fromLate[4 * lane] * normal[0] + fromLate[4 * lane + 1] * normal[1] + fromLate[4 * lane + 2] * normal[2];
    }
    CONTACT.depth = grid.depth / normalizeAt(CONTACT.normal);
    transformAt(drift, TO, 0, CONTACT.velocity);
    return true;
  };
  return { elasticity, friction, touch };
}

/** The walls, and those of the scene's bodies that `accepts`, during one step between two frames. */
export function collidersOf(
  now: SceneState,
  next: SceneState,
  step: Step,
  accepts: (body: { object: string; type: string }) => boolean = (): boolean => true,
): Collider[] {
  const meshes = (now.scene.bodies ?? []).filter(accepts).flatMap((body) => {
    const early = ownedBy(now.instances, body.object);
    return instancesOf(next, body, 'object').map((late, index) => meshCollider(early[index] ?? late, late, step, body));
  });
  return [...meshes, ...wallsOf(now.scene.dynamics)];
}

/**
 * Moves point `index` out of whatever it has run into since it was at `before`, and turns its velocity away. Returns
 * the speed of the hardest impact, or -1 if it touched nothing. `CONTACT` is then that of the last.
 */
export function collide(
  colliders: readonly Collider[],
  before: Float64Array,
  { positions, velocities }: Points,
  index: number,
  radius: number,
  own: Bounce,
): number {
  const at = 3 * index;
  const { normal } = CONTACT;
  let hardest = -1;
  for (let which = 0; which < colliders.length; which++) {
    const collider = colliders[which];
    for (let tries = 0; tries < TRIES && collider.touch(before, positions, at, radius); tries++) {
      const isCornered = tries === TRIES - 1 && CONTACT.depth > radius;
      if (isCornered) for (let lane = at; lane < at + 3; lane++) positions[lane] = before[lane];
      else addTo(positions, at, normal[0], normal[1], normal[2], CONTACT.depth * (1 + SKIN));
      const elasticity = Math.min(own.elasticity, collider.elasticity);
      hardest = Math.max(hardest, rebound(velocities, at, elasticity, Math.max(own.friction, collider.friction)));
    }
  }
  return hardest;
}

function rebound(velocities: Float64Array, at: number, elasticity: number, friction: number): number {
  const { normal, velocity } = CONTACT;
  let x = velocities[at] - velocity[0];
  let y = velocities[at + 1] - velocity[1];
  let z = velocities[at + 2] - velocity[2];
  const impact = -(x * normal[0] + y * normal[1] + z * normal[2]);
  if (impact <= 0) return 0;
  x += impact * normal[0];
  y += impact * normal[1];
  z += impact * normal[2];
  const turned = impact * (1 + elasticity);
  addTo(velocities, at, normal[0], normal[1], normal[2], turned);
  addTo(velocities, at, x, y, z, -Math.min(1, (friction * turned) / (lengthOf(x, y, z) || 1)));
  return impact;
}
