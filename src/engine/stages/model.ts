import { loadModel } from '../formats/load-model.ts';
import { modelFacts } from './model-facts.ts';
import { modelShot } from './model-shot.ts';
import type { Stage } from './stage.ts';

export const modelStage: Stage = async ({ files: [path] }, context) => {
  const { settings } = context;
  const loaded = await loadModel(path, context);
  const scene = settings.up === 'auto' ? loaded : { ...loaded, up: settings.up };
  return { subject: { shotAt: () => modelShot(scene) }, facts: modelFacts(scene, path) };
};
