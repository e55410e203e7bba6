// A scene file at any frame, through any of its cameras.
import { text } from '../../../messages/text.ts';
import type { LoadContext } from '../../formats/load-context.ts';
import { SceneMotion } from '../../motion/scene-motion.ts';
import { chooseCamera } from '../../output/choose-camera.ts';
import { countFrom } from '../../output/frame-list.ts';
import type { Geometry } from '../../scene/scene.ts';
import { steps } from '../../shapes/patch.ts';
import type { Setup, Subject, View, Wishes } from '../../subject.ts';
import type { CameraDefinition } from '../cameras/camera-schema.ts';
import { cameraOf, checkCamera } from '../cameras/lens.ts';
import { LookReader } from '../files/look-reader.ts';
import { isWritten, refuse, refuseIdle } from '../files/place.ts';
import { changesWithFrame } from '../lights/lights.ts';
import { Kept } from '../look-context.ts';
import { findNamed } from '../named.ts';
import type { Globals } from './globals-schema.ts';
import { SCENE, type SceneDefinition } from './scene-schema.ts';
import { SceneShot } from './scene-shot.ts';

const FRAMES_WITHOUT_RANGE = 48;
const QUALITY_NAMES = { low: 'draft', medium: 'standard' } as const;

/** Reads the file at once, so that most mistakes show before anything is rendered. `size` is the picture's side. */
export function sceneSubject(
  path: string,
  loading: LoadContext,
  size: number,
): Subject & Required<Pick<Subject, 'shotAt' | 'wishes'>> {
  const reader = new LookReader(loading.files);
  const first = checked(reader.read(path, SCENE));
  const isAnimated = reader.isAnimated || (first.lights ?? []).some(changesWithFrame);
  const read = (frame: number): SceneDefinition =>
    isAnimated ? checked(new LookReader(loading.files, frame).read(path, SCENE)) : first;
  const kept = new Kept();
  const motion = new SceneMotion(first, read, { ...loading, size, kept });
  const moves = isAnimated || motion.isSimulated;
  const framed = framesToHold(first, isAnimated, motion.isSimulated);
  let extent: Promise<Geometry | undefined> | undefined;

  async function shotAt(frame: number, view: View): Promise<Setup> {
    kept.nextFrame();
    const scene = read(frame);
    const camera = cameraIn(scene, view.camera);
    // The camera and the shadow on the ground would otherwise follow what moves.
    const needsExtent = !camera || (!scene.lights && !scene.environment);
    if (framed && needsExtent) extent ??= motion.extent(framed);
    const held = await extent;
    const builder = new SceneShot(scene, camera, view, { ...loading, frame, size, kept }, motion);
    const built = await builder.build();
    const hasStillSurfaces = !isAnimated && motion.movesOnlyOverlays;
    const shot = { ...built, extent: held, hasStillSurfaces };
    const { motionBlur, shutterAngle, motionSamples } = scene.render;
    if (hasStillSurfaces || !(motionBlur || camera?.motionBlur)) return shot;

    const moments: Setup[] = [];
    for (const share of steps(motionSamples).slice(1)) {
      // The shutter is open for as long before the frame as after it.
      const instant = frame + (shutterAngle / 360) * (share - 0.5 / motionSamples - 0.5);
      const then = read(instant);
      const moved = camera?.motionBlur ? cameraIn(then, view.camera) : undefined;
      moments.push({
        ...shot,
        scene: motionBlur ? { ...shot.scene, instances: await builder.instancesMovedTo(then, instant) } : shot.scene,
        camera: moved ? cameraOf(moved, view.aspect, view.eye) : shot.camera,
      });
    }
    return { ...shot, moments };
  }

  return {
    shotAt,
    groomsAt: async (frame) => (await motion.performances(frame)).flatMap(({ grooms = [] }) => grooms),
    isAnimated: moves,
    posterFrame: first.dynamics.posterFrame,
    isSimulated: motion.isSimulated,
    choosesCamera: true,
    wishes: (camera) => wishesOf(first.render, cameraIn(first, camera)),
  };
}

/** The frames that an automatic camera keeps in view. */
function framesToHold({ render }: SceneDefinition, isAnimated: boolean, isSimulated: boolean): number[] | undefined {
  if (render.frames && render.frames.length > 1) return isAnimated || isSimulated ? render.frames : undefined;
  return isSimulated ? countFrom(render.frames?.[0] ?? 1, FRAMES_WITHOUT_RANGE) : undefined;
}

function checked(scene: SceneDefinition): SceneDefinition {
  const { cameras = [], render } = scene;
  for (const camera of cameras) checkCamera(camera);
  if (!isWritten(render, 'motionBlur') && !cameras.some((camera) => isWritten(camera, 'motionBlur'))) {
    refuseIdle(render, ['shutterAngle', 'motionSamples'], '"motionBlur": true');
  }
  if (!isWritten(render, 'composite')) refuseIdle(render, ['coverageThreshold'], '"composite": true');
  if (render.postFilter && Object.values(render.postFilter).every((weight) => weight === 0)) {
    throw refuse(render.postFilter, 'center', text.scenes.notPositive);
  }
  return scene;
}

function cameraIn({ cameras = [], render }: SceneDefinition, chosen?: string): CameraDefinition | undefined {
  const own = render.camera === undefined ? cameras[0] : findNamed(cameras, render.camera, render, 'camera');
  return chosen === undefined ? own : chooseCamera(cameras, chosen);
}

function wishesOf(render: Globals, camera: CameraDefinition | undefined): Wishes {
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
