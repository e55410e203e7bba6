import { transformPoint } from '../../math/matrix.ts';
import type { Fog } from '../../scene/shot.ts';
import type { Placement } from '../raster/placement.ts';
import type { Fields, Heap } from '../runtime/heap.ts';
import type { Address } from '../runtime/kernels.ts';

/** Stand in for infinity, in render units and in halvings for each. */
const ENDLESS = 1e9;
const DENSEST = 1e9;
/** The density is taken as even within each step. */
const STEPS = 256;
const THINNEST_SLAB = 1e-6;

/** The densities are joined by straight lines. */
function integrate(densities: ArrayLike<number>): Float32Array {
  const integrals = new Float32Array(STEPS + 1);
  for (let step = 0; step < STEPS; step++) {
    const place = ((step + 0.5) / STEPS) * (densities.length - 1);
    const [below, above] = [densities[Math.floor(place)], densities[Math.ceil(place)]];
    integrals[step + 1] = integrals[step] + Math.max(0, below + (above - below) * (place % 1)) / STEPS;
  }
  return integrals;
}

function extentOf(heap: Heap, fog: Fog, { renderFromWorld, scale }: Placement): Fields<'Fog'> {
  if (fog.type === 'constant') return { low: 0, high: ENDLESS };
  if (fog.type === 'maxMin') return { low: fog.minDistance * scale, high: fog.maxDistance * scale };
  const low = transformPoint(renderFromWorld, [0, 0, 0])[1] + fog.altitudeMin * scale;
  const high = low + Math.max(THINNEST_SLAB, (fog.altitudeMax - fog.altitudeMin) * scale);
  return { low, high, integrals: heap.copy(integrate(fog.densities)), steps: STEPS };
}

export function packFog(heap: Heap, fog: Fog | undefined, placement: Placement): Address {
  if (!fog) return 0;
  const density = Math.min(DENSEST, 1 / (fog.halfDistance * placement.scale));
  return heap.record('Fog', { color: [...fog.color, 1], density, ...extentOf(heap, fog, placement) });
}
