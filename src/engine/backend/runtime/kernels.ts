/// <reference lib="dom" />
// TypeScript declares WebAssembly only among the globals of a browser.
import { readFileSync } from 'node:fs';
import { builtFile } from '../../../fileio/built-file.ts';

/** A place in the shared memory. */
export type Address = number;

/** Kernels that any thread may run, each as `kernel(argument, index)`. */
export type TaskKernel =
  | 'buildReflectanceTable'
  | 'buildMipMaps'
  | 'buildBvh'
  | 'prefilterRow'
  | 'drawOcclusionMap'
  | 'bakeVertices'
  | 'bakeLattices'
  | 'placeLamps'
  | 'lightPatches'
  | 'linkPatches'
  | 'relayLight'
  | 'smoothLight'
  | 'spreadToLattices'
  | 'spreadToVertices'
  | 'drawFrame'
  | 'buildSkyTables'
  | 'buildEmitterTable'
  | 'traceTile'
  | 'denoiseTile'
  | 'bakeGroundRow'
  | 'finishGroundShadow';

/** What ../kernels/index.ts exports. */
export interface Kernels extends Record<TaskKernel, (argument: Address, index: number) => void> {
  useWorkspace(workspace: Address): void;
  clearBytes(start: Address, count: number): void;
  drawStrands(sheet: Address): void;
  displayPixels(display: Address, count: number): void;
  runDetached(program: Address, count: number): void;
  runArithmetic(instruction: Address, count: number): void;
  planLattices(scene: Address, spacing: number): number;
  occlusionTasks(vertexCount: number): number;
  latticeTasks(): number;
  occlusionMapStride(size: number): number;
  weighViews(occlusion: Address, frame: Address): void;
  focusBounce(bounce: Address, view: Address): number;
  findPatches(bounce: Address, run: number): number;
  patchTasks(bounce: Address): number;
  patchBytes(): number;
  arrivalsBytes(): number;
  lampBytes(): number;
  bounceSampleBytes(): number;
  stripRows(): number;
  levelTexels(width: number, height: number): number;
  paddedWidth(width: number): number;
  scratchBytes(): number;
  registerBytes(): number;
  reflectanceTableBytes(): number;
  bvhBytesPerItem(): number;
  draftBytesPerPixel(): number;
  skyTableBytes(): number;
  emitterTableBytes(): number;
  tracingTiles(width: number, height: number): number;
  srgbTableSize(): number;
}

let compiled: WebAssembly.Module | undefined;

export function kernelModule(): WebAssembly.Module {
  compiled ??= new WebAssembly.Module(readFileSync(builtFile('kernels.wasm')));
  return compiled;
}

/** Each thread needs its own. */
export function startKernels(module: WebAssembly.Module, memory: WebAssembly.Memory): Kernels {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernels;
}
