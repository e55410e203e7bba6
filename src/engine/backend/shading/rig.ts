import { memoize } from '../../base/memoize.ts';
import { multiply } from '../../math/matrix.ts';
import { column, facingAway, turnAboutY, type Vec3 } from '../../math/vector.ts';
import { physicalLight } from '../../scene/light.ts';
import type { Lighting, Shot } from '../../scene/shot.ts';
import type { Fields } from '../runtime/heap.ts';
import type { Address } from '../runtime/kernels.ts';
import { type EnvironmentContext, packEnvironment } from './environment.ts';
import { type LightContext, type LightList, type PlacedLight, packLights, placeLight, strongest } from './lights.ts';
import { softShadowViews } from './shadow-views.ts';
import { STUDIO_KEY_DIRECTION, studioEnvironment } from './studio.ts';
import { type Sun, sunIn } from './sun.ts';

/** The lighting's part of a frame, and the room that its shadow maps need. */
export interface Lit extends Omit<LightList, 'records'> {
  frame: Fields<'Frame'>;
}

/** A shot's lighting, ready for the kernels. */
export interface Rig {
  lighting: Lighting;
  environment: Address;
  /** For a camera at this azimuth and lighting turned this far, in degrees. */
  light(cameraAzimuth: number, turn: number): Lit;
}

export type RigContext = LightContext & EnvironmentContext;

/** A rig before the shot's own lights are added. */
interface BareRig {
  environment: Address;
  light(cameraAzimuth: number, turn: number): { frame: Fields<'Frame'>; lights: LightList };
}

/** The fraction of the even fill that reaches a closed room, where a scene's own camera often stands. */
const INDOOR_FILL = 0.4;

const turned = (direction: Vec3, degrees: number): Vec3 =>
  column(multiply(turnAboutY(degrees), facingAway(direction)), 2);

const PANORAMA_WRAP = ['repeat', 'clamp'] as const;

function studioRig(context: RigContext): BareRig {
  const { heap, quality } = context;
  const environment = packEnvironment(context, 'studio', studioEnvironment(heap));
  const lights = { records: [], shadowMapCount: 2, shadowMapSize: quality.keyShadowSize };
  return {
    environment,
    light(cameraAzimuth, turn) {
      const keyDirection = turned(STUDIO_KEY_DIRECTION, cameraAzimuth + turn);
      const views = heap.records('View', softShadowViews(keyDirection, quality.keyShadowSize));
      const keyShadow = heap.record('Shadow', { views, viewCount: 2 });
      return { frame: { environmentFromRender: turnAboutY(-cameraAzimuth - turn), keyDirection, keyShadow }, lights };
    },
  };
}

function sunlight(sun: Sun | undefined, degrees: number, intensity: number): PlacedLight[] {
  if (!sun) return [];
  const renderFromLight = facingAway(turned(sun.direction, degrees));
  const given = { name: 'sun', color: sun.irradiance, intensity, worldFromLight: renderFromLight };
  return strongest([{ ...physicalLight({ type: 'directional', ...given }), renderFromLight }]);
}

function panoramaRig(context: RigContext, { image, exposure }: Lighting & { type: 'panorama' }): BareRig {
  const { textures } = context;
  const sun = sunIn(image);
  const backdrop = textures.sampler({ image, wrap: PANORAMA_WRAP });
  const panorama = sun ? textures.sampler({ image: sun.sky, wrap: PANORAMA_WRAP }) : backdrop;
  return {
    environment: packEnvironment(context, sun?.sky ?? image, { panorama }),
    light: (cameraAzimuth, turn) => ({
      frame: { environmentFromRender: turnAboutY(-cameraAzimuth - turn), backdrop, exposure },
      lights: packLights(context, sunlight(sun, cameraAzimuth + turn, 1)),
    }),
  };
}

/** Darkness, or surroundings that stay with the scene. If they light it, their sun casts a traced shadow. */
function ownRig(context: RigContext, lighting: Lighting & { type: 'own' }, { mode }: Shot): BareRig {
  const { textures } = context;
  const { surroundings, surroundingsLight = 0 } = lighting;
  const sun = surroundings && surroundingsLight > 0 && mode !== 'quick' ? sunIn(surroundings) : undefined;
  const sky = sun?.sky ?? surroundings;
  const panorama = sky && textures.sampler({ image: sky, wrap: PANORAMA_WRAP });
  const source = { panorama, diffuseGain: surroundings ? surroundingsLight : 0 };
  const lightsAt = memoize((turn: number) =>
    packLights({ ...context, tracesShadows: true }, sunlight(sun, turn, surroundingsLight)),
  );
  return {
    environment: packEnvironment(context, sky ?? 'dark', source),
    light: (_, turn) => ({ frame: { environmentFromRender: turnAboutY(-turn) }, lights: lightsAt(turn) }),
  };
}

/** The even fill is all in the key lane, so that metering can scale it afterwards through `keyColor`. */
function sceneRig(context: RigContext, { ambient, exposure }: Lighting & { type: 'scene' }, shot: Shot): BareRig {
  const even = [0, 0, 0, 1];
  const keyColor = [ambient, ambient, ambient];
  const source = { zenith: even, horizon: even, floor: even, nadir: even, minOpenness: INDOOR_FILL, keyColor };
  const frame = { environmentFromRender: turnAboutY(0), exposure: exposure === 'auto' ? 1 : exposure };
  const lightsAt = memoize((turn: number) => {
    const placed = shot.scene.lights.map((light) => placeLight(light, context.placement, turn));
    return packLights(context, strongest(placed), shot.mode);
  });
  return {
    environment: packEnvironment(context, 'even', source),
    light: (_, turn) => ({ frame, lights: lightsAt(turn) }),
  };
}

function bareRig(context: RigContext, shot: Shot, lighting: Lighting): BareRig {
  if (lighting.type === 'studio') return studioRig(context);
  if (lighting.type === 'own') return ownRig(context, lighting, shot);
  return lighting.type === 'panorama' ? panoramaRig(context, lighting) : sceneRig(context, lighting, shot);
}

export function createRig(context: RigContext, shot: Shot, lighting: Lighting): Rig {
  const bare = bareRig(context, shot, lighting);
  const { environment } = bare;
  const [red, green, blue] = shot.atmosphere?.master ?? [1, 1, 1];
  // Frames that share lights also share their shadow maps.
  const ownAt = memoize((turn: number) => {
    const placed = (shot.lights ?? []).map((light, index) => ({
      ...placeLight(light, context.placement, turn),
      color: [light.color[0] * red, light.color[1] * green, light.color[2] * blue] as const,
      link: index + 1,
    }));
    return packLights(context, placed, shot.mode, bare.light(0, turn).lights.shadowMapCount);
  });
  return {
    lighting,
    environment,
    light(cameraAzimuth, turn) {
      const [{ frame, lights }, own] = [bare.light(cameraAzimuth, turn), ownAt(turn)];
      const records = [...lights.records, ...own.records];
      return {
        frame: {
          exposure: 1,
          ...frame,
          environment,
          lights: context.heap.records('Light', records),
          lightCount: records.length,
        },
        shadowMapCount: lights.shadowMapCount + own.shadowMapCount,
        shadowMapSize: Math.max(lights.shadowMapSize, own.shadowMapSize),
      };
    },
  };
}
