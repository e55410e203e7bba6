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
} from '../../scene/graph-algebra.ts';
import { type Input, math } from '../../scene/texture-graph.ts';
import { UV } from './geometry-nodes.ts';
import type { NodeReader, NodeTable } from './node-reader.ts';

/** 1 where a point, given from the shape's middle, lies inside it. */
type Shape = (point: Input, radius: Input) => Input;

/** The height of a triangle with sides of 1. */
const HEXAGONAL_ROW = Math.sqrt(3) / 2;

const flatDot = (a: Input, b: Input): Input => math('dot', lanes(a, 'rg'), lanes(b, 'rg'));
const larger = (a: Input, b: Input): Input => apply('max', a, b);
const largerLane = (point: Input): Input => larger(lanes(point, 'r'), lanes(point, 'g'));

const circle: Shape = (point, radius) => math('step', math('length', lanes(point, 'rg')), radius);

/** Four circles that meet in the middle. */
const cloverleaf: Shape = (point, radius) => {
  const folded = apply('abs', multiply(point, 2));
  return larger(
    circle(subtract(folded, vector(radius, 0)), radius),
    circle(subtract(folded, vector(0, radius)), radius),
  );
};

/** It stands on a corner, and `radius` reaches its sides. */
const hexagon: Shape = (point, radius) => {
  const folded = apply('abs', point);
  return math('step', larger(lanes(folded, 'r'), flatDot(folded, [0.5, HEXAGONAL_ROW])), radius);
};

function line(point: Input, radius: Input, from: Input, to: Input): Input {
  const [offset, span] = [subtract(point, from), subtract(to, from)];
  const along = saturate(divide(flatDot(offset, span), larger(flatDot(span, span), 1e-12)));
  return circle(subtract(offset, multiply(span, along)), radius);
}

const fromCenter = (n: NodeReader): Input => subtract(n.get('texcoord', UV), n.get('center'));
const inTiles = (n: NodeReader): Input =>
  subtract(multiply(n.get('texcoord', UV), n.get('uvtiling', 1)), n.get('uvoffset'));
/** From -1 to 1 across each tile. */
const inOwnTile = (place: Input): Input => subtract(multiply(math('fract', place), 2), 1);

/** Slides every other row by half a tile. */
function staggered(place: Input, rowHeight: number, amount: Input = 1): Input {
  const isOdd = math('modulo', math('floor', divide(lanes(place, 'g'), rowHeight)), 2);
  return add(place, multiply(multiply(isOdd, amount), [0.5, 0]));
}

const inBrick = (n: NodeReader): Input => inOwnTile(staggered(inTiles(n), 1, n.get('staggered')));

const single =
  (shape: Shape): NodeTable[string] =>
  (n) =>
    shape(fromCenter(n), n.get('radius', 0.5));

/** Staggered, shapes stand on the two lower corners of each cell and in the middle of its top. */
function tiled(shape: Shape, rowHeight: number): NodeTable[string] {
  return (n) => {
    const [size, isStaggered] = [n.get('size', 0.5), n.get('staggered')];
    const cell = math('modulo', staggered(inTiles(n), rowHeight), [1, rowHeight, 1, 1]);
    const corners: Input[] = [0, [1, 0], [0.5, rowHeight]];
    const packed = corners.map((corner) => shape(subtract(cell, corner), divide(size, 2))).reduce(larger);
    return mix(shape(inOwnTile(inTiles(n)), size), packed, isStaggered);
  };
}

function crosshatch(n: NodeReader): Input {
  return line(apply('abs', inBrick(n)), n.get('thickness', 0.05), 0, 1);
}

/** Flat shapes, by themselves and in tiles. */
export const SHAPE_NODES: NodeTable = {
  circle: single(circle),
  cloverleaf: single(cloverleaf),
  hexagon: single(hexagon),
  line: (n) => line(fromCenter(n), n.get('radius', 0.1), n.get('point1', 0.25), n.get('point2', 0.75)),
  grid: (n) => oneMinus(math('step', largerLane(apply('abs', inBrick(n))), oneMinus(n.get('thickness', 0.05)))),
  crosshatch,
  tiledcircles: tiled(circle, HEXAGONAL_ROW),
  tiledcloverleafs: tiled(cloverleaf, 0.5),
  tiledhexagons: tiled(hexagon, HEXAGONAL_ROW),
};
