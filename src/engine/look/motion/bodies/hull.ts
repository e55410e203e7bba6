// The simple shape that stands in for an active body: a ball if it is one, and otherwise its own bounding box.

import { boundsOfInstances, forEachVertex, rigid } from '../../../backend/raster/placement.ts';
import { invert, multiply, transformPoint, translation } from '../../../math/matrix.ts';
import { lengthOf } from '../../../math/packed-vectors.ts';
import { add, column, dot, type Mat4, scale, type Vec3 } from '../../../math/vector.ts';
import type { Instance } from '../../../scene/scene.ts';

export interface Hull {
  /** Where it starts. */
  center: Vec3;
  /** From the hull's own axes to the world's at the start. */
  axes: Mat4;
  /** A hull is all that lies within `rounding` of a box of this half size, which for a ball is 0. */
  core: Vec3;
  rounding: number;
  /** Balls of the radius `rounding` at these points feel for other things. */
  probes: Vec3[];
  /** Of the bounding box. */
  size: Vec3;
  /** The moment of inertia for each unit of mass, taken to be the same about every axis. */
  gyration: number;
}

/** A ball has no vertex nearer its middle than this fraction of its half size, and none further than the inverse. */
const ROUNDNESS = 0.93;
const EDGE_ROUNDING = 0.06;
/** Even a sheet has this fraction of its length as its thickness. */
const THINNEST = 0.02;
const SIGNS = [-1, 0, 1];
const BOX_POINTS = SIGNS.flatMap((x) => SIGNS.flatMap((y) => SIGNS.map((z): Vec3 => [x, y, z]))).filter((point) =>
  point.some(Boolean),
);

export function hullOf(instances: readonly Instance[]): Hull {
  const pose = rigid(instances[0].worldFromObject);
  const axes = multiply(translation(scale(column(pose, 3), -1)), pose);
  const bounds = boundsOfInstances(instances, invert(axes));
  const center = transformPoint(axes, bounds.center);
  const longest = Math.max(...bounds.halfSize) || 1;
  const half = bounds.halfSize.map((lane) => Math.max(lane, THINNEST * longest)) as unknown as Vec3;
  let isBall = true;
  forEachVertex(instances, translation(scale(center, -1)), (x, y, z) => {
    const fraction = lengthOf(x, y, z) / longest;
    isBall &&= fraction > ROUNDNESS && fraction < 1 / ROUNDNESS;
  });
  const common = { center, axes, size: scale(half, 2) };
  if (isBall)
    return { ...common, core: [0, 0, 0], rounding: longest, probes: [[0, 0, 0]], gyration: 0.4 * longest ** 2 };
  const rounding = EDGE_ROUNDING * Math.min(...half);
  const core = add(half, [-rounding, -rounding, -rounding]);
  const probes = BOX_POINTS.map(([x, y, z]): Vec3 => [x * core[0], y * core[1], z * core[2]]);
  return { ...common, core, rounding, probes, gyration: (2 / 9) * dot(half, half) };
}

/** How far a point of the hull's own space lies outside it, and which way is out. */
export function clearanceOf({ core, rounding }: Hull, point: Vec3): { gap: number; out: Vec3 } {
  const beyond = point.map((lane, axis) => Math.abs(lane) - core[axis]);
  const [x, y, z] = beyond.map((lane, axis) => Math.max(0, lane) * Math.sign(point[axis]));
  const distance = lengthOf(x, y, z);
  if (distance > 0) return { gap: distance - rounding, out: scale([x, y, z], 1 / distance) };
  const nearest = beyond.lastIndexOf(Math.max(...beyond));
  const along = (axis: number): number => (axis === nearest ? Math.sign(point[axis]) || 1 : 0);
  return { gap: beyond[nearest] - rounding, out: [along(0), along(1), along(2)] };
}
