import earcut from 'earcut';
import type { Vec3 } from '../../math/vector.ts';

/** Takes one triangle as three places in the polygon's list of corners. */
export type TriangleConsumer = (a: number, b: number, c: number) => void;

/** The polygon in hand, flattened onto its plane and made counter-clockwise. Reused, as meshes have millions. */
let flat = new Float64Array(64);

/**
 * Splits a polygon, concave or not, into at most `count - 2` triangles that wind as it does.
 *
 * @param vertices Indices into `positions`; the polygon's are the `count` from `first` on.
 * @param emit Given places from `first` on, so that they serve for other per-corner lists too.
 */
export function triangulate(
  positions: ArrayLike<number>,
  vertices: ArrayLike<number>,
  first: number,
  count: number,
  emit: TriangleConsumer,
): void {
  if (count > 3) flatten(positions, vertices, first, count);
  const corners = count <= 3 || isConvex(count) ? undefined : earcut(flat.subarray(0, 2 * count));
  // A twisted quad crosses itself when flattened, and ear clipping would leave half of it open.
  if (!corners || (count === 4 && corners.length < 6)) {
    for (let corner = 2; corner < count; corner++) emit(first, first + corner - 1, first + corner);
    return;
  }
  for (let at = 0; at < corners.length; at += 3) {
    const [a, b, c] = [corners[at], corners[at + 1], corners[at + 2]];
    if (turn(a, b, c) >= 0) emit(first + a, first + b, first + c);
    else emit(first + a, first + c, first + b);
  }
}

/** Where a polygon faces, by Newell's method. Its length is twice the area. */
export function areaNormal(
  positions: ArrayLike<number>,
  vertices: ArrayLike<number>,
  first: number,
  count: number,
): Vec3 {
  let x = 0;
  let y = 0;
  let z = 0;
  let from = 3 * vertices[first + count - 1];
  for (let corner = 0; corner < count; corner++) {
    const to = 3 * vertices[first + corner];
    x += (positions[from + 1] - positions[to + 1]) * (positions[from + 2] + positions[to + 2]);
    y += (positions[from + 2] - positions[to + 2]) * (positions[from] + positions[to]);
    z += (positions[from] - positions[to]) * (positions[from + 1] + positions[to + 1]);
    from = to;
  }
  return [x, y, z];
}

/** Drops the axis that the polygon faces most. */
function flatten(positions: ArrayLike<number>, vertices: ArrayLike<number>, first: number, count: number): void {
  const [x, y, z] = areaNormal(positions, vertices, first, count);
  const largest = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
  const axis = largest === Math.abs(x) ? 0 : largest === Math.abs(y) ? 1 : 2;
  const mirror = (axis === 0 ? x : axis === 1 ? y : z) < 0 ? -1 : 1;

  if (flat.length < 2 * count) flat = new Float64Array(2 * count);
  for (let corner = 0; corner < count; corner++) {
    const at = 3 * vertices[first + corner];
    flat[2 * corner] = positions[at + ((axis + 1) % 3)] * mirror;
    flat[2 * corner + 1] = positions[at + ((axis + 2) % 3)];
  }
}

/** A corner repeated in a row would hide a turn, so a straight corner counts as convex only in a quad. */
function isConvex(count: number): boolean {
  for (let corner = 0; corner < count; corner++) {
    const bend = turn(corner, (corner + 1) % count, (corner + 2) % count);
    if (bend < 0 || (bend === 0 && count > 4)) return false;
  }
  return true;
}

/** Positive where a, b, c turn left. */
function turn(a: number, b: number, c: number): number {
  return (
    (flat[2 * b] - flat[2 * a]) * (flat[2 * c + 1] - flat[2 * a + 1]) -
    (flat[2 * b + 1] - flat[2 * a + 1]) * (flat[2 * c] - flat[2 * a])
  );
}
