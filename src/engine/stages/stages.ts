import type { Stage, StageName } from './stage.ts';

/** Each stage is loaded only when it is used: most bring a parser of their own. */
export const STAGES: Record<StageName, () => Promise<Stage>> = {
  model: async () => (await import('./model.ts')).modelStage,
  'look-scene': async () => (await import('./look-scene.ts')).lookSceneStage,
  'look-shader': async () => (await import('./look-shader.ts')).lookShaderStage,
  'look-texture': async () => (await import('./look-texture.ts')).lookTextureStage,
  'look-light': async () => (await import('./look-light.ts')).lookLightStage,
  'look-environment': async () => (await import('./look-environment.ts')).lookEnvironmentStage,
  shader: async () => (await import('./shader.ts')).shaderStage,
  'texture-set': async () => (await import('./texture-set.ts')).textureSetStage,
  panorama: async () => (await import('./panorama.ts')).panoramaStage,
  beam: async () => (await import('./beam.ts')).beamStage,
  groom: async () => (await import('./groom.ts')).groomStage,
  swatch: async () => (await import('./swatch.ts')).swatchStage,
  udim: async () => (await import('./udim.ts')).udimStage,
  flipbook: async () => (await import('./flipbook.ts')).flipbookStage,
  blend: async () => (await import('./blend.ts')).blendStage,
  source: async () => (await import('./source.ts')).sourceStage,
  card: async () => (await import('./card.ts')).cardStage,
};
