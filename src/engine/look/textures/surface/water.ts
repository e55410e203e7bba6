import { TURN } from '../../../math/scalars.ts';
import type { Vec2 } from '../../../math/vector.ts';
import {
  add,
  apply,
  divide,
  mix,
  multiply,
  saturate,
  subtract,
  transform,
  vector,
} from '../../../scene/graph-algebra.ts';
import type { Input } from '../../../scene/texture-graph.ts';
import { mappedColor, mappedNumber } from '../../values/mapped.ts';
import { fraction, integer, number, type Read } from '../../values/parameters.ts';
import { surfaceTexture } from '../families.ts';
import type { Lookup } from '../lookup.ts';
import { overTile, softNoise } from '../noise.ts';
import { decay, dot, meanUvWidth, planeLength, product, smoothstep, square, sum, toneOf } from '../shaping.ts';

const PARAMETERS = {
  troughColor: mappedColor('#0a3d62', 'The colour of the lowest water. Black when the texture is used as a number.'),
  crestColor: mappedColor('#7fd0e0', 'The colour of the highest water. White when the texture is used as a number.'),
  numWaves: integer(8, 'How many sets of straight waves overlap.', { min: 0, max: 32 }),
  waveTime: number(0, 'Animate this to move the waves.'),
  waveVelocity: number(1, 'The speed of the longest waves, in wavelengths for each unit of `waveTime`.'),
  waveAmplitude: mappedNumber(0.05, 'The height of the waves.', { range: [0, 1] }),
  waveFrequency: number(4, 'How many crests of the longest waves fit across a tile.', { min: 0, range: [0, 20] }),
  subFrequency: fraction(0.125, 'How much shorter each further set of waves is.'),
  smoothness: number(2, 'How much lower the shorter waves are.', { min: 0, range: [0, 5] }),
  windU: number(1, 'The direction of the waves: its part along u.', { range: [-1, 1] }),
  windV: number(0, 'The direction of the waves: its part along v.', { range: [-1, 1] }),
  rippleTime: number(0, 'The time since a drop fell. At 0 there are no rings; try 0.3.'),
  rippleFrequency: number(25, 'How many rings fit across a tile.', { min: 0 }),
  rippleAmplitude: mappedNumber(0.05, 'The height of the rings.', { range: [0, 1] }),
  dropSize: number(0.3, 'How far the rings travel before they lose half their height.', { above: 0, range: [0, 1] }),
  uOrigin: number(0.5, 'Where the drop fell, in u.', { range: [0, 1] }),
  vOrigin: number(0.5, 'Where the drop fell, in v.', { range: [0, 1] }),
  groupVelocity: number(1, 'The speed of the band of rings.', { min: 0, range: [0, 10] }),
  phaseVelocity: number(2.5, 'The speed of each ring within the band of rings.', { range: [0, 10] }),
  spreadStart: number(0.005, 'The width of the band of rings at the start.', { min: 0, range: [0, 1] }),
  spreadRate: number(0.3, 'How fast the band of rings widens.', { min: 0, range: [0, 1] }),
};

type Water = Read<typeof PARAMETERS>;

interface Train {
  /** Whole crests along u and v, so that tiles join. */
  crests: Vec2;
  phase: number;
  height: number;
}

/** Heights are exaggerated, so that the default amplitude spans most of 0 to 1. */
const GAIN = 5;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** Trains run up to this many radians off the wind. */
const FAN = 0.6;
const LANES_IN_SUM = 3;

export const water = surfaceTexture({
  name: 'water',
  description: 'Straight waves, and rings from a drop. Best as a bump.',
  parameters: PARAMETERS,
  pattern(definition, at) {
    const { waveAmplitude, rippleAmplitude } = at.inputs(definition);
    const height = add(
      multiply(waves(definition, at), waveAmplitude),
      multiply(rings(definition, at), rippleAmplitude),
    );
    const level = add(multiply(height, GAIN), 0.5);
    // Light gathers on the crests.
    const crest = at.target === 'number' ? level : apply('power', saturate(level), 4);
    return mix(toneOf(definition, 'troughColor', 0, at), toneOf(definition, 'crestColor', 1, at), crest);
  },
});

function trainsOf({ numWaves, waveFrequency, subFrequency, smoothness, windU, windV, ...water }: Water): Train[] {
  const trains = Array.from({ length: numWaves }, (_, index): Train => {
    const shortening = (1 + 2.5 * subFrequency) ** index;
    const angle = Math.atan2(windV, windU) + FAN * (2 * ((0.5 + index * GOLDEN) % 1) - 1);
    const along = (component: number): number => Math.round(component * waveFrequency * shortening);
    // In deep water, frequency grows with the root of the wave number.
    const travelled = water.waveTime * water.waveVelocity * Math.sqrt(shortening);
    const crests: Vec2 = [along(Math.cos(angle)), along(Math.sin(angle))];
    return { crests, phase: (index * index * GOLDEN - travelled) % 1, height: shortening ** (-smoothness / 3.5) };
  });
  const total = Math.hypot(...trains.map(({ height }) => height));
  return trains.map((train) => ({ ...train, height: train.height / total }));
}

function waves(water: Water, at: Lookup): Input {
  const trains = trainsOf(water);
  // Crests wander, and are blurred away once a pixel spans half of one.
  const wander = multiply(softNoise(overTile(at, 4, water.waveTime / 4)), 0.8 * TURN);
  let height: Input = 0;
  for (let first = 0; first < trains.length; first += LANES_IN_SUM) {
    const each = (of: (train: Train) => number): Input =>
      vector(...[0, 1, 2].map((lane) => (trains[first + lane] ? of(trains[first + lane]) : 0)));
    const across = transform(at.uv, [each(({ crests }) => crests[0] * TURN), each(({ crests }) => crests[1] * TURN)]);
    const phase = sum(
      across,
      each((train) => train.phase * TURN),
      multiply(wander, [0.7, 1, 1.3]),
    );
    const shows = smoothstep(
      0.5,
      0.2,
      multiply(
        meanUvWidth(at),
        each(({ crests }) => Math.hypot(...crests)),
      ),
    );
    height = add(
      height,
      dot(
        multiply(apply('sin', phase), shows),
        each((train) => train.height),
      ),
    );
  }
  return height;
}

function rings(water: Water, at: Lookup): Input {
  const { rippleTime: time, rippleFrequency: frequency } = water;
  if (time <= 0) return 0;
  const radius = planeLength(subtract(at.uv, [water.uOrigin, water.vOrigin]));
  const band = decay(
    square(subtract(radius, water.groupVelocity * time)),
    2 * (water.spreadStart + water.spreadRate * time) ** 2,
  );
  const crest = apply('cos', multiply(subtract(radius, water.phaseVelocity * time), frequency * TURN));
  const strength = divide(3 * water.dropSize, add(radius, water.dropSize));
  return product(crest, band, strength, smoothstep(0.5, 0.2, multiply(meanUvWidth(at), frequency)));
}
