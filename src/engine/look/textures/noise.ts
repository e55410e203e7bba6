import { text } from '../../../messages/text.ts';
import type { Vec3 } from '../../math/vector.ts';
import { add, apply, divide, multiply, oneMinus, saturate, vector } from '../../scene/graph-algebra.ts';
import { fractal, type Input } from '../../scene/texture-graph.ts';
import { refuse, refuseUnused } from '../files/place.ts';
import { type MappedNumber, mappedNumber } from '../values/mapped.ts';
import { flag, number, type Parameter, type Read } from '../values/parameters.ts';
import type { Lookup } from './lookup.ts';
import { largestLane, meanUvWidth, min, square } from './shaping.ts';

export interface Octaves {
  ratio: Input;
  levelMin?: number;
  levelMax: number;
}

/** Spread these into a texture whose octaves can be bounded. */
export const levels = (most: number, limit = 25): Record<'levelMin' | 'levelMax', Parameter<number, number>> => ({
  levelMin: number(0, 'This many octaves are drawn even where they are finer than a pixel.', { min: 0, max: limit }),
  levelMax: number(most, 'The most octaves (layers of detail) that are drawn.', { min: 0, max: limit }),
});

export const ratio = (fallback: number): Parameter<MappedNumber, number> =>
  mappedNumber(
    fallback,
    'The strength of each octave (layer of detail) compared with the one before. Higher values give more fine detail.',
    {
      min: 0,
      max: 1,
    },
  );

export const RIPPLES = {
  xRipples: number(1, 'The frequency of the noise along X.', { min: 0, range: [0, 20] }),
  yRipples: number(1, 'The frequency of the noise along Y.', { min: 0, range: [0, 20] }),
  zRipples: number(1, 'The frequency of the noise along Z.', { min: 0, range: [0, 20] }),
};

export const ANIMATION = {
  animated: flag(false, 'Lets `time` change the pattern.'),
  time: number(0, 'Animate this to change the pattern. A step of 1 gives a wholly new pattern.'),
};

/** A place in noise, and how far it moves within a pixel. */
export interface Domain {
  position: Input;
  width: Input;
  period?: number;
}

/** Noise is zero on its lattice, which would show on a plane through the origin. */
const OFF_LATTICE: Vec3 = [0.31, 0.47, 0.59];
const STEEPEST_RATIO = 0.999;

/** `fixedRatio` is for a texture that has no such parameter. */
export function octavesOf(
  definition: { ratio?: MappedNumber; levelMin: number; levelMax: number },
  at: Lookup,
  fixedRatio = 0,
): Octaves {
  const { levelMin, levelMax } = definition;
  if (levelMin > levelMax) throw refuse(definition, 'levelMin', text.looks.levelsOutOfOrder);
  return { ratio: at.input(definition.ratio ?? fixedRatio), levelMin, levelMax };
}

/** For noise that draws outlines, which fray to dust at a ratio that suits a cloudy grey. */
export const smoothed = (octaves: Octaves): Octaves => ({ ...octaves, ratio: apply('power', octaves.ratio, 1.75) });

export function timeOf(definition: Read<typeof ANIMATION>): number {
  if (!definition.animated) refuseUnused(definition, ['time'], '"animated": true');
  return definition.time;
}

/** `cells` across a tile, a power of two, so that tiles join without a seam. */
export function overTile(at: Lookup, cells: number, time = 0): Domain {
  const position = add(multiply(at.uv, [cells, cells, 0]), [OFF_LATTICE[0], OFF_LATTICE[1], OFF_LATTICE[2] + time]);
  return { position, width: multiply(meanUvWidth(at), cells), period: cells };
}

/** `frequency` cells to a unit, times the ripples. Each `seed` gives other noise. */
export function inSpace(at: Lookup, ripples: Read<typeof RIPPLES>, frequency: Input, seed = 0): Domain {
  const { xRipples, yRipples, zRipples } = ripples;
  const scale = multiply([xRipples, yRipples, zRipples], frequency);
  const position = add(multiply(at.position, scale), add(OFF_LATTICE, [seed * 17.1, seed * 31.7, seed * 11.3]));
  return { position, width: multiply(at.positionWidth, largestLane(scale)) };
}

/** About -0.7 to 0.7, whatever the ratio. It fades to 0 where a pixel is too large to show it. */
export function fractalNoise(
  { position, width, period = 0 }: Domain,
  { ratio, levelMin = 0, levelMax }: Octaves,
): Input {
  const falloff = square(min(ratio, STEEPEST_RATIO));
  const power = divide(oneMinus(apply('power', falloff, Math.max(1, levelMax))), oneMinus(falloff));
  const gain = apply('power', power, -0.5);
  return multiply(fractal(position, width, vector(ratio, levelMin, levelMax, period)), gain);
}

export const softNoise = (domain: Domain): Input =>
  fractal(domain.position, domain.width, [0, 0, 1, domain.period ?? 0]);

/** Noise about a grey of one half. */
export const asGrey = (noise: Input, amplitude: Input, threshold: Input): Input =>
  saturate(add(multiply(noise, multiply(amplitude, 0.85)), add(threshold, 0.5)));

export const GREY = {
  amplitude: mappedNumber(1, 'The contrast of the pattern, around its average.', { range: [0, 1] }),
  threshold: mappedNumber(0, 'Added to the whole pattern, which brightens it.', { range: [0, 1] }),
};
