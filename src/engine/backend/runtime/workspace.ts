// The memory that each thread draws in.
import { linearFromSrgb, srgbFromLinear } from '../../math/color.ts';
import type { Heap } from './heap.ts';
import type { Address } from './kernels.ts';

export interface WorkspaceNeeds {
  tables: Address;
  pixelCount: number;
  /** Of the largest mesh, and of the longest program. */
  vertexCount: number;
  registerCount: number;
  hasLayers: boolean;
  shadowMapCount: number;
  shadowMapSize: number;
  occlusionMapSize: number;
}

export interface Workspace {
  address: Address;
  picture: Address;
  shadowViews: Address;
}

export interface Workspaces {
  each: Workspace[];
  /** All their visibility buffers and films, in one run. */
  canvas: Address;
  canvasBytes: number;
}

const VECTOR_BYTES = 16;
const LAYER_BYTES = 32;
const LAYERS_PER_PIXEL = 12;
const MIN_LAYERS = 2 ** 18;
const MAX_LAYERS = 2 ** 23;
/** All threads' workspaces together stay below this; a big job runs on fewer threads. */
const POOL_BYTES = 768 * 2 ** 20;

/** The reflectance table is left for `buildReflectanceTable`. */
export function createTables(heap: Heap): Address {
  const steps = heap.kernels.srgbTableSize();
  const decoded = new Uint16Array(256).map((_, byte) => Math.round(linearFromSrgb(byte / 255) * 65535));
  const encoded = new Uint8Array(steps).map((_, step) => Math.round(srgbFromLinear(step / (steps - 1)) * 255));
  return heap.record('Tables', {
    linearFromSrgb: heap.copy(decoded),
    srgbFromLinear: heap.copy(encoded),
    reflectance: heap.allocate(heap.kernels.reflectanceTableBytes()),
  });
}

function createWorkspace(heap: Heap, needs: WorkspaceNeeds): Workspace {
  const { tables, pixelCount, shadowMapCount } = needs;
  const layerCapacity = needs.hasLayers ? Math.min(MAX_LAYERS, Math.max(MIN_LAYERS, pixelCount * LAYERS_PER_PIXEL)) : 0;
  const cellCount = heap.kernels.paddedWidth(pixelCount);
  const shadowMapBytes = needs.shadowMapSize ** 2 * 4;
  const picture = heap.allocate(pixelCount * 4);
  const shadowViews = heap.allocate(shadowMapCount * 4);
  const address = heap.record('Workspace', {
    tables,
    scratch: heap.allocate(heap.kernels.scratchBytes()),
    registers: heap.allocate(needs.registerCount * heap.kernels.registerBytes()),
    projected: heap.allocate(needs.vertexCount * VECTOR_BYTES),
    coarseDepths: heap.allocate(pixelCount * 4),
    depthRanges: heap.allocate(2 * heap.kernels.occlusionMapStride(needs.occlusionMapSize) * 4),
    layerHeads: heap.allocate(needs.hasLayers ? cellCount * 4 : 0),
    layers: heap.allocate(layerCapacity * LAYER_BYTES),
    layerCapacity,
    shadowMaps: heap.allocate(shadowMapCount * shadowMapBytes),
    shadowMapBytes,
    shadowViews,
    uniformInstances: heap.allocate(pixelCount * 4),
    picture,
  });
  return { address, picture, shadowViews };
}

/** At least one, and as many of `wanted` as fit. */
export function createWorkspaces(heap: Heap, needs: WorkspaceNeeds, wanted: number): Workspaces {
  const bufferBytes = heap.kernels.paddedWidth(needs.pixelCount) * VECTOR_BYTES;
  const ownBytes = 3 * bufferBytes;
  const before = heap.freeBytes;
  const first = createWorkspace(heap, needs);
  const fitting = Math.floor(Math.min(POOL_BYTES, before / 2) / (before - heap.freeBytes + ownBytes));
  const each = [first, ...Array.from({ length: Math.min(wanted, fitting) - 1 }, () => createWorkspace(heap, needs))];
  const canvas = heap.allocate(each.length * ownBytes);
  for (const [index, { address }] of each.entries()) {
    const film = canvas + index * ownBytes;
    heap.update('Workspace', address, { film, depths: film + bufferBytes, primitives: film + 2 * bufferBytes });
  }
  return { each, canvas, canvasBytes: each.length * ownBytes };
}
