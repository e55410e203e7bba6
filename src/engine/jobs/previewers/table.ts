import type { Stage, StageName } from './previewer.ts';

/** Each stage is loaded only when it is used: most bring a parser of their own. */
export const STAGES: Record<StageName, () => Promise<Stage>> = {
  model: async () => (await import('./models/model.ts')).modelStage,
  'look-scene': async () => (await import('./looks/look-scene.ts')).lookSceneStage,
  'look-shader': async () => (await import('./looks/look-shader.ts')).lookShaderStage,
  'look-texture': async () => (await import('./looks/look-texture.ts')).lookTextureStage,
  'look-light': async () => (await import('./looks/look-light.ts')).lookLightStage,
  'look-environment': async () => (await import('./looks/look-environment.ts')).lookEnvironmentStage,
  shader: async () => (await import('./materials/shader.ts')).shaderStage,
  'texture-set': async () => (await import('./materials/texture-set.ts')).textureSetStage,
  panorama: async () => (await import('./lights/panorama.ts')).panoramaStage,
  beam: async () => (await import('./lights/beam.ts')).beamStage,
  groom: async () => (await import('./models/groom.ts')).groomStage,
  swatch: async () => (await import('./images/swatch.ts')).swatchStage,
  udim: async () => (await import('./images/udim.ts')).udimStage,
  flipbook: async () => (await import('./images/flipbook.ts')).flipbookStage,
  blend: async () => (await import('./models/blend.ts')).blendStage,
  source: async () => (await import('./cards/source.ts')).sourceStage,
  card: async () => (await import('./cards/card.ts')).cardStage,
};
