import { boundsOf } from '../math/bounds.ts';
import { TripleTable } from './triple-table.ts';

/** Points this near, as a fraction of the size of the whole, are one. Not a round number, where modelled points would tie. */
const TOLERANCE = 1.2345e-6;

/** Numbers the distinct places among points, so that the two sides of a seam get the same number. */
export function weld(positions: ArrayLike<number>): Uint32Array {
  const { center, halfSize } = boundsOf(positions);
  const cell = 2 * Math.max(...halfSize) * TOLERANCE || 1;
  const places = new Uint32Array(positions.length / 3);
  const table = new TripleTable(places.length);
  const cellOf = (point: number, axis: number): number =>
    Math.round((positions[point * 3 + axis] - center[axis]) / cell);
  return places.map((_, point) => table.add(cellOf(point, 0), cellOf(point, 1), cellOf(point, 2)));
}
