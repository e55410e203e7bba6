// What several modifiers do to meshes.
import { invert, transformPoint, transposed } from '../../../math/matrix.ts';
import { type Mat4, normalize } from '../../../math/vector.ts';
import { findEdges } from '../../mesh/edges.ts';
import { polygonOfCorners } from '../../mesh/polygon-mesh.ts';
import { ABSENT } from '../../mesh/vertex-pool.ts';
import {
  type Attribute,
  type AttributeName,
  countIn,
  EMPTY_MESH,
  forEachFace,
  type Mesh,
  mapTriples,
  pointCount,
  transformedPoints,
  withAttribute,
} from './mesh.ts';
import { MeshBuilder } from './mesh-builder.ts';

export function transformed(mesh: Mesh, matrix: Mat4): Mesh {
  const moved = { ...mesh, positions: transformedPoints(mesh.positions, matrix) };
  const normals = mesh.attributes.get('normal');
  if (!normals) return moved;
  const forNormals = transposed(invert(matrix));
  const values = mapTriples(normals.values, (normal) => normalize(transformPoint(forNormals, normal)));
  return withAttribute(moved, 'normal', { ...normals, values });
}

/** With every face turned over, or only some. */
export function flipped(mesh: Mesh, isTurned: (face: number) => boolean = () => true): Mesh {
  const builder = new MeshBuilder(mesh).keepPoints();
  forEachFace(mesh, (face, first, size) => {
    const turns = isTurned(face);
    for (let step = 0; step < size; step++) {
      const corner = first + (turns ? (size - step) % size : step);
      builder.corner(mesh.corners[corner], corner, turns ? first + size - step - 1 : corner);
    }
    builder.face(face, 2);
  });
  return builder.finish();
}

/** With those faces turned over that face the other way from the first of their sheet. */
export function evenlyWound(mesh: Mesh): Mesh {
  const [{ ofSides, firstSides, uses }, faces] = [findEdges(mesh), polygonOfCorners(mesh)];
  const [across, starts] = [new Int32Array(faces.length).fill(ABSENT), new Int32Array(mesh.sizes.length)];
  forEachFace(mesh, (face, first) => starts.fill(first, face, face + 1));
  for (const [side, edge] of ofSides.entries()) {
    if (uses[edge] === 2 && firstSides[edge] !== side)
      [across[side], across[firstSides[edge]]] = [firstSides[edge], side];
  }
  const signs = new Int8Array(starts.length);
  for (let seed = 0; seed < signs.length; seed++) {
    const sheet = signs[seed] === 0 ? [seed] : [];
    signs[seed] ||= 1;
    for (const face of sheet) {
      for (let side = starts[face]; side < starts[face] + mesh.sizes[face]; side++) {
        const other = across[side];
        if (other === ABSENT || signs[faces[other]] !== 0) continue;
        signs[faces[other]] = mesh.corners[other] === mesh.corners[side] ? -signs[face] : signs[face];
        sheet.push(faces[other]);
      }
    }
  }
  return signs.includes(-1) ? flipped(mesh, (face) => signs[face] < 0) : mesh;
}

export function keepFaces(mesh: Mesh, isKept: (face: number, first: number, size: number) => boolean): Mesh {
  const builder = new MeshBuilder(mesh).keepPoints();
  forEachFace(mesh, (face, first, size) => {
    if (!isKept(face, first, size)) return;
    for (let corner = first; corner < first + size; corner++) builder.corner(mesh.corners[corner], corner);
    builder.face(face, 2);
  });
  return builder.finish();
}

export const withoutLooseEdges = (mesh: Mesh): Mesh =>
  mesh.sizes.includes(2) ? keepFaces(mesh, (_face, _first, size) => size > 2) : mesh;

/** One mesh of all, in order, which is shaded as the first is. */
export function joined(meshes: readonly Mesh[]): Mesh {
  const total = (count: (mesh: Mesh) => number): number => meshes.reduce((sum, mesh) => sum + count(mesh), 0);
  const whole = {
    ...(meshes[0] ?? EMPTY_MESH),
    positions: new Float32Array(total((mesh) => mesh.positions.length)),
    corners: new Int32Array(total((mesh) => mesh.corners.length)),
    sizes: new Int32Array(total((mesh) => mesh.sizes.length)),
    attributes: new Map<AttributeName, Attribute>(),
  };
  const done = { point: 0, side: 0, corner: 0, face: 0 };
  for (const mesh of meshes) {
    whole.positions.set(mesh.positions, 3 * done.point);
    whole.sizes.set(mesh.sizes, done.face);
    for (let at = 0; at < mesh.corners.length; at++) whole.corners[done.corner + at] = done.point + mesh.corners[at];
    for (const [name, { domain, width, values }] of mesh.attributes) {
      const all = whole.attributes.get(name)?.values ?? new Float32Array(width * countIn(whole, domain));
      all.set(values, width * done[domain]);
      whole.attributes.set(name, { domain, width, values: all });
    }
    for (const domain of ['point', 'side', 'corner', 'face'] as const) done[domain] += countIn(mesh, domain);
  }
  return whole;
}

/**
 * Merges each point into its target, which is itself or an earlier point. Faces that shrink to nothing are dropped,
 * and so are those that come to lie on another.
 */
export function welded(mesh: Mesh, targets: Int32Array): Mesh {
  const builder = new MeshBuilder(mesh);
  const [renumbered, isShared] = [new Int32Array(targets.length), new Uint8Array(targets.length)];
  for (let point = 0; point < pointCount(mesh); point++) {
    renumbered[point] = targets[point] === point ? builder.point(point) : renumbered[targets[point]];
    if (targets[point] !== point) isShared[renumbered[point]] = 1;
  }
  const seen = new Set<string>();
  const corners = mesh.corners.map((point) => renumbered[point]);
  forEachFace(mesh, (face, first, size) => {
    const points = corners.subarray(first, first + size);
    if (points.every((point) => isShared[point]) && seen.size === seen.add(points.toSorted().join()).size) return;
    for (let corner = first; corner < first + size; corner++) builder.corner(corners[corner], corner);
    builder.face(face, Math.min(size, 3));
  });
  return builder.finish();
}

/** More candidates than this in one cell are not searched, which keeps the time linear. */
const LONGEST_SEARCH = 64;

/** For `welded`: the earliest point within `distance` of each that `mayMerge` allows, and that itself stays. */
export function nearbyTargets(
  positions: Float32Array,
  distance: number,
  mayMerge: (point: number, earlier: number) => boolean = () => true,
): Int32Array {
  const targets = new Int32Array(positions.length / 3);
  const older = new Int32Array(targets.length);
  const newest = new Int32Array(2 ** Math.ceil(Math.log2(2 * targets.length + 1))).fill(-1);
  const cellSize = 2 * Math.max(distance, 1e-6);
  // Cells twice as wide as the reach: what is near a point lies in the eight that meet closest to it.
  const slotOf = (point: number, shift: number, octant: number): number => {
    let hash = 0;
    for (let axis = 0; axis < 3; axis++) {
      const cell = Math.floor(positions[3 * point + axis] / cellSize - shift) + ((octant >> axis) & 1);
      hash = Math.imul(hash ^ cell, 0x7feb352d);
      hash ^= hash >>> 15;
    }
    return hash & (newest.length - 1);
  };
  const gap = (a: number, b: number, axis: number): number => positions[3 * a + axis] - positions[3 * b + axis];
  for (let point = 0; point < targets.length; point++) {
    targets[point] = point;
    for (let octant = 0; octant < 8; octant++) {
      let other = newest[slotOf(point, 0.5, octant)];
      for (let tries = 0; other >= 0 && tries < LONGEST_SEARCH; tries++, other = older[other]) {
        const isNear = Math.hypot(gap(point, other, 0), gap(point, other, 1), gap(point, other, 2)) <= distance;
        if (isNear && other < targets[point] && mayMerge(point, other)) targets[point] = other;
      }
    }
    if (targets[point] !== point) continue;
    const slot = slotOf(point, 0, 0);
    older[point] = newest[slot];
    newest[slot] = point;
  }
  return targets;
}
