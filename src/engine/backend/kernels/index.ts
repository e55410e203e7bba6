// The renderer's inner loops, in AssemblyScript. `Kernels` in ../runtime/kernels.ts gives their types.

export { lightPatches } from './bounce/direct';
export { findPatches, focusBounce } from './bounce/find-patches';
export { lampBytes, placeLamps } from './bounce/lamps';
export { linkPatches } from './bounce/links';
export { arrivalsBytes, patchBytes, patchTasks } from './bounce/patches';
export { relayLight, smoothLight } from './bounce/relay';
export { bounceSampleBytes, spreadToLattices, spreadToVertices } from './bounce/samples';
export { displayPixels, srgbTableSize } from './frame/display';
export { drawFrame } from './frame/frame';
export { prefilterRow } from './light/environment';
export { bakeGroundRow, finishGroundShadow } from './light/ground';
export { latticeTasks, planLattices } from './light/lattice';
export {
  bakeLattices,
  bakeVertices,
  drawOcclusionMap,
  occlusionMapStride,
  occlusionTasks,
  weighViews,
} from './light/occlusion';
export { paddedWidth } from './raster/target';
export { buildBvh, bvhBytesPerItem } from './rays/bvh-build';
export { buildReflectanceTable, reflectanceTableBytes } from './shade/brdf';
export { drawStrands } from './strands';
export { registerBytes, runArithmetic } from './surface/registers';
export { runDetached } from './surface/surface';
export { buildMipMaps, levelTexels, stripRows } from './surface/texture';
export { denoiseTile, draftBytesPerPixel } from './trace/denoise';
export { buildEmitterTable, emitterTableBytes } from './trace/emitters';
export { buildSkyTables, skyTableBytes } from './trace/sky';
export { tracingTiles } from './trace/tile-grid';
export { traceTile } from './trace/tiles';
export { clearBytes, scratchBytes, useWorkspace } from './workspace';
