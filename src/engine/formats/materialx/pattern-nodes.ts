import type { Vec3 } from '../../math/vector.ts';
import { add, apply, divide, lanes, mix, multiply, saturate, subtract, vector } from '../../scene/graph-algebra.ts';
import { type Input, math, type NoiseNode } from '../../scene/texture-graph.ts';
import { POSITION, UV } from './geometry-nodes.ts';
import type { NodeReader, NodeTable } from './node-reader.ts';
import { laneCount } from './shading-node.ts';

/** Finer octaves than these are smaller than a preview's pixels. */
const MOST_OCTAVES = 10;
const RAMP_STOPS = 10;
const RANDOM_CELLS = 4096;
/** Each lane of a vector noise is the same noise, read far from the others. */
const LANE_OFFSETS: readonly (Vec3 | 0)[] = [0, [19, 193, 17], [73, 31, 151], [131, 97, 43]];

type Field = (n: NodeReader, position: Input) => Input;

const noise = (type: NoiseNode['type'], position: Input): Input => ({ node: 'noise', type, position });
const texcoord = (n: NodeReader): Input => n.get('texcoord', UV);
/** A flat noise is a slice through the solid one, clear of its cell walls. */
const slice = (uv: Input): Input => vector(lanes(uv, 'r'), lanes(uv, 'g'), 0.5);
const flat =
  (field: Field): NodeTable[string] =>
  (n) =>
    field(n, slice(texcoord(n)));
const solid =
  (field: Field): NodeTable[string] =>
  (n) =>
    field(n, n.get('position', POSITION));

function perLane(n: NodeReader, position: Input, scalar: (position: Input) => Input): Input {
  const values = LANE_OFFSETS.slice(0, laneCount(n.type)).map((offset) => scalar(add(position, offset)));
  return values.length === 1 ? values[0] : vector(...values);
}

function octaves(n: NodeReader, position: Input): Input {
  let [sum, weight, at]: Input[] = [0, 1, position];
  for (let octave = 0; octave < Math.min(n.number('octaves', 3), MOST_OCTAVES); octave++) {
    sum = add(sum, multiply(noise('perlin', at), weight));
    weight = multiply(weight, n.get('diminish', 0.5));
    at = multiply(at, n.get('lacunarity', 2));
  }
  return sum;
}

const perlin: Field = (n, position) =>
  add(
    multiply(
      perLane(n, position, (at) => noise('perlin', at)),
      n.get('amplitude', 1),
    ),
    n.get('pivot'),
  );
const fractal: Field = (n, position) =>
  multiply(
    perLane(n, position, (at) => octaves(n, at)),
    n.get('amplitude', 1),
  );
const cell: Field = (n, position) => perLane(n, position, (at) => noise('cell', at));
/** Only the distance to the nearest point is known: not the second nearest, nor which point it is. */
const worley: Field = (n, position) =>
  laneCount(n.type) === 1 && n.number('style', 0) === 0 ? noise('worley', position) : n.refuse();

const UNIFIED_FIELDS: readonly Field[] = [(n, at) => add(multiply(perlin(n, at), 0.5), 0.5), cell, worley, octaves];

const unified: Field = (n, position) => {
  const field = UNIFIED_FIELDS[n.number('type', 0)] ?? n.refuse();
  const [low, high] = [n.get('outmin'), n.get('outmax', 1)];
  const value = mix(low, high, field(n, add(multiply(position, n.get('freq', 1)), n.get('offset'))));
  return n.number('clampoutput', 1) ? apply('clamp', value, low, high) : value;
};

function checkerboard(n: NodeReader): Input {
  const square = math('floor', subtract(multiply(texcoord(n), n.get('uvtiling', 8)), n.get('uvoffset')));
  return mix(n.get('color2'), n.get('color1', 1), math('modulo', add(lanes(square, 'r'), lanes(square, 'g')), 2));
}

const across = (n: NodeReader): Input => saturate(lanes(texcoord(n), 'r'));
const upwards = (n: NodeReader): Input => saturate(lanes(texcoord(n), 'g'));

/** The ramp of up to ten colours, from left to right. */
function ramp(n: NodeReader): Input {
  if (n.number('type', 0) !== 0) return n.refuse();
  const at = across(n);
  let color = n.get('color1', [0, 0, 0]);
  for (let stop = 2; stop <= Math.min(n.number('num_intervals', 2), RAMP_STOPS); stop++) {
    const [from, to] = [n.get(`interval${stop - 1}`, stop === 2 ? 0 : 1), n.get(`interval${stop}`, 1)];
    const linear = saturate(divide(subtract(at, from), apply('max', subtract(to, from), 1e-6)));
    const fractions = [linear, math('smoothstep', 0, 1, linear), math('step', to, at)];
    color = mix(color, n.get(`color${stop}`, 1), fractions[n.number('interpolation', 1)] ?? n.refuse());
  }
  return color;
}

function circle(n: NodeReader): Input {
  const distance = math('length', lanes(subtract(texcoord(n), n.get('center')), 'rg'));
  return math('step', distance, n.get('radius', 0.5));
}

/** A whole number is its own seed, and a fraction is spread over many cells. */
function randomFloat(n: NodeReader): Input {
  const signal = multiply(n.get('in'), n.typeOf('in') === 'integer' ? 1 : RANDOM_CELLS);
  return mix(n.get('min'), n.get('max', 1), noise('cell', slice(vector(signal, n.get('seed')))));
}

/** Noises, ramps and simple patterns. */
export const PATTERN_NODES: NodeTable = {
  noise2d: flat(perlin),
  noise3d: solid(perlin),
  fractal2d: flat(fractal),
  fractal3d: solid(fractal),
  cellnoise2d: flat(cell),
  cellnoise3d: solid(cell),
  worleynoise2d: flat(worley),
  worleynoise3d: solid(worley),
  unifiednoise2d: flat(unified),
  unifiednoise3d: solid(unified),
  randomfloat: randomFloat,
  checkerboard,
  circle,
  ramp,
  ramplr: (n) => mix(n.get('valuel'), n.get('valuer'), across(n)),
  ramptb: (n) => mix(n.get('valueb'), n.get('valuet'), upwards(n)),
  ramp4: (n) =>
    mix(
      mix(n.get('valuebl'), n.get('valuebr'), across(n)),
      mix(n.get('valuetl'), n.get('valuetr'), across(n)),
      upwards(n),
    ),
  splitlr: (n) => mix(n.get('valuel'), n.get('valuer'), apply('step', n.get('center', 0.5), across(n))),
  splittb: (n) => mix(n.get('valueb'), n.get('valuet'), apply('step', n.get('center', 0.5), upwards(n))),
};
