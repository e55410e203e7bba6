import { text } from '../../../../messages/text.ts';
import { TURN } from '../../../math/scalars.ts';
import type { Vec3 } from '../../../math/vector.ts';
import { add, apply, divide, lanes, mix, multiply, saturate, subtract, vector } from '../../../scene/graph-algebra.ts';
import { hsvToRgb, rgbToHsv } from '../../../scene/graph-color.ts';
import { type Input, math } from '../../../scene/texture-graph.ts';
import { refuse } from '../../files/place.ts';
import { mappedNumber } from '../../values/mapped.ts';
import { choice, number, type Read } from '../../values/parameters.ts';
import { surfaceTexture } from '../families.ts';
import type { Lookup } from '../lookup.ts';
import { overTile, softNoise } from '../noise.ts';
import { abs, dot, fract, max, planeLength, product, sum, x, y } from '../shaping.ts';
import { colorAt, ease, STOPS, stopsOf } from '../stops.ts';

const fromMiddle = (uv: Input): Input => subtract(uv, 0.5);

/** For each type, the place along the ramp, and how much faster than u and v that changes. */
const PLACES = {
  v: (uv) => [y(uv), [0, 1, 0]],
  u: (uv) => [x(uv), [1, 0, 0]],
  diagonal: (uv) => [dot(uv, [0.5, 0.5, 0]), [0.35, 0.35, 0]],
  radial: (uv) => [fract(divide(math('atan2', y(fromMiddle(uv)), x(fromMiddle(uv))), TURN)), [0.3, 0.3, 0]],
  circular: (uv) => [multiply(planeLength(fromMiddle(uv)), Math.SQRT2), [0.7, 0.7, 0]],
  box: (uv) => [multiply(max(x(abs(fromMiddle(uv))), y(abs(fromMiddle(uv)))), 2), [1, 1, 0]],
  uv: (uv) => [product(x(abs(fromMiddle(uv))), y(abs(fromMiddle(uv))), 4), [0.5, 0.5, 0]],
} satisfies Record<string, (uv: Input) => [place: Input, pace: Vec3]>;

const PARAMETERS = {
  rampType: choice(
    ['v', 'u', 'diagonal', 'radial', 'circular', 'box', 'uv', 'tartan', 'fourCorner'],
    'v',
    '`radial` sweeps round the middle and `circular` runs out from it. `tartan` crosses u and v. `fourCorner` puts its stops at the bottom left, bottom right, top left and top right.',
  ),
  ...STOPS,
  uWave: mappedNumber(0, 'Shifts u by a sine of v.', { range: [0, 1] }),
  vWave: mappedNumber(0, 'Shifts v by a sine of u.', { range: [0, 1] }),
  noise: mappedNumber(0, 'Shifts u and v at random.', { range: [0, 1] }),
  noiseFreq: number(0.5, 'How fine the noise is.', { min: 0, range: [0, 1] }),
  hueNoise: mappedNumber(0, 'Mottles the hue.', { range: [0, 1] }),
  satNoise: mappedNumber(0, 'Mottles the saturation.', { range: [0, 1] }),
  valNoise: mappedNumber(0, 'Mottles the brightness.', { range: [0, 1] }),
  hueFreq: number(0.5, 'How fine `hueNoise` is.', { min: 0, range: [0, 1] }),
  satFreq: number(0.5, 'How fine `satNoise` is.', { min: 0, range: [0, 1] }),
  valFreq: number(0.5, 'How fine `valNoise` is.', { min: 0, range: [0, 1] }),
};

type Ramp = Read<typeof PARAMETERS>;

const DEFAULT_STOPS: Record<Lookup['target'], Input[]> = { color: [[0, 0, 1], [1, 0, 0], 0], number: [0, 1, 0] };
/** Across a tile, at a frequency of 1. */
const NOISE_CELLS = 16;
const CORNERS = 4;

export const ramp = surfaceTexture({
  name: 'ramp',
  description:
    'A gradient. Without stops it runs through blue, red and black. Used as a number, it runs through black, white and black.',
  parameters: PARAMETERS,
  pattern(definition, at) {
    const { uWave, vWave, noise } = at.inputs(definition);
    const swing = uWave === 0 && vWave === 0 ? 0 : multiply(vector(uWave, vWave), 0.5);
    const jitter = vector(noiseOver(at, definition.noiseFreq, 0), noiseOver(at, definition.noiseFreq, 1));
    const uv = sum(
      at.uv,
      multiply(apply('sin', multiply(lanes(at.uv, 'gr'), TURN)), swing),
      product(noise, 0.5, jitter),
    );
    return mottled(gradient(definition, uv, at), definition, at);
  },
});

function noiseOver(at: Lookup, frequency: number, seed: number): Input {
  const cells = frequency * NOISE_CELLS;
  const isSeamless = cells >= 1 && Number.isInteger(Math.log2(cells));
  return softNoise({ ...overTile(at, cells, seed * 3), period: isSeamless ? cells : 0 });
}

function gradient(definition: Ramp, uv: Input, at: Lookup): Input {
  const stops = stopsOf(definition, DEFAULT_STOPS[at.target], at);
  const along = (type: keyof typeof PLACES): Input => {
    const [place, pace] = PLACES[type](uv);
    return colorAt(stops, definition, place, dot(at.uvWidth, pace));
  };
  if (definition.rampType === 'tartan') return mix(along('u'), along('v'), 0.5);
  if (definition.rampType !== 'fourCorner') return along(definition.rampType);
  if (stops.length > CORNERS) throw refuse(definition, 'stops', text.looks.cornersNeedStops);
  const corner = (index: number): Input => stops[index]?.color ?? 0;
  const blend = (from: Input, to: Input, fraction: Input): Input =>
    mix(from, to, ease(definition.interpolation, saturate(fraction), from, to));
  return blend(blend(corner(0), corner(1), x(uv)), blend(corner(2), corner(3), x(uv)), y(uv));
}

function mottled(color: Input, definition: Ramp, at: Lookup): Input {
  const { hueNoise, satNoise, valNoise } = at.inputs(definition);
  if (hueNoise === 0 && satNoise === 0 && valNoise === 0) return color;
  const shift = vector(
    product(hueNoise, 0.5, noiseOver(at, definition.hueFreq, 2)),
    multiply(satNoise, noiseOver(at, definition.satFreq, 3)),
    multiply(valNoise, noiseOver(at, definition.valFreq, 4)),
  );
  return hsvToRgb(apply('clamp', add(rgbToHsv(color), shift), [-9, 0, 0], [9, 1, Number.MAX_SAFE_INTEGER]));
}
