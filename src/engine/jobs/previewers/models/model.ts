import { text } from '../../../../messages/text.ts';
import { loadModel } from '../../../formats/load-model.ts';
import { refineScene } from '../../../render/refine/refine-scene.ts';
import type { View } from '../../../render/subject.ts';
import { withSides } from '../../../render/survey/sides.ts';
import { asItIs, surveyScene } from '../../../render/survey/survey.ts';
import { parsePosterView } from '../../../scene/poster-view.ts';
import type { Scene } from '../../../scene/scene.ts';
import type { Shot } from '../../../scene/shot.ts';
import type { LoadedSubject, Previewer, PreviewerContext } from '../previewer.ts';
import { modelFacts } from './model-facts.ts';
import { modelPose, modelShot } from './model-shot.ts';

export const modelPreviewer: Previewer = async ({ files: [path] }, context) =>
  sceneSubject(await loadModel(path, context), path, context);

/** A loaded model in the studio, playing its first clip. */
export async function sceneSubject(
  loaded: Scene,
  path: string,
  { settings, warn }: PreviewerContext,
): Promise<LoadedSubject> {
  const upright = settings.up === 'auto' ? loaded : { ...loaded, up: settings.up };
  const scene = withSides(refineScene(upright, settings.detail ?? settings.size));
  const wanted = parsePosterView(settings.view ?? '') ?? { type: 'auto' };
  const survey = wanted.type === 'whole' ? asItIs(scene) : surveyScene(scene, { goesInside: wanted.type === 'inside' });
  if (wanted.type === 'inside' && !survey.cutAway) warn(text.posters.noRoom(path));
  const still = modelShot(scene, survey, wanted, warn);
  const facts = { ...modelFacts(upright, path), ...(survey.setAside.length > 0 && { setaside: survey.setAside }) };
  // A camera that is asked for by name sees all that the file holds.
  const isStaged = ({ camera }: View): boolean => camera === undefined || survey.setAside.length === 0;
  const whole: Shot = { ...still, scene, poster: still.poster && { ...still.poster, scene: undefined } };
  const [clip] = scene.clips ?? [];
  if (!clip) return { subject: { shotAt: (_, view) => (isStaged(view) ? still : whole) }, facts };

  const { CLIP_FPS, extentOf, secondsInto } = await import('../../../look/motion/animation/playback.ts');
  const { fps = CLIP_FPS } = settings;
  const extent = extentOf({ ...clip, instancesAt: (seconds) => survey.stage(clip.instancesAt(seconds)) });
  const shotAt = (frame: number, view: View): Shot => {
    const instances = clip.instancesAt(secondsInto(clip, (frame - 1) / fps, true));
    if (!isStaged(view)) return { ...whole, scene: { ...scene, instances } };
    return { ...modelPose(still, survey, instances), extent };
  };
  const clips = scene.clips?.map(({ name }) => name).filter(Boolean) ?? [];
  return {
    subject: { shotAt, isAnimated: true, clip: { seconds: clip.seconds, fps }, posterShot: still },
    facts: { ...facts, clips, seconds: Number(clip.seconds.toFixed(3)) },
  };
}
