// Where guides are rooted. A follicle keeps to its place in a triangle, so it follows a surface that moves or bends.

import { getOrInsert } from '../../../base/memoize.ts';
import { invert, transposed } from '../../../math/matrix.ts';
import { crossInto, distanceAt, normalizeAt, squareTo, transformAt } from '../../../math/packed-vectors.ts';
import { randomAt } from '../../../math/random.ts';
import type { Instance } from '../../../scene/scene.ts';
import { SurfaceSampler, vertexAt } from '../../objects/surface-sampler.ts';

export interface Follicles {
  count: number;
  /** Which of the surface's instances each stands on. */
  meshes: Uint32Array;
  /** Three vertices to a follicle, and their weights. */
  corners: Uint32Array;
  weights: Float64Array;
  /** The usual distance between two neighbours. */
  spacing: number;
  /** Of each mesh, to tell if it has been swapped for another. */
  vertexCounts: number[];
}

/** A follicle's pose is its position and three unit axes, the last of which is the normal. */
export const POSE = { size: 12, across: 3, along: 6, normal: 9 } as const;

const EDGES = new Float64Array(6);

/** One in each equal fraction of the area, which leaves fewer bald patches than chance would. Absent without an area. */
export function plantFollicles(surface: readonly Instance[], count: number, seed: number): Follicles | undefined {
  const sampler = new SurfaceSampler(surface);
  if (!(sampler.area > 0)) return undefined;
  const [meshes, corners, weights] = [new Uint32Array(count), new Uint32Array(3 * count), new Float64Array(3 * count)];
  for (let index = 0; index < count; index++) {
    const fraction = (index + 0.25 + 0.5 * randomAt(index, 0, seed)) / count;
    sampler.pick(fraction, randomAt(index, 1, seed), randomAt(index, 2, seed));
    meshes[index] = sampler.part;
    weights.set(sampler.weights, 3 * index);
    for (let corner = 0; corner < 3; corner++)
      corners[3 * index + corner] = vertexAt(surface[sampler.part].geometry, sampler.corner + corner);
  }
  const vertexCounts = surface.map(({ geometry }) => geometry.positions.length);
  return { count, meshes, corners, weights, spacing: Math.sqrt(sampler.area / count), vertexCounts };
}

/** A layer of the meshes at each follicle, `width` numbers to one. It is 0 where a mesh lacks the layer. */
export function layerAt(
  { count, meshes, corners, weights }: Follicles,
  surface: readonly Instance[],
  name: 'positions' | 'normals' | 'uv0' | 'uv1',
  width: number,
): Float64Array {
  const blended = new Float64Array(count * width);
  for (let index = 0; index < count; index++) {
    const values = surface[meshes[index]].geometry[name];
    for (let corner = 3 * index; values && corner < 3 * index + 3; corner++) {
      for (let lane = 0; lane < width; lane++)
        blended[index * width + lane] += weights[corner] * values[corners[corner] * width + lane];
    }
  }
  return blended;
}

/** In world space, `POSE.size` numbers to a follicle. */
export function poseFollicles(follicles: Follicles, surface: readonly Instance[]): Float64Array {
  const { count, meshes, corners } = follicles;
  const [places, normals] = [layerAt(follicles, surface, 'positions', 3), layerAt(follicles, surface, 'normals', 3)];
  const forNormals = surface.map(({ worldFromObject }) => transposed(invert(worldFromObject)));
  const poses = new Float64Array(count * POSE.size);
  for (let index = 0, own = 0, at = 0; index < count; index++, own += 3, at += POSE.size) {
    const { geometry, worldFromObject } = surface[meshes[index]];
    for (let lane = 0; lane < 3; lane++) {
      const first = geometry.positions[3 * corners[own] + lane];
      EDGES[lane] = geometry.positions[3 * corners[own + 1] + lane] - first;
      EDGES[lane + 3] = geometry.positions[3 * corners[own + 2] + lane] - first;
    }
    if (!geometry.normals) crossInto(EDGES, 0, EDGES, 3, normals, own);
    transformAt(worldFromObject, places, own, poses, at);
    transformAt(worldFromObject, EDGES, 0, poses, at + POSE.across, 0);
    transformAt(forNormals[meshes[index]], normals, own, poses, at + POSE.normal, 0);
    normalizeAt(poses, at + POSE.normal);
    squareTo(poses, at + POSE.across, poses, at + POSE.normal);
    crossInto(poses, at + POSE.normal, poses, at + POSE.across, poses, at + POSE.along);
  }
  return poses;
}

/** For each follicle its `most` nearest, nearest first, and -1 where there are fewer near it. */
export function neighboursOf({ count, spacing }: Follicles, poses: Float64Array, most: number): Int32Array {
  const side = spacing * (1 + Math.sqrt(most) / 2);
  const cellOf = (index: number, step: number): number => {
    const place = (axis: number, shift: number): number =>
      Math.floor(poses[index * POSE.size + axis] / side) + shift - 1;
    return (
      Math.imul(place(0, step % 3), 73856093) ^
      Math.imul(place(1, Math.floor(step / 3) % 3), 19349663) ^
      Math.imul(place(2, Math.floor(step / 9)), 83492791)
    );
  };
  const [ownCell, cellsAround] = [13, 27];
  const cells = new Map<number, number[]>();
  for (let index = 0; index < count; index++) getOrInsert(cells, cellOf(index, ownCell), () => []).push(index);
  const neighbours = new Int32Array(count * most).fill(-1);
  for (let index = 0; index < count; index++) {
    const near = new Set<number>();
    for (let step = 0; step < cellsAround; step++)
      for (const other of cells.get(cellOf(index, step)) ?? []) near.add(other);
    near.delete(index);
    const sorted = [...near].sort((a, b) => distanceBetween(poses, index, a) - distanceBetween(poses, index, b));
    neighbours.set(sorted.slice(0, most), index * most);
  }
  return neighbours;
}

export const distanceBetween = (poses: Float64Array, one: number, other: number): number =>
  distanceAt(poses, one * POSE.size, other * POSE.size);
