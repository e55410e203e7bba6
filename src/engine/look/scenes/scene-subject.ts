// A scene file at any frame, through any of its cameras.

import { text } from '../../../messages/text.ts';
import type { LoadContext } from '../../formats/load-context.ts';
import { chooseCamera } from '../../render/choose-camera.ts';
import { countFrom } from '../../render/frame-list.ts';
import type { RenderDefaults, Subject, View } from '../../render/subject.ts';
import type { Geometry } from '../../scene/scene.ts';
import { steps } from '../../scene/shapes/patch.ts';
import type { Shot } from '../../scene/shot.ts';
import type { CameraDefinition } from '../cameras/camera-schema.ts';
import { cameraOf, checkCamera, looksPastFar } from '../cameras/lens.ts';
import { LookReader } from '../files/look-reader.ts';
import { isWritten, located, refuse, refuseUnused } from '../files/place.ts';
import { changesWithFrame } from '../lights/lights.ts';
import { FrameCache } from '../look-context.ts';
import { clipOf } from '../motion/animation/playback.ts';
import { selectedStrands } from '../motion/hair/groom.ts';
import { SceneMotion } from '../motion/scene-motion.ts';
import { findNamed } from '../named.ts';
import { modelOf } from '../objects/meshes.ts';
import type { SceneObject } from '../objects/object-schema.ts';
import type { Globals } from './globals-schema.ts';
import { objectsIn } from './scene-items.ts';
import { SCENE, type SceneDefinition } from './scene-schema.ts';
import { SceneShot } from './scene-shot.ts';

const FRAMES_WITHOUT_RANGE = 48;
/** Keyframes here change a surface only by way of a simulation. */
const UNSEEN_FIELDS = new Set<unknown>(['dynamics', 'fields', 'forces', 'particles']);
const QUALITY_NAMES = { low: 'draft', medium: 'standard' } as const;

/** Reads the file at once, so that most mistakes show before anything is rendered. `size` is the picture's side. */
export function sceneSubject(
  path: string,
  loading: LoadContext,
  size: number,
): Subject & Required<Pick<Subject, 'shotAt' | 'defaults'>> {
  const reader = new LookReader(loading.files);
  const first = checked(reader.read(path, SCENE));
  for (const camera of (first.cameras ?? []).filter(looksPastFar))
    loading.warn(located(camera, text.looks.beyondFar(camera.far)));
  // Whether its models play clips is known only once they are loaded, for the first shot.
  let isAnimated = reader.isAnimated || (first.lights ?? []).some(changesWithFrame);
  const hasKeyedSurfaces =
    [...reader.animatedFields].some((field) => !UNSEEN_FIELDS.has(field)) ||
    (first.lights ?? []).some(changesWithFrame);
  const read = (frame: number): SceneDefinition =>
    isAnimated ? checked(new LookReader(loading.files, frame).read(path, SCENE)) : first;
  const cache = new FrameCache();
  const { fps } = first.render;
  const context = { ...loading, size, cache, fps };
  const motion = new SceneMotion(first, read, context);
  let clip: Subject['clip'];
  let clipSeconds: Promise<number> | undefined;
  let extent: Promise<Geometry | undefined> | undefined;

  async function shotAt(frame: number, view: View): Promise<Shot> {
    cache.nextFrame();
    clipSeconds ??= longestClip(first, context);
    const seconds = await clipSeconds;
    if (seconds > 0 && !isAnimated && !motion.isSimulated) clip = { seconds, fps };
    isAnimated ||= seconds > 0;
    const framed = framesToHold(first, isAnimated, motion.isSimulated, seconds);
    const scene = read(frame);
    const camera = cameraIn(scene, view.camera);
    // The camera and the shadow on the ground would otherwise follow what moves.
    const needsExtent = !camera || (!scene.lights && !scene.environment);
    if (framed && needsExtent) extent ??= motion.extent(framed);
    const held = await extent;
    const builder = new SceneShot(scene, camera, view, { ...context, frame }, motion);
    const built = await builder.build();
    const hasStillSurfaces = !hasKeyedSurfaces && seconds === 0 && motion.movesOnlyOverlays;
    const shot = { ...built, extent: held, hasStillSurfaces };
    const { motionBlur, shutterAngle, motionSamples } = scene.render;
    if (hasStillSurfaces || !(motionBlur || camera?.motionBlur)) return shot;

    const shutterSamples: Shot[] = [];
    for (const fraction of steps(motionSamples).slice(1)) {
      // The shutter is open for as long before the frame as after it.
      const instant = frame + (shutterAngle / 360) * (fraction - 0.5 / motionSamples - 0.5);
      const then = read(instant);
      const moved = camera?.motionBlur ? cameraIn(then, view.camera) : undefined;
      shutterSamples.push({
        ...shot,
        scene: motionBlur ? { ...shot.scene, instances: await builder.instancesMovedTo(then, instant) } : shot.scene,
        camera: moved ? cameraOf(moved, view.aspect, view.eye) : shot.camera,
      });
    }
    return { ...shot, shutterSamples };
  }

  return {
    shotAt,
    strandsAt: async (frame) => selectedStrands((await motion.simulate(frame)).flatMap(({ grooms = [] }) => grooms)),
    get isAnimated() {
      return isAnimated || motion.isSimulated;
    },
    get clip() {
      return clip;
    },
    posterFrame: first.dynamics.posterFrame,
    isSimulated: motion.isSimulated,
    choosesCamera: true,
    defaults: (camera) => defaultsOf(first.render, cameraIn(first, camera)),
  };
}

/** The frames that an automatic camera keeps in view. */
function framesToHold(
  { render }: SceneDefinition,
  isAnimated: boolean,
  isSimulated: boolean,
  clipSeconds: number,
): number[] | undefined {
  if (render.frames && render.frames.length > 1) return isAnimated || isSimulated ? render.frames : undefined;
  const first = render.frames?.[0] ?? 1;
  if (isSimulated) return countFrom(first, FRAMES_WITHOUT_RANGE);
  const step = (clipSeconds * render.fps) / FRAMES_WITHOUT_RANGE;
  return step > 0 ? countFrom(0, FRAMES_WITHOUT_RANGE).map((index) => first + index * step) : undefined;
}

/** How many seconds it takes at its own speed. 0 if no model plays one. */
async function longestClip({ objects = [] }: SceneDefinition, context: Parameters<typeof modelOf>[1]): Promise<number> {
  let longest = 0;
  for (const { definition } of objectsIn(objects)) {
    const object = definition as SceneObject;
    if (object.type !== 'model') continue;
    const clip = clipOf(object, await modelOf(object, context));
    if (clip && object.clipSpeed !== 0) longest = Math.max(longest, clip.seconds / Math.abs(object.clipSpeed));
  }
  return longest;
}

function checked(scene: SceneDefinition): SceneDefinition {
  const { cameras = [], render } = scene;
  for (const camera of cameras) checkCamera(camera);
  if (!isWritten(render, 'motionBlur') && !cameras.some((camera) => isWritten(camera, 'motionBlur'))) {
    refuseUnused(render, ['shutterAngle', 'motionSamples'], '"motionBlur": true');
  }
  if (!isWritten(render, 'composite')) refuseUnused(render, ['coverageThreshold'], '"composite": true');
  if (render.postFilter && Object.values(render.postFilter).every((weight) => weight === 0)) {
    throw refuse(render.postFilter, 'center', text.looks.notPositive);
  }
  return scene;
}

function cameraIn({ cameras = [], render }: SceneDefinition, chosen?: string): CameraDefinition | undefined {
  const own = render.camera === undefined ? cameras[0] : findNamed(cameras, render.camera, render, 'camera');
  return chosen === undefined ? own : chooseCamera(cameras, chosen);
}

function defaultsOf(render: Globals, camera: CameraDefinition | undefined): RenderDefaults {
  const { width, height, pixelAspect, frames, fps, padding, fields, mode, quality } = render;
  return {
    ...{ width, height, pixelAspect, frames, fps, padding, fields, mode },
    quality: quality === 'low' || quality === 'medium' ? QUALITY_NAMES[quality] : quality,
    stereo: camera?.stereo,
    matte: camera?.mask,
    depth: camera?.depth,
    withoutImage: camera?.image === false,
  };
}
