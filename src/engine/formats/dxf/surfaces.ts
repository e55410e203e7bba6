// The entities of a DXF file that have faces.
import type { Vec3 } from '../../math/vector.ts';
import { inWorld } from './plane.ts';
import type { DxfRecord } from './records.ts';

/** `record` is the one that gives it its colour. */
export interface Face {
  corners: Vec3[];
  record: DxfRecord;
}

const POLYLINE = { closedAlongM: 1, grid: 16, closedAlongN: 32, polyface: 64 };
const VERTEX = { control: 16, hasPosition: 64 };

/** `undefined` for an entity of another sort. */
export function facesOf(entity: DxfRecord): Face[] | undefined {
  const faces = (polygons: Vec3[][]): Face[] => polygons.map((corners) => ({ corners, record: entity }));
  const cornersAt = (...codes: number[]): Vec3[] =>
    codes.filter((code) => entity.codes.includes(code)).map((code) => entity.point(code));
  if (entity.type === '3DFACE') return faces([cornersAt(10, 11, 12, 13)]);
  // Its corners zigzag.
  if (entity.type === 'SOLID' || entity.type === 'TRACE') return faces([inWorld(entity, cornersAt(10, 11, 13, 12))]);
  if (entity.type === 'MESH') return faces(meshPolygons(entity));
  if (entity.type !== 'POLYLINE') return undefined;
  if (entity.number(70) & POLYLINE.polyface) return polyfaceFaces(entity);
  return entity.number(70) & POLYLINE.grid ? faces(gridPolygons(entity)) : undefined;
}

/** Its vertices come first, then its faces, whose indices count from 1 and are negative before a hidden edge. */
function polyfaceFaces(entity: DxfRecord): Face[] {
  const isFace = (member: DxfRecord): boolean => member.codes.includes(71) && !(member.number(70) & VERTEX.hasPosition);
  const points = entity.members.filter((member) => !isFace(member)).map((member) => member.point(10));
  return entity.members.filter(isFace).map((member) => ({
    corners: [71, 72, 73, 74].flatMap((code) =>
      member.number(code) ? [pointAt(points, Math.abs(member.number(code)) - 1)] : [],
    ),
    record: member.codes.includes(62) || member.codes.includes(420) ? member : entity,
  }));
}

/** A missing point is reported with the other broken coordinates. */
const pointAt = (points: readonly Vec3[], index: number): Vec3 => points[index] ?? [Number.NaN, 0, 0];

/** A smoothed grid holds its control points too, and has another size. */
function gridPolygons(entity: DxfRecord): Vec3[][] {
  const fitted = entity.members.filter((member) => !(member.number(70) & VERTEX.control));
  const isFitted = fitted.length > 0 && fitted.length < entity.members.length;
  const points = (isFitted ? fitted : entity.members).map((member) => member.point(10));
  const [rows, columns] = (isFitted ? [73, 74] : [71, 72]).map((code) => entity.number(code));
  const flags = entity.number(70);
  return points.flatMap((_, index) => {
    const [row, column] = [Math.floor(index / columns), index % columns];
    if (row + 1 >= rows && !(flags & POLYLINE.closedAlongM)) return [];
    if (column + 1 >= columns && !(flags & POLYLINE.closedAlongN)) return [];
    const at = (down: number, across: number): Vec3 =>
      pointAt(points, ((row + down) % rows) * columns + ((column + across) % columns));
    return [[at(0, 0), at(1, 0), at(1, 1), at(0, 1)]];
  });
}

/** After code 93 comes a list in which each face's size is followed by its indices. */
function meshPolygons(entity: DxfRecord): Vec3[][] {
  const [points, start] = [entity.points(10), entity.codes.indexOf(93) + 1];
  const list = entity.values.slice(start, start + entity.number(93)).map(Number);
  const polygons: Vec3[][] = [];
  for (let at = 0; list[at] > 0; at += 1 + list[at]) {
    polygons.push(list.slice(at + 1, at + 1 + list[at]).map((index) => pointAt(points, index)));
  }
  return polygons;
}
