import type { Previewer, PreviewerContext, PreviewerName, PreviewPlan } from './previewer.ts';

/** Each previewer is loaded only when it is used: most bring a parser of their own. */
export const PREVIEWERS: Record<PreviewerName, () => Promise<Previewer>> = {
  model: async () => (await import('./models/model.ts')).modelPreviewer,
  'look-scene': async () => (await import('./looks/look-scene.ts')).lookScenePreviewer,
  'look-shader': async () => (await import('./looks/look-shader.ts')).lookShaderPreviewer,
  'look-texture': async () => (await import('./looks/look-texture.ts')).lookTexturePreviewer,
  'look-light': async () => (await import('./looks/look-light.ts')).lookLightPreviewer,
  'look-environment': async () => (await import('./looks/look-environment.ts')).lookEnvironmentPreviewer,
  shader: async () => (await import('./materials/shader.ts')).shaderPreviewer,
  'texture-set': async () => (await import('./materials/texture-set.ts')).textureSetPreviewer,
  panorama: async () => (await import('./lights/panorama.ts')).panoramaPreviewer,
  beam: async () => (await import('./lights/beam.ts')).beamPreviewer,
  groom: async () => (await import('./models/groom.ts')).groomPreviewer,
  swatch: async () => (await import('./images/swatch.ts')).swatchPreviewer,
  udim: async () => (await import('./images/udim.ts')).udimPreviewer,
  flipbook: async () => (await import('./images/flipbook.ts')).flipbookPreviewer,
  blend: async () => (await import('./models/blend.ts')).blendPreviewer,
  video: async () => (await import('./images/video.ts')).videoPreviewer,
  archive: async () => (await import('./archive.ts')).archivePreviewer,
  source: async () => (await import('./cards/source.ts')).sourcePreviewer,
  card: async () => (await import('./cards/card.ts')).cardPreviewer,
};

export const isCard = ({ previewer }: PreviewPlan): boolean => previewer === 'card' || previewer === 'source';

/** Of many models, a preview shows several, unless somebody has chosen a view of the main one. */
export async function previewerOfPoster(
  plan: PreviewPlan,
  { view = 'auto' }: PreviewerContext['settings'],
): Promise<Previewer> {
  return plan.models && view === 'auto'
    ? (await import('./models/gallery.ts')).galleryPreviewer
    : PREVIEWERS[plan.previewer]();
}
