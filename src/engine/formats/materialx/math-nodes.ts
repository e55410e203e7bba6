import {
  add,
  apply,
  divide,
  lanes,
  mix,
  multiply,
  oneMinus,
  subtract,
  transform,
  vector,
} from '../../scene/graph-algebra.ts';
import { type Input, type MathOperation, math } from '../../scene/texture-graph.ts';
import type { NodeReader, NodeTable } from './node-reader.ts';
import { laneCount } from './shading-node.ts';

const RADIANS_PER_DEGREE = Math.PI / 180;
const SWITCH_INPUTS = 10;

const unary =
  (operation: MathOperation, fallback = 0): NodeTable[string] =>
  (n) =>
    apply(operation, n.get('in', fallback));
const binary =
  (operation: MathOperation, fallback = 0): NodeTable[string] =>
  (n) =>
    apply(operation, n.get('in1'), n.get('in2', fallback));
const negate = (x: Input): Input => multiply(x, -1);

/** A power that keeps the sign of its base. */
export const signedPower = (x: Input, exponent: Input): Input =>
  exponent === 1 ? x : multiply(math('sign', x), apply('power', apply('abs', x), exponent));

/** Turns clockwise, as MaterialX's own shaders do, though its specification says otherwise. */
export function rotate2d(point: Input, degrees: Input): Input {
  if (degrees === 0) return point;
  const angle = multiply(degrees, RADIANS_PER_DEGREE);
  const [cos, sin] = [apply('cos', angle), apply('sin', angle)];
  return transform(point, [vector(cos, negate(sin)), vector(sin, cos)]);
}

/** Rodrigues' formula, clockwise. */
function rotate3d(n: NodeReader): Input {
  const point = n.get('in');
  const axis = math('normalize', n.get('axis', [0, 1, 0]));
  const angle = multiply(n.get('amount'), RADIANS_PER_DEGREE);
  const along = multiply(axis, math('dot', axis, point));
  return add(mix(along, point, apply('cos', angle)), multiply(math('cross', point, axis), apply('sin', angle)));
}

/** Over as many lanes as the type has; the graph's own `dot` always uses three. */
function dot(a: Input, b: Input, type: string): Input {
  if (laneCount(type) === 2) return math('dot', lanes(a, 'rg'), lanes(b, 'rg'));
  const ofThree = math('dot', a, b);
  return laneCount(type) === 4 ? add(ofThree, multiply(lanes(a, 'a'), lanes(b, 'a'))) : ofThree;
}

const magnitude = (a: Input, type: string): Input => math('sqrt', dot(a, a, type));

/** With no `in1` and `in2`, a conditional gives its test as a boolean. */
function conditional(test: (a: Input, b: Input) => Input, firstDefault: number): NodeTable[string] {
  return (n) => {
    const passes = test(n.get('value1', firstDefault), n.get('value2'));
    if (n.type === 'boolean') return passes;
    if (typeof passes === 'number') return n.get(passes ? 'in1' : 'in2');
    return mix(n.get('in2'), n.get('in1'), passes);
  };
}

const atLeast = (a: Input, b: Input): Input => apply('step', b, a);

function choose(n: NodeReader): Input {
  const which = n.get('which');
  if (typeof which === 'number') return n.get(`in${Math.min(Math.max(Math.floor(which) + 1, 1), SWITCH_INPUTS)}`);
  let chosen = n.get('in1');
  for (let index = 1; index < SWITCH_INPUTS; index++) {
    chosen = mix(chosen, n.get(`in${index + 1}`), atLeast(which, index));
  }
  return chosen;
}

/** Picks by MaterialX's letters: `rgba`, `xyzw`, and the constants `0` and `1`. */
export function pickChannels(input: Input, channels: string): Input | undefined {
  if (!/^[rgbaxyzw01]{1,4}$/.test(channels)) return undefined;
  const picked = [...channels].map((letter) =>
    /\d/.test(letter) ? Number(letter) : lanes(input, 'rgba'['rgbaxyzw'.indexOf(letter) % 4]),
  );
  return picked.length === 1 ? picked[0] : vector(...picked);
}

function combineInputs(n: NodeReader, count: number): Input {
  const parts = ['in1', 'in2', 'in3', 'in4'].slice(0, count).flatMap((name) => {
    const value = n.get(name);
    return [...'rgba'.slice(0, laneCount(n.typeOf(name)))].map((letter) => lanes(value, letter));
  });
  return vector(...parts.slice(0, 4));
}

function convert(n: NodeReader): Input {
  const [from, to] = [laneCount(n.typeOf('in')), laneCount(n.type)];
  return from === 1 ? n.get('in') : lanes(n.get('in'), 'rgba'.slice(0, Math.min(from, to)));
}

const separate = (n: NodeReader): Input => pickChannels(n.get('in'), n.output?.slice(-1) ?? 'r') ?? n.refuse();

/** Maths, logic, conditionals and channels. */
export const MATH_NODES: NodeTable = {
  constant: (n) => n.get('value'),
  dot: (n) => n.get('in'),
  add: (n) => add(n.get('in1'), n.get('in2')),
  subtract: (n) => subtract(n.get('in1'), n.get('in2')),
  multiply: (n) => multiply(n.get('in1'), n.get('in2', 1)),
  divide: (n) => divide(n.get('in1'), n.get('in2', 1)),
  modulo: binary('modulo', 1),
  power: binary('power', 1),
  safepower: (n) => signedPower(n.get('in1'), n.get('in2', 1)),
  min: binary('min'),
  max: binary('max'),
  invert: (n) => subtract(n.get('amount', 1), n.get('in')),
  absval: unary('abs'),
  sign: unary('sign'),
  floor: unary('floor'),
  ceil: (n) => negate(math('floor', negate(n.get('in')))),
  round: (n) => math('floor', add(n.get('in'), 0.5)),
  fract: unary('fract'),
  sqrt: unary('sqrt'),
  ln: unary('log', 1),
  exp: unary('exp'),
  sin: unary('sin'),
  cos: unary('cos'),
  tan: (n) => divide(apply('sin', n.get('in')), apply('cos', n.get('in'))),
  asin: (n) => subtract(Math.PI / 2, math('acos', n.get('in'))),
  acos: unary('acos'),
  atan2: (n) => math('atan2', n.get('iny', n.get('in1')), n.get('inx', n.get('in2', 1))),
  clamp: (n) => apply('clamp', n.get('in'), n.get('low'), n.get('high', 1)),
  trianglewave: (n) => subtract(0.5, apply('abs', subtract(math('fract', apply('abs', n.get('in'))), 0.5))),

  normalize: (n) => divide(n.get('in'), magnitude(n.get('in'), n.type)),
  magnitude: (n) => magnitude(n.get('in'), n.typeOf('in')),
  distance: (n) => magnitude(subtract(n.get('in1'), n.get('in2')), n.typeOf('in1')),
  dotproduct: (n) => dot(n.get('in1'), n.get('in2'), n.typeOf('in1')),
  crossproduct: binary('cross'),
  rotate2d: (n) => rotate2d(n.get('in'), n.get('amount')),
  rotate3d,

  and: binary('min'),
  or: binary('max'),
  xor: (n) => apply('abs', subtract(n.get('in1'), n.get('in2'))),
  not: (n) => oneMinus(n.get('in')),
  ifgreater: conditional((a, b) => oneMinus(atLeast(b, a)), 1),
  ifgreatereq: conditional(atLeast, 1),
  ifequal: conditional((a, b) => multiply(atLeast(a, b), atLeast(b, a)), 0),
  switch: choose,

  convert,
  swizzle: (n) => pickChannels(n.get('in'), n.string('channels')) ?? n.refuse(),
  extract: (n) => lanes(n.get('in'), 'rgba'[n.number('index', 0)] ?? n.refuse()),
  combine2: (n) => combineInputs(n, 2),
  combine3: (n) => combineInputs(n, 3),
  combine4: (n) => combineInputs(n, 4),
  separate2: separate,
  separate3: separate,
  separate4: separate,
};
