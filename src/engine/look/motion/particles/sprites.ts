// Particles as they are to be drawn, whatever draws them.

import { normalizeAt, tilt } from '../../../math/packed-vectors.ts';
import { randomAt } from '../../../math/random.ts';
import { baked, type LookContext } from '../../look-context.ts';
import { isMapping, type Mapped } from '../../values/mapped.ts';
import { DRAW } from './emission.ts';
import type { ParticleBuffer } from './particle-buffer.ts';
import type { Emitter } from './particle-schema.ts';

export const LIFE_STEPS = 128;

/** Three numbers for each step of a life. */
export type Lifetimes = Record<'size' | 'color' | 'incandescence' | 'transparency', Float32Array>;

export interface Sprites {
  count: number;
  positions: Float32Array;
  /** From a sprite to the other end of its streak, or of its piece of hair. */
  tails?: Float32Array;
  radii: Float32Array;
  opacities: Float32Array;
  /** The step of its life. */
  lives: Uint8Array;
  serials: Int32Array;
  /** The emitter's colour. */
  tints?: Float32Array;
}

/** At `curl` 1: how far a particle swings out, in its own sizes, and its turns in a second. */
const CURL = { reach: 2, turns: 2 };
const SWING = new Float64Array(3);

export async function lifetimeOf(value: Mapped, context: LookContext): Promise<Float32Array> {
  const lanes = new Float32Array(3 * LIFE_STEPS);
  const plain = isMapping(value) ? value.untextured : value;
  const image = isMapping(value) && context.hasTextures ? await baked(value, 'flat', LIFE_STEPS, context) : undefined;
  return lanes.map((_, at) => {
    const bare = typeof plain === 'number' ? plain : plain[at % 3];
    if (!image) return bare;
    const texel = 4 * ((LIFE_STEPS - 1 - Math.floor(at / 3)) * LIFE_STEPS + LIFE_STEPS / 2);
    return bare + (image.pixels[texel + (at % 3)] - bare) * image.pixels[texel + 3];
  });
}

export interface SpriteOptions {
  emitter: Emitter;
  lifetimes: Lifetimes;
  fps: number;
  /** Frames since the particles' state. */
  past: number;
}

export function spritesOf(particles: ParticleBuffer, { emitter, lifetimes, fps, past }: SpriteOptions): Sprites {
  const { count, ages, spans, velocities } = particles;
  const { density, diffusion, diffusionRate, motionType } = emitter;
  const { size, transparency } = lifetimes;
  const positions = new Float32Array(particles.positions.subarray(0, 3 * count));
  if (past !== 0) for (let at = 0; at < positions.length; at++) positions[at] += (velocities[at] * past) / fps;
  const [radii, opacities, lives] = [new Float32Array(count), new Float32Array(count), new Uint8Array(count)];
  for (let index = 0; index < count; index++) {
    const life = Math.min(LIFE_STEPS - 1, (LIFE_STEPS * ages[index]) / spans[index]) | 0;
    const swell = diffusion ? 1 + (diffusionRate * ages[index]) / fps : 1;
    const fade = diffusion ? Math.min(1, (spans[index] - ages[index]) / Math.min(fps, spans[index])) / swell : 1;
    lives[index] = life;
    radii[index] = (size[3 * life] * swell) / 2;
    opacities[index] = density * Math.max(0, 1 - transparency[3 * life]) * fade;
  }
  const sprites: Sprites = { count, positions, radii, opacities, lives, serials: particles.serials.slice(0, count) };
  if (motionType === 'hair')
    return { ...sprites, tails: positions.map((lane, at) => (ages[(at / 3) | 0] > 0 ? positions[at - 3] - lane : 0)) };
  if (emitter.curl > 0) wind(sprites, particles, emitter.curl, fps);
  const streak = emitter.streak ?? Number(emitter.renderType === 'tube');
  if (streak === 0) return sprites;
  const tails = new Float32Array(3 * count);
  for (let at = 0; at < tails.length; at++) tails[at] = (-velocities[at] * Math.min(streak, ages[(at / 3) | 0])) / fps;
  return { ...sprites, tails };
}

function wind(
  { count, positions, radii, serials }: Sprites,
  { velocities, ages }: ParticleBuffer,
  curl: number,
  fps: number,
): void {
  for (let index = 0; index < count; index++) {
    for (let lane = 0; lane < 3; lane++) SWING[lane] = velocities[3 * index + lane];
    normalizeAt(SWING);
    const turns = (CURL.turns * ages[index]) / fps;
    tilt(SWING, 0, turns + randomAt(serials[index], DRAW.curl, 0));
    const reach = 2 * radii[index] * CURL.reach * curl * Math.min(1, turns);
    for (let lane = 0; lane < 3; lane++) positions[3 * index + lane] += SWING[lane] * reach;
  }
}
