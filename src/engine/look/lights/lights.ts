// From a light's definition to what shines, and to what the camera sees of it.

import { text } from '../../../messages/text.ts';
import type { Image } from '../../image/image.ts';
import { multiply, scaling, translation } from '../../math/matrix.ts';
import type { Mat4, Vec3 } from '../../math/vector.ts';
import type { VisibleLight } from '../../scene/effects.ts';
import { DEFAULT_LIGHTS, type Light } from '../../scene/light.ts';
import { aimed } from '../aim.ts';
import { isWritten, refuse, refuseUnused } from '../files/place.ts';
import { baked, type LookContext } from '../look-context.ts';
import { isMapping } from '../values/mapped.ts';
import { matrixOf } from '../values/transform.ts';
import type { LightDefinition } from './light-schema.ts';
import { type Optics, opticsOf } from './optics.ts';

export interface Lamp {
  name?: string;
  /** Absent if it emits none. */
  light?: Light;
  visible?: VisibleLight;
}

type Typed<Name> = Extract<LightDefinition, { type: Name }>;

const ORIGIN: Vec3 = [0, 0, 0];
const WHITE: Vec3 = [1, 1, 1];
const USUAL_POSITION: Vec3 = [3, 5, 4];
const PROJECTED_SIZE = 512;
const SHADOW_MAP_FIELDS = ['resolution', 'edgeQuality', 'minDepth', 'blendOffset'] as const;

/** Where it stands and faces, without its scale. */
export function poseOf(light: LightDefinition): Mat4 {
  const { type, rotate, lookAt, position = type === 'volume' ? ORIGIN : USUAL_POSITION } = light;
  if (rotate) {
    refuseUnused(light, ['lookAt'], 'rotate', 'with');
    return matrixOf({ translate: position, rotate, scale: WHITE, rotationOrder: 'xyz' });
  }
  if (lookAt) return aimed(light, position, lookAt);
  const facesOrigin = type !== 'volume' && type !== 'point' && position.some(Boolean);
  return facesOrigin ? aimed(light, position, ORIGIN) : translation(position);
}

export async function lampOf(
  definition: LightDefinition,
  context: LookContext,
  pose = poseOf(definition),
): Promise<Lamp> {
  refuseUnusedParts(definition);
  const { type, name, intensity, exclusive, shadows, shadowColor, shadowSamples } = definition;
  const worldFromLight = 'scale' in definition ? multiply(pose, scaling(definition.scale)) : pose;
  const color = isMapping(definition.color) ? WHITE : definition.color;
  const radius = 'softShadows' in definition && definition.softShadows ? definition.radius : 0;
  const light = {
    ...DEFAULT_LIGHTS[type],
    ...ownParts(definition, context.frame),
    ...{ name: name ?? type, worldFromLight, color, intensity, exclusive, shadows, shadowColor, shadowSamples, radius },
    projected: await projectedBy(definition, context),
  } as Light;
  const optics = opticsOf(definition as Optics);
  const visible: VisibleLight | undefined = optics && {
    ...{ ...optics, worldFromLight: pose, color, intensity },
    type: type === 'spot' || type === 'directional' ? type : 'point',
    decay: light.type !== 'volume' && 'decay' in light ? light.decay : 0,
    cone:
      light.type === 'spot'
        ? { spread: light.spread, penumbra: light.penumbra, dropoff: light.dropoff, shadows }
        : undefined,
  };
  return { name, light: definition.emitsLight ? light : undefined, visible };
}

function projectedBy({ type, color }: LightDefinition, context: LookContext): Promise<Image> | undefined {
  if (!isMapping(color) || !context.hasTextures) return undefined;
  const surrounds = type === 'point' || type === 'ambient' || type === 'volume';
  return baked(color, surrounds ? 'panorama' : 'flat', PROJECTED_SIZE, context);
}

/** What its type has that others lack. */
function ownParts(light: LightDefinition, frame: number): Partial<Light> {
  switch (light.type) {
    case 'directional':
      return {};
    case 'ambient':
      return { ambientShade: light.ambientShade };
    case 'spot': {
      const { decay, spread, dropoff, penumbra, resolution, edgeQuality, minDepth, blendOffset } = light;
      const hasMap = SHADOW_MAP_FIELDS.some((field) => isWritten(light, field));
      return {
        decay,
        spread,
        dropoff,
        penumbra,
        shadowMap: hasMap ? { resolution, edgeQuality, minDepth, blendOffset } : undefined,
      };
    }
    case 'volume':
      return volumeParts(light, frame);
    default:
      return { decay: light.decay };
  }
}

function volumeParts(light: Typed<'volume'>, frame: number): Partial<Light> {
  const { shape, specular, decay, decayStart, dropoff, dropoffStart, torusRadius, coneEndRadius, arc, turbulence } =
    light;
  const { directionality, concentric, directional, radial } = light;
  return {
    ...{ shape, specular, decay, decayStart, dropoff, dropoffStart, torusRadius, coneEndRadius, arc },
    ...{ directionality, concentric, directional, radial },
    ...(turbulence && {
      turbulence: turbulence.intensity,
      turbulenceFrequency: 1 / turbulence.spread,
      turbulenceTime: turbulence.animated ? frame / turbulence.persistence : 0,
    }),
  };
}

export const changesWithFrame = (light: LightDefinition): boolean =>
  light.type === 'volume' && light.turbulence?.animated === true;

function refuseUnusedParts(light: LightDefinition): void {
  const hasShadows = isWritten(light, 'shadows');
  const isTextured = isMapping(light.color);
  if (!hasShadows) refuseUnused(light, ['shadowColor'], '"shadows": true');
  if ('softShadows' in light) {
    if (!hasShadows) refuseUnused(light, ['softShadows'], '"shadows": true');
    if (!isWritten(light, 'softShadows')) refuseUnused(light, ['radius', 'shadowSamples'], '"softShadows": true');
  }
  if ('scale' in light && light.scale.includes(0)) throw refuse(light, 'scale', text.looks.notPositive);
  if (light.type === 'directional' && !isTextured) refuseUnused(light, ['scale'], text.looks.aTexturedColor);
  if ((light.type === 'point' || light.type === 'ambient') && !isTextured)
    refuseUnused(light, ['lookAt', 'rotate'], text.looks.aTexturedColor);
  if (light.type === 'spot') {
    if (!hasShadows) refuseUnused(light, SHADOW_MAP_FIELDS, '"shadows": true');
    if (light.softShadows) refuseUnused(light, SHADOW_MAP_FIELDS, '"softShadows": true', 'with');
  }
  if (light.type !== 'volume') return;
  if (light.shape !== 'torus') refuseUnused(light, ['torusRadius'], '"shape": "torus"');
  if (light.shape !== 'cone') refuseUnused(light, ['coneEndRadius'], '"shape": "cone"');
  if (light.shape !== 'cone' && light.shape !== 'cylinder')
    refuseUnused(light, ['dropoff', 'dropoffStart'], '"shape": "cone", "cylinder"');
  if (light.turbulence?.animated === false) refuseUnused(light.turbulence, ['persistence'], '"animated": true');
}
