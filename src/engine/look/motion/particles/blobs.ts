// The surface at which the blobs' influence reaches a threshold, by Gibson's surface nets. V is the fraction of a life.

import { normalizeAt } from '../../../math/packed-vectors.ts';
import type { Geometry } from '../../../scene/scene.ts';
import { BlobField, CELL } from './blob-field.ts';
import type { Emitter } from './particle-schema.ts';
import type { Sprites } from './sprites.ts';

/** The corners at the ends of a cube's twelve edges. Corner 1 is along X, 2 along Y and 4 along Z. */
const EDGES = [1, 2, 4].flatMap((axis) =>
  [0, 1, 2, 3, 4, 5, 6, 7].flatMap((corner) => (corner & axis ? [] : [corner, corner | axis])),
);
const CORNERS = new Int32Array(8);
const [SUMS, PLACE, CUBE] = [new Float64Array(CELL.size), new Float64Array(3), new Int32Array(3)];

const valueAt = ({ lanes }: BlobField, cell: number, lane = 0): number =>
  cell < 0 ? 0 : lanes[CELL.size * cell + lane];

/** Fills `CORNERS` for the cube above a cell, and returns a bit for each that is inside. */
function insideCorners(field: BlobField, cell: number, threshold: number): number {
  field.locate(cell, CUBE);
  const atEdge = Number((cell & 3) === 3) | (Number((cell & 12) === 12) << 1) | (Number((cell & 48) === 48) << 2);
  let bits = 0;
  for (let corner = 0; corner < 8; corner++) {
    const x = corner & 1;
    const y = (corner >> 1) & 1;
    const z = corner >> 2;
    CORNERS[corner] = corner & atEdge ? field.cellAt(CUBE[0] + x, CUBE[1] + y, CUBE[2] + z) : cell + x + 4 * y + 16 * z;
    if (valueAt(field, CORNERS[corner]) > threshold) bits |= 1 << corner;
  }
  return bits;
}

/** Fills `PLACE` and `SUMS` with the mean of where the surface crosses the cube's edges. */
function meanCrossing(field: BlobField, bits: number, threshold: number): void {
  let crossings = 0;
  SUMS.fill(0);
  PLACE.fill(0);
  for (let edge = 0; edge < EDGES.length; edge += 2) {
    const a = EDGES[edge];
    const b = EDGES[edge + 1];
    if (((bits >> a) & 1) === ((bits >> b) & 1)) continue;
    // The root of the influence is far nearer to a straight line than the influence is.
    const from = Math.sqrt(valueAt(field, CORNERS[a]));
    const t = (Math.sqrt(threshold) - from) / (Math.sqrt(valueAt(field, CORNERS[b])) - from);
    for (let axis = 0; axis < 3; axis++) PLACE[axis] += ((a >> axis) & 1) + (((a ^ b) >> axis) & 1) * t;
    for (let lane = 0; lane < CELL.size; lane++) {
      SUMS[lane] += valueAt(field, CORNERS[a], lane) * (1 - t) + valueAt(field, CORNERS[b], lane) * t;
    }
    crossings++;
  }
  for (let axis = 0; axis < 3; axis++) PLACE[axis] = (CUBE[axis] + PLACE[axis] / crossings) * field.side;
  normalizeAt(SUMS, CELL.gradient);
}

/** A quad around each edge that the surface crosses, between the vertices of the four cubes that share it. */
function quadsOf(field: BlobField, cubes: readonly number[], masks: readonly number[], vertices: Int32Array): number[] {
  const indices: number[] = [];
  const behind = (steps: number): number =>
    vertices[field.cellAt(CUBE[0] - (steps & 1), CUBE[1] - ((steps >> 1) & 1), CUBE[2] - (steps >> 2))];
  for (let vertex = 0; vertex < cubes.length; vertex++) {
    field.locate(cubes[vertex], CUBE);
    const isInside = masks[vertex] & 1;
    for (let axis = 0; axis < 3; axis++) {
      if (((masks[vertex] >> (1 << axis)) & 1) === isInside) continue;
      const u = 1 << ((axis + (isInside ? 1 : 2)) % 3);
      const v = 1 << ((axis + (isInside ? 2 : 1)) % 3);
      const opposite = behind(u | v);
      indices.push(vertex, behind(u), opposite, vertex, opposite, behind(v));
    }
  }
  return indices;
}

export function blobsOf(sprites: Sprites, emitter: Emitter): Geometry {
  const field = BlobField.of(sprites, emitter);
  const vertices = new Int32Array(field.lanes.length / CELL.size);
  const [cubes, masks, positions, normals, uv0, colors]: number[][] = [[], [], [], [], [], []];
  for (let cell = 0; cell < vertices.length; cell++) {
    const bits = insideCorners(field, cell, emitter.blobThreshold);
    if (bits === 0 || bits === 0xff) continue;
    meanCrossing(field, bits, emitter.blobThreshold);
    vertices[cell] = cubes.length;
    cubes.push(cell);
    masks.push(bits);
    positions.push(PLACE[0], PLACE[1], PLACE[2]);
    normals.push(SUMS[CELL.gradient], SUMS[CELL.gradient + 1], SUMS[CELL.gradient + 2]);
    uv0.push(0.5, SUMS[CELL.life] / SUMS[0]);
    colors.push(SUMS[CELL.tint] / SUMS[0], SUMS[CELL.tint + 1] / SUMS[0], SUMS[CELL.tint + 2] / SUMS[0], 1);
  }
  return {
    topology: 'triangles',
    ...{ positions: new Float32Array(positions), normals: new Float32Array(normals) },
    ...{ uv0: new Float32Array(uv0), colors: new Float32Array(colors) },
    indices: new Uint32Array(quadsOf(field, cubes, masks, vertices)),
  };
}
