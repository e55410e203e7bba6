// Finds the walls, floor and ceiling of what may be a room, and which of them a thing belongs to.

import { getOrInsert } from '../../base/memoize.ts';
import { Bounds } from '../../math/bounds.ts';
import { directionAt, type Vec3 } from '../../math/vector.ts';
import { type Box, middleOf, sidesOf, sizeOf } from '../../scene/shape.ts';
import type { ProxyScene } from './proxy.ts';

export interface Wall {
  /** Level, and away from the middle of the room. */
  normal: Vec3;
  /** Along the normal: of its inner face, and of the farthest that is still part of it. */
  inner: number;
  outer: number;
  /** No other wall stands beyond it. */
  isLast: boolean;
  /** Of its ends, along the normal turned a quarter. */
  from: number;
  to: number;
}

export interface Room {
  walls: Wall[];
  /** Heights. */
  floor: number;
  ceiling: number;
  /** Otherwise `ceiling` is only where the walls end. */
  isRoofed: boolean;
  /** Somebody has built it to be seen from outside too. */
  hasPitchedRoof: boolean;
  /** About the length of a wall. */
  span: number;
  /** In degrees from -45 to 45: how far most walls are turned from the axes. */
  turn: number;
  /** Set if the room is only a part of the scene. */
  part?: Box;
}

interface Level {
  height: number;
  area: number;
  bounds: Bounds;
}

/** Upright faces that lie in one plane. */
interface Plane extends Omit<Wall, 'outer' | 'isLast'> {
  area: number;
  bottom: number;
  top: number;
}

/** A place in `walls`, or one of these. */
export const [CONTENTS, CEILING, OUTDOORS] = [-1, -2, -3];

const DIRECTIONS = 24;
/**
 * In spans: how far apart planes are told, how far pictures and curtains stand from a wall, how thick it is taken to
 * be, and within what depth planes make one wall.
 */
const DEPTH = { plane: 0.025, hung: 0.05, thickness: 0.05, joined: 0.16 };
/** A wall has at least this fraction of the area of one whole side of the room. */
const LEAST_WALL = 0.1;
/** In heights of the room: what lies no farther than this below the ceiling goes with it. */
const CEILING_DEPTH = 0.13;
/** And what reaches this far below the floor is no part of the room. */
const CELLAR = 0.3;
/** Levels are told apart by this fraction of the height, and a floor is this fraction as wide as the widest. */
const [LEVEL_STEP, WIDE] = [0.03, 0.55];
/** How far the normals of a wall and of a pitched roof may rise. */
const [UPRIGHT, PITCH] = [0.25, 0.97];

const degrees = (angle: number): number => (angle * 180) / Math.PI;

/** Averaged by area, with directions a quarter turn apart taken as one. */
function turnOf({ count, faces }: ProxyScene): number {
  let [sine, cosine] = [0, 0];
  for (let at = 0; at < 4 * count; at += 4) {
    if (Math.abs(faces[at + 1]) > UPRIGHT) continue;
    const angle = 4 * Math.atan2(faces[at], faces[at + 2]);
    sine += faces[at + 3] * Math.sin(angle);
    cosine += faces[at + 3] * Math.cos(angle);
  }
  return degrees(Math.atan2(sine, cosine)) / 4;
}

function planesOf({ count, faces, corners }: ProxyScene, [x, , z]: Vec3, span: number, turn: number): Plane[] {
  const planes = new Map<number, Plane>();
  const step = 360 / DIRECTIONS;
  const normals = Array.from({ length: DIRECTIONS }, (_, direction) => directionAt(turn + direction * step, 0));
  for (let triangle = 0; triangle < count; triangle++) {
    const [at, face] = [9 * triangle, 4 * triangle];
    if (Math.abs(faces[face + 1]) > UPRIGHT || faces[face + 3] === 0) continue;
    const awayX = (corners[at] + corners[at + 3] + corners[at + 6]) / 3 - x;
    const awayZ = (corners[at + 2] + corners[at + 5] + corners[at + 8]) / 3 - z;
    const sign = faces[face] * awayX + faces[face + 2] * awayZ < 0 ? -1 : 1;
    const azimuth = degrees(Math.atan2(sign * faces[face], sign * faces[face + 2]));
    const direction = (Math.round((azimuth - turn) / step) + DIRECTIONS) % DIRECTIONS;
    const normal = normals[direction];
    const distance = normal[0] * awayX + normal[2] * awayZ;
    const key = direction + DIRECTIONS * Math.round(distance / (DEPTH.plane * span));
    const [from, to] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    const plane = getOrInsert(planes, key, () => ({ normal, inner: 0, area: 0, from, to, bottom: from, top: to }));
    plane.area += faces[face + 3];
    plane.inner += ((distance + normal[0] * x + normal[2] * z - plane.inner) * faces[face + 3]) / plane.area;
    for (let corner = at; corner < at + 9; corner += 3) {
      const along = normal[2] * corners[corner] - normal[0] * corners[corner + 2];
      plane.from = Math.min(plane.from, along);
      plane.to = Math.max(plane.to, along);
      plane.bottom = Math.min(plane.bottom, corners[corner + 1]);
      plane.top = Math.max(plane.top, corners[corner + 1]);
    }
  }
  return [...planes.values()];
}

/** The level surfaces between two heights that are nearly as wide as any there, from the lowest up. */
function wideLevels({ count, faces, corners }: ProxyScene, from: number, to: number, step: number): Level[] {
  const levels = new Map<number, Level>();
  for (let triangle = 0; triangle < count; triangle++) {
    const height = (corners[9 * triangle + 1] + corners[9 * triangle + 4] + corners[9 * triangle + 7]) / 3;
    if (Math.abs(faces[4 * triangle + 1]) < 0.9 || faces[4 * triangle + 3] === 0 || height < from || height > to)
      continue;
    const level = getOrInsert(levels, Math.round((height - from) / step), () => ({
      height,
      area: 0,
      bounds: new Bounds(),
    }));
    level.area += faces[4 * triangle + 3];
    level.height += ((height - level.height) * faces[4 * triangle + 3]) / level.area;
    level.bounds.includeAll(corners.subarray(9 * triangle, 9 * triangle + 9));
  }
  const widest = Math.max(0, ...[...levels.values()].map(({ area }) => area));
  return [...levels.values()].filter(({ area }) => area > WIDE * widest).sort((a, b) => a.height - b.height);
}

/** Where a roof covers only a part of the scene, and yet most of its triangles: the rest is then a garden or a street. */
function roofedPart(proxy: ProxyScene, box: Box): Box | undefined {
  const [width, height, depth] = sidesOf(box);
  const roof = wideLevels(proxy, box.low[1] + height / 2, box.high[1] + height, LEVEL_STEP * height).at(-1);
  if (!roof) return undefined;
  const { low, high } = roof.bounds;
  const margin = DEPTH.hung * Math.max(high[0] - low[0], high[2] - low[2]);
  const part: Box = {
    low: [low[0] - margin, box.low[1], low[2] - margin],
    high: [high[0] + margin, box.high[1], high[2] + margin],
  };
  const isUnder = (piece: Box): boolean =>
    [0, 2].every((axis) => piece.low[axis] > part.low[axis] && piece.high[axis] < part.high[axis]);
  const isBeside = (piece: Box): boolean => isOutside(part, Float64Array.of(...piece.low, ...piece.high));
  const countOf = (kind: (piece: Box) => boolean): number =>
    proxy.pieces.reduce((sum, piece) => sum + (kind(piece) ? piece.count : 0), 0);
  // The building itself may reach into the garden, and so counts for neither.
  const isMost = countOf(isUnder) > 2 * countOf((piece) => isBeside(piece) && sizeOf(piece) < 0.9 * sizeOf(box));
  return isMost && sidesOf(part)[0] * sidesOf(part)[2] < 0.75 * width * depth ? part : undefined;
}

/** Whether upright points lie all on one side of a box, or reach hardly into it. */
export function isOutside({ low, high }: Box, points: Float64Array): boolean {
  for (let axis = 0; axis < 3; axis += 2) {
    let least = Number.POSITIVE_INFINITY;
    let most = Number.NEGATIVE_INFINITY;
    for (let at = axis; at < points.length; at += 3) {
      least = Math.min(least, points[at]);
      most = Math.max(most, points[at]);
    }
    if (Math.min(most, high[axis]) - Math.max(least, low[axis]) < 0.3 * Math.min(most - least, high[axis] - low[axis]))
      return true;
  }
  return false;
}

function within(proxy: ProxyScene, box: Box): ProxyScene {
  const faces = proxy.faces.slice();
  for (let triangle = 0; triangle < proxy.count; triangle++)
    if (isOutside(box, proxy.corners.subarray(9 * triangle, 9 * triangle + 9))) faces[4 * triangle + 3] = 0;
  return { ...proxy, faces };
}

/** As it is seen from above, of faces whose normals rise by no more than `steepest`. */
function areaAbove({ count, faces, corners }: ProxyScene, level: number, steepest = 2): number {
  let area = 0;
  for (let triangle = 0; triangle < count; triangle++)
    if (corners[9 * triangle + 1] > level && Math.abs(faces[4 * triangle + 1]) <= steepest)
      area += Math.abs(faces[4 * triangle + 1]) * faces[4 * triangle + 3];
  return area;
}

/** Undefined without a floor, and two walls or more that are lower than the room is wide. */
export function findRoom(all: ProxyScene, whole: Box): Room | undefined {
  const part = roofedPart(all, whole);
  const [proxy, box] = part ? [within(all, part), part] : [all, whole];
  const span = Math.sqrt(sidesOf(box)[0] * sidesOf(box)[2]);
  const turn = turnOf(proxy);
  const planes = planesOf(proxy, middleOf(box), span, turn).sort((a, b) => b.area - a.area);
  const large = planes.filter(({ area }) => area > 0.3 * planes[0].area);
  if (large.length < 2) return undefined;
  const median = (values: number[]): number => values.sort((a, b) => a - b)[(values.length - 1) >> 1];
  const [bottom, top] = [median(large.map(({ bottom }) => bottom)), median(large.map(({ top }) => top))];
  const step = LEVEL_STEP * (top - bottom);
  const lowest = Math.min(bottom, box.low[1]) - step;
  const { height: floor = 0, area = 0 } = wideLevels(proxy, lowest, (bottom + top) / 2, step).at(-1) ?? {};
  // The walls may go on above it, as the outside of a building does.
  const [underside] = wideLevels(proxy, floor + 0.7 * (top - floor), top, step);
  const ceiling = underside && underside.area > WIDE * area ? underside.height : top;
  const height = ceiling - floor;
  if (!(height > 0.05 * span && height < 1.3 * span && area > 0.2 * span * span)) return undefined;

  const high = ceiling - CEILING_DEPTH * height;
  const walls = wallsOf(
    planes.filter(({ area, top }) => area > LEAST_WALL * span * height && top > high),
    span,
  );
  const isRoofed = areaAbove(proxy, high) > 0.3 * area;
  const hasPitchedRoof = areaAbove(proxy, high, PITCH) > 0.3 * area;
  return walls.length >= 2 ? { walls, floor, ceiling, isRoofed, hasPitchedRoof, span, turn, part } : undefined;
}

/** Planes that lie close behind one another are one wall: a cupboard's front, the plaster and the outside. */
function wallsOf(planes: Plane[], span: number): Wall[] {
  const groups: Plane[][] = [];
  for (const plane of planes.sort((a, b) => a.inner - b.inner)) {
    const isSame = ([first]: Plane[]): boolean =>
      first.normal === plane.normal && plane.inner < first.inner + DEPTH.joined * span;
    const group = groups.find(isSame);
    if (group) group.push(plane);
    else groups.push([plane]);
  }
  return groups.map((group) => {
    const [{ normal, inner }] = group;
    const [from, to] = [Math.min(...group.map(({ from }) => from)), Math.max(...group.map(({ to }) => to))];
    const plaster = group.find((plane) => plane.to - plane.from > 0.7 * (to - from)) ?? group[group.length - 1];
    const isLast = !groups.some(([other]) => other.normal === normal && other.inner > inner);
    return { normal, inner, outer: plaster.inner + DEPTH.thickness * span, isLast, from, to };
  });
}

/** Where a thing belongs, from its upright points. One that could belong to two walls goes with the one it lies flat on. */
export function placeOf({ walls, floor, ceiling, isRoofed, span, part }: Room, points: Float64Array): number {
  if (part && isOutside(part, points)) return OUTDOORS;
  let [bottom, top] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let at = 1; at < points.length; at += 3) {
    bottom = Math.min(bottom, points[at]);
    top = Math.max(top, points[at]);
  }
  const level = 0.015 * (ceiling - floor);
  if (isRoofed && bottom > ceiling + level) return CEILING;
  if (isRoofed && bottom < floor - CELLAR * (ceiling - floor) && top - floor < floor - bottom) return OUTDOORS;
  const isLow = top < floor + level;
  const isHigh = isRoofed && bottom > ceiling - CEILING_DEPTH * (ceiling - floor);
  let place = isHigh ? CEILING : CONTENTS;
  let thinnest = Number.POSITIVE_INFINITY;
  const margin = DEPTH.hung * span;
  for (let index = 0; index < walls.length; index++) {
    const { normal, inner, outer, isLast, from, to } = walls[index];
    let near = Number.POSITIVE_INFINITY;
    let far = Number.NEGATIVE_INFINITY;
    let along = 0;
    for (let at = 0; at < points.length && near > inner - margin; at += 3) {
      const offset = normal[0] * points[at] + normal[2] * points[at + 2];
      near = Math.min(near, offset);
      far = Math.max(far, offset);
      along += (3 * (normal[2] * points[at] - normal[0] * points[at + 2])) / points.length;
    }
    const isOnIt = near > inner - margin && (isLast || far < outer) && along > from - margin && along < to + margin;
    if (isOnIt && isRoofed && isLast && near > outer) return OUTDOORS;
    if (!isOnIt || isLow || far - near >= thinnest) continue;
    thinnest = far - near;
    place = index;
  }
  return place;
}
