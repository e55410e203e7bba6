// The work that every picture of a shot shares, whichever renderer draws it.

import { transformPoint } from '../math/matrix.ts';
import { radians } from '../math/vector.ts';
import type { DrawableInstance } from '../scene/drawable.ts';
import { DEFAULT_RAY_LIMITS, type Lighting, type Shot } from '../scene/shot.ts';
import { BAKED_TURNS, bakeBounce } from './raster/bounce.ts';
import {
  azimuthOf,
  frameAutomatically,
  type ImageSize,
  orbit,
  type Viewpoint,
  viewFrom,
  viewpointOf,
} from './raster/framing.ts';
import { type PlannedOcclusion, planGround, planOcclusion } from './raster/occlusion.ts';
import { type PackedScene, packScene } from './raster/pack-scene.ts';
import type { Placement } from './raster/placement.ts';
import type { Quality } from './raster/quality.ts';
import type { Fields, Heap } from './runtime/heap.ts';
import type { Address } from './runtime/kernels.ts';
import type { ThreadPool } from './runtime/thread-pool.ts';
import { createTables } from './runtime/workspace.ts';
import { METER_SIZE, meter } from './shading/light-meter.ts';
import { lightsNeedRays } from './shading/lights.ts';
import { packFog } from './shading/pack-fog.ts';
import { createRig, type Rig, type RigContext } from './shading/rig.ts';
import { TextureStore } from './shading/texture-store.ts';

export interface PlacedScene {
  instances: readonly DrawableInstance[];
  placement: Placement;
  quality: Quality;
  /** Whether the ray tracer draws the colour. */
  isTraced: boolean;
  /** Whether it follows light everywhere, and so needs none baked. */
  isPathTraced?: boolean;
}

export interface PackedShot extends RigContext, PlacedScene {
  shot: Shot;
  scene: PackedScene;
}

/** A camera and its lighting. `turn` is how far the lighting has turned, in degrees. */
export interface LitView {
  viewpoint: Viewpoint;
  rig: Rig;
  turn: number;
  /** Where the camera stood before a turntable moved it. */
  start?: Viewpoint;
}

/** Of one thread: the most pixels that it draws at once, and the registers of programs besides the materials'. */
export interface DrawingNeeds {
  pixelCount: number;
  registerCount?: number;
}

export function packShot(heap: Heap, shot: Shot, placed: PlacedScene): PackedShot {
  const { instances, placement, quality, isTraced } = placed;
  const textures = new TextureStore(heap);
  const mode = isTraced ? 'raytrace' : shot.mode;
  const mayHaveSun = mode !== 'quick' && shot.lighting.type === 'own' && lightsFromAround(shot.lighting);
  const scene = packScene(heap, textures, instances, placement, quality, {
    mode,
    limits: shot.rayLimits ?? DEFAULT_RAY_LIMITS,
    lights: shot.lights ?? [],
    needsRays: isTraced || lightsNeedRays(shot) || mayHaveSun,
    mayBounce: !placed.isPathTraced && quality.bounceRays > 0 && lightsFromAround(shot.lighting),
  });
  return { ...placed, heap, textures, prefilters: [], tracesShadows: isTraced, shot, scene };
}

const lightsFromAround = (lighting: Lighting): boolean =>
  lighting.type !== 'own' || Boolean(lighting.surroundings && lighting.surroundingsLight);

/** The shot's own camera, or one that frames the scene. */
export function startingViewpoint(shot: Shot, { instances, placement }: PlacedScene, size: ImageSize): Viewpoint {
  return shot.camera ? viewpointOf(shot.camera, placement) : frameAutomatically(shot, instances, placement, size);
}

/** The views with the scene, or its lighting, turned by each of these angles. */
export function turntableViews(packed: PackedShot, start: Viewpoint, turns: readonly number[]): LitView[] {
  const rig = createRig(packed, packed.shot, packed.shot.lighting);
  const pivot = packed.shot.pivot && transformPoint(packed.placement.renderFromWorld, packed.shot.pivot);
  return turns.map((turn) =>
    packed.shot.turn === 'lighting'
      ? { viewpoint: start, rig, turn }
      : { viewpoint: orbit(start, -turn, pivot), rig, turn: 0, start },
  );
}

const followsCamera = ({ lighting }: Rig): boolean => lighting.type === 'studio' || lighting.type === 'panorama';

/** Does what is the same from every side, under any rig. */
async function bake(
  pool: ThreadPool,
  packed: PackedShot,
  views: readonly LitView[],
): Promise<{ ground: Address; occlusion?: PlannedOcclusion }> {
  const { heap, textures, placement, quality, shot, scene } = packed;
  const groundType = scene.primitiveCount > 0 ? shot.ground : 'none';
  const isOccluded = shot.mode !== 'quick' && views.some(({ rig }) => lightsFromAround(rig.lighting));
  const needsOcclusion = !packed.isPathTraced && scene.primitiveCount > 0 && (isOccluded || groundType !== 'none');
  const occlusion = needsOcclusion ? planOcclusion(heap, pool, scene, quality) : undefined;
  const { ground, tasks: groundTasks } = planGround(heap, scene, placement, groundType, quality);
  await pool.run(textures.tasks);
  await pool.run([
    { kernel: 'buildBvh', argument: scene.address, count: scene.needsRays ? 1 : 0 },
    ...(occlusion?.draw ?? []),
  ]);
  for (const level of packed.prefilters) await pool.run(level);
  if (!occlusion) return { ground };
  const isSkyFixed = shot.turn !== 'lighting' && views.every(({ rig }) => rig.lighting.type === 'own');
  if (isSkyFixed) occlusion.weighBy(views[0].rig.light(0, 0).frame);
  await pool.run([...groundTasks.slice(0, 1), ...occlusion.sample]);
  await pool.run(groundTasks.slice(1));
  return { ground, occlusion };
}

/** Bakes once for each rig. The result does not depend on which turns are drawn, so a farm's frames match. */
async function addBounce(
  pool: ThreadPool,
  { heap, scene, quality, shot }: PackedShot,
  occlusion: PlannedOcclusion,
  views: readonly LitView[],
  frames: Fields<'Frame'>[],
): Promise<void> {
  const baked = new Map<Rig, Address>();
  const turnsLighting = shot.turn === 'lighting';
  for (const [index, { rig, viewpoint, turn, start = viewpoint }] of views.entries()) {
    if (!baked.has(rig)) {
      const lit = (turnsLighting || followsCamera(rig) ? BAKED_TURNS : [0]).map((angle) => ({
        ...frames[index],
        ...(turnsLighting ? rig.light(azimuthOf(viewpoint), angle) : rig.light(angle, 0)).frame,
        exposure: frames[index].exposure,
      }));
      baked.set(rig, await bakeBounce({ heap, pool, scene, occlusion, quality, frames: lit, viewpoint: start }));
    }
    const angle = radians(turnsLighting ? turn : azimuthOf(viewpoint));
    Object.assign(frames[index], { bounce: baked.get(rig), bounceTurn: [Math.cos(angle), Math.sin(angle)] });
  }
}

/** Sets the exposure of all frames under an automatically exposed rig, from the first of them. */
function exposeAutomatically(heap: Heap, views: readonly LitView[], frames: Fields<'Frame'>[]): void {
  const exposures = new Map<Rig, number>();
  for (const [index, { rig, viewpoint }] of views.entries()) {
    const { lighting } = rig;
    if (lighting.type !== 'scene' || lighting.exposure !== 'auto') continue;
    if (!exposures.has(rig)) {
      heap.update('Environment', rig.environment, { keyColor: [0, 0, 0] });
      const view = heap.record('View', viewFrom(viewpoint, { width: METER_SIZE, height: METER_SIZE }));
      const exposure = meter(heap, { ...frames[index], view });
      heap.update('Environment', rig.environment, { keyColor: [1, 1, 1].map(() => lighting.ambient / exposure) });
      exposures.set(rig, exposure);
    }
    frames[index].exposure = exposures.get(rig);
  }
}

/** Allocates the threads' memory and bakes. Returns a frame for each view, complete but for its view and its sampling. */
export async function prepareFrames(
  pool: ThreadPool,
  packed: PackedShot,
  views: readonly LitView[],
  { pixelCount, registerCount = 0 }: DrawingNeeds,
): Promise<Fields<'Frame'>[]> {
  const { heap, scene, shot, placement } = packed;
  const lit = views.map(({ rig, viewpoint, turn }) => rig.light(azimuthOf(viewpoint), turn));
  const tables = heap.once('tables', undefined, () => {
    const argument = createTables(heap);
    packed.textures.tasks.push({ kernel: 'buildReflectanceTable', argument });
    return argument;
  });
  pool.allocateWorkspaces({
    tables,
    pixelCount: Math.max(pixelCount, METER_SIZE ** 2),
    vertexCount: scene.mostVertices,
    registerCount: Math.max(registerCount, scene.mostRegisters),
    hasLayers: scene.hasLayers,
    occlusionMapSize: packed.quality.occlusionMapSize,
    shadowMapCount: Math.max(...lit.map(({ shadowMapCount }) => shadowMapCount)),
    shadowMapSize: Math.max(...lit.map(({ shadowMapSize }) => shadowMapSize)),
  });
  const { ground, occlusion } = await bake(pool, packed, views);
  const fog = packFog(heap, shot.atmosphere?.fog, placement);
  const vertexSteps = shot.mode === 'quick' && !packed.isTraced ? (shot.shadingFrequency ?? 0) + 1 : 0;
  const frames = lit.map(({ frame }) => ({ ...frame, scene: scene.address, ground, fog, vertexSteps }));
  exposeAutomatically(heap, views, frames);
  if (occlusion && scene.bounces) await addBounce(pool, packed, occlusion, views, frames);
  return frames;
}
