// The scene as a simulation sees it at one frame.

import { getOrInsert } from '../../base/memoize.ts';
import type { Light } from '../../scene/light.ts';
import { isWritten } from '../files/place.ts';
import type { LookContext } from '../look-context.ts';
import { findNamed } from '../named.ts';
import type { PlacedInstance } from '../objects/instances.ts';
import type { SceneObject } from '../objects/object-schema.ts';
import { objectsIn } from '../scenes/scene-items.ts';
import type { SceneDefinition } from '../scenes/scene-schema.ts';

export interface SceneState {
  frame: number;
  scene: SceneDefinition;
  context: LookContext;
  /** Hidden ones too. */
  instances: readonly PlacedInstance[];
  /** One for each of the scene's, whether it emits light or not. */
  lights: readonly Light[];
}

/** Frames may be fractions. */
export type SceneStateAt = (frame: number) => Promise<SceneState>;

type Naming<Field extends string> = { [Key in Field]?: string };

const OBJECTS = new WeakMap<SceneDefinition, SceneObject[]>();

/** The object of this name, which `field` of `definition` gives. */
export function objectNamed<Definition extends object>(
  { scene }: SceneState,
  name: string,
  definition: Definition,
  field: keyof Definition & string,
): SceneObject {
  const objects = getOrInsert(OBJECTS, scene, () =>
    objectsIn(scene.objects ?? []).map((item) => item.definition as SceneObject),
  );
  return findNamed(objects, name, definition, field);
}

export const ownedBy = (instances: readonly PlacedInstance[], name: string): PlacedInstance[] =>
  instances.filter(({ owners }) => owners.includes(name));

/** The meshes of the object or group that `field` of `definition` names. */
export function instancesOf<Field extends string>(
  state: SceneState,
  definition: Naming<Field>,
  field: Field,
): PlacedInstance[] {
  const name: string = definition[field] ?? '';
  objectNamed(state, name, definition, field);
  return ownedBy(state.instances, name);
}

/** The lights of the name that `field` of `definition` gives. */
export function lightsOf<Field extends string>(state: SceneState, definition: Naming<Field>, field: Field): Light[] {
  const { lights = [] } = state.scene;
  const { name } = findNamed(lights, definition[field] ?? '', definition, field);
  return state.lights.filter((_, index) => lights[index].name === name);
}

/** The lights that the object of a body is linked to, if it names any. */
export function linksOf(state: SceneState, body: { object: string }): string[] | undefined {
  const object = objectNamed(state, body.object, body, 'object');
  return isWritten(object, 'lights') ? object.lights : undefined;
}

/** Replaces each mesh of one object. `part` counts them. */
export function replaceOwned(
  instances: readonly PlacedInstance[],
  name: string,
  replace: (instance: PlacedInstance, part: number) => PlacedInstance | PlacedInstance[],
): readonly PlacedInstance[] {
  let part = 0;
  return instances.flatMap((instance) => (instance.owners.includes(name) ? replace(instance, part++) : instance));
}
