import { TURN } from '../../../math/scalars.ts';
import {
  add,
  apply,
  divide,
  lanes,
  mix,
  multiply,
  oneMinus,
  saturate,
  subtract,
  vector,
} from '../../../scene/graph-algebra.ts';
import type { Input, MathOperation } from '../../../scene/texture-graph.ts';
import type { NodeReader, NodeTable } from './node-reader.ts';

type Operation = (a: Input, b: Input, c: Input) => Input;

const unary =
  (name: MathOperation): Operation =>
  (a) =>
    apply(name, a);
const binary =
  (name: MathOperation): Operation =>
  (a, b) =>
    apply(name, a, b);

export const negate = (a: Input): Input => multiply(a, -1);
export const lessThan = (a: Input, b: Input): Input => oneMinus(apply('step', b, a));
const floor = (a: Input): Input => apply('floor', a);
const ceil = (a: Input): Input => negate(floor(negate(a)));
const truncate = (a: Input): Input => multiply(apply('sign', a), floor(apply('abs', a)));
const root = (a: Input): Input => apply('power', apply('max', a, 0), 0.5);
const arccosine = (a: Input): Input => apply('acos', apply('clamp', a, -1, 1));
const tangent = (a: Input): Input => divide(apply('sin', a), apply('cos', a));
const remainder: Operation = (a, b) =>
  multiply(subtract(a, multiply(truncate(divide(a, b)), b)), apply('abs', apply('sign', b)));
const snap: Operation = (a, b) => multiply(floor(divide(a, b)), b);
const wrap: Operation = (a, high, low) =>
  add(low, multiply(apply('fract', divide(subtract(a, low), subtract(high, low))), subtract(high, low)));
const multiplyAdd: Operation = (a, b, c) => add(multiply(a, b), c);
const exponentials = (a: Input, sign: number): Input =>
  divide(add(apply('exp', a), multiply(apply('exp', negate(a)), sign)), 2);

/** A negative number has only whole powers. */
const power: Operation = (a, b) =>
  multiply(apply('power', a, b), oneMinus(multiply(lessThan(a, 0), lessThan(floor(b), b))));

const smoothMinimum: Operation = (a, b, reach) => {
  const nearness = divide(apply('max', subtract(reach, apply('abs', subtract(a, b))), 0), reach);
  return subtract(apply('min', a, b), multiply(apply('power', nearness, 3), divide(reach, 6)));
};

/** By their numbers in the file. */
const SCALAR_OPERATIONS: Record<number, Operation> = {
  0: add,
  1: subtract,
  2: multiply,
  3: divide,
  4: unary('sin'),
  5: unary('cos'),
  6: tangent,
  7: (a) => subtract(Math.PI / 2, arccosine(a)),
  8: arccosine,
  9: (a) => apply('atan2', a, 1),
  10: power,
  11: (a, b) =>
    multiply(divide(apply('log', apply('max', a, 1e-30)), apply('log', apply('max', b, 1e-30))), lessThan(0, a)),
  12: binary('min'),
  13: binary('max'),
  14: (a) => floor(add(a, 0.5)),
  15: lessThan,
  16: (a, b) => lessThan(b, a),
  17: remainder,
  18: unary('abs'),
  19: binary('atan2'),
  20: floor,
  21: ceil,
  22: unary('fract'),
  23: root,
  24: (a) => divide(1, root(a)),
  25: unary('sign'),
  26: unary('exp'),
  27: (a) => multiply(a, TURN / 360),
  28: (a) => multiply(a, 360 / TURN),
  29: (a) => exponentials(a, -1),
  30: (a) => exponentials(a, 1),
  31: (a) => divide(exponentials(a, -1), exponentials(a, 1)),
  32: truncate,
  33: snap,
  34: wrap,
  35: (a, b, c) => apply('step', apply('abs', subtract(a, b)), apply('max', c, 1e-5)),
  36: multiplyAdd,
  37: (a, b) => apply('abs', subtract(wrap(subtract(a, b), multiply(b, 2), 0), b)),
  38: smoothMinimum,
  39: (a, b, c) => negate(smoothMinimum(negate(a), negate(b), c)),
  40: binary('modulo'),
};

const SCALE = 10;
const VECTOR_OPERATIONS: Record<number, Operation> = {
  0: add,
  1: subtract,
  2: multiply,
  3: divide,
  4: binary('cross'),
  5: (a, b) => multiply(b, divide(apply('dot', a, b), apply('dot', b, b))),
  6: (a, b) => subtract(a, multiply(b, divide(multiply(apply('dot', a, b), 2), apply('dot', b, b)))),
  7: binary('dot'),
  8: (a, b) => apply('length', subtract(a, b)),
  9: unary('length'),
  [SCALE]: multiply,
  11: unary('normalize'),
  12: snap,
  13: floor,
  14: ceil,
  15: remainder,
  16: unary('fract'),
  17: unary('abs'),
  18: binary('min'),
  19: binary('max'),
  20: wrap,
  21: unary('sin'),
  22: unary('cos'),
  23: tangent,
  26: multiplyAdd,
};
/** The numbers that add, subtract, average, dot, cross and normalize have had since 2.81. */
const OLD_VECTOR_OPERATIONS = [0, 1, -1, 7, 4, 11];

/** Sockets of one name are told apart by a number, which once followed a dot. */
const operands = (n: NodeReader, name: string): [Input, Input, Input] => [
  n.get(name),
  n.get(n.has(`${name}_001`) ? `${name}_001` : `${name}.001`),
  n.get(`${name}_002`),
];

function scalarMath(n: NodeReader): Input | undefined {
  const result = SCALAR_OPERATIONS[n.node.number('custom1')]?.(...operands(n, 'Value')) ?? n.omit('Math');
  return result !== undefined && n.node.number('custom2') & 1 ? saturate(result) : result;
}

function vectorMath(n: NodeReader): Input | undefined {
  const operation = n.has('Scale') ? n.node.number('custom1') : OLD_VECTOR_OPERATIONS[n.node.number('custom1')];
  const [a, b, c] = operands(n, 'Vector');
  return VECTOR_OPERATIONS[operation]?.(a, operation === SCALE ? n.get('Scale') : b, c) ?? n.omit('Vector Math');
}

const [STEPPED, SMOOTH, SMOOTHER] = [1, 2, 3];

function mapRange(n: NodeReader): Input {
  const isVector = n.output === 'Vector';
  const socket = (name: string): Input => n.get(isVector ? `${name.replace(' ', '_')}_FLOAT3` : name);
  // Its settings moved from the node to a structure in 3.1.
  const [clamps, type] = (n.storage === n.node ? ['custom1', 'custom2'] : ['clamp', 'interpolation_type']).map(
    (field) => n.storage.number(field),
  );
  const [low, high] = [socket('To Min'), socket('To Max')];
  const share = divide(
    subtract(n.get(isVector ? 'Vector' : 'Value'), socket('From Min')),
    subtract(socket('From Max'), socket('From Min')),
  );
  const t = saturate(share);
  if (type === SMOOTH) return mix(low, high, apply('smoothstep', 0, 1, share));
  if (type === SMOOTHER)
    return mix(low, high, multiply(apply('power', t, 3), multiplyAdd(t, multiplyAdd(t, 6, -15), 10)));
  const stepped = type === STEPPED ? divide(floor(multiply(share, add(socket('Steps'), 1))), socket('Steps')) : share;
  return mix(low, high, clamps ? saturate(stepped) : stepped);
}

/** About one of the three axes. */
function turnAbout(axis: number, point: Input, angle: Input): Input {
  if (angle === 0) return point;
  const parts = [...'rgb'].map((lane) => lanes(point, lane));
  const [u, v, sine, cosine] = [parts[(axis + 1) % 3], parts[(axis + 2) % 3], apply('sin', angle), apply('cos', angle)];
  parts[(axis + 1) % 3] = subtract(multiply(u, cosine), multiply(v, sine));
  parts[(axis + 2) % 3] = add(multiply(u, sine), multiply(v, cosine));
  return vector(...parts);
}

const turn = (point: Input, angles: Input): Input =>
  [0, 1, 2].reduce((turned, axis) => turnAbout(axis, turned, lanes(angles, 'rgb'[axis])), point);
const turnBack = (point: Input, angles: Input): Input =>
  [2, 1, 0].reduce((turned, axis) => turnAbout(axis, turned, negate(lanes(angles, 'rgb'[axis]))), point);

const [POINT, TEXTURE, NORMAL] = [0, 1, 3];

export function mapped(point: Input, type: number, [shift, angles, size]: readonly Input[]): Input {
  if (type === TEXTURE) return divide(turnBack(subtract(point, shift), angles), size);
  if (type === NORMAL) return apply('normalize', turn(divide(point, size), angles));
  return add(turn(multiply(point, size), angles), type === POINT ? shift : 0);
}

/** One number where all three are the same, so that what changes nothing drops out of the graph. */
export const simplified = ([x = 0, y = 0, z = 0]: readonly number[]): Input => (x === y && y === z ? x : [x, y, z]);

/** Until 2.81 its values were settings, not sockets. */
function mapping(n: NodeReader): Input {
  if (n.has('Scale'))
    return mapped(
      n.get('Vector'),
      n.node.number('custom1'),
      ['Location', 'Rotation', 'Scale'].map((name) => n.get(name)),
    );
  return mapped(
    n.get('Vector'),
    n.storage.number('type'),
    ['loc', 'rot', 'size'].map((field) => simplified(n.storage.numbers(field))),
  );
}

const [ABOUT_AXIS, BY_EULER] = [0, 4];

function vectorRotate(n: NodeReader): Input {
  const [type, isInverse, centre] = [n.node.number('custom1'), n.node.number('custom2') !== 0, n.get('Center')];
  const [point, angle] = [subtract(n.get('Vector'), centre), multiply(n.get('Angle'), isInverse ? -1 : 1)];
  if (type === BY_EULER) return add((isInverse ? turnBack : turn)(point, n.get('Rotation')), centre);
  if (type !== ABOUT_AXIS) return add(turnAbout((type - 1) % 3, point, angle), centre);
  const axis = apply('normalize', n.get('Axis'));
  const along = multiply(axis, apply('dot', axis, point));
  return [
    mix(along, point, apply('cos', angle)),
    multiply(apply('cross', axis, point), apply('sin', angle)),
    centre,
  ].reduce(add);
}

export const MATH_NODES: NodeTable = {
  Math: scalarMath,
  VectorMath: vectorMath,
  MapRange: mapRange,
  Mapping: mapping,
  VectorRotate: vectorRotate,
  Clamp(n) {
    const [low, high] = [n.get('Min'), n.get('Max')];
    const bounds = n.node.number('custom1') === 0 ? [low, high] : [apply('min', low, high), apply('max', low, high)];
    return apply('clamp', n.get('Value'), ...bounds);
  },
  SeparateXYZ: (n) => lanes(n.get('Vector'), 'rgb'['XYZ'.indexOf(n.output)] ?? 'r'),
  CombineXYZ: (n) => vector(n.get('X'), n.get('Y'), n.get('Z')),
};
