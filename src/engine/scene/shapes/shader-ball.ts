import { directionAt, dot, IDENTITY, normalize, radians, type Vec3 } from '../../math/vector.ts';
import { createMaterial, type Material } from '../material.ts';
import type { Geometry, Instance } from '../scene.ts';
import { band, type Corner, cap, outline } from './lathe.ts';
import { meshOf, type Patch, steps } from './patch.ts';

// A solid ball of radius 1 about the origin, the scale that solid textures are usually made for. A thin-lipped bowl
// is cut into it and holds a grey pearl; it rests in a flared foot on a dark base.

const SEGMENTS = 96;
/** The UV square goes twice around the ball. */
const REPEATS = 2;
const TILE = (2 * Math.PI) / REPEATS;
/** The bowl faces up and to one side. That leaves a broad surface in view, and hides the far pole by the foot. */
const BOWL_TILT = radians(48);
const BOWL_HEADING = -radians(38);
const BOWL = { centre: 0.72, radius: 0.5 };
const PEARL = { centre: 0.57, radius: 0.34 };
const FLOOR = -1.3;

/** A point at `degrees` from the top of a circle whose centre is on the axis. */
function polar(degrees: number, radius = 1, centre = 0, bevel?: number): Corner {
  const onAxis = degrees % 180 === 0;
  return [onAxis ? 0 : radius * Math.sin(radians(degrees)), centre + radius * Math.cos(radians(degrees)), bevel];
}

function arc(from: number, to: number, count: number, radius = 1, centre = 0): Corner[] {
  return steps(count).map((t) => polar(from + (to - from) * t, radius, centre));
}

/** Turns a closed outline. Its UVs are cut at the points nearest to `cuts`, which lie in grooves or out of sight. */
function solid(corners: readonly Corner[], cuts: readonly Corner[]): Patch[] {
  const points = outline(corners);
  const indices = cuts.map(([radius, height]) => {
    const distances = points.map((point) => Math.hypot(point.radius - radius, point.height - height));
    return distances.indexOf(Math.min(...distances));
  });
  return [0, ...indices].flatMap((start, part) => {
    const strip = points.slice(start, (indices[part] ?? points.length) + 1);
    return strip.some((point) => point.radius === 0) ? [cap(strip, SEGMENTS, TILE)] : band(strip, SEGMENTS, REPEATS);
  });
}

function tilted(patches: readonly Patch[]): Patch[] {
  const [cosTilt, sinTilt] = [Math.cos(BOWL_TILT), Math.sin(BOWL_TILT)];
  const [cosHeading, sinHeading] = [Math.cos(BOWL_HEADING), Math.sin(BOWL_HEADING)];
  const turn = ([x, y, z]: Vec3): Vec3 => {
    const forward = y * sinTilt + z * cosTilt;
    return [x * cosHeading + forward * sinHeading, y * cosTilt - z * sinTilt, forward * cosHeading - x * sinHeading];
  };
  return patches.map((patch) =>
    patch.map((row) => row.map(({ position, normal, uv }) => ({ position: turn(position), normal: turn(normal), uv }))),
  );
}

function ball(): Patch[] {
  const grooveFloor = polar(45, 0.93, 0, 0.025);
  const corners = [
    ...arc(180, 51, 40),
    polar(48, 1, 0, 0.025),
    grooveFloor,
    polar(42, 1, 0, 0.025),
    ...arc(39, 36, 1),
    polar(32, 1, 0, 0.035),
    ...arc(84, 180, 14, BOWL.radius, BOWL.centre),
  ];
  return tilted(solid(corners, [polar(156), grooveFloor]));
}

/** Its top is a seat that follows the ball at a hair's distance, so that glass solids never overlap. */
function foot(): Patch[] {
  const bottom = FLOOR + 0.122;
  const seatEdge = polar(147, 1.004, 0, 0.015);
  const corners: Corner[] = [
    [0, bottom],
    [0.76, bottom, 0.012],
    [0.76, bottom + 0.045, 0.02],
    [0.44, bottom + 0.085, 0.17],
    [0.59, seatEdge[1] - 0.03, 0.02],
    seatEdge,
    ...arc(152, 180, 5, 1.004),
  ];
  return solid(corners, [[0.75, bottom], seatEdge]);
}

function base(): Patch[] {
  const top = FLOOR + 0.12;
  const corners: Corner[] = [
    [0, FLOOR],
    [0.88, FLOOR, 0.015],
    [0.88, top, 0.035],
    [0, top],
  ];
  return solid(corners, [corners[1], corners[2]]);
}

function pearl(): Patch[] {
  const { radius, centre } = PEARL;
  return tilted(solid(arc(180, 0, 20, radius, centre), [polar(90, radius, centre)]));
}

/** How much of a displacement a point of the ball can take: none on the lip of the bowl and on the foot, which are thin. */
export function reliefShare(point: Vec3): number {
  const bowl = directionAt((BOWL_HEADING * 180) / Math.PI, 90 - (BOWL_TILT * 180) / Math.PI);
  const fromBowl = Math.acos(Math.min(1, dot(normalize(point), bowl)));
  return Math.max(0, Math.min(1, (point[1] + 0.82) / 0.15, (fromBowl - radians(46)) / radians(10)));
}

/** The shader ball, wearing `material`. It faces +Z, with Y up. */
export function shaderBall(material: Material): Instance[] {
  const part = (name: string, geometry: Geometry, worn: Material): Instance => ({
    name,
    geometry,
    material: worn,
    worldFromObject: IDENTITY,
  });
  return [
    part('ball', meshOf([...ball(), ...foot()]), material),
    part('core', meshOf(pearl()), createMaterial({ name: 'core', baseColor: 0.18, roughness: 0.45 })),
    part('base', meshOf(base()), createMaterial({ name: 'base', baseColor: 0.06, roughness: 0.45 })),
  ];
}
