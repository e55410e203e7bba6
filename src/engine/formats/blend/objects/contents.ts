import type { BlendStruct } from '../file/blend-struct.ts';
import type { Libraries } from '../libraries.ts';
import { hasShape } from './surfaces.ts';
import { isRendered, objectsOfScene } from './visibility.ts';

/** What a preview shows of a file. */
export interface Contents {
  /** Absent if the objects belong to no scene. */
  scene?: BlendStruct;
  objects: BlendStruct[];
}

export const currentScene = (libraries: Libraries): BlendStruct | undefined =>
  libraries.follow(libraries.main.global?.struct('curscene')) ?? libraries.main.all('SC')[0];

/** The scene that the file was saved in, or another that shows something, or else the objects of a library that has none. */
export function contentsOf(libraries: Libraries): Contents {
  const shows = (object: BlendStruct): boolean =>
    isRendered(object) && (hasShape(object) || object.address('dup_group') !== 0n);
  for (const scene of new Set([currentScene(libraries), ...libraries.main.all('SC')])) {
    const objects = scene ? objectsOfScene(scene, libraries) : [];
    if (objects.some(shows)) return { scene, objects };
  }
  return { objects: libraries.main.all('OB') };
}
