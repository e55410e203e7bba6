import type { Vec3 } from '../../math/vector.ts';
import { add, apply, divide, lanes, mix, multiply, saturate, subtract, vector } from '../../scene/graph-algebra.ts';
import { hsvToRgb } from '../../scene/graph-color.ts';
import { cells, type Input, math, type NoiseNode } from '../../scene/texture-graph.ts';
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
/** The distances to the nearest point and the next, or in the solid style a value for each cell. The third is not known. */
const worley: Field = (n, position) => {
  const [count, jitter, isSolid] = [laneCount(n.type), n.get('jitter', 1), n.number('style', 0) === 1];
  if (count === 1 && jitter === 1 && !isSolid) return noise('worley', position);
  const found = cells(position, jitter);
  if (!isSolid) return count < 3 ? lanes(found, 'rg'.slice(0, count)) : n.refuse();
  const id = lanes(found, 'b');
  return count === 1 ? id : math('fract', multiply(id, [1, 37, 113]));
};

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

/** Where a point lies along each type of ramp: standard, radial, circular and box. */
function rampPlace(n: NodeReader): Input {
  const offset = subtract(texcoord(n), 0.5);
  const [x, y] = [lanes(offset, 'r'), lanes(offset, 'g')];
  const places = [
    across(n),
    add(divide(math('atan2', x, y), 2 * Math.PI), 0.5),
    multiply(math('length', vector(x, y)), Math.SQRT2),
    multiply(apply('max', apply('abs', x), apply('abs', y)), 2),
  ];
  return places[n.number('type', 0)] ?? n.refuse();
}

/** How far `at` has come from one stop to the next. */
function progress(n: NodeReader, at: Input, from: Input, to: Input): Input {
  const linear = saturate(divide(subtract(at, from), apply('max', subtract(to, from), 1e-6)));
  return [linear, math('smoothstep', 0, 1, linear), math('step', to, at)][n.number('interpolation', 1)] ?? n.refuse();
}

/** One span of a ramp, laid over those before it. */
function rampGradient(n: NodeReader): Input {
  const [at, from, before] = [n.get('x'), n.get('interval1'), n.get('prev_color', [0, 0, 0])];
  if (n.number('interval_num', 1) > n.number('num_intervals', 2)) return before;
  const own = mix(n.get('color1', [0, 0, 0]), n.get('color2', 1), progress(n, at, from, n.get('interval2', 1)));
  return mix(own, before, apply('step', at, from));
}

/** Of up to ten colours. */
function ramp(n: NodeReader): Input {
  const at = rampPlace(n);
  let color = n.get('color1', [0, 0, 0]);
  for (let stop = 2; stop <= Math.min(n.number('num_intervals', 2), RAMP_STOPS); stop++) {
    const [from, to] = [n.get(`interval${stop - 1}`, stop === 2 ? 0 : 1), n.get(`interval${stop}`, 1)];
    color = mix(color, n.get(`color${stop}`, 1), progress(n, at, from, to));
  }
  return color;
}

/** A whole number is its own seed, and a fraction is spread over many cells. */
function random(n: NodeReader, seedOffset: number): Input {
  const signal = multiply(n.get('in'), n.typeOf('in') === 'integer' ? 1 : RANDOM_CELLS);
  return noise('cell', slice(vector(signal, add(n.get('seed'), seedOffset))));
}

function randomColor(n: NodeReader): Input {
  const pick = (name: string, low: number, seedOffset: number): Input =>
    mix(n.get(`${name}low`, low), n.get(`${name}high`, 1), random(n, seedOffset));
  return hsvToRgb(vector(pick('hue', 0, 414), pick('saturation', 0.825, 1523), pick('brightness', 1, 1814)));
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
  randomfloat: (n) => mix(n.get('min'), n.get('max', 1), random(n, 0)),
  randomcolor: randomColor,
  checkerboard,
  ramp_gradient: rampGradient,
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
