// How polygons join. A side is the part of a polygon from one corner to the next, and has that corner's number.
import { TripleTable } from '../../scene/triple-table.ts';
import type { Polygons } from './polygon-mesh.ts';
import { ABSENT } from './vertex-pool.ts';

/** For each corner, its neighbours in its polygon. */
export interface Rings {
  next: Int32Array;
  previous: Int32Array;
}

export interface Edges extends Rings {
  count: number;
  /** The edge that each side lies on. */
  ofSides: Int32Array;
  /** One of the sides on each edge. */
  firstSides: Int32Array;
  /** How many sides lie on each edge: 1 on a border, and 2 within a surface. */
  uses: Int32Array;
}

export function ringsOf({ corners, sizes }: Polygons): Rings {
  const [next, previous] = [new Int32Array(corners.length), new Int32Array(corners.length)];
  for (let polygon = 0, first = 0; polygon < sizes.length; first += sizes[polygon++]) {
    const end = first + sizes[polygon];
    for (let corner = first; corner < end; corner++) {
      next[corner] = corner + 1 < end ? corner + 1 : first;
      previous[next[corner]] = corner;
    }
  }
  return { next, previous };
}

export function findEdges(polygons: Polygons): Edges {
  const { corners } = polygons;
  const rings = ringsOf(polygons);
  const table = new TripleTable(corners.length);
  const [ofSides, firstSides, uses] = [0, 1, 2].map(() => new Int32Array(corners.length));
  for (let side = 0; side < corners.length; side++) {
    const from = corners[side];
    const to = corners[rings.next[side]];
    const edge = table.add(Math.min(from, to), Math.max(from, to), 0);
    ofSides[side] = edge;
    if (uses[edge]++ === 0) firstSides[edge] = side;
  }
  return { ...rings, count: table.size, ofSides, firstSides, uses };
}

/** For each side, the one that runs back along it. `ABSENT` unless its edge joins two polygons that face alike. */
export function oppositeSides({ corners }: Polygons, { ofSides, firstSides, uses }: Edges): Int32Array {
  const opposites = new Int32Array(corners.length).fill(ABSENT);
  for (let side = 0; side < corners.length; side++) {
    const other = firstSides[ofSides[side]];
    if (uses[ofSides[side]] !== 2 || corners[other] === corners[side]) continue;
    opposites[side] = other;
    opposites[other] = side;
  }
  return opposites;
}

/**
 * Visits each fan: the corners at one position whose polygons `opposites` joins, counter-clockwise from the front.
 * An open fan begins with the corner whose own side has no opposite. The list is reused.
 */
export function forEachFan(
  { next, previous }: Rings,
  opposites: Int32Array,
  visit: (corners: readonly number[], isClosed: boolean) => void,
): void {
  const seen = new Uint8Array(next.length);
  const fan: number[] = [];
  for (const isClosed of [false, true]) {
    for (let first = 0; first < seen.length; first++) {
      if (seen[first] || (opposites[first] !== ABSENT) !== isClosed) continue;
      fan.length = 0;
      for (let corner = first; corner !== ABSENT && !seen[corner]; corner = opposites[previous[corner]]) {
        seen[corner] = 1;
        fan.push(corner);
      }
      visit(fan, isClosed);
    }
  }
}
