// Most models are one thing, with no setting. A sample of their triangles says so, which spares them the survey.

import { boundsOfInstances, forEachVertexRun, UPRIGHT } from '../../backend/raster/placement.ts';
import { Bounds } from '../../math/bounds.ts';
import { dot } from '../../math/vector.ts';
import type { Scene } from '../../scene/scene.ts';
import { type Box, boxOf, roughShapeOf, shapeOfAll, sidesOf, sizeOf, solidity } from '../../scene/shape.ts';
import type { Piece } from './pieces.ts';
import { withoutStrays } from './strays.ts';

/** A prop's sample reaches this far through its bounds, and has at least so much area to their squared size. */
const FILLS = { reach: 0.8, area: 0.12 };
/** Of its area, no more than this faces up or down, as a ground does; or is square to its axes, as a building is. */
const MOST = { level: 0.7, square: 0.4 };
/** In heights and widths: a box reaches so far across, within so little of its bottom and its top. */
const BOX = { band: 0.03, across: 0.6 };

/** `pieces` are the scene's instances, roughly measured. */
export function isPlainlyProp(scene: Scene, pieces: readonly Piece[]): boolean {
  const sample = shapeOfAll(pieces);
  const box = boxOf(boundsOfInstances(scene.instances, UPRIGHT[scene.up]));
  const size = sizeOf(box);
  const isLarge = (piece: Piece): boolean => sizeOf(piece) > size / 2;
  const isShell = (piece: Piece): boolean => Math.abs(solidity(piece)) > 0.97;
  const isSheet = (piece: Piece): boolean => pieces.length > 1 && piece.seen[1] > MOST.level * piece.area;
  const squareArea = pieces.reduce((sum, piece) => {
    const { square, area } = roughShapeOf(piece.instance.geometry);
    return sum + (piece.area * dot(square, [1, 1, 1])) / (area || 1);
  }, 0);
  return (
    sizeOf(sample) > FILLS.reach * size &&
    sample.area > FILLS.area * size ** 2 &&
    sample.seen[1] < MOST.level * sample.area &&
    squareArea < MOST.square * sample.area &&
    !pieces.some((piece) => isLarge(piece) && (isShell(piece) || isSheet(piece))) &&
    withoutStrays(pieces).length === pieces.length &&
    !isBoxedIn(scene, box)
  );
}

/** A sample misses the few large triangles of a room that is one mesh with its furniture, but not their corners. */
function isBoxedIn({ instances, up }: Scene, box: Box): boolean {
  const [width, height, depth] = sidesOf(box);
  const [bottom, top] = [new Bounds(), new Bounds()];
  const [lowest, highest] = [box.low[1] + BOX.band * height, box.high[1] - BOX.band * height];
  forEachVertexRun(instances, UPRIGHT[up], (run) => {
    for (let at = 1; at < run.length; at += 3) {
      if (run[at] <= lowest) bottom.include(run[at - 1], 0, run[at + 1]);
      else if (run[at] >= highest) top.include(run[at - 1], 0, run[at + 1]);
    }
  });
  const spans = ({ halfSize }: Bounds): boolean[] => [
    2 * halfSize[0] > BOX.across * width,
    2 * halfSize[2] > BOX.across * depth,
  ];
  return spans(bottom).every(Boolean) && spans(top).some(Boolean);
}
