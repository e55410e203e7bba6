// Bakes the light that surfaces give one another, by bouncing it or by glowing. The kernels are in ../kernels/bounce.

import { column } from '../../math/vector.ts';
import { type Fields, type Heap, offsetOf } from '../runtime/heap.ts';
import type { Address, TaskKernel } from '../runtime/kernels.ts';
import type { Task } from '../runtime/shared-work.ts';
import type { ThreadPool } from '../runtime/thread-pool.ts';
import { type Viewpoint, viewFrom } from './framing.ts';
import type { PlannedOcclusion } from './occlusion.ts';
import type { PackedScene } from './pack-scene.ts';
import type { Quality } from './quality.ts';

/** Lighting that turns is baked at these angles, in degrees. */
export const BAKED_TURNS = [0, 90, 180, 270];
const BOUNCES = 4;
const VECTOR_BYTES = 16;
const LINK_BYTES = 8;
/** Indoors nearly all light is bounced, so it gets this many times the rays. */
const INDOOR_EFFORT = 2;
const RAYS = { least: 16, most: 48 };
/** If there are too many patches, the grid is coarsened by this much. */
const COARSER = 0.8;
/** In steps between occlusion samples. */
const LEAST_CELL = 1.5;

export interface BounceJob {
  heap: Heap;
  pool: ThreadPool;
  scene: PackedScene;
  occlusion: PlannedOcclusion;
  quality: Quality;
  /** One for each of `BAKED_TURNS`, or only one if the lighting stays with the scene. */
  frames: Fields<'Frame'>[];
  viewpoint: Viewpoint;
}

/** Lays the grid out, coarse enough for `mostPatches`, and returns how many there are. */
function findPatches(heap: Heap, bounce: Address, finest: number, mostPatches: number): number {
  const { kernels } = heap;
  heap.update('Bounce', bounce, { patches: heap.allocate(mostPatches * kernels.patchBytes()), mostPatches });
  for (let density = finest; ; density *= COARSER) {
    const gridSize = Math.ceil(density) * 4 + 4;
    heap.update('Bounce', bounce, { density, gridSize, grid: heap.allocate(gridSize ** 3 * 4), patchCount: 1 });
    for (let run = 0; kernels.findPatches(bounce, run); ) run++;
    const count = heap.integer(bounce + offsetOf('Bounce', 'patchCount'));
    if (count < mostPatches || density < 1) return count;
  }
}

/** The scene has its BVH and its occlusion. */
export async function bakeBounce(job: BounceJob): Promise<Address> {
  const { heap, pool, scene, occlusion, quality, viewpoint } = job;
  const { kernels } = heap;
  const frames = heap.records('Frame', job.frames);
  const leastCell = occlusion.spacing * LEAST_CELL;
  const density = Math.min(quality.bounceDensity, 1 / leastCell);
  const bounce = heap.record('Bounce', {
    ...{ frames, leastCell, density },
    reach: 1,
    scene: scene.address,
    frameCount: job.frames.length,
    emitters: heap.record('Tracing', {
      frame: frames,
      emitters: heap.allocate(kernels.emitterTableBytes()),
      emitterSums: heap.allocate(kernels.emitterTableBytes()),
    }),
    lamps: heap.allocate(kernels.lampBytes()),
    samples: heap.allocate(occlusion.sampleCount * kernels.bounceSampleBytes()),
  });
  const isWithin = Math.hypot(...column(viewpoint.pose, 3)) < 1;
  const isIndoors =
    isWithin && kernels.focusBounce(bounce, heap.record('View', viewFrom(viewpoint, { width: 1, height: 1 })));

  const effort = isIndoors ? INDOOR_EFFORT : 1;
  const rays = quality.bounceRays * effort;
  const count = findPatches(heap, bounce, density, Math.floor(rays / RAYS.least));
  const rayCount = Math.min(RAYS.most * effort, Math.floor(rays / count));
  heap.update('Bounce', bounce, {
    rayCount,
    links: heap.allocate(count * rayCount * LINK_BYTES),
    direct: heap.allocate(count * BAKED_TURNS.length * VECTOR_BYTES),
    sent: heap.allocate(2 * count * 2 * VECTOR_BYTES),
    arrivals: heap.allocate(count * kernels.arrivalsBytes()),
    smoothed: heap.allocate(count * kernels.arrivalsBytes()),
  });

  const task = (kernel: TaskKernel, count = kernels.patchTasks(bounce)): Task => ({ kernel, argument: bounce, count });
  await pool.run([task('placeLamps', 1), task('lightPatches', kernels.patchTasks(bounce) * job.frames.length)]);
  await pool.run([task('linkPatches')]);
  for (let round = 0; round <= BOUNCES; round++) {
    heap.update('Bounce', bounce, { round });
    await pool.run([task('relayLight')]);
  }
  await pool.run([task('smoothLight')]);
  await pool.run([
    task('spreadToLattices', kernels.latticeTasks()),
    task('spreadToVertices', kernels.occlusionTasks(scene.vertexCount)),
  ]);
  return bounce;
}
