import type { Vec2 } from '../../math/vector.ts';
import { type Patch, steps, type Vertex } from './patch.ts';

/** A point of an outline to be turned about the Y axis. Outlines run upwards on a solid's outside. */
export interface OutlinePoint {
  radius: number;
  height: number;
  /** Away from the axis, and up. */
  normal: Vec2;
}

/** Radius and height, and for a corner, how far along each side it is rounded off. */
export type Corner = readonly [radius: number, height: number, bevel?: number];

const BEVEL_STEPS = 5;

/** The point at `turn` of a whole turn, counted from the back so that a seam lies there. */
export function turned({ radius, height, normal }: OutlinePoint, turn: number, uv: Vec2): Vertex {
  const angle = 2 * Math.PI * (turn % 1);
  const [x, z] = [-Math.sin(angle), -Math.cos(angle)];
  return { position: [radius * x, height, radius * z], normal: [normal[0] * x, normal[1], normal[0] * z], uv };
}

/** A smooth outline through the corners. */
export function outline(corners: readonly Corner[]): OutlinePoint[] {
  const points = corners.flatMap((corner, index): Corner[] =>
    corner[2] ? roundOff(corners[index - 1], corner, corners[index + 1], corner[2]) : [corner],
  );
  return points.map(([radius, height], index) => {
    // A long side outweighs the short steps of a bevel beside it, and so stays flat.
    const [before, after] = [points[index - 1] ?? points[index], points[index + 1] ?? points[index]];
    const [out, up] = [radius === 0 ? 0 : after[1] - before[1], before[0] - after[0]];
    const length = Math.hypot(out, up);
    return { radius, height, normal: [out / length, up / length] };
  });
}

/** A quadratic Bezier curve that has the corner for its control point. */
function roundOff(before: Corner, corner: Corner, after: Corner, bevel: number): Corner[] {
  const reach = (side: Corner): number => bevel / Math.hypot(side[0] - corner[0], side[1] - corner[1]);
  return steps(BEVEL_STEPS).map((t) => {
    const lane = (axis: 0 | 1): number =>
      corner[axis] +
      (before[axis] - corner[axis]) * reach(before) * (1 - t) ** 2 +
      (after[axis] - corner[axis]) * reach(after) * t ** 2;
    return [lane(0), lane(1)];
  });
}

/** The running total of `measure` over the sides of an outline, at each of its points. */
function accumulate(points: readonly OutlinePoint[], measure: (length: number, radius: number) => number): number[] {
  let total = 0;
  return points.map((point, index) => {
    const before = points[index - 1] ?? point;
    const length = Math.hypot(point.radius - before.radius, point.height - before.height);
    total += measure(length, (point.radius + before.radius) / 2);
    return total;
  });
}

export const distancesAlong = (points: readonly OutlinePoint[]): number[] => accumulate(points, (length) => length);

/**
 * A band that shows the UV square `repeats` times around, so that a tiling texture has no seam.
 * As on Mercator's map, v keeps pace with u, and squares stay square.
 */
export function band(points: readonly OutlinePoint[], segments: number, repeats: number): Patch[] {
  const vs = accumulate(points, (length, radius) => (length * repeats) / (2 * Math.PI * radius));
  const start = 0.5 - vs[vs.length - 1] / 2;
  return Array.from({ length: repeats }, (_, repeat) =>
    points.map((point, row) =>
      steps(segments / repeats).map((u) => turned(point, (repeat + u) / repeats, [u, start + vs[row]])),
    ),
  );
}

/** A part that begins or ends on the axis, unrolled from there into the middle of a UV square `tile` units wide. */
export function cap(points: readonly OutlinePoint[], segments: number, tile: number): Patch {
  const distances = distancesAlong(points);
  const facesDown = points[0].radius === 0;
  return points.map((point, row) => {
    const reach = (facesDown ? distances[row] : distances[distances.length - 1] - distances[row]) / tile;
    return steps(segments).map((turn) => {
      const angle = 2 * Math.PI * turn;
      return turned(point, turn, [0.5 - reach * Math.sin(angle), 0.5 + (facesDown ? -reach : reach) * Math.cos(angle)]);
    });
  });
}
