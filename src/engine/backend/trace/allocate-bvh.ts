import { column, cross, dot } from '../../math/vector.ts';
import type { DrawableInstance } from '../../scene/drawable.ts';
import type { PackedMesh } from '../raster/pack-scene.ts';
import type { Fields, Heap } from '../runtime/heap.ts';
import type { Address } from '../runtime/kernels.ts';

/** Rays are faster through copies in one tree, so a mesh gets its own only where that saves this many triangles. */
const WORTH_SHARING = 50_000;
/** However often they stand, meshes this small cost no more as copies. */
const TINY_MESH = 4;
/** For the roots, and the top tree's nodes. */
const SPARE_ITEMS = 8;
/** The volume of a transform's axes, against that of a cube of the longest, below which it has no usable inverse. */
const FLATTENED = 1e-6;

function isInvertible({ worldFromObject }: DrawableInstance): boolean {
  const [x, y, z] = [0, 1, 2].map((axis) => column(worldFromObject, axis));
  return Math.abs(dot(x, cross(y, z))) > FLATTENED * Math.max(dot(x, x), dot(y, y), dot(z, z)) ** 1.5;
}

/** Sets room aside for `buildBvh`, and gives it to meshes that stand many times. Returns the scene's share. */
export function allocateBvh(
  heap: Heap,
  instances: readonly DrawableInstance[],
  meshOf: (geometry: DrawableInstance['geometry']) => PackedMesh,
): Pick<Fields<'Scene'>, 'bvh' | 'bvhItems'> {
  const room = (count: number): { bvh: Address; bvhItems: number } => ({
    bvh: heap.allocate((count + SPARE_ITEMS) * heap.kernels.bvhBytesPerItem()),
    bvhItems: count + SPARE_ITEMS,
  });
  const uses = new Map<PackedMesh, { count: number; canShare: boolean }>();
  for (const instance of instances) {
    const mesh = meshOf(instance.geometry);
    const { count, canShare } = uses.get(mesh) ?? { count: 0, canShare: instance.geometry.indices !== undefined };
    uses.set(mesh, { count: count + 1, canShare: canShare && isInvertible(instance) });
  }
  let items = 0;
  for (const [{ address, primitiveCount }, { count, canShare }] of uses) {
    const isShared = canShare && primitiveCount > TINY_MESH && (count - 1) * primitiveCount >= WORTH_SHARING;
    if (isShared) heap.update('Mesh', address, room(primitiveCount));
    items += isShared ? count : count * primitiveCount;
  }
  return room(items);
}
