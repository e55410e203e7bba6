import { Bounds } from '../../raster/placement.ts';
import { TripleTable } from '../../scene/triple-table.ts';
import type { Segment } from './line.ts';

/** Points this near, as a share of the size of the whole, are one. Not a round number, where modelled points would tie. */
const TOLERANCE = 1.2345e-6;

/** Numbers the distinct places among points, so that the two sides of a seam get the same number. */
export function weld(positions: ArrayLike<number>): Uint32Array {
  const bounds = new Bounds();
  bounds.includeAll(positions);
  const { center, halfSize } = bounds;
  const cell = 2 * Math.max(...halfSize) * TOLERANCE || 1;
  const places = new Uint32Array(positions.length / 3);
  const table = new TripleTable(places.length);
  const cellOf = (point: number, axis: number): number =>
    Math.round((positions[point * 3 + axis] - center[axis]) / cell);
  return places.map((_, point) => table.add(cellOf(point, 0), cellOf(point, 1), cellOf(point, 2)));
}

/** The places of each segment's start and end, in turn. */
export function weldEnds(segments: readonly Segment[]): Uint32Array {
  const positions = new Float64Array(segments.length * 6);
  for (const [index, [from, to]] of segments.entries()) {
    positions.set(from.position, index * 6);
    positions.set(to.position, index * 6 + 3);
  }
  return weld(positions);
}
