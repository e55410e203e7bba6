import { dot, normalize, type Vec3 } from '../../math/vector.ts';
import type { Geometry } from '../scene.ts';
import { type Corner, cap, distancesAlong, type OutlinePoint, outline, turned } from './lathe.ts';
import { meshOf, type Patch, steps } from './patch.ts';

// Every primitive is centred on the origin with Y up, and has normals, tangents and UVs from 0 to 1.

const SEGMENTS = 96;
const EDGE_STEPS = 4;

/** The UV square wrapped once around an outline. */
function wrap(pointAt: (v: number) => OutlinePoint, rows: number, segments: number): Patch {
  return steps(rows).map((v) => steps(segments).map((u) => turned(pointAt(v), u, [u, v])));
}

function onCircle(centre: number, radius: number, angle: number): OutlinePoint {
  const normal = [Math.cos(angle), Math.sin(angle)] as const;
  return { radius: centre + radius * normal[0], height: radius * normal[1], normal };
}

/** UVs are longitude and latitude. */
export function sphere(radius = 1, segments = SEGMENTS, rows = Math.ceil(segments / 2)): Geometry {
  return meshOf([wrap((v) => onCircle(0, radius, Math.PI * (v - 0.5)), rows, segments)]);
}

/** Lies flat. `radius` reaches to the middle of the tube. */
export function torus(radius = 1, tubeRadius = 0.35, segments = SEGMENTS, rows = Math.ceil(segments / 2)): Geometry {
  const pointAt = (v: number): OutlinePoint => onCircle(radius, tubeRadius, 2 * Math.PI * (v - 0.5));
  return meshOf([wrap(pointAt, rows, segments)]);
}

/** A flat ring at `level` that faces up if it runs towards the axis. */
function end(from: number, to: number, level: number, segments: number, rows: number): Patch {
  const points = outline(steps(rows).map((t) => [from + (to - from) * t, level]));
  return cap(points, segments, 2 * Math.max(from, to));
}

/** Closed at both ends. With a `topRadius` of 0 it is a cone. */
export function cylinder(radius = 1, height = 2, segments = SEGMENTS, rows = 1, topRadius = radius): Geometry {
  const slant = Math.hypot(height, radius - topRadius);
  const normal = [height / slant, (radius - topRadius) / slant] as const;
  const pointAt = (v: number): OutlinePoint => ({
    radius: radius + (topRadius - radius) * v,
    height: height * (v - 0.5),
    normal,
  });
  const top = topRadius > 0 ? [end(topRadius, 0, height / 2, segments, rows)] : [];
  return meshOf([end(0, radius, -height / 2, segments, rows), wrap(pointAt, rows, segments), ...top]);
}

/** Faces up. */
export function disk(radius = 1, segments = SEGMENTS, rows = 1): Geometry {
  return meshOf([end(radius, 0, 0, segments, rows)]);
}

function subdivided([first, ...rest]: OutlinePoint[], cuts: number): OutlinePoint[] {
  const between = (from: OutlinePoint, to: OutlinePoint, t: number): OutlinePoint => {
    const mix = (a: number, b: number): number => a + (b - a) * t;
    const [out, up] = normalize([mix(from.normal[0], to.normal[0]), mix(from.normal[1], to.normal[1]), 0]);
    return { radius: mix(from.radius, to.radius), height: mix(from.height, to.height), normal: [out, up] };
  };
  const fractions = steps(cuts).slice(1);
  return [first, ...rest.flatMap((to, index) => fractions.map((t) => between(rest[index - 1] ?? first, to, t)))];
}

/** An outline turned about the up axis, with each of its sides cut into `cuts`. V runs evenly along it. */
export function lathe(corners: readonly Corner[], segments = SEGMENTS, cuts = 1): Geometry {
  // A corner that is not rounded off ends one smooth stretch and begins the next.
  const breaks = corners.flatMap(([, , bevel], index) => (bevel ? [] : [index]));
  const stretches = breaks.slice(1).map((last, index) => outline(corners.slice(breaks[index], last + 1)));
  const points = stretches.flatMap((stretch) => subdivided(stretch, cuts));
  const reached = distancesAlong(points);
  const rows = points.map((point, row) =>
    steps(segments).map((u) => turned(point, u, [u, reached[row] / reached[points.length - 1]])),
  );
  return meshOf([rows]);
}

/** Faces up, with the top of its texture at the back. */
export function plane(width = 2, depth = width, columns = 1, rows = columns): Geometry {
  const patch: Patch = steps(rows).map((v) =>
    steps(columns).map((u) => ({ position: [width * (u - 0.5), 0, depth * (0.5 - v)], normal: [0, 1, 0], uv: [u, v] })),
  );
  return meshOf([patch]);
}

/** Where each face of a cube puts a point that lies to the right, up and out from its centre. */
const CUBE_FACES: readonly ((right: number, up: number, out: number) => Vec3)[] = [
  (right, up, out) => [right, up, out],
  (right, up, out) => [out, up, -right],
  (right, up, out) => [-right, up, -out],
  (right, up, out) => [-out, up, right],
  (right, up, out) => [right, out, -up],
  (right, up, out) => [right, -out, up],
];

/** One line of a face's grid: where it lies on the flat part, and how far the rounded edge leans out there. */
interface FaceLine {
  offset: number;
  lean: number;
  uv: number;
}

function faceLines(length: number, edgeRadius: number, divisions: number): FaceLine[] {
  const flat = length / 2 - edgeRadius;
  const halfSpan = flat + (edgeRadius * Math.PI) / 4;
  // A face takes in half of each rounded edge: 45 degrees.
  const angles =
    edgeRadius > 0
      ? steps(EDGE_STEPS)
          .map((t) => (t * Math.PI) / 4)
          .slice(1)
      : [];
  return [
    ...angles.toReversed().map((angle) => ({ offset: -flat, angle: -angle })),
    ...steps(divisions).map((t) => ({ offset: flat * (2 * t - 1), angle: 0 })),
    ...angles.map((angle) => ({ offset: flat, angle })),
  ].map(({ offset, angle }) => ({
    offset,
    lean: Math.tan(angle),
    uv: 0.5 + (offset + edgeRadius * angle) / (2 * halfSpan),
  }));
}

/** Each face shows the whole UV square, upright on the four sides. `edgeRadius` is below half the shortest side. */
export function box(size: Vec3, edgeRadius = 0, columns = 1, rows = columns): Geometry {
  const face = (place: (typeof CUBE_FACES)[number]): Patch => {
    const [width, height, depth] = [place(1, 0, 0), place(0, 1, 0), place(0, 0, 1)].map((axis) =>
      Math.abs(dot(axis, size)),
    );
    const across = faceLines(width, edgeRadius, columns);
    return faceLines(height, edgeRadius, rows).map((row) =>
      across.map((column) => {
        const [x, y, z] = normalize([column.lean, row.lean, 1]);
        const out = depth / 2 - edgeRadius + edgeRadius * z;
        const position = place(column.offset + edgeRadius * x, row.offset + edgeRadius * y, out);
        return { position, normal: place(x, y, z), uv: [column.uv, row.uv] };
      }),
    );
  };
  return meshOf(CUBE_FACES.map(face));
}

export const roundedCube = (size = 2, edgeRadius = size / 16): Geometry => box([size, size, size], edgeRadius);
