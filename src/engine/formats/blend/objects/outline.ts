import type { Outline } from '../../../scene/scene.ts';
import type { Placement } from './placements.ts';

const OBJECT = { light: 10, camera: 11, armature: 25 };

/** A file in which only the camera or a light has keys is no animated model. */
export function outlineOf(placements: readonly Placement[]): Outline {
  const objects = [...new Set(placements.map(({ object }) => object))].filter(
    (object) => ![OBJECT.light, OBJECT.camera].includes(object.number('type')),
  );
  const animations = objects.flatMap((object) => object.struct('adt') ?? []);
  return {
    names: objects.map(({ idName }) => idName),
    isRigged: objects.some((object) => object.number('type') === OBJECT.armature),
    isAnimated: animations.some((data) => data.address('action') !== 0n || data.list('nla_tracks').length > 0),
  };
}
