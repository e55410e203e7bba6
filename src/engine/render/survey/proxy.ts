// A stand-in for a scene of any size, small enough to be looked at from several sides in a few milliseconds.

import { column, cross, dot } from '../../math/vector.ts';
import { cornersOf, hasTriangles, type Piece } from './pieces.ts';

export interface ProxyScene {
  pieces: readonly Piece[];
  count: number;
  /** Nine upright coordinates to a triangle. */
  corners: Float64Array;
  /** Four to a triangle: the unit normal of its front, and the area that it stands for. */
  faces: Float64Array;
  /** Places in `pieces`. */
  owners: Uint32Array;
}

const MOST_TRIANGLES = 12_000;
/** A splat is this many times the area that it stands for, so that few gaps are left between neighbours. */
const OVERLAP = 4;
/** A piece that gets no more splats than this is not searched for large triangles. */
const FEW_SPLATS = 8;

/** Large triangles are kept. Small ones are sampled by area, and each sample is a splat in its triangle's plane. */
export function proxyOf(pieces: readonly Piece[]): ProxyScene {
  const surfaces = pieces.filter(hasTriangles);
  const total = surfaces.reduce((sum, { count }) => sum + count, 0);
  const grain = total > MOST_TRIANGLES ? surfaces.reduce((sum, { area }) => sum + area, 0) / MOST_TRIANGLES : 0;
  // Areas of pieces are estimates, hence the room to spare.
  const room = Math.min(total, 2 * MOST_TRIANGLES);
  const [corners, faces, owners] = [new Float64Array(9 * room), new Float64Array(4 * room), new Uint32Array(room)];
  const [triangle, face] = [new Float64Array(9), new Float64Array(4)];
  let [count, owed] = [0, 0];
  for (const [owner, piece] of pieces.entries()) {
    if (!hasTriangles(piece)) continue;
    const [x, y, z] = [0, 1, 2].map((axis) => column(piece.uprightFromObject, axis));
    const handedness = dot(cross(x, y), z) < 0 ? -1 : 1;
    const step = piece.area < FEW_SPLATS * grain ? Math.ceil(piece.count / FEW_SPLATS) : 1;
    for (let index = 0; index < piece.count && count < room; index += step) {
      measureFace(cornersOf(piece, index, triangle), handedness, face);
      if (!(face[3] > 0)) continue;
      if (step > 1 || face[3] < grain) {
        owed += step > 1 ? (piece.area * step) / piece.count : face[3];
        if (owed < grain) continue;
        owed -= grain;
        face[3] = grain;
        splat(triangle, face);
      }
      corners.set(triangle, 9 * count);
      faces.set(face, 4 * count);
      owners[count++] = owner;
    }
  }
  return { pieces, count, corners, faces, owners };
}

function measureFace(corners: Float64Array, handedness: number, face: Float64Array): void {
  for (let axis = 0; axis < 3; axis++) {
    const next = (axis + 1) % 3;
    const last = (axis + 2) % 3;
    face[axis] =
      (corners[3 + next] - corners[next]) * (corners[6 + last] - corners[last]) -
      (corners[3 + last] - corners[last]) * (corners[6 + next] - corners[next]);
  }
  const length = Math.sqrt(face[0] * face[0] + face[1] * face[1] + face[2] * face[2]);
  for (let axis = 0; axis < 3; axis++) face[axis] *= handedness / length;
  face[3] = length / 2;
}

/** Makes a triangle equilateral about its centre, and large enough for the area in `face`. */
function splat(corners: Float64Array, face: Float64Array): void {
  const edge = Math.hypot(corners[3] - corners[0], corners[4] - corners[1], corners[5] - corners[2]);
  const along = [0, 1, 2].map((axis) => (corners[3 + axis] - corners[axis]) / edge);
  const radius = Math.sqrt((4 * OVERLAP * face[3]) / Math.sqrt(27));
  for (let axis = 0; axis < 3; axis++) {
    const centre = (corners[axis] + corners[3 + axis] + corners[6 + axis]) / 3;
    const across = face[(axis + 1) % 3] * along[(axis + 2) % 3] - face[(axis + 2) % 3] * along[(axis + 1) % 3];
    corners[axis] = centre + radius * along[axis];
    corners[3 + axis] = centre + (radius * (Math.sqrt(3) * across - along[axis])) / 2;
    corners[6 + axis] = centre - (radius * (Math.sqrt(3) * across + along[axis])) / 2;
  }
}
