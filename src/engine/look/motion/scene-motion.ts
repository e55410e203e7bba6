// Joins all that is simulated in a scene file. Each layer sees those before it: keyframes, bodies, soft bodies, warps,
// and last particles and hair, which move nothing else.
import { text } from '../../../messages/text.ts';
import type { Geometry } from '../../scene/scene.ts';
import { tipsOf } from '../../scene/strands.ts';
import { isWritten, located, refuse } from '../files/place.ts';
import { lampOf, poseOf } from '../lights/lights.ts';
import type { LookContext } from '../look-context.ts';
import { type PlacedInstance, Placer } from '../objects/instances.ts';
import type { SceneObject } from '../objects/object-schema.ts';
import { objectsIn, surroundingsOf } from '../scenes/scene-items.ts';
import type { SceneDefinition } from '../scenes/scene-schema.ts';
import { bodyMover, checkBody } from './bodies/bodies.ts';
import { Extent } from './extent.ts';
import { checkField } from './fields/field.ts';
import { hairSimulators } from './hair/scene-hair.ts';
import { type Moment, type MomentAt, objectNamed } from './moment.ts';
import { ParticleSystem } from './particles/particles.ts';
import type { Mover, SimulationOutput, Simulator } from './simulator.ts';
import { softMover } from './soft/soft-bodies.ts';
import { warpMover } from './soft/warps.ts';

/** A step needs two frames, and motion blur a third. */
const REMEMBERED = 3;
const MOST_FRAMED = 48;

function simulatorsOf(scene: SceneDefinition, momentAt: MomentAt): Simulator[] {
  const particles = (scene.particles ?? []).map((_, index) => new ParticleSystem(scene, index, momentAt).simulate);
  return [...particles, ...hairSimulators(scene, momentAt)];
}

function refuseRivals({ bodies = [], softBodies = [] }: SceneDefinition): void {
  const movers = [...bodies.filter(({ type }) => type === 'active'), ...softBodies];
  const rival = movers.find(({ object }, index) => movers.findIndex((each) => each.object === object) < index);
  if (rival) throw refuse(rival, 'object', text.motion.simulatedTwice(rival.object));
}

/** A flat primitive is cut into as few faces as can be, which leaves nothing between its corners to bend. */
function warnOfUncut(
  { objects = [], softBodies = [], warps = [] }: SceneDefinition,
  warn: (warning: string) => void,
): void {
  const bent = new Set<string | undefined>([...softBodies, ...warps].map(({ object }) => object));
  for (const { name, definition } of bent.size > 0 ? objectsIn(objects) : []) {
    const object = definition as SceneObject;
    if (!bent.has(name) || (object.type !== 'plane' && object.type !== 'box')) continue;
    if (!object.segments && object.adaptive && !isWritten(object, 'minSubdiv'))
      warn(located(object, text.motion.uncut));
  }
}

function remembering(momentAt: MomentAt): MomentAt {
  const known = new Map<number, Moment>();
  return async (frame) => {
    const moment = known.get(frame) ?? (await momentAt(frame));
    known.delete(frame);
    known.set(frame, moment);
    for (const old of [...known.keys()].slice(0, -REMEMBERED)) known.delete(old);
    return moment;
  };
}

export class SceneMotion {
  /** Whether the surfaces are the same at every frame, keyframes aside. It is known once a frame has been simulated. */
  movesOnlyOverlays: boolean;
  readonly isSimulated: boolean;
  readonly #movers: Mover[] = [];
  readonly #simulators: Simulator[];
  #momentAt: MomentAt;
  #still?: Moment;

  constructor(
    first: SceneDefinition,
    private readonly read: (frame: number) => SceneDefinition,
    private readonly context: Omit<LookContext, 'frame' | 'surroundings' | 'hasTextures'>,
  ) {
    for (const field of first.fields ?? []) checkField(field);
    this.#momentAt = remembering((frame) => this.#keyframed(frame));
    refuseRivals(first);
    warnOfUncut(first, context.warn);
    for (const body of first.bodies ?? []) checkBody(body);
    if (first.bodies?.some(({ type }) => type === 'active')) this.#addLayer((below) => bodyMover(first, below));
    for (const index of (first.softBodies ?? []).keys()) this.#addLayer((below) => softMover(first, index, below));
    this.movesOnlyOverlays = this.#movers.length === 0;
    if (first.warps) this.#addLayer(warpMover);
    this.#simulators = simulatorsOf(first, this.#momentAt);
    this.isSimulated = !this.movesOnlyOverlays || this.#simulators.length > 0;
    const idle = (['dynamics', 'fields', 'forces', 'bodies'] as const).find((name) => isWritten(first, name));
    if (idle && !this.isSimulated) throw refuse(first, idle, text.motion.nothingSimulated);
  }

  /** The objects of a frame, where bodies, soft bodies and warps put them. */
  async moved(placed: readonly PlacedInstance[], frame: number): Promise<readonly PlacedInstance[]> {
    let instances = placed;
    for (const move of this.#movers) instances = await move(instances, frame);
    return instances;
  }

  async simulate(frame: number): Promise<SimulationOutput[]> {
    const outputs: SimulationOutput[] = [];
    for (const simulate of this.#simulators) outputs.push(await simulate(frame));
    if (outputs.some(({ instances }) => instances)) this.movesOnlyOverlays = false;
    return outputs;
  }

  /** Points around all that is seen in the course of these frames. */
  async extent(frames: readonly number[]): Promise<Geometry | undefined> {
    const extent = new Extent();
    const count = Math.min(MOST_FRAMED, frames.length);
    for (let index = 0; index < count; index++) {
      const frame = frames[Math.round((index * (frames.length - 1)) / Math.max(1, count - 1))];
      const outputs = await this.simulate(frame);
      const { instances } = await this.#momentAt(frame);
      for (const instance of [...instances, ...outputs.flatMap((each) => each.instances ?? [])]) {
        if (instance.visible) extent.addInstance(instance);
      }
      for (const { outline, grooms = [] } of outputs) {
        if (outline) extent.addPoints(outline);
        for (const { strands } of grooms) extent.addPoints(tipsOf(strands));
      }
    }
    return extent.geometry();
  }

  #addLayer(moverOn: (below: MomentAt) => Mover): void {
    const below = this.#momentAt;
    const move = moverOn(below);
    this.#movers.push(move);
    this.#momentAt = remembering(async (frame) => {
      const moment = await below(frame);
      return { ...moment, instances: await move(moment.instances, frame) };
    });
  }

  async #keyframed(frame: number): Promise<Moment> {
    const scene = this.read(frame);
    const { objects = [], lights = [], cameras = [], render } = scene;
    if (this.#still?.scene === scene) return { ...this.#still, frame };
    const surroundings = surroundingsOf(scene, cameras[0], render.width / render.height);
    const context = { ...this.context, frame, surroundings, hasTextures: render.textures };
    const lamps = await Promise.all(lights.map((light) => lampOf(light, context)));
    const shining = lights.map((light) =>
      lampOf({ ...light, emitsLight: true }, { ...context, hasTextures: false }, poseOf(light)),
    );
    this.#still = {
      ...{ frame, scene, context },
      lights: (await Promise.all(shining)).flatMap(({ light }) => light ?? []),
      instances: await new Placer(context, lamps, { tolerance: render.meshTolerance }).place(objects),
    };
    // A misspelt name must show even if nothing collides yet.
    for (const body of scene.bodies ?? []) objectNamed(this.#still, body.object, body, 'object');
    return this.#still;
  }
}
