import type { Geometry } from '../scene/scene.ts';
import { normalize, type Vec3 } from '../scene/vector.ts';
import { cap, type OutlinePoint, outline, turned } from './lathe.ts';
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
export function sphere(radius = 1, segments = SEGMENTS): Geometry {
  return meshOf([wrap((v) => onCircle(0, radius, Math.PI * (v - 0.5)), Math.ceil(segments / 2), segments)]);
}

/** Lies flat. `radius` reaches to the middle of the tube. */
export function torus(radius = 1, tubeRadius = 0.35, segments = SEGMENTS): Geometry {
  const pointAt = (v: number): OutlinePoint => onCircle(radius, tubeRadius, 2 * Math.PI * (v - 0.5));
  return meshOf([wrap(pointAt, Math.ceil(segments / 2), segments)]);
}

/** Closed at both ends. */
export function cylinder(radius = 1, height = 2, segments = SEGMENTS): Geometry {
  const end = (from: number, to: number, level: number): Patch =>
    cap(outline([from, to].map((reach) => [reach, level])), segments, 2 * radius);
  const side = wrap((v) => ({ radius, height: height * (v - 0.5), normal: [1, 0] }), 1, segments);
  return meshOf([end(0, radius, -height / 2), side, end(radius, 0, height / 2)]);
}

/** Faces up, with the top of its texture at the back. */
export function plane(width = 2, depth = width): Geometry {
  const patch: Patch = [0, 1].map((v) =>
    [0, 1].map((u) => ({ position: [width * (u - 0.5), 0, depth * (0.5 - v)], normal: [0, 1, 0], uv: [u, v] })),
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

/** Each face shows the whole UV square, upright on the four sides. `edgeRadius` is above 0 and below half the size. */
export function roundedCube(size = 2, edgeRadius = size / 16): Geometry {
  const flat = size / 2 - edgeRadius;
  const halfSpan = flat + (edgeRadius * Math.PI) / 4;
  // A face takes in half of each rounded edge: 45 degrees.
  const angles = steps(EDGE_STEPS).map((t) => (t * Math.PI) / 4);
  const lines = [
    ...angles.toReversed().map((angle) => ({ offset: -flat, angle: -angle })),
    ...angles.map((angle) => ({ offset: flat, angle })),
  ].map(({ offset, angle }) => ({
    offset,
    lean: Math.tan(angle),
    uv: 0.5 + (offset + edgeRadius * angle) / (2 * halfSpan),
  }));
  const face = (place: (typeof CUBE_FACES)[number]): Patch =>
    lines.map((row) =>
      lines.map((column) => {
        const [x, y, z] = normalize([column.lean, row.lean, 1]);
        const position = place(column.offset + edgeRadius * x, row.offset + edgeRadius * y, flat + edgeRadius * z);
        return { position, normal: place(x, y, z), uv: [column.uv, row.uv] };
      }),
    );
  return meshOf(CUBE_FACES.map(face));
}
