// Cube, Sphere, Plane, Cylinder, Cone and Capsule prims.
import { multiply, scaling } from '../../../math/matrix.ts';
import { IDENTITY, type Mat4, type Vec3 } from '../../../math/vector.ts';
import type { Geometry } from '../../../scene/scene.ts';
import { type OutlinePoint, turned } from '../../../scene/shapes/lathe.ts';
import { meshOf, type Patch, steps } from '../../../scene/shapes/patch.ts';
import { plane, roundedCube, sphere } from '../../../scene/shapes/primitives.ts';
import type { Prim } from '../composition/prim.ts';
import { rotationAbout } from '../transform.ts';

/** A shape that is given by a few numbers. It is made about Y at unit size, so that many prims can share it. */
export interface Shape {
  /** Equal for equal geometry. */
  key: string;
  create(): Geometry;
  primFromShape: Mat4;
}

const SEGMENTS = 48;
const DOME_STEPS = 12;
/** Too small to see, as a cube's edges are sharp. */
const CUBE_EDGE_RADIUS = 1e-3;

/** The sizes that are not authored are the schemas' defaults. */
export function implicitShape(prim: Prim): Shape | undefined {
  const type = prim.typeName.replace(/_1$/, '');
  const size = (name: string, fallback: number): number => Math.abs(prim.number(name) ?? fallback);
  const shape = (key: string, create: () => Geometry, scale: Vec3): Shape => ({
    key,
    create,
    primFromShape: multiply(type === 'Cube' ? IDENTITY : turnToAxis(prim.token('axis') ?? 'Z'), scaling(scale)),
  });
  const all = (factor: number): Vec3 => [factor, factor, factor];
  if (type === 'Cube') return shape(type, () => roundedCube(1, CUBE_EDGE_RADIUS), all(size('size', 2)));
  if (type === 'Sphere') return shape(type, () => sphere(1, SEGMENTS), all(size('radius', 1)));
  if (type === 'Plane') {
    // Facing X, the width lies along Z; otherwise along X.
    const [width, length] = [size('width', 2), size('length', 2)];
    return shape(type, () => plane(1), prim.token('axis') === 'X' ? [length, 1, width] : [width, 1, length]);
  }
  if (type !== 'Cylinder' && type !== 'Cone' && type !== 'Capsule') return undefined;
  const radius = size('radius', type === 'Capsule' ? 0.5 : 1);
  const [bottom, top] = [size('radiusBottom', radius), type === 'Cone' ? 0 : size('radiusTop', radius)];
  const height = size('height', type === 'Capsule' ? 1 : 2);
  const unit = Math.max(bottom, top, Number.MIN_VALUE);
  const [low, high] = [bottom / unit, top / unit];
  if (type === 'Capsule') {
    return shape(`${type} ${low} ${high} ${height / unit}`, () => capsule(low, high, height / unit), all(unit));
  }
  return shape(`${type} ${low} ${high}`, () => taperedCylinder(low, high), [unit, height, unit]);
}

function turnToAxis(axis: string): Mat4 {
  if (axis === 'Y') return IDENTITY;
  return axis === 'X' ? rotationAbout('Z', -90) : rotationAbout('X', 90);
}

function revolve(points: OutlinePoint[]): Patch {
  return points.map((point, row) => steps(SEGMENTS).map((u) => turned(point, u, [u, row / (points.length - 1)])));
}

/** One unit high, and closed at both ends. */
function taperedCylinder(bottom: number, top: number): Geometry {
  const slant = Math.hypot(1, bottom - top);
  const normal = [1 / slant, (bottom - top) / slant] as const;
  const disc = (from: number, to: number, side: number): OutlinePoint[] =>
    [from, to].map((radius) => ({ radius, height: side / 2, normal: [0, side] }));
  const wall = [bottom, top].map((radius, end) => ({ radius, height: end - 0.5, normal }));
  const outlines = [disc(0, bottom, -1), wall, disc(top, 0, 1)];
  return meshOf(outlines.filter(([from, to]) => from.radius + to.radius > 0).map(revolve));
}

/** `height` is between the centres of the two domes. */
function capsule(bottom: number, top: number, height: number): Geometry {
  const dome = (radius: number, centre: number, from: number): OutlinePoint[] =>
    steps(DOME_STEPS).map((step) => {
      const angle = ((from + step) * Math.PI) / 2;
      const normal = [Math.cos(angle), Math.sin(angle)] as const;
      return { radius: radius * normal[0], height: centre + radius * normal[1], normal };
    });
  return meshOf([revolve([...dome(bottom, -height / 2, -1), ...dome(top, height / 2, 0)])]);
}
