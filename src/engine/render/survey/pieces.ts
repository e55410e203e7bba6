// The things that a scene is made of. One mesh often holds many: a hut and its ground, or all that shares a material.

import { UPRIGHT } from '../../backend/raster/placement.ts';
import { memoize } from '../../base/memoize.ts';
import { multiply } from '../../math/matrix.ts';
import type { Mat4 } from '../../math/vector.ts';
import type { Geometry, Instance, Scene } from '../../scene/scene.ts';
import { measureShape, primitiveCount, type Shape, shapeMover, shapeOf } from '../../scene/shape.ts';
import { weld } from '../../scene/weld.ts';

/** Its shape is in the scene's own units, turned Y-up. */
export interface Piece extends Shape {
  instance: Instance;
  uprightFromObject: Mat4;
  /** Absent: all of the instance. */
  triangles?: Uint32Array;
}

type Island = { shape: Shape; triangles?: Uint32Array };

/** Past these, a mesh is taken as one piece: it is a scan or a cloud of leaves, and the time would show. */
const MOST = { weldedVertices: 400_000, islandsOfMesh: 5000, pieces: 50_000 };

function placed(instance: Instance, { up }: Pick<Scene, 'up'>, islands: readonly Island[]): Piece[] {
  const uprightFromObject = multiply(UPRIGHT[up], instance.worldFromObject);
  const move = shapeMover(uprightFromObject);
  return islands.map(({ shape, triangles }) => ({ ...move(shape), instance, uprightFromObject, triangles }));
}

/** One piece for each instance. */
export const wholePieces = (scene: Scene, measure = shapeOf): Piece[] =>
  scene.instances.flatMap((instance) => placed(instance, scene, [{ shape: measure(instance.geometry) }]));

/** One piece for each surface that hangs together. */
export function connectedPieces(scene: Scene): Piece[] {
  const islands = memoize(islandsOf);
  const share = MOST.pieces / scene.instances.length;
  const fits = scene.instances.reduce((sum, { geometry }) => sum + islands(geometry).length, 0) <= MOST.pieces;
  return scene.instances.flatMap((instance) => {
    const own = islands(instance.geometry);
    return placed(instance, scene, fits || own.length <= share ? own : [{ shape: shapeOf(instance.geometry) }]);
  });
}

function islandsOf(geometry: Geometry): Island[] {
  const { topology, positions, indices } = geometry;
  const whole = [{ shape: shapeOf(geometry) }];
  const isWelded = positions.length / 3 <= MOST.weldedVertices;
  if (topology !== 'triangles' || !(isWelded || indices)) return whole;

  // Union and find, with path halving.
  const places = isWelded ? weld(positions) : undefined;
  const parents = new Uint32Array(positions.length / 3);
  for (let place = 0; place < parents.length; place++) parents[place] = place;
  const rootAt = (corner: number): number => {
    const vertex = indices ? indices[corner] : corner;
    let place = places ? places[vertex] : vertex;
    while (parents[place] !== place) {
      parents[place] = parents[parents[place]];
      place = parents[place];
    }
    return place;
  };
  const count = primitiveCount(geometry);
  for (let corner = 0; corner < 3 * count; corner += 3) {
    const root = rootAt(corner);
    parents[rootAt(corner + 1)] = root;
    parents[rootAt(corner + 2)] = root;
  }

  const sizes = new Uint32Array(parents.length);
  const roots: number[] = [];
  for (let triangle = 0; triangle < count; triangle++) {
    const root = rootAt(3 * triangle);
    if (sizes[root]++ === 0) roots.push(root);
  }
  if (roots.length < 2 || roots.length > MOST.islandsOfMesh) return whole;
  const lists = new Map(roots.map((root) => [root, new Uint32Array(sizes[root])]));
  for (let triangle = count - 1; triangle >= 0; triangle--) {
    const root = rootAt(3 * triangle);
    (lists.get(root) as Uint32Array)[--sizes[root]] = triangle;
  }
  return [...lists.values()].map((triangles) => ({ shape: measureShape(geometry, triangles), triangles }));
}

/** The number within its mesh of a piece's triangle. */
export const triangleOf = ({ triangles }: Piece, index: number): number => (triangles ? triangles[index] : index);

/** Puts the nine upright coordinates of a piece's triangle into `out`. */
export function cornersOf(piece: Piece, index: number, out: Float64Array): Float64Array {
  const { positions, indices } = piece.instance.geometry;
  const matrix = piece.uprightFromObject;
  for (let corner = 3 * triangleOf(piece, index), to = 0; to < 9; corner++, to += 3) {
    const at = 3 * (indices ? indices[corner] : corner);
    const x = positions[at];
    const y = positions[at + 1];
    const z = positions[at + 2];
    out[to] = matrix[0] * x + matrix[4] * y + matrix[8] * z + matrix[12];
    out[to + 1] = matrix[1] * x + matrix[5] * y + matrix[9] * z + matrix[13];
    out[to + 2] = matrix[2] * x + matrix[6] * y + matrix[10] * z + matrix[14];
  }
  return out;
}

export const hasTriangles = ({ instance }: Piece): boolean => instance.geometry.topology === 'triangles';
