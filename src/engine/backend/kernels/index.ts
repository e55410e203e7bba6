// The renderer's inner loops, in AssemblyScript. `Kernels` in ../runtime/kernels.ts gives their types.

export { displayPixels, srgbTableSize } from './frame/display';
export { drawFrame } from './frame/frame';
export { prefilterEnvironment } from './light/environment';
export { bakeGroundShadow } from './light/ground';
export { bakeLattices, latticeTasks, planLattices } from './light/lattice';
export { bakeVertices, drawOcclusionMap, occlusionMapStride, occlusionTasks } from './light/occlusion';
export { paddedWidth } from './raster/target';
export { buildBvh, bvhBytesPerItem } from './rays/bvh-build';
export { buildReflectanceTable, reflectanceTableBytes } from './shade/brdf';
export { drawStrands } from './strands';
export { registerBytes, runArithmetic } from './surface/registers';
export { runDetached } from './surface/surface';
export { buildMipMaps } from './surface/texture';
export { denoiseTile, draftBytesPerPixel } from './trace/denoise';
export { buildEmitterTable, emitterTableBytes } from './trace/emitters';
export { buildSkyTables, skyTableBytes } from './trace/sky';
export { tracingTiles } from './trace/tile-grid';
export { traceTile } from './trace/tiles';
export { clearBytes, scratchBytes, useWorkspace } from './workspace';
