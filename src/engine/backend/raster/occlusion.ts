// Sets up the bake of ambient occlusion and of the ground's shadow. ../kernels/light/occlusion.ts explains the method.

import { column, directionAt, type Mat4, scale } from '../../math/vector.ts';
import type { Shot } from '../../scene/shot.ts';
import type { Fields, Heap } from '../runtime/heap.ts';
import type { Address } from '../runtime/kernels.ts';
import type { Task } from '../runtime/shared-work.ts';
import type { ThreadPool } from '../runtime/thread-pool.ts';
import type { PackedScene } from './pack-scene.ts';
import type { Placement } from './placement.ts';
import type { Quality } from './quality.ts';
import { lookingIn, parallelView } from './views.ts';

const GOLDEN_ANGLE_DEGREES = 137.50776;
const SAMPLE_BYTES = 8;
/** Lattices start this many texels of an occlusion map apart, and widen until they fit their budget. */
const LATTICE_TEXELS = 2;
/** The ground lies just clear of the scene, so that a flat thing does not merge with it. */
const GROUND_GAP = 0.002;
const CHECKER_SIZE = 0.2;

interface SampleLayout {
  sampleCount: number;
  /** Within a lattice, in render units. */
  spacing: number;
}

/** The tasks in `sample` must run after those in `draw`. */
export interface PlannedOcclusion extends SampleLayout {
  draw: Task[];
  /** Between the two, for a sky that stays with the scene: its bright parts then cast the stronger shadows. */
  weighBy(frame: Fields<'Frame'>): void;
  sample: Task[];
}

/** Spread evenly over the upper hemisphere, on a Fibonacci spiral. */
function viewPoses(count: number): Mat4[] {
  return Array.from({ length: count }, (_, index) =>
    lookingIn(directionAt(index * GOLDEN_ANGLE_DEGREES, (Math.asin((index + 0.5) / count) * 180) / Math.PI)),
  );
}

/** As an array of the kernels' `AxisGroup`. */
function groupAxes(poses: Mat4[], zoom: number): Float32Array {
  const groups = new Float32Array(poses.length * 9);
  for (const [index, pose] of poses.entries()) {
    const rows = [...scale(column(pose, 0), zoom), ...scale(column(pose, 1), -zoom), ...column(pose, 2)];
    for (const [field, value] of rows.entries()) groups[(index >> 2) * 36 + field * 4 + (index % 4)] = value;
  }
  return groups;
}

function layOutSamples(heap: Heap, scene: PackedScene, occlusion: Address, quality: Quality): SampleLayout {
  let spacing = (LATTICE_TEXELS * 2) / quality.occlusionMapSize;
  let count = heap.kernels.planLattices(scene.address, spacing);
  while (count > quality.latticeSamples) {
    spacing *= Math.max(1.15, Math.min(2, Math.sqrt(count / quality.latticeSamples)));
    count = heap.kernels.planLattices(scene.address, spacing);
  }
  const sampleCount = scene.vertexCount + count;
  const vertexSamples = heap.allocate(sampleCount * SAMPLE_BYTES);
  heap.update('Occlusion', occlusion, {
    vertexSamples,
    latticeSamples: vertexSamples + scene.vertexCount * SAMPLE_BYTES,
  });
  if (count > 1) heap.kernels.planLattices(scene.address, spacing);
  return { sampleCount, spacing };
}

/** Its tasks, and the ground's, must have run before any picture is drawn. */
export function planOcclusion(heap: Heap, pool: ThreadPool, scene: PackedScene, quality: Quality): PlannedOcclusion {
  const { occlusionViews: viewCount, occlusionMapSize: mapSize } = quality;
  const poses = viewPoses(viewCount);
  const occlusion = heap.record('Occlusion', {
    views: heap.records(
      'View',
      poses.map((pose) => parallelView(pose, mapSize / 2, mapSize, mapSize)),
    ),
    axes: heap.copy(groupAxes(poses, mapSize / 2)),
    viewCount,
    maps: pool.borrow(viewCount * heap.kernels.occlusionMapStride(mapSize) * 4),
    mapSize,
    lattices: heap.allocate(scene.primitiveCount * 4),
  });
  heap.update('Scene', scene.address, { occlusion });
  return {
    ...layOutSamples(heap, scene, occlusion, quality),
    weighBy(frame) {
      heap.update('Occlusion', occlusion, { skyWeights: heap.allocate(2 * viewCount * 4) });
      heap.kernels.weighViews(occlusion, heap.record('Frame', frame));
    },
    draw: [{ kernel: 'drawOcclusionMap', argument: scene.address, count: viewCount }],
    sample: [
      { kernel: 'bakeLattices', argument: scene.address, count: heap.kernels.latticeTasks() },
      { kernel: 'bakeVertices', argument: scene.address, count: heap.kernels.occlusionTasks(scene.vertexCount) },
    ],
  };
}

/** Its tasks run one after the other, and need the occlusion maps. */
export function planGround(
  heap: Heap,
  scene: PackedScene,
  { profile, halfSize }: Placement,
  type: Shot['ground'],
  quality: Quality,
): { ground: Address; tasks: Task[] } {
  if (type === 'none') return { ground: 0, tasks: [] };
  const ground = heap.record('Ground', {
    height: -halfSize[1] - GROUND_GAP,
    radius: type === 'checker' ? 3 : Math.max(...profile) * 1.5 + halfSize[1] * 0.3,
    checkerSize: type === 'checker' ? CHECKER_SIZE : 0,
    shadow: heap.allocate(2 * quality.groundShadowSize ** 2 * 4),
    shadowSize: quality.groundShadowSize,
  });
  const argument = heap.record('Frame', { scene: scene.address, ground });
  return {
    ground,
    tasks: [
      { kernel: 'bakeGroundRow', argument, count: quality.groundShadowSize },
      { kernel: 'finishGroundShadow', argument },
    ],
  };
}
