import { loadModel } from '../../../formats/load-model.ts';
import type { Scene } from '../../../scene/scene.ts';
import type { Shot } from '../../../scene/shot.ts';
import type { LoadedSubject, Previewer, PreviewerContext } from '../previewer.ts';
import { modelFacts } from './model-facts.ts';
import { modelShot } from './model-shot.ts';

export const modelPreviewer: Previewer = async ({ files: [path] }, context) =>
  sceneSubject(await loadModel(path, context), path, context);

/** A loaded model in the studio, playing its first clip. */
export async function sceneSubject(
  loaded: Scene,
  path: string,
  { settings }: PreviewerContext,
): Promise<LoadedSubject> {
  const scene = settings.up === 'auto' ? loaded : { ...loaded, up: settings.up };
  const [still, facts] = [modelShot(scene), modelFacts(scene, path)];
  const [clip] = scene.clips ?? [];
  if (!clip) return { subject: { shotAt: () => still }, facts };

  const { CLIP_FPS, extentOf, secondsInto } = await import('../../../look/motion/animation/playback.ts');
  const { fps = CLIP_FPS } = settings;
  const extent = extentOf(clip);
  const shotAt = (frame: number): Shot => ({
    ...still,
    extent,
    scene: { ...scene, instances: clip.instancesAt(secondsInto(clip, (frame - 1) / fps, true)) },
  });
  const clips = scene.clips?.map(({ name }) => name).filter(Boolean) ?? [];
  return {
    subject: { shotAt, isAnimated: true, clip: { seconds: clip.seconds, fps }, posterShot: still },
    facts: { ...facts, clips, seconds: Number(clip.seconds.toFixed(3)) },
  };
}
