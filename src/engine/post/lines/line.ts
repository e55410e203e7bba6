import { invert, scaleOf, transformPoint } from '../../math/matrix.ts';
import { mix } from '../../math/scalars.ts';
import { column, dot, type Mat4, normalize, type Vec2, type Vec3 } from '../../math/vector.ts';
import { weld } from '../../scene/weld.ts';

/** A point of a line that lies on a surface. */
export interface LinePoint {
  position: Vec3;
  normal: Vec3;
  uv: Vec2;
  /** Scales the line's width. */
  weight: number;
  /** How far the facets may stand above the point, along its normal, without hiding it. */
  lift: number;
}

export type Segment = readonly [LinePoint, LinePoint];

/** One pull of the pen. A closed one ends with its first point again. */
export interface Stroke {
  points: LinePoint[];
  closed: boolean;
}

/** In degrees, between unit vectors. */
export const angleBetween = (a: Vec3, b: Vec3): number =>
  (Math.acos(Math.max(-1, Math.min(1, dot(a, b)))) * 180) / Math.PI;

const mixVectors = (a: Vec3, b: Vec3, t: number): Vec3 => [mix(a[0], b[0], t), mix(a[1], b[1], t), mix(a[2], b[2], t)];

export const pointBetween = (a: LinePoint, b: LinePoint, t: number): LinePoint => ({
  position: mixVectors(a.position, b.position, t),
  normal: mixVectors(a.normal, b.normal, t),
  uv: [mix(a.uv[0], b.uv[0], t), mix(a.uv[1], b.uv[1], t)],
  weight: mix(a.weight, b.weight, t),
  lift: mix(a.lift, b.lift, t),
});

/** Takes points into another space. */
export function pointMover(matrix: Mat4): (point: LinePoint) => LinePoint {
  const inverse = invert(matrix);
  const [x, y, z] = [0, 1, 2].map((axis) => column(inverse, axis));
  const growth = Math.max(...scaleOf(matrix));
  return ({ position, normal, uv, weight, lift }) => ({
    position: transformPoint(matrix, position),
    normal: normalize([dot(x, normal), dot(y, normal), dot(z, normal)]),
    uv,
    weight,
    lift: lift * growth,
  });
}

export function moveSegments(matrix: Mat4, segments: readonly Segment[]): Segment[] {
  const move = pointMover(matrix);
  return segments.map(([from, to]) => [move(from), move(to)]);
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
