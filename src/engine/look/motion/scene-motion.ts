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
import { bodyModifier, checkBody } from './bodies/bodies.ts';
import { Extent } from './extent.ts';
import { checkField } from './fields/field.ts';
import { hairSimulators } from './hair/scene-hair.ts';
import { ParticleSystem } from './particles/particles.ts';
import { objectNamed, type SceneState, type SceneStateAt } from './scene-state.ts';
import type { Modifier, SimulationOutput, Simulator } from './simulator.ts';
import { softModifier } from './soft/soft-bodies.ts';
import { warpModifier } from './soft/warps.ts';

/** A step needs two frames, and motion blur a third. */
const REMEMBERED = 3;
const MOST_FRAMED = 48;

function simulatorsOf(scene: SceneDefinition, stateAt: SceneStateAt): Simulator[] {
  const particles = (scene.particles ?? []).map((_, index) => new ParticleSystem(scene, index, stateAt).simulate);
  return [...particles, ...hairSimulators(scene, stateAt)];
}

function refuseSimulatedTwice({ bodies = [], softBodies = [] }: SceneDefinition): void {
  const modifiers = [...bodies.filter(({ type }) => type === 'active'), ...softBodies];
  const repeated = modifiers.find(({ object }, index) => modifiers.findIndex((each) => each.object === object) < index);
  if (repeated) throw refuse(repeated, 'object', text.motion.simulatedTwice(repeated.object));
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

function remembering(stateAt: SceneStateAt): SceneStateAt {
  const known = new Map<number, SceneState>();
  return async (frame) => {
    const state = known.get(frame) ?? (await stateAt(frame));
    known.delete(frame);
    known.set(frame, state);
    for (const old of [...known.keys()].slice(0, -REMEMBERED)) known.delete(old);
    return state;
  };
}

export class SceneMotion {
  /** Whether the surfaces are the same at every frame, keyframes aside. It is known once a frame has been simulated. */
  movesOnlyOverlays: boolean;
  readonly isSimulated: boolean;
  readonly #modifiers: Modifier[] = [];
  readonly #simulators: Simulator[];
  #stateAt: SceneStateAt;
  #still?: SceneState;

  constructor(
    first: SceneDefinition,
    private readonly read: (frame: number) => SceneDefinition,
    private readonly context: Omit<LookContext, 'frame' | 'surroundings' | 'hasTextures'>,
  ) {
    for (const field of first.fields ?? []) checkField(field);
    this.#stateAt = remembering((frame) => this.#keyframed(frame));
    refuseSimulatedTwice(first);
    warnOfUncut(first, context.warn);
    for (const body of first.bodies ?? []) checkBody(body);
    if (first.bodies?.some(({ type }) => type === 'active')) this.#addLayer((below) => bodyModifier(first, below));
    for (const index of (first.softBodies ?? []).keys()) this.#addLayer((below) => softModifier(first, index, below));
    this.movesOnlyOverlays = this.#modifiers.length === 0;
    if (first.warps) this.#addLayer(warpModifier);
    this.#simulators = simulatorsOf(first, this.#stateAt);
    this.isSimulated = !this.movesOnlyOverlays || this.#simulators.length > 0;
    const unused = (['dynamics', 'fields', 'forces', 'bodies'] as const).find((name) => isWritten(first, name));
    if (unused && !this.isSimulated) throw refuse(first, unused, text.motion.nothingSimulated);
  }

  /** The objects of a frame, where bodies, soft bodies and warps put them. */
  async moved(placed: readonly PlacedInstance[], frame: number): Promise<readonly PlacedInstance[]> {
    let instances = placed;
    for (const move of this.#modifiers) instances = await move(instances, frame);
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
      const { instances } = await this.#stateAt(frame);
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

  #addLayer(modifierOn: (below: SceneStateAt) => Modifier): void {
    const below = this.#stateAt;
    const move = modifierOn(below);
    this.#modifiers.push(move);
    this.#stateAt = remembering(async (frame) => {
      const state = await below(frame);
      return { ...state, instances: await move(state.instances, frame) };
    });
  }

  async #keyframed(frame: number): Promise<SceneState> {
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
