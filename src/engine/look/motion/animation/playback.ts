// Which moment of a model's clip a frame shows.
import { text } from '../../../../messages/text.ts';
import type { Clip, Geometry, Instance, Scene } from '../../../scene/scene.ts';
import { isWritten, refuse, refuseUnused } from '../../files/place.ts';
import { findNamed } from '../../named.ts';
import type { ModelObject } from '../../objects/object-schema.ts';
import { Extent } from '../extent.ts';

export const CLIP_FPS = 24;
/** Poses that the framing looks at. A multiple of the frames of a turntable. */
const FRAMED_POSES = 48;
/** Times are stored in single precision, and the last frame of a clip must not round over into its first. */
const SLACK = 1e-4;

export function secondsInto({ seconds: length }: Clip, seconds: number, repeats: boolean): number {
  const turns = repeats && (seconds < 0 || seconds > length + SLACK) ? Math.floor(seconds / length) : 0;
  return Math.min(length, Math.max(0, seconds - turns * length));
}

/** Points around all that a clip shows. */
export function extentOf(clip: Clip): Geometry | undefined {
  const extent = new Extent();
  let before: Instance[] = [];
  for (let pose = 0; pose <= FRAMED_POSES; pose++) {
    const instances = clip.instancesAt((clip.seconds * pose) / FRAMED_POSES);
    for (const [index, { geometry, worldFromObject }] of instances.entries()) {
      const isStill =
        before[index]?.geometry === geometry &&
        worldFromObject.every((lane, at) => lane === before[index].worldFromObject[at]);
      if (!isStill) extent.addPoints(geometry.positions, worldFromObject);
    }
    before = instances;
  }
  return extent.geometry();
}

/** The clip that an object of a scene file plays, if any. */
export function clipOf(object: ModelObject, { clips = [] }: Scene): Clip | undefined {
  const timing = ['clipStart', 'clipSpeed', 'clipRepeat'] as const;
  if (object.clip === false) return void refuseUnused(object, timing, '"clip": false', 'with');
  const asked = (['clip', ...timing] as const).find((field) => isWritten(object, field));
  if (asked && clips.length === 0) throw refuse(object, asked, text.animation.noClips(object.file.written));
  return typeof object.clip === 'string'
    ? findNamed(
        clips.filter(({ name }) => name !== ''),
        object.clip,
        object,
        'clip',
      )
    : clips[0];
}

export function posedAt(object: ModelObject, clip: Clip, frame: number, fps = CLIP_FPS): Instance[] {
  const { clipStart, clipSpeed, clipRepeat, eulerFilter } = object;
  const seconds = ((frame - clipStart) * clipSpeed) / fps + (clipSpeed < 0 ? clip.seconds : 0);
  return clip.instancesAt(secondsInto(clip, seconds, clipRepeat), eulerFilter);
}
