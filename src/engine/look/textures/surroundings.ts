// What a texture finds of the scene by name: where an item is, and what a camera sees.

import { text } from '../../../messages/text.ts';
import { translation } from '../../math/matrix.ts';
import { IDENTITY, type Mat4 } from '../../math/vector.ts';
import { refuse } from '../files/place.ts';
import type { Lookup, Projector } from './lookup.ts';

/** It just sees the square from -1 to 1 about the origin. */
const FRONT_CAMERA: Projector = {
  worldFromCamera: translation([0, 0, 4]),
  isOrthographic: false,
  filmGate: [0.25, 0.25],
  resolutionGate: [0.25, 0.25],
};

/** Where the item is that `field` of the definition names. */
export function itemMatrix<T extends object>(
  definition: T,
  field: keyof T & string,
  name: string | undefined,
  at: Lookup,
): Mat4 {
  const matrix = at.surroundings.worldFromItem?.(name);
  if (!matrix && at.surroundings.worldFromItem && name !== undefined)
    throw refuse(definition, field, text.looks.noSuchItem(name));
  return matrix ?? IDENTITY;
}

/** The camera that the definition names, or else the one that renders. */
export function cameraOf(definition: { camera?: string }, { surroundings }: Lookup): Projector {
  const name = definition.camera;
  const camera = surroundings.camera?.(name);
  if (!camera && surroundings.camera && name !== undefined)
    throw refuse(definition, 'camera', text.looks.noSuchItem(name));
  return camera ?? FRONT_CAMERA;
}
