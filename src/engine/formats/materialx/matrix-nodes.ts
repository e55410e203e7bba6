// A value in a graph has four lanes, so a matrix is worked out beside the graph, as a table of single numbers.

import { add, divide, lanes, multiply, subtract, transform, vector } from '../../scene/graph-algebra.ts';
import { attribute, type Input, math } from '../../scene/texture-graph.ts';
import type { NodeReader, NodeTable } from './node-reader.ts';
import { laneCount } from './shading-node.ts';

/** Rows. */
type Matrix = Input[][];

const build = (size: number, cell: (row: number, column: number) => Input): Matrix =>
  Array.from({ length: size }, (_, row) => Array.from({ length: size }, (_, column) => cell(row, column)));

const sizeOf = (type: string): number => (type === 'matrix44' ? 4 : 3);

function cofactor(matrix: Matrix, row: number, column: number): Input {
  const minor = matrix.toSpliced(row, 1).map((cells) => cells.toSpliced(column, 1));
  return multiply(determinant(minor), (row + column) % 2 ? -1 : 1);
}

function determinant(matrix: Matrix): Input {
  if (matrix.length === 1) return matrix[0][0];
  return matrix[0].map((cell, column) => multiply(cell, cofactor(matrix, 0, column))).reduce(add);
}

function inverse(matrix: Matrix): Matrix {
  const whole = determinant(matrix);
  return build(matrix.length, (row, column) => divide(cofactor(matrix, column, row), whole));
}

const product = (a: Matrix, b: Matrix): Matrix =>
  build(a.length, (row, column) => a[row].map((cell, at) => multiply(cell, b[at][column])).reduce(add));

/** A single number fills every cell. An input that is not given is the identity times `diagonal`. */
function matrixAt(n: NodeReader, input: string, size: number, diagonal = 1): Matrix {
  if (!n.has(input)) return build(size, (row, column) => (row === column ? diagonal : 0));
  if (!n.typeOf(input).startsWith('matrix')) return build(size, () => n.get(input));
  const written = n.numbers(input);
  if (written?.length === size * size) return build(size, (row, column) => written[row * size + column]);
  const made = n.follow(input, (source) => (MATRICES.get(source.category) ?? source.refuse)(source, size));
  return made ?? n.refuse();
}

type MatrixNode = (n: NodeReader, size: number) => Matrix;

function cellwise(operation: (a: Input, b: Input) => Input): MatrixNode {
  return (n, size) => {
    const [a, b] = [matrixAt(n, 'in1', size), matrixAt(n, 'in2', size, 0)];
    return build(size, (row, column) => operation(a[row][column], b[row][column]));
  };
}

/** Rows of three in a matrix of four are three axes and an origin. */
const createMatrix: MatrixNode = (n, size) =>
  build(size, (row, column) => {
    const name = `in${row + 1}`;
    return n.has(name) && column < laneCount(n.typeOf(name)) ? lanes(n.get(name), 'rgba'[column]) : +(row === column);
  });

const MATRICES = new Map<string, MatrixNode>([
  ['constant', (n, size) => matrixAt(n, 'value', size)],
  ['dot', (n, size) => matrixAt(n, 'in', size)],
  ['creatematrix', createMatrix],
  ['add', cellwise(add)],
  ['subtract', cellwise(subtract)],
  ['multiply', (n, size) => product(matrixAt(n, 'in1', size), matrixAt(n, 'in2', size))],
  ['divide', (n, size) => product(matrixAt(n, 'in1', size), inverse(matrixAt(n, 'in2', size)))],
  ['invertmatrix', (n, size) => inverse(matrixAt(n, 'in', size))],
  [
    'transpose',
    (n, size) => {
      const matrix = matrixAt(n, 'in', size);
      return build(size, (row, column) => matrix[column][row]);
    },
  ],
]);

/** MaterialX multiplies a row vector by the matrix, with 1 for a lane that the vector lacks. */
function transformMatrix(n: NodeReader): Input {
  if (!n.has('mat')) return n.get('in');
  const rows = matrixAt(n, 'mat', sizeOf(n.typeOf('mat'))).map((cells) => vector(...cells));
  const count = laneCount(n.type);
  return add(transform(n.get('in'), rows.slice(0, count)), rows[count] ?? 0);
}

const AXES = [attribute('objectX'), attribute('objectY'), attribute('objectZ')];
const ORIGIN = attribute('objectOrigin');
const ACROSS = AXES.map((_, axis) => math('cross', AXES[(axis + 1) % 3], AXES[(axis + 2) % 3]));
/** The rows of the inverse of `AXES`. */
const DUALS = ACROSS.map((across) => divide(across, math('dot', AXES[0], ACROSS[0])));

const measured = (value: Input, against: Input[]): Input => vector(...against.map((axis) => math('dot', value, axis)));

/** A direction from the world's space into that of the object. */
export const intoObject = (direction: Input): Input => measured(direction, DUALS);

/** `model` and `object` are one space here. */
function betweenSpaces(
  toWorld: (value: Input) => Input,
  toObject: (value: Input) => Input,
  fallback: Input = 0,
): NodeTable[string] {
  return (n) => {
    const [from, to] = [n.string('fromspace'), n.string('tospace')];
    const value = n.get('in', fallback);
    if (n.inTangentSpace || !from || !to || (from === 'world') === (to === 'world')) return value;
    return to === 'world' ? toWorld(value) : toObject(value);
  };
}

/** Nodes that take a matrix, or the object's own, and give a number or a vector. */
export const MATRIX_NODES: NodeTable = {
  transformmatrix: transformMatrix,
  determinant: (n) => determinant(matrixAt(n, 'in', sizeOf(n.typeOf('in')))),
  transformpoint: betweenSpaces(
    (point) => add(transform(point, AXES), ORIGIN),
    (point) => intoObject(subtract(point, ORIGIN)),
  ),
  transformvector: betweenSpaces((direction) => transform(direction, AXES), intoObject),
  transformnormal: betweenSpaces(
    (normal) => math('normalize', transform(normal, DUALS)),
    (normal) => math('normalize', measured(normal, AXES)),
    [0, 0, 1],
  ),
};
