// Where active bodies touch walls, passive bodies and one another, and the impulses that part them.
import { invert, multiply, transformPoint } from '../../../math/matrix.ts';
import { lengthOf, vectorAt } from '../../../math/packed-vectors.ts';
import { poseOf } from '../../../math/quaternion.ts';
import { add, column, cross, dot, type Mat4, scale, subtract, type Vec3, type Vec4 } from '../../../math/vector.ts';
import { type Bounce, CONTACT, type Collider } from '../collisions/colliders.ts';
import { clearanceOf, type Hull } from './hull.ts';

/** `turn` is since the start, and `spin` in radians a second. */
export interface Motion {
  position: Vec3;
  turn: Vec4;
  velocity: Vec3;
  spin: Vec3;
}

export interface Body extends Bounce {
  motion: Motion;
  hull: Hull;
  mass: number;
  /** From the hull's space to the world at the start of the step. */
  poseBefore: Mat4;
}

interface Contact extends Bounce {
  body: Body;
  /** Otherwise it has met a surface that moves at `drift`. */
  other?: Body;
  drift: Vec3;
  point: Vec3;
  /** Towards `body`. */
  normal: Vec3;
  depth: number;
}

const PASSES = 8;
/** Below this speed nothing bounces, so that things come to rest. */
const RESTING = 0.3;
const STILL: Vec3 = [0, 0, 0];
const [BEFORE, AFTER] = [new Float64Array(3), new Float64Array(3)];

const bounceOf = (a: Bounce, b: Bounce): Bounce => ({
  elasticity: Math.min(a.elasticity, b.elasticity),
  friction: Math.max(a.friction, b.friction),
});

export const hullPose = ({ position, turn }: Motion, { axes }: Hull): Mat4 => multiply(poseOf(position, turn), axes);

function againstColliders(body: Body, pose: Mat4, colliders: readonly Collider[], contacts: Contact[]): void {
  const { probes, rounding } = body.hull;
  for (const probe of probes) {
    BEFORE.set(transformPoint(body.poseBefore, probe));
    AFTER.set(transformPoint(pose, probe));
    for (const collider of colliders) {
      if (!collider.touch(BEFORE, AFTER, 0, rounding)) continue;
      const [normal, drift] = [vectorAt(CONTACT.normal, 0), vectorAt(CONTACT.velocity, 0)];
      const point = add(vectorAt(AFTER, 0), scale(normal, -rounding));
      contacts.push({ ...bounceOf(body, collider), body, drift, point, normal, depth: CONTACT.depth });
    }
  }
}

function againstBody(body: Body, pose: Mat4, other: Body, otherPose: Mat4, contacts: Contact[]): void {
  const { probes, rounding } = body.hull;
  const otherFromBody = multiply(invert(otherPose), pose);
  for (const probe of probes) {
    const { gap, out } = clearanceOf(other.hull, transformPoint(otherFromBody, probe));
    if (gap >= rounding) continue;
    const normal = subtract(transformPoint(otherPose, out), column(otherPose, 3));
    const point = add(transformPoint(pose, probe), scale(normal, -rounding));
    contacts.push({ ...bounceOf(body, other), body, other, drift: STILL, point, normal, depth: rounding - gap });
  }
}

/** Those between bodies come first, so that walls have the last word. */
function contactsOf(bodies: readonly Body[], colliders: readonly Collider[]): Contact[] {
  const poses = bodies.map(({ motion, hull }) => hullPose(motion, hull));
  const reaches = bodies.map(({ hull }) => lengthOf(...hull.core) + hull.rounding);
  const contacts: Contact[] = [];
  for (let a = 0; a < bodies.length; a++) {
    for (let b = 0; b < a; b++) {
      const apart = lengthOf(poses[a][12] - poses[b][12], poses[a][13] - poses[b][13], poses[a][14] - poses[b][14]);
      if (apart > reaches[a] + reaches[b]) continue;
      // A ball's one probe finds all that there is to find.
      const [first, second] = bodies[a].hull.probes.length === 1 ? [a, b] : [b, a];
      againstBody(bodies[first], poses[first], bodies[second], poses[second], contacts);
      if (bodies[first].hull.probes.length > 1) againstBody(bodies[a], poses[a], bodies[b], poses[b], contacts);
    }
  }
  for (const [index, body] of bodies.entries()) againstColliders(body, poses[index], colliders, contacts);
  return contacts;
}

const velocityAt = ({ motion }: Body, point: Vec3): Vec3 =>
  add(motion.velocity, cross(motion.spin, subtract(point, motion.position)));

const approachOf = ({ body, other, drift, point }: Contact): Vec3 =>
  subtract(velocityAt(body, point), other ? velocityAt(other, point) : drift);

/** The speed that a unit impulse along `direction` gives the point of contact. */
function giveOf({ body, other, point }: Contact, direction: Vec3): number {
  const own = ({ motion, mass, hull }: Body): number => {
    const lever = cross(subtract(point, motion.position), direction);
    return (1 + dot(lever, lever) / hull.gyration) / mass;
  };
  return own(body) + (other ? own(other) : 0);
}

function strike({ body, other, point }: Contact, impulse: Vec3): void {
  const own = ({ motion, mass, hull }: Body, sign: number): void => {
    motion.velocity = add(motion.velocity, scale(impulse, sign / mass));
    motion.spin = add(
      motion.spin,
      scale(cross(subtract(point, motion.position), impulse), sign / (mass * hull.gyration)),
    );
  };
  own(body, 1);
  if (other) own(other, -1);
}

/** Catto's sequential impulses: each contact in turn corrects the total that it has given. */
function exchangeImpulses(contacts: readonly Contact[]): void {
  const totals = contacts.map((contact) => {
    const impact = -dot(approachOf(contact), contact.normal);
    return { parting: impact > RESTING ? impact * contact.elasticity : 0, push: 0, rub: STILL };
  });
  for (let pass = 0; pass < PASSES; pass++) {
    for (const [index, contact] of contacts.entries()) {
      const { normal, friction } = contact;
      const total = totals[index];
      const push = Math.max(
        0,
        total.push + (total.parting - dot(approachOf(contact), normal)) / giveOf(contact, normal),
      );
      strike(contact, scale(normal, push - total.push));
      total.push = push;
      if (friction === 0) continue;
      const approach = approachOf(contact);
      const slide = subtract(approach, scale(normal, dot(approach, normal)));
      const speed = lengthOf(...slide);
      if (speed === 0) continue;
      const wanted = subtract(total.rub, scale(slide, 1 / giveOf(contact, scale(slide, 1 / speed))));
      const rub = scale(wanted, Math.min(1, (friction * push) / (lengthOf(...wanted) || 1)));
      strike(contact, subtract(rub, total.rub));
      total.rub = rub;
    }
  }
}

function separate(contacts: readonly Contact[]): void {
  const shifts = new Map<Body | undefined, Vec3>();
  const shift = (body: Body, by: Vec3): void => {
    shifts.set(body, add(shifts.get(body) ?? STILL, by));
    body.motion.position = add(body.motion.position, by);
  };
  for (let pass = 0; pass < PASSES; pass++) {
    for (const { body, other, normal, depth } of contacts) {
      const left = depth - dot(subtract(shifts.get(body) ?? STILL, shifts.get(other) ?? STILL), normal);
      if (left <= 0) continue;
      const fraction = other ? other.mass / (body.mass + other.mass) : 1;
      shift(body, scale(normal, left * fraction));
      if (other) shift(other, scale(normal, left * (fraction - 1)));
    }
  }
}

export function resolveContacts(bodies: readonly Body[], colliders: readonly Collider[]): void {
  const contacts = contactsOf(bodies, colliders);
  exchangeImpulses(contacts);
  separate(contacts);
}
