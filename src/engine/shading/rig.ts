import { multiply } from '../formats/matrix.ts';
import { type Placement, rigid } from '../raster/placement.ts';
import type { Quality } from '../raster/quality.ts';
import type { Fields, Heap } from '../runtime/heap.ts';
import type { Address } from '../runtime/kernels.ts';
import type { Light } from '../scene/light.ts';
import { column, facingAway, type Mat4, turnAboutY, type Vec3 } from '../scene/vector.ts';
import type { Lighting } from '../shot.ts';
import { packEnvironment } from './environment.ts';
import { distantShadowView, type PackedLights, packLights, type StagedLight } from './lights.ts';
import { STUDIO_KEY_DIRECTION, studioEnvironment } from './studio.ts';
import { extractSun } from './sun.ts';
import type { TextureStore } from './texture-store.ts';

/** A shot's lighting, ready for the kernels. */
export interface Rig {
  /** `prefilterEnvironment` must run on it, after the textures' tasks. */
  environment: Address;
  /** The lighting's part of a frame, for a camera at this azimuth and lighting turned this far, in degrees. */
  light(cameraAzimuth: number, turn: number): Fields<'Frame'> & { shadowMapCount: number };
}

export interface RigContext {
  heap: Heap;
  textures: TextureStore;
  placement: Placement;
  quality: Quality;
}

/** The share of the even fill that reaches a closed room, where a scene's own camera often stands. */
const INDOOR_FILL = 0.4;
const MIRROR_SIZE = { studio: 288, panorama: 384, even: 16 };

const turned = (direction: Vec3, degrees: number): Vec3 =>
  column(multiply(turnAboutY(degrees), facingAway(direction)), 2);

function studioRig({ heap, quality }: RigContext): Rig {
  const environment = packEnvironment(heap, studioEnvironment(heap), MIRROR_SIZE.studio);
  return {
    environment,
    light(cameraAzimuth, turn) {
      const keyDirection = turned(STUDIO_KEY_DIRECTION, cameraAzimuth + turn);
      const views = heap.record('View', distantShadowView(keyDirection, quality.keyShadowSize));
      return {
        environment,
        environmentFromStage: turnAboutY(-cameraAzimuth - turn),
        keyDirection,
        keyShadow: heap.record('Shadow', { views, viewCount: 1 }),
        exposure: 1,
        shadowMapCount: 1,
      };
    },
  };
}

function panoramaRig(
  { heap, textures, quality }: RigContext,
  { image, exposure }: Lighting & { type: 'panorama' },
): Rig {
  const wrap = ['repeat', 'clamp'] as const;
  const sun = extractSun(image);
  const backdrop = textures.sampler({ image, wrap });
  const panorama = sun ? textures.sampler({ image: sun.sky, wrap }) : backdrop;
  const environment = packEnvironment(heap, { panorama }, MIRROR_SIZE.panorama);
  return {
    environment,
    light(cameraAzimuth, turn) {
      const lights = (sun ? [sun] : []).map(({ direction, irradiance }): StagedLight => {
        const stageFromLight = facingAway(turned(direction, cameraAzimuth + turn));
        return {
          type: 'directional',
          name: 'sun',
          color: irradiance,
          intensity: 1,
          worldFromLight: stageFromLight,
          stageFromLight,
        };
      });
      const environmentFromStage = turnAboutY(-cameraAzimuth - turn);
      return { environment, environmentFromStage, backdrop, exposure, ...packLights(heap, lights, quality.shadowSize) };
    },
  };
}

function stageLight(light: Light, { stageFromWorld, scale }: Placement, turn: Mat4): StagedLight {
  const intensity = light.type === 'directional' ? light.intensity : light.intensity * scale ** 2;
  return { ...light, intensity, stageFromLight: multiply(turn, rigid(multiply(stageFromWorld, light.worldFromLight))) };
}

/** The even fill is all in the key lane, so that metering can scale it afterwards through `keyColor`. */
function sceneRig(
  { heap, placement, quality }: RigContext,
  { ambient, exposure }: Lighting & { type: 'scene' },
  lights: readonly Light[],
): Rig {
  const even = [0, 0, 0, 1];
  const source = {
    zenith: even,
    horizon: even,
    floor: even,
    nadir: even,
    minOpenness: INDOOR_FILL,
    keyColor: [ambient, ambient, ambient],
  };
  const environment = packEnvironment(heap, source, MIRROR_SIZE.even);
  // Frames that share lights also share their shadow maps.
  const byTurn = new Map<number, PackedLights>();
  return {
    environment,
    light(_, turn) {
      const packed =
        byTurn.get(turn) ??
        packLights(
          heap,
          lights.map((light) => stageLight(light, placement, turnAboutY(turn))),
          quality.shadowSize,
        );
      byTurn.set(turn, packed);
      return {
        environment,
        environmentFromStage: turnAboutY(0),
        exposure: exposure === 'auto' ? 1 : exposure,
        ...packed,
      };
    },
  };
}

export function createRig(context: RigContext, lighting: Lighting, lights: readonly Light[]): Rig {
  if (lighting.type === 'studio') return studioRig(context);
  if (lighting.type === 'own') return sceneRig(context, { type: 'scene', ambient: 0, exposure: 1 }, []);
  return lighting.type === 'panorama' ? panoramaRig(context, lighting) : sceneRig(context, lighting, lights);
}
