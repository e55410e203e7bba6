import type { AssetFiles } from '../../../base/asset-files.ts';
import { LookReader } from '../../../look/files/look-reader.ts';
import { SCENE } from '../../../look/scenes/scene-schema.ts';
import { sceneSubject } from '../../../look/scenes/scene-subject.ts';
import { modelFacts } from '../models/model-facts.ts';
import type { Previewer } from '../previewer.ts';

/** A scene file, through its own camera. */
export const lookScenePreviewer: Previewer = async ({ files: [path] }, context) => {
  const subject = sceneSubject(path, context, context.settings.size);
  const { frames = [1], mode } = subject.defaults();
  const { scene, lights = [] } = await subject.shotAt(frames[0], { aspect: 1, mode });
  const range = frames.length > 1 && {
    frames: frames.length,
    firstframe: frames[0],
    lastframe: frames[frames.length - 1],
  };
  return {
    subject,
    facts: { ...(scene.instances.length > 0 && modelFacts(scene, path)), ...range, lights: lights.length },
  };
};

/** The longer side of the picture that a scene asks for. */
export function sceneSize(path: string, files: AssetFiles): number {
  const { width, height } = new LookReader(files).read(path, SCENE).render;
  return Math.max(width, height);
}
