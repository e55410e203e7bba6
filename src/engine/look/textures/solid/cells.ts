// What leather and granite share: space packed with cells.

import { rotation } from '../../../math/matrix.ts';
import { add, apply, lanes, mix, multiply, oneMinus, subtract } from '../../../scene/graph-algebra.ts';
import { cells, type Input } from '../../../scene/texture-graph.ts';
import { type MappedNumber, mappedNumber } from '../../values/mapped.ts';
import { flag, number, type Parameter, type Read } from '../../values/parameters.ts';
import type { Lookup } from '../lookup.ts';
import { inSpace, RIPPLES, softNoise } from '../noise.ts';
import { edge, fract, NARROWEST, smoothstep, sqrt, square, x, y, z } from '../shaping.ts';
import { mapVector } from '../space-placement.ts';

interface Defaults {
  cellSize: number;
  spottyness: number;
  randomness: number;
  threshold: number;
}

type CellParameters = Record<'density' | Exclude<keyof Defaults, 'cellSize'>, Parameter<MappedNumber, number>> & {
  cellSize: Parameter<number, number>;
  creases: Parameter<boolean, boolean>;
} & typeof RIPPLES;

/** Cells of size 1 across one unit. */
const CELLS_IN_UNIT = 5;
/** A cut along the lattice would show its rows. */
const TILT = rotation([0.8, 0.5, 0.33], 0.9);

export const cellParameters = (defaults: Defaults): CellParameters => ({
  cellSize: number(defaults.cellSize, 'The size of the pattern: five cells fit in this distance.', {
    above: 0,
    range: [0, 1],
  }),
  density: mappedNumber(1, 'How tightly the cells are packed. At 0 there are none.', { min: 0, max: 1 }),
  spottyness: mappedNumber(defaults.spottyness, 'How much the cells differ in brightness.', { min: 0, max: 1 }),
  randomness: mappedNumber(defaults.randomness, 'How far the cells stray from a regular grid.', { min: 0, max: 1 }),
  threshold: mappedNumber(defaults.threshold, 'How hard the edges of the cells are.', { min: 0, max: 1 }),
  creases: flag(true, 'Makes the cells press against one another. When off, they stay round.'),
  ...RIPPLES,
});

export interface Packing {
  /** 1 within a cell and 0 between cells. */
  cover: Input;
  /** 1 in the middle of a cell, and less towards its rim. */
  dome: Input;
  /** The colour of a cell from its random fraction, blurred into that of its neighbour, or from afar into `mean`. */
  tint(colorOf: (id: Input) => Input, mean: Input): Input;
}

/** `gap` is the width of a crease, and `warp` how far borders wander, in cells. */
export function packCells(
  definition: Read<CellParameters>,
  at: Lookup,
  { gap, warp }: { gap: number; warp: number },
): Packing {
  const { density, spottyness, randomness, threshold } = at.inputs(definition);
  const { position, width } = inSpace(at, definition, CELLS_IN_UNIT / definition.cellSize);
  const wander = multiply(
    softNoise({ position: multiply(position, 1.3), width }),
    multiply(randomness, [warp, -warp, warp]),
  );
  const found = cells(add(mapVector(TILT, position), wander), sqrt(randomness));
  const border = subtract(y(found), x(found));
  const depth = definition.creases
    ? subtract(border, add(gap / 4, square(oneMinus(density))))
    : subtract(multiply(density, 0.5), x(found));
  const softness = add(multiply(oneMinus(threshold), definition.creases ? gap * 4 : 0.5), NARROWEST);
  const blur = multiply(width, definition.creases ? 1.5 : 1);
  const isFar = smoothstep(0.3, 1, width);
  const meanCover = multiply(apply('power', density, 3), definition.creases ? 1 - 2 * gap : 0.5);
  const near = edge(subtract(depth, definition.creases ? multiply(softness, 0.25) : 0), add(softness, blur));
  const spotted = (colorOf: (id: Input) => Input, id: Input): Input =>
    multiply(colorOf(id), add(1, multiply(subtract(fract(multiply(id, 37)), 0.5), multiply(spottyness, 2))));
  return {
    cover: mix(near, meanCover, isFar),
    dome: mix(smoothstep(-0.45, 0.5, depth), 0.75, isFar),
    tint: (colorOf, mean) =>
      mix(mix(spotted(colorOf, lanes(found, 'a')), spotted(colorOf, z(found)), edge(border, blur)), mean, isFar),
  };
}
