// One entry of a scene's `hair`, from its follicles to its strands at any frame.
import { text } from '../../../../messages/text.ts';
import { evaluateGraph } from '../../../backend/shading/evaluate-graph.ts';
import type { Instance } from '../../../scene/scene.ts';
import { HAIR_LIMITS } from '../../../scene/strands.ts';
import { failureOf, isWritten, refuse, refuseUnused } from '../../files/place.ts';
import { inputOf } from '../../look-context.ts';
import { isMapping, type Mapped } from '../../values/mapped.ts';
import { Clock, type Step, stepsAfter } from '../clock.ts';
import { type Collider, meshCollider, wallCollider } from '../collisions/colliders.ts';
import { forcesOn } from '../fields/forces.ts';
import { createPoints, type Points } from '../points.ts';
import { instancesOf, ownedBy, type SceneState, type SceneStateAt } from '../scene-state.ts';
import { type ChildHairs, growChildHairs, PARTNERS, pointsToAHair, type Skin } from './child-hairs.ts';
import { type Follicles, layerAt, neighboursOf, POSE, plantFollicles, poseFollicles } from './follicles.ts';
import type { Groom } from './groom.ts';
import { stepGuides } from './guide-solver.ts';
import { type Guides, holdAt, restingPoints, shapeGuides } from './guides.ts';
import { HAIR_LOOK, HAIR_SIMULATION, type Hair } from './hair-schema.ts';
import { interpolateHairs } from './interpolate-hairs.ts';

/** All that is settled as the simulation starts. */
interface Roots {
  follicles: Follicles;
  guides: Guides;
  skin: Skin;
  contacts?: Int32Array;
  seed: number;
}

/** Steps to each of the scene's own. */
const SUBSTEPS = 2;
const COAT_FIELDS = ['baldnessMap', ...Object.keys(HAIR_LOOK)] as (keyof Hair)[];
const MOVING_FIELDS = Object.keys(HAIR_SIMULATION).filter(
  (name) => name !== 'simulationMethod' && name !== 'startFrame',
) as (keyof Hair)[];
/** Each does nothing without the one that it is listed under. */
const DEPENDANTS: Partial<Record<keyof Hair, (keyof Hair)[]>> = {
  lengthFlex: ['noStretch'],
  startCurveAttract: ['attractionScale', 'attractionDamp'],
  turbulenceStrength: ['turbulenceFrequency', 'turbulenceSpeed'],
  collideGround: ['groundHeight'],
  selfCollide: ['repulsion', 'numCollideNeighbors', 'staticCling'],
  curl: ['curlFrequency'],
  noise: ['noiseFrequency', 'noiseMethod'],
  subClumping: ['numUClumps', 'numVClumps'],
  clumpInterpolation: ['interpolationRange'],
  multiStreaks: ['spread1', 'spread2'],
};

function checkHair(hair: Hair): void {
  if (hair.simulationMethod === 'dynamicOnly') throw refuse(hair, 'simulationMethod', text.hair.noPassiveFollicles);
  if (hair.simulationMethod === 'static') refuseUnused(hair, MOVING_FIELDS, '"simulationMethod": "static"', 'with');
  for (const [name, dependants] of Object.entries(DEPENDANTS)) {
    if (!isWritten(hair, name as keyof Hair)) refuseUnused(hair, dependants, name);
  }
  if (!(['curl', 'noise', 'subClumping'] as const).some((name) => isWritten(hair, name)))
    refuseUnused(hair, ['displacementScale'], 'curl, noise, subClumping');
  const points = hair.follicles * hair.hairsPerClump * (hair.multiStreaks + 1) * pointsToAHair(hair);
  if (points > HAIR_LIMITS.points) throw failureOf(hair, text.hair.tooMuchHair(points, HAIR_LIMITS.points));
}

const between = (from: Float64Array, to: Float64Array, fraction: number): Float64Array => {
  if (fraction === 0 || fraction === 1) return fraction === 0 ? from : to;
  const lanes = new Float64Array(from.length);
  for (let at = 0; at < lanes.length; at++) lanes[at] = from[at] + (to[at] - from[at]) * fraction;
  return lanes;
};

export class HairSystem {
  readonly #clock: Clock<Points>;
  readonly #poses = new WeakMap<object, { poses: Float64Array; rest: Float64Array }>();
  #roots?: Promise<Roots>;
  #children?: { key: string; children: ChildHairs };

  constructor(
    private readonly first: Hair,
    private readonly index: number,
    private readonly stateAt: SceneStateAt,
  ) {
    checkHair(first);
    this.#clock = new Clock({
      definition: first,
      startFrame: first.startFrame,
      start: () => this.#start(),
      advance: (points, frame) => this.#advance(points, frame),
      positionsOf: (points) => points.positions,
    });
  }

  /** The points of the guides, root to tip, one guide after another. */
  async guidesAt(frame: number): Promise<Float64Array> {
    const roots = await this.#planted();
    const state = await this.stateAt(frame);
    const hair = this.#hairAt(state);
    const { rest } = this.#posed(roots, state);
    if (hair.simulationMethod !== 'all' || frame <= hair.startFrame) return rest;
    const { positions, velocities } = await this.#clock.at(frame);
    const seconds = this.#clock.past(frame) / state.scene.render.fps;
    if (seconds === 0 && !hair.noStretch) return positions;
    const points = positions.map((lane, at) => lane + velocities[at] * seconds);
    const { count, size, lengths } = roots.guides;
    for (let guide = 0; guide < count; guide++) {
      points.set(rest.subarray(3 * guide * size, 3 * guide * size + 3), 3 * guide * size);
      if (hair.lengthFlex > 0 && !hair.noStretch) continue;
      for (let point = 1; point < size; point++) holdAt(points, 3 * (guide * size + point), lengths[guide]);
    }
    return points;
  }

  /** Absent while it is off, or its surface is scaled to nothing. */
  async groomAt(frame: number): Promise<Groom | undefined> {
    const state = await this.stateAt(frame);
    const hair = this.#hairAt(state);
    const roots = await this.#planted();
    if (hair.simulationMethod === 'off' || instancesOf(state, hair, 'on').length === 0) return undefined;
    const points = await this.guidesAt(frame);
    const key = JSON.stringify(COAT_FIELDS.map((name) => isMapping(hair[name]) || hair[name]));
    if (this.#children?.key !== key) this.#children = { key, children: growChildHairs(hair, roots.skin, roots.seed) };
    const { children } = this.#children;
    const skin = { poses: this.#posed(roots, state).poses, uvs: roots.skin.uvs };
    const positions = interpolateHairs(children, roots.guides, points, skin, hair);
    return { strands: { ...children, positions }, shading: hair };
  }

  #hairAt({ scene }: SceneState): Hair {
    return scene.hair?.[this.index] ?? this.first;
  }

  #planted(): Promise<Roots> {
    this.#roots ??= this.#plant();
    return this.#roots;
  }

  async #plant(): Promise<Roots> {
    const state = await this.stateAt(this.first.startFrame);
    const hair = this.#hairAt(state);
    const surface = instancesOf(state, hair, 'on');
    const seed = Math.imul(state.scene.dynamics.seed, 1009) + this.index;
    const follicles = plantFollicles(surface, hair.follicles, seed);
    if (!follicles) throw refuse(hair, 'on', text.motion.noSurface(hair.on));
    if (surface.every(({ geometry }) => !geometry.uv0)) {
      if (isWritten(hair, 'subClumping')) throw refuse(hair, 'subClumping', text.hair.needsUvs(hair.on));
      if (hair.noiseMethod === 'surfaceUV') throw refuse(hair, 'noiseMethod', text.hair.needsUvs(hair.on));
    }
    const poses = poseFollicles(follicles, surface);
    const skin = {
      poses,
      uvs: layerAt(follicles, surface, 'uv0', 2),
      colors: await textureAt(hair.hairColor, follicles, surface, poses, state),
      baldness: await textureAt(hair.baldnessMap, follicles, surface, poses, state),
      neighbours: isWritten(hair, 'clumpInterpolation') ? neighboursOf(follicles, poses, PARTNERS) : undefined,
    };
    const contacts = isWritten(hair, 'selfCollide')
      ? neighboursOf(follicles, poses, hair.numCollideNeighbors)
      : undefined;
    return { follicles, guides: shapeGuides(hair, poses, seed), skin, contacts, seed };
  }

  #posed({ follicles, guides, skin }: Roots, state: SceneState): { poses: Float64Array; rest: Float64Array } {
    const known = this.#poses.get(state.instances);
    if (known) return known;
    const surface = instancesOf(state, this.first, 'on');
    const counts = surface.map(({ geometry }) => geometry.positions.length);
    if (surface.length > 0 && counts.join() !== follicles.vertexCounts.join())
      throw refuse(this.first, 'on', text.motion.meshChanges(this.first.on));
    const poses = surface.length > 0 ? poseFollicles(follicles, surface) : skin.poses;
    const posed = { poses, rest: restingPoints(guides, poses) };
    this.#poses.set(state.instances, posed);
    return posed;
  }

  async #start(): Promise<Points> {
    const { guides, skin } = await this.#planted();
    return { ...createPoints(guides.count * guides.size), positions: restingPoints(guides, skin.poses) };
  }

  async #advance(points: Points, frame: number): Promise<void> {
    const roots = await this.#planted();
    const [now, next] = [await this.stateAt(frame), await this.stateAt(frame + 1)];
    const hair = this.#hairAt(now);
    const [early, late] = [this.#posed(roots, now).rest, this.#posed(roots, next).rest];
    const forces = forcesOn(hair, now);
    const neighbours = hair.selfCollide ? roots.contacts : undefined;
    for (const step of stepsAfter(frame, SUBSTEPS * now.scene.dynamics.substeps, now.scene.render.fps)) {
      const [restBefore, rest] = [between(early, late, step.from), between(early, late, step.to)];
      stepGuides(roots.guides, points, {
        hair,
        step,
        forces,
        restBefore,
        rest,
        neighbours,
        colliders: obstaclesOf(hair, now, next, step),
      });
    }
  }
}

function obstaclesOf(hair: Hair, now: SceneState, next: SceneState, step: Step): Collider[] {
  const bounce = { elasticity: 0, friction: hair.friction };
  const names = hair.collide ? [...new Set([hair.on, ...(now.scene.bodies ?? []).map(({ object }) => object)])] : [];
  const meshes = names.flatMap((name) => {
    const early = ownedBy(now.instances, name);
    return ownedBy(next.instances, name).map((late, index) => meshCollider(early[index] ?? late, late, step, bounce));
  });
  return hair.collideGround ? [...meshes, wallCollider(1, 1, hair.groundHeight, bounce)] : meshes;
}

async function textureAt(
  value: Mapped,
  follicles: Follicles,
  surface: readonly Instance[],
  poses: Float64Array,
  { context }: SceneState,
): Promise<Float32Array | undefined> {
  if (!isMapping(value)) return undefined;
  const { count } = follicles;
  const part = (offset: number): Float64Array =>
    Float64Array.from({ length: 3 * count }, (_, at) => poses[Math.floor(at / 3) * POSE.size + offset + (at % 3)]);
  const attributes = {
    uv0: layerAt(follicles, surface, 'uv0', 2),
    uv1: layerAt(follicles, surface, 'uv1', 2),
    objectPosition: layerAt(follicles, surface, 'positions', 3),
    objectNormal: layerAt(follicles, surface, 'normals', 3),
    worldPosition: part(0),
    worldNormal: part(POSE.normal),
  };
  return evaluateGraph(await inputOf(value, context), { count, attributes });
}
