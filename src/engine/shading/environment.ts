import type { Fields, Heap } from '../runtime/heap.ts';
import type { Address } from '../runtime/kernels.ts';

/** For GGX alpha 1/64, 1/32 and so on up to 1. A blurrier level needs fewer texels. */
const BLURRED_SIZES = [144, 96, 64, 48, 32, 24, 16];
const IRRADIANCE_SIZE = 48;
const MIN_OPENNESS = 0.08;

/** Sets room aside for `prefilterEnvironment`. `mirrorSize` is the size of the sharpest level. */
export function packEnvironment(heap: Heap, source: Fields<'Environment'>, mirrorSize: number): Address {
  const map = (size: number): Fields<'OctahedralMap'> => ({ size, texels: heap.allocate((size + 2) ** 2 * 16) });
  return heap.record('Environment', {
    minOpenness: MIN_OPENNESS,
    diffuseGain: 1,
    ...source,
    levels: heap.records('OctahedralMap', [mirrorSize, ...BLURRED_SIZES].map(map)),
    irradiance: heap.record('OctahedralMap', map(IRRADIANCE_SIZE)),
  });
}
