import { type Box, boxAround, middleOf, perAxis, sizeOf } from '../../scene/shape.ts';
import type { Piece } from './pieces.ts';

/** What lies beyond a gap of so many times the size of the rest is astray, if it has no more than this share of the weight. */
const GAPS = [
  { gap: 0.75, share: 0.02 },
  { gap: 2, share: 0.12 },
  { gap: 5, share: 0.25 },
  { gap: 20, share: 0.5 },
];

/** The middle is found from at most so many pieces. */
const VOTERS = 200;

export function gapBetween(a: Box, b: Box): number {
  let squared = 0;
  for (let axis = 0; axis < 3; axis++)
    squared += Math.max(0, a.low[axis] - b.high[axis], b.low[axis] - a.high[axis]) ** 2;
  return Math.sqrt(squared);
}

function weightedMedian(places: [place: number, weight: number][]): number {
  let left = places.reduce((sum, [, weight]) => sum + weight, 0) / 2;
  for (const [place, weight] of places.sort((a, b) => a[0] - b[0])) {
    left -= weight;
    if (left <= 0) return place;
  }
  return places[0][0];
}

/** The pieces without those few that lie far from the others, and would shrink them to a speck. */
export function withoutStrays(pieces: readonly Piece[]): readonly Piece[] {
  if (pieces.length < 2) return pieces;
  // Neither a large, plain thing nor a tiny, intricate one is the subject for that alone.
  const all = pieces.map((piece) => ({ piece, weight: Math.sqrt(piece.count) * sizeOf(piece), distance: 0 }));
  const total = all.reduce((sum, { weight }) => sum + weight, 0);
  if (!(total > 0)) return pieces;
  const voters = all.sort((a, b) => b.weight - a.weight).slice(0, VOTERS);
  const centre = perAxis((axis) => weightedMedian(voters.map(({ piece, weight }) => [middleOf(piece)[axis], weight])));
  for (const each of all) each.distance = gapBetween(each.piece, { low: centre, high: centre });

  all.sort((a, b) => a.distance - b.distance);
  let [core, left]: [Box, number] = [all[0].piece, total];
  for (const [index, { piece, weight }] of all.entries()) {
    const apart = gapBetween(core, piece) / sizeOf(core);
    if (GAPS.some(({ gap, share }) => apart > gap && left <= share * total))
      return all.slice(0, index).map(({ piece }) => piece);
    const reachesOut = (axis: number): boolean =>
      piece.low[axis] < core.low[axis] || piece.high[axis] > core.high[axis];
    if (reachesOut(0) || reachesOut(1) || reachesOut(2)) core = boxAround([core, piece]);
    left -= weight;
  }
  return pieces;
}
