// A few sums over a surface, which tell a solid from a sheet and a floor from a wall without looking at it.

import { memoizeWeakly } from '../base/memoize.ts';
import { Bounds, boundsOf } from '../math/bounds.ts';
import { add, column, cross, dot, type Mat4, scale, subtract, type Vec3 } from '../math/vector.ts';
import type { Geometry } from './scene.ts';

export interface Box {
  low: Vec3;
  high: Vec3;
}

export interface Shape extends Box {
  /** Triangles or points. */
  count: number;
  area: number;
  /** The area as each axis sees it, front and back faces alike. */
  seen: Vec3;
  /** The area that squarely faces each axis, either way. */
  square: Vec3;
  /** Fronts less backs, as each axis sees them: nothing for a closed surface. */
  net: Vec3;
  /** Of the cones from the middle to each triangle: added with their signs, and without. */
  volume: number;
  swept: number;
}

/** The cosine within which a face is square to an axis. A scanned floor is this rough. */
const SQUARE = 0.95;

export const perAxis = (value: (axis: number) => number): Vec3 => [value(0), value(1), value(2)];
export const sidesOf = ({ low, high }: Box): Vec3 => subtract(high, low);
export const middleOf = ({ low, high }: Box): Vec3 => scale(add(low, high), 0.5);
export const sizeOf = ({ low, high }: Box): number =>
  Math.sqrt((high[0] - low[0]) ** 2 + (high[1] - low[1]) ** 2 + (high[2] - low[2]) ** 2);

/** 1 for a convex solid, less for any other, and down to -1 for one that is inside out. */
export const solidity = ({ volume, swept }: Shape): number => volume / (swept || 1);
/** 0 for a closed surface, 1 for a flat sheet. */
export const openness = ({ net, area }: Shape): number => Math.hypot(...net) / (area || 1);

export function boxAround(boxes: Iterable<Box>): Box {
  const bounds = new Bounds();
  for (const { low, high } of boxes) {
    bounds.include(low[0], low[1], low[2]);
    bounds.include(high[0], high[1], high[2]);
  }
  return boxOf(bounds);
}

export const boxOf = ({ low, high }: Bounds): Box => ({
  low: [low[0], low[1], low[2]],
  high: [high[0], high[1], high[2]],
});

export const primitiveCount = ({ topology, positions, indices }: Geometry): number =>
  Math.floor((indices?.length ?? positions.length / 3) / (topology === 'triangles' ? 3 : 1));

function boundsOfTriangles({ positions, indices }: Geometry, triangles: Uint32Array): Bounds {
  const bounds = new Bounds();
  for (let index = 0; index < triangles.length; index++) {
    for (let corner = 3 * triangles[index], end = corner + 3; corner < end; corner++) {
      const at = 3 * (indices ? indices[corner] : corner);
      bounds.include(positions[at], positions[at + 1], positions[at + 2]);
    }
  }
  return bounds;
}

/** Of the listed triangles, or else of all. */
export function measureShape(geometry: Geometry, triangles?: Uint32Array): Shape {
  const { positions, indices } = geometry;
  const box = boxOf(triangles ? boundsOfTriangles(geometry, triangles) : boundsOf(positions));
  const [middleX, middleY, middleZ] = middleOf(box);
  const count = triangles?.length ?? primitiveCount(geometry);
  // Area, volume and swept volume, then `seen`, `square` and `net`.
  const sums = new Float64Array(12);
  for (let index = 0, end = geometry.topology === 'triangles' ? count : 0; index < end; index++) {
    const first = 3 * (triangles ? triangles[index] : index);
    const a = 3 * (indices ? indices[first] : first);
    const b = 3 * (indices ? indices[first + 1] : first + 1);
    const c = 3 * (indices ? indices[first + 2] : first + 2);
    const ux = positions[b] - positions[a];
    const uy = positions[b + 1] - positions[a + 1];
    const uz = positions[b + 2] - positions[a + 2];
    const vx = positions[c] - positions[a];
    const vy = positions[c + 1] - positions[a + 1];
    const vz = positions[c + 2] - positions[a + 2];
    const x = (uy * vz - uz * vy) / 2;
    const y = (uz * vx - ux * vz) / 2;
    const z = (ux * vy - uy * vx) / 2;
    const area = Math.sqrt(x * x + y * y + z * z);
    const cone =
      (x * (positions[a] - middleX) + y * (positions[a + 1] - middleY) + z * (positions[a + 2] - middleZ)) / 3;
    sums[0] += area;
    sums[1] += cone;
    sums[2] += Math.abs(cone);
    sums[3] += Math.abs(x);
    sums[4] += Math.abs(y);
    sums[5] += Math.abs(z);
    if (Math.abs(x) > SQUARE * area) sums[6] += area;
    else if (Math.abs(y) > SQUARE * area) sums[7] += area;
    else if (Math.abs(z) > SQUARE * area) sums[8] += area;
    sums[9] += x;
    sums[10] += y;
    sums[11] += z;
  }
  const [seen, square, net] = [3, 6, 9].map((first) => perAxis((axis) => sums[first + axis]));
  return { ...box, count, area: sums[0], volume: sums[1], swept: sums[2], seen, square, net };
}

export const shapeOf = memoizeWeakly((geometry: Geometry) => measureShape(geometry));

const SAMPLED = 300;
/** Steps of this fraction of a list fall into no rhythm that a mesh may have. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The same from a sample, in a time that does not grow with the mesh. It may miss a few large or outlying triangles. */
export const roughShapeOf = memoizeWeakly((geometry: Geometry): Shape => {
  const count = primitiveCount(geometry);
  if (count <= SAMPLED || geometry.topology !== 'triangles') return shapeOf(geometry);
  const sample = new Uint32Array(SAMPLED).map((_, at) => ((at * GOLDEN) % 1) * count);
  const { low, high, area, volume, swept, seen, square, net } = measureShape(geometry, sample);
  const times = count / SAMPLED;
  const sums = { area: area * times, volume: volume * times, swept: swept * times };
  return { low, high, count, ...sums, seen: scale(seen, times), square: scale(square, times), net: scale(net, times) };
});

/** What moves shapes by a matrix. It is exact for a box that stays square to the axes, and near enough for the rest. */
export function shapeMover(matrix: Mat4): (shape: Shape) => Shape {
  const axes = [column(matrix, 0), column(matrix, 1), column(matrix, 2)];
  const faces = [cross(axes[1], axes[2]), cross(axes[2], axes[0]), cross(axes[0], axes[1])];
  const determinant = dot(axes[0], faces[0]);
  const stretch = perAxis((axis) => Math.hypot(...faces[axis]));
  const rowsOf = (vectors: Vec3[], entry = (value: number, _from: number): number => value): Vec3[] =>
    [0, 1, 2].map((to) => perAxis((from) => entry(vectors[from][to], from)));
  const [turns, reaches, shadows] = [rowsOf(axes), rowsOf(axes, Math.abs), rowsOf(faces, Math.abs)];
  const normals = rowsOf(faces, (value) => (determinant < 0 ? -value : value));
  const squares = rowsOf(faces, (value, from) => (Math.abs(value) > SQUARE * stretch[from] ? stretch[from] : 0));
  const times = (rows: Vec3[], vector: Vec3): Vec3 => [
    dot(rows[0], vector),
    dot(rows[1], vector),
    dot(rows[2], vector),
  ];
  return (shape) => {
    const middle = add(times(turns, middleOf(shape)), column(matrix, 3));
    const reach = times(reaches, scale(sidesOf(shape), 0.5));
    return {
      low: subtract(middle, reach),
      high: add(middle, reach),
      count: shape.count,
      area: (shape.area * dot(stretch, shape.seen)) / (dot([1, 1, 1], shape.seen) || 1),
      seen: times(shadows, shape.seen),
      square: times(squares, shape.square),
      net: times(normals, shape.net),
      volume: shape.volume * Math.abs(determinant),
      swept: shape.swept * Math.abs(determinant),
    };
  };
}

/** The volumes are each about their own middle. */
export function shapeOfAll(shapes: readonly Shape[]): Shape {
  const sum = (value: (shape: Shape) => number): number => shapes.reduce((total, shape) => total + value(shape), 0);
  const [count, area, volume, swept] = (['count', 'area', 'volume', 'swept'] as const).map((name) =>
    sum((shape) => shape[name]),
  );
  const [seen, square, net] = (['seen', 'square', 'net'] as const).map((name) =>
    perAxis((axis) => sum((shape) => shape[name][axis])),
  );
  return { ...boxAround(shapes), count, area, volume, swept, seen, square, net };
}
