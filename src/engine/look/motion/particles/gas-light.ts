// The colour of each puff of gas: its own, the light on it, and the shadow of the others.

import { boundsOf } from '../../../math/bounds.ts';
import { invert } from '../../../math/matrix.ts';
import { transformAll } from '../../../math/packed-vectors.ts';
import { facingAway, scale, type Vec3 } from '../../../math/vector.ts';
import type { Light } from '../../../scene/light.ts';
import { LightProbe } from '../light-probe.ts';
import { type Emitter, lightingOf } from './particle-schema.ts';
import type { Lifetimes, Sprites } from './sprites.ts';

const CELLS = 40;
/** Light that has been scattered more than once still reaches the deepest shade. */
const DARKEST = 0.12;
/** The area that a puff of radius 1 hides, given its soft edge. */
const CROSS_SECTION = Math.PI / 3;
const FROM_ABOVE: Vec3 = [0, -1, 0];

/** The brightest light that has a direction, and the way that it travels at the middle of the gas. */
export function keyOf(sprites: Sprites, lights: readonly Light[]): { light?: Light; direction: Vec3 } {
  const [x, y, z] = boundsOf(sprites.positions).center;
  let key: { light?: Light; direction: Vec3 } = { direction: FROM_ABOVE };
  let brightest = 0;
  for (const light of lights.filter(({ type, exclusive }) => type !== 'ambient' && !exclusive)) {
    const probe = new LightProbe(light);
    const brightness = probe.measure(x, y, z) * light.intensity * Math.max(...light.color);
    if (!(brightness > brightest) || !probe.direction.some(Boolean)) continue;
    brightest = brightness;
    key = { light, direction: [probe.direction[0], probe.direction[1], probe.direction[2]] };
  }
  return key;
}

/** Spreads `amount` over the eight cells around a place, and returns the mix of what they held. */
function touchCells(grid: Float32Array, places: Float64Array, at: number, amount: number): number {
  const x = places[at];
  const y = places[at + 1];
  const z = places[at + 2];
  const first = (x | 0) + CELLS * ((y | 0) + CELLS * (z | 0));
  const u = x - (x | 0);
  const v = y - (y | 0);
  const w = z - (z | 0);
  let sum = 0;
  for (let corner = 0; corner < 8; corner++) {
    const cell = first + (corner & 1) + (corner & 2 ? CELLS : 0) + (corner & 4 ? CELLS * CELLS : 0);
    const weight = (corner & 1 ? u : 1 - u) * (corner & 2 ? v : 1 - v) * (corner & 4 ? w : 1 - w);
    sum += grid[cell] * weight;
    grid[cell] += amount * weight;
  }
  return sum;
}

/** The fraction of a light that reaches each sprite, from a grid whose Z runs the way that the light does. */
function transmittances(sprites: Sprites, direction: Vec3, translucence: number): Float32Array {
  const { count, radii, opacities } = sprites;
  const places = transformAll(invert(facingAway(direction)), sprites.positions);
  const { low, high } = boundsOf(places);
  const meanRadius = radii.reduce((sum, radius) => sum + radius, 0) / count;
  // A cell is no narrower than a puff, whose shadow would otherwise be too small and too dark.
  const sides = [0, 1, 2].map((axis) => Math.max((high[axis] - low[axis]) / (CELLS - 1.01), meanRadius) || 1);
  for (let at = 0; at < places.length; at++) places[at] = (places[at] - low[at % 3]) / sides[at % 3];
  const grid = new Float32Array(CELLS ** 3);
  const gain = ((1 - translucence) * CROSS_SECTION) / (sides[0] * sides[1]);
  for (let index = 0; index < count; index++)
    touchCells(grid, places, 3 * index, gain * opacities[index] * radii[index] * radii[index]);
  for (let ray = 0; ray < CELLS * CELLS; ray++) {
    for (let cell = ray, passed = 1; cell < grid.length; cell += CELLS * CELLS) {
      const own = grid[cell];
      grid[cell] = DARKEST + (1 - DARKEST) * passed;
      if (own > 0) passed *= Math.exp(-own);
    }
  }
  const fractions = new Float32Array(count);
  for (let index = 0; index < count; index++) fractions[index] = touchCells(grid, places, 3 * index, 0);
  return fractions;
}

/** Three numbers for each sprite. */
export function lightGas(
  sprites: Sprites,
  emitter: Emitter,
  lifetimes: Lifetimes,
  lights: readonly Light[],
): Float32Array {
  const { count, positions, lives, tints } = sprites;
  const lighting = lightingOf(emitter);
  const key = lighting === 'selfShadowing' || emitter.renderType === 'thickCloud' ? keyOf(sprites, lights) : undefined;
  const shades = key && transmittances(sprites, key.direction, emitter.translucence);
  const colors = new Float32Array(3 * count);
  if (lighting === 'constant') colors.fill(1);
  if (lighting === 'constant' && shades) for (let at = 0; at < colors.length; at++) colors[at] = shades[(at / 3) | 0];
  for (const light of lighting === 'constant' ? [] : lights.filter(({ exclusive }) => !exclusive)) {
    const probe = new LightProbe(light);
    const [red, green, blue] = scale(light.color, light.intensity);
    const isEven = light.type === 'ambient' || light.type === 'directional';
    const shade = light === key?.light || !key?.light ? shades : undefined;
    for (let index = 0, at = 0; index < count; index++, at += 3) {
      const fraction =
        (isEven ? 1 : probe.measure(positions[at], positions[at + 1], positions[at + 2])) * (shade ? shade[index] : 1);
      colors[at] += red * fraction;
      colors[at + 1] += green * fraction;
      colors[at + 2] += blue * fraction;
    }
  }
  const { color, incandescence } = lifetimes;
  for (let index = 0, at = 0; index < count; index++) {
    for (let life = 3 * lives[index], end = life + 3; life < end; life++, at++) {
      colors[at] = colors[at] * color[life] * (tints ? tints[at] : 1) + incandescence[life];
    }
  }
  return colors;
}
