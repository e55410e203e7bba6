// The two ways in which a simulation shows: it moves objects, or it adds something of its own.

import type { Film } from '../../image/film.ts';
import type { Effects } from '../../scene/effects.ts';
import type { Light } from '../../scene/light.ts';
import type { PlacedInstance } from '../objects/instances.ts';
import type { Groom } from './hair/groom.ts';

/** What something that is simulated adds to one frame. */
export interface SimulationOutput {
  /** If it has any at some frame, it gives a list at every frame. */
  instances?: PlacedInstance[];
  /** Draws onto the film, which has its background and a depth pass. `lights` are those of the shot, or a stock rig. */
  overlay?(film: Film, lights: readonly Light[]): void;
  /** The hair that the overlay draws. */
  grooms?: readonly Groom[];
  /** The overlay adds to the glow pass. */
  glows?: boolean;
  /** Positions in world space that an automatic camera must keep in view, besides the instances. */
  outline?: ArrayLike<number>;
}

/** Particles or hair, at any frame. Frames may be fractions. What it returns must hold until it is called again. */
export type Simulator = (frame: number) => Promise<SimulationOutput>;

/** Changes some of the objects of a frame, and leaves the others as they are. */
export type Modifier = (instances: readonly PlacedInstance[], frame: number) => Promise<readonly PlacedInstance[]>;

export function overlaysOf(outputs: readonly SimulationOutput[], lights: readonly Light[]): Effects['overlays'] {
  const overlays = outputs.flatMap(({ overlay }) => (overlay ? (film: Film): void => overlay(film, lights) : []));
  return overlays.length > 0 ? overlays : undefined;
}
