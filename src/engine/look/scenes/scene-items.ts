// What a scene has by name, and where each of those things is.
import { text } from '../../../messages/text.ts';
import { multiply } from '../../math/matrix.ts';
import { IDENTITY, type Mat4 } from '../../math/vector.ts';
import type { CameraDefinition } from '../cameras/camera-schema.ts';
import { projectorOf } from '../cameras/lens.ts';
import { refuse } from '../files/place.ts';
import { poseOf } from '../lights/lights.ts';
import type { SceneObject } from '../objects/object-schema.ts';
import type { Surroundings } from '../textures/lookup.ts';
import { matrixOf } from '../values/transform.ts';
import type { SceneDefinition } from './scene-schema.ts';

interface Item {
  name?: string;
  definition: { name?: string };
  worldFromItem: Mat4;
}

/** Groups and their members alike. */
export function objectsIn(objects: readonly SceneObject[], worldFromOuter = IDENTITY): Item[] {
  return objects.flatMap((object) => {
    const worldFromItem = multiply(worldFromOuter, matrixOf(object));
    const members = 'objects' in object ? objectsIn(object.objects, worldFromItem) : [];
    return [{ name: object.name, definition: object, worldFromItem }, ...members];
  });
}

/** Lights may share a name, as they do when one file is used twice: it then means them all. */
export function surroundingsOf(
  scene: SceneDefinition,
  camera: CameraDefinition | undefined,
  aspect: number,
): Surroundings {
  const { objects = [], lights = [], cameras = [] } = scene;
  const viewpoints = cameras.map((each) => ({
    name: each.name,
    definition: each,
    worldFromItem: projectorOf(each, aspect).worldFromCamera,
  }));
  const places = new Map<string | undefined, Mat4>();
  for (const { name, definition, worldFromItem } of [...objectsIn(objects), ...viewpoints]) {
    if (name === undefined) continue;
    if (places.has(name)) throw refuse(definition, 'name', text.looks.nameTaken(name));
    places.set(name, worldFromItem);
  }
  for (const light of lights)
    if (light.name !== undefined && !places.has(light.name)) places.set(light.name, poseOf(light));
  return {
    worldFromItem: (name) => places.get(name),
    camera(name) {
      const found = name === undefined ? camera : cameras.find((each) => each.name === name);
      return found && projectorOf(found, aspect);
    },
  };
}
