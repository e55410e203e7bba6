import type { PathTracing } from '../../scene/path-tracing.ts';
import type { AntiAliasing, RayLimits } from '../../scene/shot.ts';
import type { Fields, Heap } from '../runtime/heap.ts';
import type { Address } from '../runtime/kernels.ts';
import type { ThreadPool } from '../runtime/thread-pool.ts';

export interface TraceJob {
  heap: Heap;
  pool: ThreadPool;
  /** Its scene has a BVH. For the mode raytrace it is baked as for the rasteriser. */
  frame: Fields<'Frame'>;
  /** Of the frame's view. */
  width: number;
  height: number;
  /** For the quality final, or for the mode raytrace. */
  settings: PathTracing | (AntiAliasing & RayLimits);
  onProgress?(fraction: number): void;
}

const CHANNELS = 4;

type TraceBuffers = Fields<'Tracing'> & { film: Address };

function allocateBuffers(heap: Heap, pixelCount: number, denoises: boolean): TraceBuffers {
  const { kernels } = heap;
  return {
    film: heap.allocate(pixelCount * CHANNELS * Float32Array.BYTES_PER_ELEMENT),
    drafts: denoises && heap.allocate(pixelCount * kernels.draftBytesPerPixel()),
    sky: heap.allocate(kernels.skyTableBytes()),
    groundSky: heap.allocate(kernels.skyTableBytes()),
    emitters: heap.allocate(kernels.emitterTableBytes()),
    emitterSums: heap.allocate(kernels.emitterTableBytes()),
  };
}

/** Traces one picture on all threads, to the same numbers on any count of them: linear, premultiplied and exposed RGBA. */
export async function traceFrame({
  heap,
  pool,
  frame,
  width,
  height,
  settings,
  onProgress,
}: TraceJob): Promise<Float32Array> {
  const followsPaths = 'samples' in settings;
  const denoises = followsPaths && settings.noiseThreshold > 0;
  // The pictures of one render take turns in the same buffers.
  const buffers = heap.once('tracing buffers', `${width * height} ${denoises}`, () =>
    allocateBuffers(heap, width * height, denoises),
  );
  const argument = heap.record('Tracing', { ...buffers, ...settings, frame: heap.record('Frame', frame) });
  const count = heap.kernels.tracingTiles(width, height);
  if (followsPaths) {
    await pool.run([
      { kernel: 'buildEmitterTable', argument },
      { kernel: 'buildSkyTables', argument },
    ]);
  }
  await pool.run([{ kernel: 'traceTile', argument, count }], onProgress);
  if (denoises) await pool.run([{ kernel: 'denoiseTile', argument, count }]);
  return heap.floats(buffers.film, width * height * CHANNELS).slice();
}
