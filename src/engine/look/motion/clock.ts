import { text } from '../../../messages/text.ts';
import { failureOf } from '../files/place.ts';
import { MOTION_LIMITS } from './limits.ts';

/** One of the equal parts into which the time between two frames is cut. */
export interface Step {
  /** How long it lasts. */
  seconds: number;
  /** When it begins, in seconds since frame 0. */
  time: number;
  /** The fractions of the way to the next frame at which it begins and ends. */
  from: number;
  to: number;
}

export const stepsAfter = (frame: number, substeps: number, fps: number): Step[] =>
  Array.from({ length: substeps }, (_, index) => ({
    seconds: 1 / (fps * substeps),
    time: (frame + index / substeps) / fps,
    from: index / substeps,
    to: (index + 1) / substeps,
  }));

/** A state is plain data and typed arrays, so that it can be copied. Random numbers must come from seeds within it. */
export interface Simulation<State> {
  /** What is simulated, as the file defines it. Messages give its place. */
  definition: object;
  /** Up to this frame, the state is that of `start`. */
  startFrame: number;
  start(): Promise<State>;
  /** Changes the state at `frame` into that at the next frame. */
  advance(state: State, frame: number): Promise<void>;
  /** The numbers that run away if it is unstable. */
  positionsOf(state: State): Float64Array;
}

/** Runs a simulation forwards, and keeps the first frame that was asked for to come back to. */
export class Clock<State> {
  #current?: { frame: number; state: State };
  #saved?: { frame: number; state: State };

  constructor(private readonly simulation: Simulation<State>) {}

  /** The state at the nearest whole frame. It is only to be read, and holds until the next call. */
  async at(wanted: number): Promise<State> {
    const { simulation } = this;
    const { definition, startFrame } = simulation;
    const frame = Math.max(startFrame, Math.round(wanted));
    if (frame - startFrame > MOTION_LIMITS.frames) {
      throw failureOf(definition, text.motion.tooLong(frame, startFrame, MOTION_LIMITS.frames));
    }
    const current = this.#current && this.#current.frame <= frame ? this.#current : await this.#rewound(frame);
    // A failure must not leave half a step behind.
    this.#current = undefined;
    while (current.frame < frame) {
      await simulation.advance(current.state, current.frame++);
      if (!isBounded(simulation.positionsOf(current.state))) {
        throw failureOf(definition, text.motion.unstable(current.frame), 'bad-file');
      }
    }
    this.#current = current;
    this.#saved ??= structuredClone(current);
    return current.state;
  }

  /** How many frames `wanted` lies past the state that `at` gives, from -0.5 to 0.5. Velocities bridge the gap. */
  past(wanted: number): number {
    return wanted <= this.simulation.startFrame ? 0 : wanted - Math.round(wanted);
  }

  async #rewound(frame: number): Promise<{ frame: number; state: State }> {
    if (this.#saved && this.#saved.frame <= frame) return structuredClone(this.#saved);
    return { frame: this.simulation.startFrame, state: await this.simulation.start() };
  }
}

function isBounded(lanes: Float64Array): boolean {
  const { distance } = MOTION_LIMITS;
  for (let at = 0; at < lanes.length; at++) if (!(Math.abs(lanes[at]) < distance)) return false;
  return true;
}
