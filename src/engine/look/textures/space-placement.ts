import type * as z from 'zod';
import { invert, multiply as product, transposed } from '../../math/matrix.ts';
import { column, type Mat4, type Vec3 } from '../../math/vector.ts';
import {
  add,
  apply,
  divide,
  isNode,
  multiply,
  oneMinus,
  saturate,
  subtract,
  transform,
} from '../../scene/graph-algebra.ts';
import { type Input, math } from '../../scene/texture-graph.ts';
import { refuseUnused } from '../files/place.ts';
import { choice, flag, fraction, label, OPTIONAL } from '../values/parameters.ts';
import { checkInvertible, matrixOf, TRANSFORM } from '../values/transform.ts';
import type { Lookup, Site } from './lookup.ts';
import { largestLane, NARROWEST } from './shaping.ts';
import { itemMatrix } from './surroundings.ts';

export const SPACE_PLACEMENT = {
  ...TRANSFORM,
  space: choice(
    ['object', 'world'],
    'object',
    'With `object`, the texture sticks to the surface. With `world`, it stays in place while objects move through it.',
  ),
  follow: label(OPTIONAL, 'The name of another object in the scene, for the texture to move with.'),
  wrap: flag(true, 'When off, the texture shows only inside its box, which reaches from -1 to 1 before `scale`.'),
  blend: fraction(0, 'Fades the texture out near the edge of its box, over this share of the way to the middle.'),
};

type SpacePlacement = z.output<z.ZodObject<typeof SPACE_PLACEMENT>>;
type Placed = Pick<Site, 'position' | 'positionWidth' | 'normal'>;

const AXES = [0, 1, 2];

/** The matrix's turn and stretch, in as few steps as it allows. */
export function mapVector(matrix: Mat4, input: Input): Input {
  const columns = AXES.map((axis) => column(matrix, axis));
  const isDiagonal = columns.every((lanesOf, axis) => lanesOf.every((lane, row) => row === axis || lane === 0));
  if (!isDiagonal) return transform(input, columns);
  const diagonal: Vec3 = [matrix[0], matrix[5], matrix[10]];
  return multiply(input, diagonal.every((lane) => lane === diagonal[0]) ? diagonal[0] : diagonal);
}

export function mapPoint(matrix: Mat4, input: Input): Input {
  const origin = column(matrix, 3);
  return add(mapVector(matrix, input), origin.some(Boolean) ? origin : 0);
}

export function mapDirection(matrix: Mat4, unit: Input): Input {
  const mapped = mapVector(matrix, unit);
  return mapped === unit && isNode(unit) ? unit : math('normalize', mapped);
}

/** The lookup as it is in the texture's own space. */
export function placeInSpace(placement: SpacePlacement, at: Lookup): Placed & { view: Input; coverage: Input } {
  checkInvertible(placement);
  if (placement.wrap) refuseUnused(placement, ['blend'], '"wrap": false');
  const { follow, space } = placement;
  let outerFromTexture = matrixOf(placement);
  if (follow !== undefined) {
    refuseUnused(placement, ['space'], 'follow', 'with');
    outerFromTexture = product(itemMatrix(placement, 'follow', follow, at), outerFromTexture);
  }
  const outer: Placed = follow !== undefined || space === 'world' ? at.world : at;
  const textureFromOuter = invert(outerFromTexture);
  const position = mapPoint(textureFromOuter, outer.position);
  const stretch = AXES.reduce((sum, axis) => sum + Math.hypot(...column(textureFromOuter, axis)), 0) / AXES.length;
  const positionWidth = multiply(outer.positionWidth, stretch);
  const normal = mapDirection(transposed(outerFromTexture), outer.normal);
  const view = mapDirection(textureFromOuter, at.view);
  return { position, positionWidth, normal, view, coverage: placement.wrap ? 1 : inBox(position, placement.blend) };
}

/** A surface that lies in a face of the box counts as inside it. */
const BOX_TOLERANCE = 1e-4;

function inBox(position: Input, blend: number): Input {
  const depth = oneMinus(subtract(largestLane(apply('abs', position)), blend > 0 ? 0 : BOX_TOLERANCE));
  return saturate(divide(depth, Math.max(blend, NARROWEST)));
}
