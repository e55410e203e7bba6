// The renderer's inner loops, in AssemblyScript. `Kernels` in ../runtime/kernels.ts gives their types.
export { buildReflectanceTable, reflectanceTableBytes } from './brdf';
export { buildBvh, bvhBytesPerItem } from './bvh-build';
export { srgbTableSize } from './display';
export { prefilterEnvironment } from './environment';
export { drawFrame } from './frame';
export { bakeGroundShadow } from './ground';
export { bakeLattices, latticeTasks, planLattices } from './lattice';
export { bakeVertices, drawOcclusionMap, occlusionMapStride, occlusionTasks } from './occlusion';
export { registerBytes, runArithmetic } from './registers';
export { drawStrands } from './strands';
export { runDetached } from './surface';
export { buildMipMaps } from './texture';
export { denoiseTile, draftBytesPerPixel } from './trace/denoise';
export { buildEmitterTable, emitterTableBytes } from './trace/emitters';
export { buildSkyTables, skyTableBytes } from './trace/sky';
export { tracingTiles } from './trace/tile-grid';
export { traceTile } from './trace/tiles';
export { scratchBytes, useWorkspace } from './workspace';
