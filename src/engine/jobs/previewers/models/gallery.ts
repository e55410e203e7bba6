import { messageOf } from '../../../../messages/error.ts';
import { boundsOfInstances, UPRIGHT } from '../../../backend/raster/placement.ts';
import { checkLimit } from '../../../base/limits.ts';
import { loadModel } from '../../../formats/load-model.ts';
import { multiply, rotation, scaling, translation } from '../../../math/matrix.ts';
import type { Vec3 } from '../../../math/vector.ts';
import { refineScene } from '../../../render/refine/refine-scene.ts';
import { withSides } from '../../../render/survey/sides.ts';
import { surveyScene } from '../../../render/survey/survey.ts';
import type { Instance, Scene } from '../../../scene/scene.ts';
import type { Shot } from '../../../scene/shot.ts';
import type { Facts, Previewer, PreviewerContext } from '../previewer.ts';
import { modelFacts } from './model-facts.ts';

const MOST_SHOWN = 9;
/** No further model is loaded once the files of those before it pass this. */
const MOST_BYTES = 100_000_000;
/** Each model is fitted into a box of side 1, and turned by so many radians to show two of its sides. */
const TURN = -0.55;
/** Rows lie further apart than columns, so that none hides the one behind it. */
const PITCH = { across: 1.2, back: 1.75 };
const VIEW = { azimuth: 0, elevation: 33 };

/** Several of a folder's many models, side by side at one size. The facts are those of the main one. */
export const galleryPreviewer: Previewer = async ({ files, models = files }, context) => {
  const count = Math.min(models.length, MOST_SHOWN);
  // Neighbours in the alphabet tend to look alike.
  const picked = Array.from({ length: count }, (_, index) => models[Math.floor((index * models.length) / count)]);
  const scenes: Scene[] = [];
  const failures: unknown[] = [];
  let facts: Facts | undefined;
  let bytes = 0;
  for (const path of picked) {
    bytes += context.files.size(path);
    if (bytes > MOST_BYTES && scenes.length > 0) break;
    const scene = await loadUpright(path, context).catch((error) => void failures.push(error));
    if (!scene) continue;
    facts ??= modelFacts(scene, path);
    scenes.push(subjectOf(scene, context.settings.size / 2));
  }
  if (scenes.length === 0) throw failures[0];
  for (const failure of failures) context.warn(messageOf(failure));

  const instances = scenes.flatMap((scene, index) => standAt(scene, placeOf(index, scenes.length)));
  const shot: Shot = {
    scene: { instances, lights: [], cameras: [], up: 'y' },
    lighting: { type: 'studio' },
    view: VIEW,
  };
  return { subject: { shotAt: () => shot }, facts: { ...facts, models: models.length } };
};

async function loadUpright(path: string, context: PreviewerContext): Promise<Scene> {
  const scene = await (/\.blend$/i.test(path) ? loadBlend : loadModel)(path, context);
  return context.settings.up === 'auto' ? scene : { ...scene, up: context.settings.up };
}

/** As its own turntable would show it. */
function subjectOf(loaded: Scene, pixels: number): Scene {
  const scene = withSides(refineScene(loaded, pixels));
  const { setAside, stage } = surveyScene(scene);
  // The walls of a cut-away are tied to the place where they stand.
  return setAside.includes('walls') ? scene : { ...scene, instances: stage(scene.instances) };
}

async function loadBlend(path: string, context: PreviewerContext): Promise<Scene> {
  checkLimit('bytes', context.files.size(path), path);
  const { BlendDocument } = await import('../../../formats/blend/load-blend.ts');
  return new BlendDocument(path, context).loadScene();
}

/** Rows fill from the back, and each is centred. */
function placeOf(index: number, count: number): Vec3 {
  const columns = Math.ceil(Math.sqrt(count));
  const row = Math.floor(index / columns);
  const inRow = Math.min(columns, count - row * columns);
  return [((index % columns) - (inRow - 1) / 2) * PITCH.across, 0, row * PITCH.back];
}

function standAt({ instances, up }: Scene, place: Vec3): Instance[] {
  const turned = multiply(rotation([0, 1, 0], TURN), UPRIGHT[up]);
  const { low, high } = boundsOfInstances(instances, turned);
  const scale = 1 / (Math.max(high[0] - low[0], high[1] - low[1], high[2] - low[2]) || 1);
  const foot = translation([-(low[0] + high[0]) / 2, -low[1], -(low[2] + high[2]) / 2]);
  const placed = [translation(place), scaling([scale, scale, scale]), foot, turned].reduce(multiply);
  return instances.map((instance) => ({ ...instance, worldFromObject: multiply(placed, instance.worldFromObject) }));
}
