import type { PictureSink } from './image/picture.ts';
import type { PreviewSettings } from './preview-settings.ts';
import {
  azimuthOf,
  frameAutomatically,
  type ImageSize,
  orbit,
  stageCamera,
  type Viewpoint,
  viewFrom,
} from './raster/framing.ts';
import { planGround, planOcclusion } from './raster/occlusion.ts';
import { type PackedScene, packScene } from './raster/pack-scene.ts';
import { placeOnStage } from './raster/placement.ts';
import { QUALITIES } from './raster/quality.ts';
import { type Fields, Heap } from './runtime/heap.ts';
import type { Address } from './runtime/kernels.ts';
import { Team } from './runtime/team.ts';
import { createTables } from './runtime/workspace.ts';
import { drawableInstances } from './scene/drawable.ts';
import { METER_SIZE, meter } from './shading/light-meter.ts';
import { createRig, type Rig, type RigContext } from './shading/rig.ts';
import { TextureStore } from './shading/texture-store.ts';
import type { Lighting, Shot } from './shot.ts';

/** One picture to take. `turn` is how far the lighting has turned, in degrees. */
interface Take {
  viewpoint: Viewpoint;
  lighting: Lighting;
  rig: Rig;
  turn: number;
  supersampling: number;
}

/** The poster's take comes first. Unless the shot has a poster of its own, it is also the first frame. */
function planTakes(context: RigContext, shot: Shot, start: Viewpoint, frames: number): Take[] {
  const { placement, quality } = context;
  const { lighting, poster, scene } = shot;
  const rig = createRig(context, lighting, scene.lights);
  const takes = Array.from({ length: frames }, (_, index): Take => {
    const degrees = (360 * index) / frames;
    const supersampling = index === 0 && !poster ? quality.posterSupersampling : quality.frameSupersampling;
    if (shot.turn === 'lighting') return { viewpoint: start, lighting, rig, turn: degrees, supersampling };
    return { viewpoint: orbit(start, -degrees), lighting, rig, turn: 0, supersampling };
  });
  if (!poster) return takes;
  const viewpoint = stageCamera(poster.camera, placement);
  const posterRig = createRig(context, poster.lighting, scene.lights);
  return [
    { viewpoint, lighting: poster.lighting, rig: posterRig, turn: 0, supersampling: quality.posterSupersampling },
    ...takes,
  ];
}

/** Does everything that is the same from every side. */
async function bake(
  team: Team,
  context: RigContext,
  scene: PackedScene,
  shot: Shot,
  rigs: Set<Rig>,
  tables: Address,
): Promise<Address> {
  const { heap, textures, placement, quality } = context;
  const occlusion = planOcclusion(heap, scene, quality);
  const { ground, tasks: groundTasks } = planGround(heap, scene, placement, shot.ground, quality);
  await team.run([{ kernel: 'buildReflectanceTable', argument: tables }, ...textures.tasks]);
  await team.run([
    { kernel: 'buildBvh', argument: scene.address, count: scene.needsRays ? 1 : 0 },
    ...[...rigs].map(({ environment }) => ({ kernel: 'prefilterEnvironment', argument: environment }) as const),
    ...occlusion.draw,
  ]);
  await team.run([...groundTasks, ...occlusion.sample]);
  return ground;
}

/** Sets the exposure of all frames under an automatically exposed rig, from the first of them. */
function exposeAutomatically(heap: Heap, takes: Take[], frames: Fields<'Frame'>[], film: Address): void {
  const exposures = new Map<Rig, number>();
  for (const [index, { lighting, rig, viewpoint }] of takes.entries()) {
    if (lighting.type !== 'scene' || lighting.exposure !== 'auto') continue;
    if (!exposures.has(rig)) {
      heap.update('Environment', rig.environment, { keyColor: [0, 0, 0] });
      const view = heap.record('View', viewFrom(viewpoint, { width: METER_SIZE, height: METER_SIZE }));
      const exposure = meter(heap, { ...frames[index], view }, film);
      heap.update('Environment', rig.environment, { keyColor: [1, 1, 1].map(() => lighting.ambient / exposure) });
      exposures.set(rig, exposure);
    }
    frames[index].exposure = exposures.get(rig);
  }
}

/**
 * Renders a shot's poster and turntable on all cores (`SQ_THREADS` overrides), to the same bytes on any number.
 *
 * @example
 * await renderShot({ scene, lighting: { type: 'studio' } }, DEFAULT_PREVIEW_SETTINGS, sink);
 */
export async function renderShot(shot: Shot, settings: PreviewSettings, sink: PictureSink): Promise<void> {
  const heap = new Heap();
  using team = new Team(heap);
  const size: ImageSize = { width: settings.size, height: settings.size };
  const quality = QUALITIES[settings.quality];
  const instances = drawableInstances(shot.scene.instances);
  const placement = placeOnStage(instances, settings.up === 'auto' ? shot.scene.up : settings.up);
  const context: RigContext = { heap, textures: new TextureStore(heap), placement, quality };
  const scene = packScene(heap, context.textures, instances, placement, quality);
  const start = shot.camera
    ? stageCamera(shot.camera, placement)
    : frameAutomatically(shot, instances, placement, size);
  const takes = planTakes(context, shot, start, settings.frames);
  const lit = takes.map(({ rig, viewpoint, turn }) => rig.light(azimuthOf(viewpoint), turn));

  const tables = createTables(heap);
  const { film } = team.equip({
    tables,
    pixelCount: Math.max(size.width * size.height, METER_SIZE ** 2),
    vertexCount: scene.mostVertices,
    registerCount: scene.mostRegisters,
    hasLayers: scene.hasLayers,
    shadowMapCount: Math.max(...lit.map(({ shadowMapCount }) => shadowMapCount)),
    shadowMapSize: Math.max(quality.shadowSize, quality.keyShadowSize),
  });
  const ground = await bake(team, context, scene, shot, new Set(takes.map(({ rig }) => rig)), tables);

  const frames = takes.map(({ viewpoint, supersampling }, index): Fields<'Frame'> => {
    const { shadowMapCount: _, ...lighting } = lit[index];
    return {
      ...lighting,
      scene: scene.address,
      view: heap.record('View', viewFrom(viewpoint, size)),
      ground,
      supersampling,
    };
  });
  exposeAutomatically(heap, takes, frames, film);
  const firstFrame = shot.poster ? 1 : 0;
  await team.draw(
    frames.map((frame) => ({ frame: heap.record('Frame', frame), ...size })),
    async (index, picture) => {
      if (index === 0) await sink.poster(picture);
      if (index >= firstFrame) await sink.frame(index - firstFrame, picture);
    },
  );
}
