// Puts a scene of any size, place and up axis into render space: Y up, within the unit sphere, in double precision.

import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { Bounds } from '../../math/bounds.ts';
import { multiply, scaling, translation } from '../../math/matrix.ts';
import { transformAll } from '../../math/packed-vectors.ts';
import { column, cross, fromColumns, IDENTITY, type Mat4, normalize, scale, type Vec3 } from '../../math/vector.ts';
import type { Instance, UpAxis } from '../../scene/scene.ts';

export interface Placement {
  renderFromWorld: Mat4;
  /** Render units in one of the scene's own. */
  scale: number;
  /** Half the size of the bounding box, whose middle is the origin. */
  halfSize: Vec3;
  /** For equal slices from bottom to top, how far the scene reaches from the axis; -1 where it has no vertex. */
  profile: number[];
}

const SLICES = 96;

/** For a shot of nothing but its background. */
export const EMPTY_PLACEMENT: Placement = {
  renderFromWorld: IDENTITY,
  scale: 1,
  halfSize: [1, 1, 1],
  profile: new Array(SLICES).fill(1),
};

/** Each keeps the front that such files usually have, facing +Z. */
export const UPRIGHT: Record<UpAxis, Mat4> = {
  y: IDENTITY,
  '-y': fromColumns([-1, 0, 0], [0, -1, 0], [0, 0, 1]),
  z: fromColumns([1, 0, 0], [0, 0, -1], [0, 1, 0]),
  '-z': fromColumns([1, 0, 0], [0, 0, 1], [0, -1, 0]),
  x: fromColumns([0, 1, 0], [-1, 0, 0], [0, 0, 1]),
  '-x': fromColumns([0, -1, 0], [1, 0, 0], [0, 0, 1]),
};

/** Coordinates in a run of vertices. */
const RUN_LENGTH = 3 * 512;

/**
 * Gives the moved vertices as runs of x, y and z, each good until the next. With a call for each vertex, V8 would
 * allocate every number.
 */
export function forEachVertexRun(
  instances: readonly Instance[],
  fromWorld: Mat4,
  visit: (run: Float64Array) => void,
): void {
  const room = new Float64Array(RUN_LENGTH);
  for (const { geometry, worldFromObject } of instances) {
    const matrix = multiply(fromWorld, worldFromObject);
    for (let first = 0; first < geometry.positions.length; first += RUN_LENGTH) {
      const run = geometry.positions.subarray(first, first + RUN_LENGTH);
      visit(transformAll(matrix, run, 1, room.subarray(0, run.length)));
    }
  }
}

export function forEachVertex(
  instances: readonly Instance[],
  fromWorld: Mat4,
  visit: (x: number, y: number, z: number) => void,
): void {
  forEachVertexRun(instances, fromWorld, (run) => {
    for (let at = 0; at < run.length; at += 3) visit(run[at], run[at + 1], run[at + 2]);
  });
}

export function boundsOfInstances(instances: readonly Instance[], fromWorld = IDENTITY): Bounds {
  const bounds = new Bounds();
  forEachVertexRun(instances, fromWorld, bounds.includeAll);
  return bounds;
}

export function fitToUnitSphere(instances: readonly Instance[], up: UpAxis): Placement {
  const { center, halfSize } = boundsOfInstances(instances, UPRIGHT[up]);
  if (!halfSize.every(Number.isFinite)) throw new SqError('bad-file', text.render.nothingToDraw());
  const centered = multiply(translation(scale(center, -1)), UPRIGHT[up]);

  // The last element is the squared radius of the whole.
  const squares = new Float64Array(SLICES + 1).fill(-1);
  const slicesPerUnit = halfSize[1] > 0 ? (SLICES - 1e-3) / (2 * halfSize[1]) : 0;
  forEachVertexRun(instances, centered, (run) => {
    for (let at = 0; at < run.length; at += 3) {
      const y = run[at + 1];
      const slice = Math.min(SLICES - 1, Math.max(0, Math.floor((y + halfSize[1]) * slicesPerUnit)));
      const square = run[at] * run[at] + run[at + 2] * run[at + 2];
      if (square > squares[slice]) squares[slice] = square;
      if (square + y * y > squares[SLICES]) squares[SLICES] = square + y * y;
    }
  });
  const factor = 1 / (Math.sqrt(squares[SLICES]) || 1);
  return {
    renderFromWorld: multiply(scaling([factor, factor, factor]), centered),
    scale: factor,
    halfSize: scale(halfSize, factor),
    profile: Array.from(squares.subarray(0, SLICES), (square) => (square < 0 ? -1 : Math.sqrt(square) * factor)),
  };
}

/** The same place and aim, without scale, shear or mirroring. */
export function rigid(matrix: Mat4): Mat4 {
  const backward = normalize(column(matrix, 2));
  const right = normalize(cross(column(matrix, 1), backward));
  return fromColumns(right, cross(backward, right), backward, column(matrix, 3));
}
