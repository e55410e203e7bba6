import { invert, multiply, scaleOf, scaling } from '../../math/matrix.ts';
import { column, type Mat4, normalize, radians, scale, turnAboutY } from '../../math/vector.ts';
import { DEFAULT_SHADOW_MAP, type Light, type LightOf, type ShadowMap } from '../../scene/light.ts';
import type { Mode, Shot } from '../../scene/shot.ts';
import { type Placement, rigid } from '../raster/placement.ts';
import type { Quality } from '../raster/quality.ts';
import { perspectiveView } from '../raster/views.ts';
import { codeOf, type Fields, type Heap } from '../runtime/heap.ts';
import type { Address } from '../runtime/kernels.ts';
import { distantShadowView, nearShadowViews } from './shadow-views.ts';
import type { TextureStore } from './texture-store.ts';

/** A light in render space. Instances name it by its `link`, which counts from 1. */
export type PlacedLight = Light & { renderFromLight: Mat4; link?: number };

export interface LightContext {
  heap: Heap;
  textures: TextureStore;
  placement: Placement;
  quality: Quality;
  /** Whether rays find every shadow, even that of a spot with a map. */
  tracesShadows: boolean;
}

export interface LightList {
  records: Fields<'Light'>[];
  shadowMapCount: number;
  /** Of the largest map. */
  shadowMapSize: number;
}

/** Of a scene's own lights, only the strongest shine, and only the strongest of those get shadow maps. */
const MAX_LIGHTS = 64;
const MAX_SHADOWED_LIGHTS = 8;
/** No light is a true point: each has a radius of twice this in radians, which keeps highlights steady. */
const HIGHLIGHT_SIZE = 0.015;
const RAYS_PER_SAMPLE = 4;
/** A directional light's globe is this many units away. */
const SUN_DISTANCE = 10;
/** In radians: the narrowest penumbra, and the widest half angle that a flat map or picture can cover. */
const HARD_EDGE = 1e-3;
const WIDEST_PLANE = radians(89.5);

function shadowMapOf(light: Light, mode?: Mode): ShadowMap | undefined {
  if (light.type !== 'spot' || !light.shadows) return undefined;
  return mode === 'quick' ? (light.shadowMap ?? DEFAULT_SHADOW_MAP) : light.shadowMap;
}

const castsRays = (light: Light, mode?: Mode): boolean =>
  light.shadows && !light.isPhysical && mode !== 'quick' && !shadowMapOf(light, mode);

export const lightsNeedRays = ({ scene, lights = [], mode }: Shot): boolean =>
  [...scene.lights, ...lights].some((light) => castsRays(light, mode));

/** `turn` is in degrees about the up axis. */
export function placeLight(light: Light, placement: Placement, turn: number): PlacedLight {
  const pose = multiply(placement.renderFromWorld, light.worldFromLight);
  const decaysByRenderUnits = light.isPhysical && light.type !== 'directional';
  return {
    ...light,
    intensity: decaysByRenderUnits ? light.intensity * placement.scale ** 2 : light.intensity,
    range: light.range && light.range * placement.scale,
    renderFromLight: multiply(turnAboutY(turn), light.isPhysical ? rigid(pose) : pose),
  };
}

function strength({ type, color, intensity, renderFromLight }: PlacedLight): number {
  const distance = type === 'directional' ? 1 : Math.max(0.5, Math.hypot(...column(renderFromLight, 3)));
  return (Math.max(...color) * intensity) / distance ** 2;
}

export const strongest = (lights: readonly PlacedLight[]): PlacedLight[] =>
  lights
    .filter((light) => strength(light) > 0)
    .sort((a, b) => strength(b) - strength(a))
    .slice(0, MAX_LIGHTS);

function coneOf({ spread, penumbra, dropoff }: LightOf<'spot'>): Fields<'Light'> & { coneSlope: number } {
  const edges = [spread, Math.max(0, spread + penumbra)].map((degrees) => radians(degrees) / 2);
  const outerAngle = Math.max(...edges);
  return {
    innerAngle: Math.min(...edges, outerAngle - HARD_EDGE),
    outerAngle,
    // A cone's edge is never quite hard, or it would be jagged.
    cosInner: Math.cos(Math.min(...edges, outerAngle * 0.97)),
    cosOuter: Math.cos(outerAngle),
    coneSlope: Math.tan(Math.min(outerAngle, WIDEST_PLANE)),
    dropoff,
  };
}

function packVolume(heap: Heap, light: LightOf<'volume'>): Address {
  const { decay, decayStart, dropoff, dropoffStart, torusRadius, coneEndRadius } = light;
  const { turbulence, turbulenceFrequency, turbulenceTime } = light;
  return heap.record('LightVolume', {
    ...{ decay, decayStart, dropoff, dropoffStart, torusRadius, coneEndRadius },
    ...{ turbulence, turbulenceFrequency, turbulenceTime },
    directions: [light.concentric, light.directional, light.radial],
    shape: codeOf('VolumeShape', light.shape),
    arc: radians(light.arc),
  });
}

function ownFields({ heap, tracesShadows }: LightContext, light: PlacedLight): Fields<'Light'> {
  switch (light.type) {
    case 'directional':
      return {
        position: normalize(column(light.renderFromLight, 2)),
        radius: light.isPhysical && tracesShadows ? HIGHLIGHT_SIZE : light.radius / SUN_DISTANCE,
      };
    case 'ambient':
      return { ambientFraction: 1 - light.ambientShade, noHighlights: true };
    case 'spot':
      return { decay: light.decay, range: light.range, ...coneOf(light) };
    case 'volume':
      return {
        volume: packVolume(heap, light),
        ambientFraction: 1 - light.directionality,
        noHighlights: !light.specular,
      };
    case 'point':
      return { decay: light.decay, range: light.range };
    default:
      return { decay: light.decay, radius: 0, samples: light.shadowSamples * RAYS_PER_SAMPLE };
  }
}

/** A light that is scaled flat still has a place and an aim. */
function inverseOf(renderFromLight: Mat4, unit: number): Mat4 {
  const inverse = invert(renderFromLight);
  return inverse.every(Number.isFinite)
    ? inverse
    : invert(multiply(rigid(renderFromLight), scaling([unit, unit, unit])));
}

/** Its shadow maps, if it has any, and their size. */
function shadowMapsOf(
  { quality, placement }: LightContext,
  light: PlacedLight,
  rank: number,
  mode?: Mode,
): { views: Fields<'View'>[]; size: number; filter?: Fields<'Shadow'> } | undefined {
  const pose = light.renderFromLight;
  if (light.isPhysical) {
    if (!light.shadows || rank >= MAX_SHADOWED_LIGHTS) return undefined;
    const size = quality.shadowSize;
    if (light.type === 'directional') return { size, views: [distantShadowView(column(pose, 2), size)] };
    return { size, views: nearShadowViews(column(pose, 3), size) };
  }
  const map = shadowMapOf(light, mode);
  if (!map || light.type !== 'spot') return undefined;
  // The kernels fill maps four texels at a time.
  const size = Math.ceil(map.resolution / 4) * 4;
  const [width, height, depth] = scaleOf(pose);
  const slope = coneOf(light).coneSlope * (Math.max(width, height) / depth || 1);
  const filter = { blur: map.edgeQuality, minDepth: map.minDepth * placement.scale, blendOffset: map.blendOffset };
  return { size, filter, views: [perspectiveView(rigid(pose), map.resolution / 2 / slope, size, size)] };
}

/** Their shadow maps are numbered from `firstMap`. */
export function packLights(
  context: LightContext,
  lights: readonly PlacedLight[],
  mode?: Mode,
  firstMap = 0,
): LightList {
  const { heap, textures, placement, tracesShadows } = context;
  let [shadowMapCount, shadowMapSize] = [0, 0];
  const records = lights.map((light, rank): Fields<'Light'> => {
    const { renderFromLight, isPhysical, link, exclusive, shadowColor, profile } = light;
    const maps = tracesShadows ? undefined : shadowMapsOf(context, light, rank, mode);
    const shadow =
      maps &&
      heap.record('Shadow', {
        ...maps.filter,
        views: heap.records('View', maps.views),
        viewCount: maps.views.length,
        firstMap: firstMap + shadowMapCount,
      });
    shadowMapCount += maps?.views.length ?? 0;
    shadowMapSize = Math.max(shadowMapSize, maps?.size ?? 0);
    return {
      ...{ renderFromLight, isPhysical, link, exclusive, shadowColor, shadow },
      ...(profile && {
        profile: heap.copy(profile.values),
        polarSteps: profile.polarSteps,
        azimuthSteps: profile.azimuthSteps,
      }),
      type: codeOf('LightType', light.type),
      lightFromRender: inverseOf(renderFromLight, placement.scale),
      position: column(renderFromLight, 3),
      intensity: scale(light.color, light.intensity * Math.PI),
      projected: light.projected && textures.sampler({ image: light.projected, wrap: wrapOf(light) }),
      size: HIGHLIGHT_SIZE,
      unit: placement.scale,
      castsShadows: tracesShadows ? light.shadows : castsRays(light, mode),
      radius: light.radius * placement.scale,
      samples: light.radius > 0 ? light.shadowSamples * RAYS_PER_SAMPLE : 1,
      ...ownFields(context, light),
    };
  });
  return { records, shadowMapCount, shadowMapSize };
}

function wrapOf({ type }: Light): readonly ['repeat' | 'clamp', 'repeat' | 'clamp'] {
  if (type === 'directional') return ['repeat', 'repeat'];
  return type === 'spot' || type === 'area' || type === 'linear' ? ['clamp', 'clamp'] : ['repeat', 'clamp'];
}
