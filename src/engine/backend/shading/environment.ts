import type { Image } from '../../image/image.ts';
import type { Fields, Heap } from '../runtime/heap.ts';
import type { Address } from '../runtime/kernels.ts';
import type { Task } from '../runtime/shared-work.ts';

/** For GGX alpha 1/64, 1/32 and so on up to 1. A blurrier level needs fewer texels. */
const BLURRED_SIZES = [144, 96, 64, 48, 32, 24, 16];
/** Of the sharpest level. */
const MIRROR_SIZE = { panorama: 384, studio: 288, even: 16, dark: 16 };
const IRRADIANCE_SIZE = 48;
const MIN_OPENNESS = 0.08;

export interface EnvironmentContext {
  heap: Heap;
  /** These must run before anything is shaded, one list after another, and after the textures' tasks. */
  prefilters: Task[][];
}

/** What the maps show: a panorama, or a rig of our own. */
export type Sky = Image | 'studio' | 'even' | 'dark';

/** Environments with the same `sky` share their maps, which are filled once. */
export function packEnvironment(
  { heap, prefilters }: EnvironmentContext,
  sky: Sky,
  source: Fields<'Environment'>,
): Address {
  const environment = heap.record('Environment', { minOpenness: MIN_OPENNESS, diffuseGain: 1, ...source });
  const map = (size: number): Fields<'OctahedralMap'> => ({ size, texels: heap.allocate((size + 2) ** 2 * 16) });
  const sizes = [MIRROR_SIZE[typeof sky === 'object' ? 'panorama' : sky], ...BLURRED_SIZES];
  const maps = heap.once('environment maps', sky, () => {
    // They are black as they are allocated.
    for (const [level, size] of sky === 'dark' ? [] : [...sizes, IRRADIANCE_SIZE].entries()) {
      const argument = heap.record('Prefilter', { environment, level });
      prefilters[level] = [...(prefilters[level] ?? []), { kernel: 'prefilterRow', argument, count: size + 2 }];
    }
    return {
      levels: heap.records('OctahedralMap', sizes.map(map)),
      irradiance: heap.record('OctahedralMap', map(IRRADIANCE_SIZE)),
    };
  });
  heap.update('Environment', environment, maps);
  return environment;
}
