import type { PreviewSettings } from '../../scene/preview-settings.ts';

export interface Quality {
  /** Each pixel is drawn as this many by this many, each with four samples of coverage. */
  posterSupersampling: number;
  frameSupersampling: number;
  /** Axes along which occlusion is measured, a multiple of 4; each gives two directions. */
  occlusionViews: number;
  /** Sizes in texels, multiples of 4. */
  occlusionMapSize: number;
  groundShadowSize: number;
  keyShadowSize: number;
  shadowSize: number;
  /** The most occlusion samples within large triangles. */
  latticeSamples: number;
  /** Cells of bounced light along the scene's radius, and the most rays between them. */
  bounceDensity: number;
  bounceRays: number;
  /** In a scene with more primitives than this, light does not bounce and metal mirrors only the surroundings. */
  mirrorPrimitives: number;
}

const RASTER: Record<'draft' | 'standard' | 'high', Quality> = {
  draft: {
    posterSupersampling: 1,
    frameSupersampling: 1,
    occlusionViews: 24,
    occlusionMapSize: 128,
    groundShadowSize: 64,
    keyShadowSize: 160,
    shadowSize: 256,
    latticeSamples: 60_000,
    bounceDensity: 0,
    bounceRays: 0,
    mirrorPrimitives: 0,
  },
  standard: {
    posterSupersampling: 2,
    frameSupersampling: 1,
    occlusionViews: 64,
    occlusionMapSize: 192,
    groundShadowSize: 128,
    keyShadowSize: 192,
    shadowSize: 512,
    latticeSamples: 160_000,
    bounceDensity: 16,
    bounceRays: 250_000,
    mirrorPrimitives: 300_000,
  },
  high: {
    posterSupersampling: 3,
    frameSupersampling: 2,
    occlusionViews: 192,
    occlusionMapSize: 320,
    groundShadowSize: 256,
    keyShadowSize: 256,
    shadowSize: 768,
    latticeSamples: 1_000_000,
    bounceDensity: 28,
    bounceRays: 1_500_000,
    mirrorPrimitives: 2_000_000,
  },
};

/** At `final`, the ray tracer draws the colour and the rasteriser only the passes. */
export const QUALITIES: Record<PreviewSettings['quality'], Quality> = { ...RASTER, final: RASTER.standard };
