// From an environment's definition to a shot's surroundings, atmosphere and effects.

import { text } from '../../../messages/text.ts';
import { evaluateGraph } from '../../backend/shading/evaluate-graph.ts';
import { createLoadContext } from '../../formats/load-context.ts';
import type { Image } from '../../image/image.ts';
import { scale, type Vec3 } from '../../math/vector.ts';
import { DEFAULT_SHADER_GLOW, type Effects } from '../../scene/effects.ts';
import { lanes, mix, multiply } from '../../scene/graph-algebra.ts';
import type { Instance } from '../../scene/scene.ts';
import { steps } from '../../scene/shapes/patch.ts';
import type { Atmosphere, Fog, Lighting } from '../../scene/shot.ts';
import { attribute, type Input } from '../../scene/texture-graph.ts';
import { isWritten, refuse, refuseUnused } from '../files/place.ts';
import { baked, type LookContext } from '../look-context.ts';
import { along } from '../textures/sites.ts';
import { typeOf } from '../textures/table.ts';
import { graphOf } from '../textures/texture-graphs.ts';
import { loadFlatImage } from '../values/flat-images.ts';
import { isMapping, type MappedColor } from '../values/mapped.ts';
import type { Environment } from './environment-schema.ts';

export interface Setting {
  lighting: Lighting & { type: 'own' };
  atmosphere: Atmosphere;
  /** Its `glow` is for `glowOf`, and is absent only if it is switched off. */
  effects: Effects;
}

const PANORAMA_HEIGHT = { least: 128, most: 1024 };
const PICTURES_AROUND = 8;
const DENSITY_STEPS = 63;
/** Stands for a fog depth of 0, by which the renderer could not divide. */
const THICKEST = 1e-6;
const AWAY = multiply(attribute('viewDirection'), -1);

export const surrounds = (color: MappedColor): boolean =>
  !isMapping(color) || typeOf(color.texture).family === 'environment';

/** A camera sees only a small part of a panorama, so its images are kept larger than a surface's. */
function forPanoramas(context: LookContext): LookContext {
  const { files, size, warn, cache } = context;
  const { texture } = cache.get('panoramas', () =>
    createLoadContext(files, { size: PICTURES_AROUND * size, quality: 'draft', onWarning: warn }),
  );
  return { ...context, texture };
}

export async function settingOf(environment: Environment, look: LookContext): Promise<Setting> {
  const context = forPanoramas(look);
  refuseUnusedParts(environment);
  const { masterColor, masterIntensity, filmGrain, filter, glow } = environment;
  return {
    lighting: {
      type: 'own',
      surroundings: await panoramaOf(environment, context),
      surroundingsLight: environment.illumination,
    },
    atmosphere: {
      background: await backgroundOf(environment, context),
      fog: await fogOf(environment, context),
      master: scale(masterColor, masterIntensity),
    },
    effects: {
      glow: isWritten(environment, 'glow') ? glow : DEFAULT_SHADER_GLOW,
      ...(filmGrain > 0 && { filmGrain }),
      ...(isWritten(environment, 'filter') && { filter }),
    },
  };
}

/** Glow costs a pass, so it is asked for only where something glows. */
export function glowOf(instances: readonly Instance[], setting?: Setting, gasGlows = false): Effects['glow'] {
  const glows = gasGlows || instances.some(({ material }) => (material.classic?.terms.glowIntensity ?? 0) !== 0);
  return glows ? (setting ? setting.effects.glow : DEFAULT_SHADER_GLOW) : undefined;
}

function refuseUnusedParts(environment: Environment): void {
  const { fogType, altitudeMin, altitudeMax, minDistance, maxDistance } = environment;
  if (!surrounds(environment.color)) refuseUnused(environment, ['illumination'], text.looks.anEnvironmentTexture);
  if (environment.backdrop?.frame === undefined) refuseUnused(environment, ['sequence'], '"backdrop": "...####..."');
  if (!isWritten(environment, 'fogType')) refuseUnused(environment, ['fogColor', 'fogDepth'], 'fogType');
  if (fogType !== 'off' || !isWritten(environment, 'fogType')) {
    if (fogType !== 'layered')
      refuseUnused(environment, ['altitudeMin', 'altitudeMax', 'densityMap'], '"fogType": "layered"');
    if (fogType !== 'maxMin') refuseUnused(environment, ['minDistance', 'maxDistance'], '"fogType": "maxMin"');
  }
  if (environment.glow?.haloType === 'off')
    refuseUnused(environment.glow, ['haloLensFlare'], '"haloType": "off"', 'with');
  if (!environment.densityMap) refuseUnused(environment, ['column'], 'densityMap');
  if (altitudeMin >= altitudeMax) throw refuse(environment, 'altitudeMin', text.looks.mustBeBelow('altitudeMax'));
  if (minDistance >= maxDistance) throw refuse(environment, 'minDistance', text.looks.mustBeBelow('maxDistance'));
}

const evenPanorama = (color: Vec3): Image => ({
  width: 2,
  height: 1,
  pixels: Float32Array.of(...color, 1, ...color, 1),
});

function panoramaOf({ color }: Environment, context: LookContext): Promise<Image> | Image | undefined {
  if (!isMapping(color)) return color.some(Boolean) ? evenPanorama(color) : undefined;
  if (!surrounds(color) || !context.hasTextures) return undefined;
  const height = Math.min(
    PANORAMA_HEIGHT.most,
    Math.max(PANORAMA_HEIGHT.least, 2 ** Math.ceil(Math.log2(context.size / 2))),
  );
  return baked(color, 'panorama', height, context);
}

async function backgroundOf({ color, backdrop, sequence }: Environment, context: LookContext): Promise<Input> {
  const shown = isMapping(color) && !context.hasTextures ? color.untextured : color;
  const site = { ...along(AWAY), origin: 0, position: AWAY, normal: AWAY, positionWidth: along(AWAY).directionWidth };
  const behind = await graphOf(shown, context, { site, world: site, surroundings: context.surroundings });
  if (!backdrop) return behind;
  const image = await loadFlatImage(backdrop, context.files, sequence ? backdrop.frame : Number.NEGATIVE_INFINITY);
  const picture: Input = { node: 'image', image, wrap: ['clamp', 'clamp'] };
  return mix(behind, picture, lanes(picture, 'a'));
}

async function fogOf(environment: Environment, context: LookContext): Promise<Fog | undefined> {
  const { fogType: type, fogColor, fogDepth, altitudeMin, altitudeMax, minDistance, maxDistance } = environment;
  const basics = { color: fogColor, halfDistance: Math.max(fogDepth, THICKEST) };
  if (type === 'off') return undefined;
  if (type === 'constant') return { ...basics, type };
  if (type === 'maxMin') return { ...basics, type, minDistance, maxDistance };
  return { ...basics, type, altitudeMin, altitudeMax, densities: await densitiesOf(environment, context) };
}

async function densitiesOf({ densityMap, column }: Environment, context: LookContext): Promise<ArrayLike<number>> {
  const heights = steps(DENSITY_STEPS);
  if (!densityMap) return heights.map((height) => 1 - height * height * (3 - 2 * height));
  // At exactly 1, a texture would start its next tile.
  const uv0 = heights.flatMap((height) => [column, height].map((lane) => Math.min(lane, 0.9999)));
  const values = evaluateGraph(await graphOf(densityMap, context, context), {
    count: heights.length,
    attributes: { uv0 },
  });
  return heights.map((_, step) => Math.max(0, values[4 * step]));
}
