// Flat entities lie in a plane of their own, which AutoCAD's "arbitrary axis algorithm" makes from its normal.
import { transformPoint } from '../../math/matrix.ts';
import { cross, fromColumns, type Mat4, normalize, type Vec3 } from '../../math/vector.ts';
import type { DxfRecord } from './records.ts';

export function normalOf(entity: DxfRecord): Vec3 {
  const stated = entity.point(210);
  return stated.some(Boolean) ? normalize(stated) : [0, 0, 1];
}

export function worldFromPlane(entity: DxfRecord): Mat4 {
  const z = normalOf(entity);
  const x = normalize(cross(Math.max(Math.abs(z[0]), Math.abs(z[1])) < 1 / 64 ? [0, 1, 0] : [0, 0, 1], z));
  return fromColumns(x, cross(z, x), z);
}

export function inWorld(entity: DxfRecord, points: readonly Vec3[]): Vec3[] {
  const matrix = worldFromPlane(entity);
  return points.map((point) => transformPoint(matrix, point));
}
