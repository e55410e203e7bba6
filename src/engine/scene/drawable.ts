import { getOrInsert } from '../base/memoize.ts';
import { describeCloud } from './point-cloud.ts';
import type { Geometry, Instance } from './scene.ts';
import { selectVertices } from './select-vertices.ts';
import { smoothNormals } from './smooth-normals.ts';
import { dropStrays } from './stray-points.ts';

/** Geometry with normals and no unused vertex. Triangles have indices; points have a radius instead. */
export interface DrawableGeometry extends Geometry {
  normals: Float32Array;
  pointRadius?: number;
}

export interface DrawableInstance extends Instance {
  geometry: DrawableGeometry;
  /** Where it stands in the scene's list. */
  sourceIndex: number;
}

const UNUSED = 0xffffffff;

/** Stray vertices would spoil the framing, and meshes that share one big array would each pay for all of it. */
function dropUnusedVertices(geometry: Geometry, indices: Uint32Array): Geometry {
  const renumbered = new Uint32Array(geometry.positions.length / 3).fill(UNUSED);
  const kept = new Uint32Array(Math.min(renumbered.length, indices.length));
  let count = 0;
  for (let corner = 0; corner < indices.length; corner++) {
    if (renumbered[indices[corner]] !== UNUSED) continue;
    kept[count] = indices[corner];
    renumbered[indices[corner]] = count++;
  }
  if (count === renumbered.length) return geometry;
  return { ...selectVertices(geometry, kept.subarray(0, count)), indices: indices.map((vertex) => renumbered[vertex]) };
}

/** Some exporters write zeros where they have no normals. */
const usableNormals = ({ normals }: Geometry): Float32Array | undefined =>
  normals?.some((lane) => lane !== 0) ? normals : undefined;

function makeDrawable(given: Geometry): DrawableGeometry {
  const geometry = given.indices ? dropUnusedVertices(given, given.indices) : given;
  if (geometry.topology === 'points') {
    const cloud = dropStrays(geometry);
    return { ...cloud, indices: undefined, ...describeCloud(cloud.positions, usableNormals(cloud)) };
  }
  const normals = usableNormals(geometry);
  const indices = geometry.indices ?? new Uint32Array(geometry.positions.length / 3).map((_, vertex) => vertex);
  return normals ? { ...geometry, indices, normals } : smoothNormals(geometry, indices);
}

function isEmpty({ topology, positions, indices }: Geometry): boolean {
  return (indices?.length ?? positions.length / 3) < (topology === 'points' ? 1 : 3);
}

/** Leaves out what is empty. Instances that shared a geometry still do. */
export function drawableInstances(instances: readonly Instance[]): DrawableInstance[] {
  const made = new Map<Geometry, DrawableGeometry>();
  return instances.flatMap((instance, sourceIndex) => {
    if (isEmpty(instance.geometry)) return [];
    const geometry = getOrInsert(made, instance.geometry, () => makeDrawable(instance.geometry));
    return { ...instance, geometry, sourceIndex };
  });
}
