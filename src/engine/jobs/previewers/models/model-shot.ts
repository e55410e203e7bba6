import { messageOf } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { UPRIGHT } from '../../../backend/raster/placement.ts';
import { invert, multiply } from '../../../math/matrix.ts';
import { facingAway, normalize, radians, subtract } from '../../../math/vector.ts';
import { chooseCamera } from '../../../render/choose-camera.ts';
import { composedCamera, eyeOf, isIndoors, seesSubject } from '../../../render/survey/cameras.ts';
import type { Survey } from '../../../render/survey/survey.ts';
import type { PosterView } from '../../../scene/poster-view.ts';
import type { Camera, Instance, Scene } from '../../../scene/scene.ts';
import type { Lighting, Shot } from '../../../scene/shot.ts';

const STUDIO: Lighting = { type: 'studio' };
/** With an even fill, so that what the scene's own lights miss is not black. */
const OWN_LIGHTS: Lighting = { type: 'scene', ambient: 0.15, exposure: 'auto' };

/** What a scene is lit by, when it is seen through a camera of its own. */
export const lightingFor = ({ lights }: Scene): Lighting =>
  lights.some((light) => light.intensity * Math.max(...light.color) > 0) ? OWN_LIGHTS : STUDIO;

/**
 * A studio turntable of the subject. The poster is the artist's view if there is one. Otherwise it is taken with a camera
 * of the file, if that frames the scene and either has lights to go with it or stands in a room.
 */
export function modelShot(scene: Scene, survey: Survey, wanted: PosterView, warn: (message: string) => void): Shot {
  const isLit = lightingFor(scene) === OWN_LIGHTS;
  const isInRoom = (camera: Camera): boolean => isIndoors(eyeOf(camera, scene, 1), survey);
  const automatic = (): Camera | undefined =>
    composedCamera(scene, survey, isLit ? scene.cameras : scene.cameras.filter(isInRoom));

  const camera =
    wanted.type === 'auto' || wanted.type === 'inside' ? automatic() : wantedCamera(scene, survey, wanted, warn);
  const poster = camera && { camera, lighting: isLit && wanted.type !== 'eye' ? OWN_LIGHTS : STUDIO };
  const view = wanted.type === 'angles' ? wanted : survey.cutAway?.view;
  return modelPose({ scene, lighting: STUDIO, view, poster }, survey, scene.instances);
}

/** The same shot of the scene's instances in another pose. */
export function modelPose(shot: Shot, { setAside, stage }: Survey, instances: Instance[]): Shot {
  const [{ poster }, whole] = [shot, { ...shot.scene, instances }];
  if (setAside.length === 0) return { ...shot, scene: whole };
  // The studio's lights must get in, while the scene's own were placed with its walls and its ground in mind.
  const seen = poster?.lighting === STUDIO ? { ...whole, instances: stage(instances, { fromInside: true }) } : whole;
  return { ...shot, scene: { ...whole, instances: stage(instances) }, poster: poster && { ...poster, scene: seen } };
}

function wantedCamera(
  scene: Scene,
  survey: Survey,
  wanted: PosterView,
  warn: (message: string) => void,
): Camera | undefined {
  if (wanted.type === 'eye') {
    const pose = facingAway(normalize(subtract(wanted.eye, wanted.target)), wanted.eye);
    const lens = { type: 'perspective', verticalFov: radians(wanted.field) } as const;
    const camera = { name: '', worldFromCamera: multiply(invert(UPRIGHT[scene.up]), pose), lens };
    if (seesSubject(scene, survey, camera)) return camera;
    warn(text.posters.viewSeesNothing);
    return undefined;
  }
  try {
    return wanted.type === 'camera' ? chooseCamera(scene.cameras, wanted.name, '--view') : undefined;
  } catch (error) {
    // The asset remembers the name, and a later version may have no such camera.
    warn(messageOf(error));
    return undefined;
  }
}
