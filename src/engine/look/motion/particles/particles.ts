// One of a scene's emitters, at any frame.

import { randomAt } from '../../../math/random.ts';
import type { SceneDefinition } from '../../scenes/scene-schema.ts';
import { Clock, stepsAfter } from '../clock.ts';
import { collidersOf } from '../collisions/colliders.ts';
import { forcesOn } from '../fields/forces.ts';
import { lightsOf, type Moment, type MomentAt } from '../moment.ts';
import type { Simulator } from '../simulator.ts';
import { appearanceOf } from './appearance.ts';
import { growStrands, STRAND_STEPS, swayStrands } from './chains.ts';
import { fly, type Passage } from './flight.ts';
import { type Lifetimes, lifetimeOf, marksOf } from './marks.ts';
import { Nozzle } from './nozzle.ts';
import { checkEmitter, type Emitter } from './particle-schema.ts';
import { createSwarm, type Swarm } from './swarm.ts';

async function lifetimesOf(emitter: Emitter, { context }: Moment): Promise<Lifetimes> {
  const [size, color, incandescence, transparency] = await Promise.all(
    [emitter.size, emitter.color, emitter.incandescence, emitter.transparency].map((value) =>
      lifetimeOf(value, context),
    ),
  );
  return { size, color, incandescence, transparency };
}

/** The colour of the emitter where each particle left it. */
function tintsOf({ count, sites }: Swarm, { colors }: Nozzle, emitter: Emitter, moment: Moment): Float32Array {
  const lights = emitter.light === undefined ? [] : lightsOf(moment, emitter, 'light');
  const tints = new Float32Array(3 * count);
  for (let at = 0; at < tints.length; at++) {
    const site = sites[(at / 3) | 0];
    tints[at] = colors ? colors[4 * site + (at % 3)] : (lights[site % lights.length]?.color[at % 3] ?? 1);
  }
  return tints;
}

export class ParticleSystem {
  readonly clock: Clock<Swarm>;
  #nozzle!: Nozzle;

  constructor(
    private readonly first: SceneDefinition,
    private readonly index: number,
    private readonly momentAt: MomentAt,
  ) {
    const definition = this.#emitterIn(first);
    checkEmitter(definition);
    this.clock = new Clock({
      definition,
      startFrame: definition.startFrame,
      start: () => this.#start(definition),
      advance: (swarm, frame) => this.#advance(swarm, frame),
      positionsOf: ({ positions, count }) => positions.subarray(0, 3 * count),
    });
  }

  readonly simulate: Simulator = async (frame) => {
    const swarm = await this.clock.at(frame);
    const moment = await this.momentAt(frame);
    const emitter = this.#emitterIn(moment.scene);
    const lifetimes = await lifetimesOf(emitter, moment);
    const marks = marksOf(swarm, { emitter, lifetimes, fps: this.first.render.fps, past: this.clock.past(frame) });
    if (emitter.parentColor) marks.tints = tintsOf(swarm, this.#nozzle, emitter, moment);
    return appearanceOf(marks, emitter, lifetimes, moment.context);
  };

  #emitterIn({ particles = [] }: SceneDefinition): Emitter {
    return particles[this.index];
  }

  async #start({ startFrame, seed, motionType }: Emitter): Promise<Swarm> {
    const start = await this.momentAt(startFrame);
    const own = (randomAt(this.first.dynamics.seed, this.index, seed) * 2 ** 30) | 0;
    this.#nozzle = await Nozzle.of(this.#emitterIn(start.scene), start, own);
    const passage = await this.#passage(start, start);
    return motionType === 'hair' ? growStrands(passage) : createSwarm();
  }

  async #passage(now: Moment, next: Moment): Promise<Passage> {
    const emitter = this.#emitterIn(now.scene);
    const nozzle = this.#nozzle;
    const sizes = await lifetimeOf(emitter.size, now.context);
    return {
      emitter,
      nozzle,
      frame: now.frame,
      fps: this.first.render.fps,
      forces: forcesOn(emitter, now),
      size: sizes.reduce((sum, size) => sum + size, 0) / sizes.length,
      now: nozzle.at(emitter, now),
      next: next.instances === now.instances ? undefined : nozzle.at(emitter, next),
    };
  }

  async #advance(swarm: Swarm, frame: number): Promise<void> {
    const [now, next] = [await this.momentAt(frame), await this.momentAt(frame + 1)];
    const passage = await this.#passage(now, next);
    const { motionType, collisions } = passage.emitter;
    const [move, steps] = motionType === 'hair' ? [swayStrands, STRAND_STEPS] : [fly, 1];
    for (const step of stepsAfter(frame, steps * this.first.dynamics.substeps, passage.fps)) {
      move(swarm, passage, step, collisions ? collidersOf(now, next, step) : []);
    }
  }
}
