import { invert, multiply, scaling } from '../../math/matrix.ts';
import { column, type Mat4, normalize, radians, scale, turnAboutY } from '../../math/vector.ts';
import { type ClassicLight, DEFAULT_SHADOW_MAP, type ShadowMap } from '../../scene/classic-light.ts';
import type { Shot } from '../../scene/shot.ts';
import { type Placement, rigid } from '../raster/placement.ts';
import { perspectiveView } from '../raster/views.ts';
import { codeOf, type Fields, type Heap } from '../runtime/heap.ts';
import type { Address } from '../runtime/kernels.ts';
import { HIGHLIGHT_SIZE, type LightList } from './lights.ts';
import type { TextureStore } from './texture-store.ts';

type Typed<Type> = ClassicLight & { type: Type };

export interface LightContext {
  heap: Heap;
  textures: TextureStore;
  placement: Placement;
  /** Whether rays find every shadow, even that of a spot with a map. */
  tracesShadows: boolean;
}

const RAYS_PER_SAMPLE = 4;
/** A directional light's globe is this many units away. */
const SUN_DISTANCE = 10;
/** In radians: the narrowest penumbra, and the widest half angle that a flat map or picture can cover. */
const HARD_EDGE = 1e-3;
const WIDEST_PLANE = radians(89.5);

function shadowMapOf(light: ClassicLight, { mode }: Shot): ShadowMap | undefined {
  if (light.type !== 'spot' || !light.shadows) return undefined;
  return mode === 'quick' ? (light.shadowMap ?? DEFAULT_SHADOW_MAP) : light.shadowMap;
}

const castsRays = (light: ClassicLight, shot: Shot): boolean =>
  light.shadows && shot.mode !== 'quick' && !shadowMapOf(light, shot);

export const lightsNeedRays = (shot: Shot): boolean => shot.lights?.some((light) => castsRays(light, shot)) ?? false;

function coneOf({ spread, penumbra, dropoff }: Typed<'spot'>): Fields<'Light'> & { coneSlope: number } {
  const edges = [spread, Math.max(0, spread + penumbra)].map((degrees) => radians(degrees) / 2);
  const outerAngle = Math.max(...edges);
  return {
    innerAngle: Math.min(...edges, outerAngle - HARD_EDGE),
    outerAngle,
    cosOuter: Math.cos(outerAngle),
    coneSlope: Math.tan(Math.min(outerAngle, WIDEST_PLANE)),
    dropoff,
  };
}

function packVolume(heap: Heap, light: Typed<'volume'>): Address {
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

function ownFields(heap: Heap, light: ClassicLight, renderFromLight: Mat4): Fields<'Light'> {
  switch (light.type) {
    case 'directional':
      return { position: normalize(column(renderFromLight, 2)), radius: light.radius / SUN_DISTANCE };
    case 'ambient':
      return { evenShare: 1 - light.ambientShade, noHighlights: true };
    case 'spot':
      return { decay: light.decay, ...coneOf(light) };
    case 'volume':
      return { volume: packVolume(heap, light), evenShare: 1 - light.directionality, noHighlights: !light.specular };
    case 'point':
      return { decay: light.decay };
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

/** The kernels fill maps four texels at a time. */
const mapSizeOf = ({ resolution }: ShadowMap): number => Math.ceil(resolution / 4) * 4;

function packShadowMap(
  context: LightContext,
  light: Typed<'spot'>,
  map: ShadowMap,
  pose: Mat4,
  firstMap: number,
): Address {
  const size = mapSizeOf(map);
  const [width, height, depth] = [0, 1, 2].map((axis) => Math.hypot(...column(pose, axis)));
  const slope = coneOf(light).coneSlope * (Math.max(width, height) / depth || 1);
  return context.heap.record('Shadow', {
    views: context.heap.record('View', perspectiveView(rigid(pose), map.resolution / 2 / slope, size, size)),
    viewCount: 1,
    firstMap,
    blur: map.edgeQuality,
    minDepth: map.minDepth * context.placement.scale,
    blendOffset: map.blendOffset,
  });
}

/** The shot's own lights, turned by `turn` degrees. Their shadow maps are numbered from `firstMap`. */
export function packClassicLights(context: LightContext, shot: Shot, turn: number, firstMap: number): LightList {
  const { heap, textures, placement } = context;
  const master = shot.atmosphere?.master ?? [1, 1, 1];
  let [shadowMapCount, shadowMapSize] = [0, 0];
  const records = (shot.lights ?? []).map((light, index): Fields<'Light'> => {
    const renderFromLight = multiply(turnAboutY(turn), multiply(placement.renderFromWorld, light.worldFromLight));
    const map = context.tracesShadows ? undefined : shadowMapOf(light, shot);
    if (map) shadowMapSize = Math.max(shadowMapSize, mapSizeOf(map));
    return {
      type: codeOf('LightType', light.type),
      isClassic: true,
      renderFromLight,
      lightFromRender: inverseOf(renderFromLight, placement.scale),
      position: column(renderFromLight, 3),
      intensity: scale(light.color, light.intensity * Math.PI).map((lane, at) => lane * master[at]),
      projected: light.projected && textures.sampler({ image: light.projected, wrap: wrapOf(light) }),
      size: HIGHLIGHT_SIZE,
      link: index + 1,
      exclusive: light.exclusive,
      unit: placement.scale,
      castsShadows: context.tracesShadows ? light.shadows : castsRays(light, shot),
      shadow:
        map &&
        light.type === 'spot' &&
        packShadowMap(context, light, map, renderFromLight, firstMap + shadowMapCount++),
      shadowColor: light.shadowColor,
      radius: light.radius * placement.scale,
      samples: light.radius > 0 ? light.shadowSamples * RAYS_PER_SAMPLE : 1,
      ...ownFields(heap, light, renderFromLight),
    };
  });
  return { records, shadowMapCount, shadowMapSize };
}

function wrapOf({ type }: ClassicLight): readonly ['repeat' | 'clamp', 'repeat' | 'clamp'] {
  if (type === 'directional') return ['repeat', 'repeat'];
  return type === 'spot' || type === 'area' || type === 'linear' ? ['clamp', 'clamp'] : ['repeat', 'clamp'];
}
