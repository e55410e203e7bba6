// One of a scene's emitters, at any frame.

import { randomAt } from '../../../math/random.ts';
import type { SceneDefinition } from '../../scenes/scene-schema.ts';
import { Clock, stepsAfter } from '../clock.ts';
import { collidersOf } from '../collisions/colliders.ts';
import { forcesOn } from '../fields/forces.ts';
import { lightsOf, type SceneState, type SceneStateAt } from '../scene-state.ts';
import type { Simulator } from '../simulator.ts';
import { appearanceOf } from './appearance.ts';
import { growStrands, STRAND_STEPS, swayStrands } from './chains.ts';
import { Emission } from './emission.ts';
import { createParticleBuffer, type ParticleBuffer } from './particle-buffer.ts';
import { checkEmitter, type Emitter } from './particle-schema.ts';
import { type FrameInputs, stepParticles } from './particle-step.ts';
import { type Lifetimes, lifetimeOf, spritesOf } from './sprites.ts';

async function lifetimesOf(emitter: Emitter, { context }: SceneState): Promise<Lifetimes> {
  const [size, color, incandescence, transparency] = await Promise.all(
    [emitter.size, emitter.color, emitter.incandescence, emitter.transparency].map((value) =>
      lifetimeOf(value, context),
    ),
  );
  return { size, color, incandescence, transparency };
}

/** The colour of the emitter where each particle left it. */
function tintsOf(
  { count, sites }: ParticleBuffer,
  { colors }: Emission,
  emitter: Emitter,
  state: SceneState,
): Float32Array {
  const lights = emitter.light === undefined ? [] : lightsOf(state, emitter, 'light');
  const tints = new Float32Array(3 * count);
  for (let at = 0; at < tints.length; at++) {
    const site = sites[(at / 3) | 0];
    tints[at] = colors ? colors[4 * site + (at % 3)] : (lights[site % lights.length]?.color[at % 3] ?? 1);
  }
  return tints;
}

export class ParticleSystem {
  readonly clock: Clock<ParticleBuffer>;
  #emission!: Emission;

  constructor(
    private readonly first: SceneDefinition,
    private readonly index: number,
    private readonly stateAt: SceneStateAt,
  ) {
    const definition = this.#emitterIn(first);
    checkEmitter(definition);
    this.clock = new Clock({
      definition,
      startFrame: definition.startFrame,
      start: () => this.#start(definition),
      advance: (particles, frame) => this.#advance(particles, frame),
      positionsOf: ({ positions, count }) => positions.subarray(0, 3 * count),
    });
  }

  readonly simulate: Simulator = async (frame) => {
    const particles = await this.clock.at(frame);
    const state = await this.stateAt(frame);
    const emitter = this.#emitterIn(state.scene);
    const lifetimes = await lifetimesOf(emitter, state);
    const sprites = spritesOf(particles, {
      emitter,
      lifetimes,
      fps: this.first.render.fps,
      past: this.clock.past(frame),
    });
    if (emitter.parentColor) sprites.tints = tintsOf(particles, this.#emission, emitter, state);
    return appearanceOf(sprites, emitter, lifetimes, state.context);
  };

  #emitterIn({ particles = [] }: SceneDefinition): Emitter {
    return particles[this.index];
  }

  async #start({ startFrame, seed, motionType }: Emitter): Promise<ParticleBuffer> {
    const start = await this.stateAt(startFrame);
    const own = (randomAt(this.first.dynamics.seed, this.index, seed) * 2 ** 30) | 0;
    this.#emission = await Emission.of(this.#emitterIn(start.scene), start, own);
    const inputs = await this.#inputs(start, start);
    return motionType === 'hair' ? growStrands(inputs) : createParticleBuffer();
  }

  async #inputs(now: SceneState, next: SceneState): Promise<FrameInputs> {
    const emitter = this.#emitterIn(now.scene);
    const emission = this.#emission;
    const sizes = await lifetimeOf(emitter.size, now.context);
    return {
      emitter,
      emission,
      frame: now.frame,
      fps: this.first.render.fps,
      forces: forcesOn(emitter, now),
      size: sizes.reduce((sum, size) => sum + size, 0) / sizes.length,
      now: emission.at(emitter, now),
      next: next.instances === now.instances ? undefined : emission.at(emitter, next),
    };
  }

  async #advance(particles: ParticleBuffer, frame: number): Promise<void> {
    const [now, next] = [await this.stateAt(frame), await this.stateAt(frame + 1)];
    const inputs = await this.#inputs(now, next);
    const { motionType, collisions } = inputs.emitter;
    const [move, steps] = motionType === 'hair' ? [swayStrands, STRAND_STEPS] : [stepParticles, 1];
    for (const step of stepsAfter(frame, steps * this.first.dynamics.substeps, inputs.fps)) {
      move(particles, inputs, step, collisions ? collidersOf(now, next, step) : []);
    }
  }
}
