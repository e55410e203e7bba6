// Puts a shot into render space and finds where its camera starts, for either renderer.
import { type PlacedScene, startingViewpoint } from '../backend/prepare-shot.ts';
import { type Viewpoint, viewpointOf } from '../backend/raster/framing.ts';
import { EMPTY_PLACEMENT, fitToUnitSphere } from '../backend/raster/placement.ts';
import { QUALITIES, type Quality } from '../backend/raster/quality.ts';
import type { Rectangle } from '../image/film.ts';
import { IDENTITY } from '../math/vector.ts';
import { needsWholeImage } from '../post/passes-needed.ts';
import { drawableInstances } from '../scene/drawable.ts';
import { createMaterial } from '../scene/material.ts';
import type { Shot } from '../scene/shot.ts';
import { squareSize } from './camera.ts';
import type { FilmOptions } from './film-options.ts';

export interface FramePlan {
  shot: Shot;
  placed: PlacedScene;
  start: Viewpoint;
  options: FilmOptions;
  region: Rectangle;
  /** How many shutter samples are averaged into one film. Each may then be sampled less finely. */
  shutterSampleCount: number;
}

/** An extent is made of samples, so a frame may reach this much further. */
const EXTENT_SLACK = 1.05;
const NO_NORMALS = new Float32Array(0);
const FINEST_OCCLUSION = 480;

/** A scene under its own sky mostly stands on a wide floor, so its occlusion needs finer maps than a model's. */
function qualityOf({ lighting }: Shot, { quality: name = 'standard', skipsUniformPixels }: FilmOptions): Quality {
  // The preview of an animation would have to bounce its light anew for every frame.
  const quality = skipsUniformPixels ? { ...QUALITIES[name], bounceRays: 0 } : QUALITIES[name];
  if (lighting.type !== 'own') return quality;
  return {
    ...quality,
    occlusionMapSize: Math.min(FINEST_OCCLUSION, quality.occlusionMapSize * 2.5),
    latticeSamples: quality.latticeSamples * 2,
  };
}

/** The shot's own plan, then one for each shutter sample. They share one render space, which holds the whole movement. */
export function planFrames(shot: Shot, options: FilmOptions): FramePlan[] {
  const { width, height, quality = 'standard', turns } = options;
  const shots = [shot, ...(shot.shutterSamples ?? [])];
  const drawn = shots.map(({ scene }) => drawableInstances(scene.instances));
  const extent = shot.extent && [
    {
      name: '',
      geometry: { ...shot.extent, normals: NO_NORMALS },
      material: createMaterial(),
      worldFromObject: IDENTITY,
      sourceIndex: -1,
    },
  ];
  const all = [...drawn.flat(), ...(extent ?? [])];
  const isEmpty = all.length === 0 && (shot.camera !== undefined || shot.atmosphere !== undefined);
  const whole = isEmpty ? EMPTY_PLACEMENT : fitToUnitSphere(all, shot.scene.up);
  // A render space that grew with each frame would shake the camera and the ground.
  const steady = extent && fitToUnitSphere(extent, shot.scene.up);
  const placement = steady && steady.scale < whole.scale * EXTENT_SLACK ? steady : whole;
  const isPathTraced = quality === 'final';
  const isTraced = isPathTraced || shot.mode === 'raytrace';
  const common = { placement, quality: qualityOf(shot, options), isTraced, isPathTraced };
  // A still is framed for its own angle alone, as if only the lighting turned.
  const framed: Shot = turns ? shot : { ...shot, turn: 'lighting' };
  const start = startingViewpoint(framed, { ...common, instances: extent ?? all }, squareSize(options));
  const isPart = options.region && !needsWholeImage(shot.effects ?? {});
  return shots.map((each, index) => ({
    shot: each,
    placed: { ...common, instances: drawn[index] },
    start: each.camera ? viewpointOf(each.camera, placement) : start,
    options: index === 0 ? options : { ...options, aovs: undefined },
    region: isPart && options.region ? options.region : { left: 0, top: 0, width, height },
    shutterSampleCount: Math.max(1, shots.length - 1),
  }));
}
