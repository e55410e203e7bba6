import { type Box, boxAround, middleOf, perAxis, sizeOf } from '../../scene/shape.ts';
import type { Piece } from './pieces.ts';

/** What lies beyond a gap of so many times the size of the rest is astray, if it has no more than this share of the weight. */
const GAPS = [
  { gap: 0.75, share: 0.02 },
  { gap: 2, share: 0.12 },
  { gap: 5, share: 0.25 },
  { gap: 20, share: 0.5 },
];

export const gapBetween = (a: Box, b: Box): number =>
  Math.hypot(...perAxis((axis) => Math.max(0, a.low[axis] - b.high[axis], b.low[axis] - a.high[axis])));

/** The pieces without those few that lie far from the others, and would shrink them to a speck. */
export function withoutStrays(pieces: readonly Piece[]): readonly Piece[] {
  // Neither a large, plain thing nor a tiny, intricate one is the subject for that alone.
  const weightOf = (piece: Piece): number => Math.sqrt(piece.count) * sizeOf(piece);
  const total = pieces.reduce((sum, piece) => sum + weightOf(piece), 0);
  if (pieces.length < 2 || !(total > 0)) return pieces;
  const centre = perAxis((axis) => {
    const places = pieces.map((piece) => [middleOf(piece)[axis], weightOf(piece)]).sort(([a], [b]) => a - b);
    let passed = 0;
    const median = places.find(([, weight]) => {
      passed += weight;
      return passed >= total / 2;
    });
    return (median ?? places[0])[0];
  });
  const outwards = pieces
    .map((piece) => ({ piece, distance: gapBetween(piece, { low: centre, high: centre }) }))
    .sort((a, b) => a.distance - b.distance);
  let [core, left]: [Box, number] = [outwards[0].piece, total];
  for (const [index, { piece }] of outwards.entries()) {
    const apart = gapBetween(core, piece) / sizeOf(core);
    if (GAPS.some(({ gap, share }) => apart > gap && left <= share * total))
      return outwards.slice(0, index).map(({ piece }) => piece);
    core = boxAround([core, piece]);
    left -= weightOf(piece);
  }
  return pieces;
}
