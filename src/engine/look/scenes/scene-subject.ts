// A scene file at any frame, through any of its cameras.
import { text } from '../../../messages/text.ts';
import type { LoadContext } from '../../formats/load-context.ts';
import { chooseCamera } from '../../output/choose-camera.ts';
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

  async function shotAt(frame: number, view: View): Promise<Setup> {
    kept.nextFrame();
    const scene = read(frame);
    const camera = cameraIn(scene, view.camera);
    const builder = new SceneShot(scene, camera, view, { ...loading, frame, size, kept });
    const shot = await builder.build();
    const { motionBlur, shutterAngle, motionSamples } = scene.render;
    if (!isAnimated || !(motionBlur || camera?.motionBlur)) return shot;

    const moments: Setup[] = [];
    for (const share of steps(motionSamples).slice(1)) {
      // The shutter is open for as long before the frame as after it.
      const then = read(frame + (shutterAngle / 360) * (share - 0.5 / motionSamples - 0.5));
      const moved = camera?.motionBlur ? cameraIn(then, view.camera) : undefined;
      moments.push({
        ...shot,
        scene: motionBlur ? { ...shot.scene, instances: await builder.instancesMovedTo(then) } : shot.scene,
        camera: moved ? cameraOf(moved, view.aspect, view.eye) : shot.camera,
      });
    }
    return { ...shot, moments };
  }

  return {
    shotAt,
    isAnimated,
    choosesCamera: true,
    wishes: (camera) => wishesOf(first.render, cameraIn(first, camera)),
  };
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
