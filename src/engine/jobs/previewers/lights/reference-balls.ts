import { translation } from '../../../math/matrix.ts';
import { radians } from '../../../math/vector.ts';
import { createMaterial } from '../../../scene/material.ts';
import type { Camera } from '../../../scene/scene.ts';
import { sphere } from '../../../scene/shapes/primitives.ts';
import type { Shot } from '../../../scene/shot.ts';

/** Wide enough to tell the place, and not so wide that the balls look like eggs. */
const CAMERA: Camera = {
  name: 'panorama',
  worldFromCamera: translation([0, 0.4, 5.7]),
  lens: { type: 'perspective', verticalFov: radians(46) },
};

/** The two references of a film set: a chrome ball shows where light comes from, and an 18% grey ball what it does. */
export function referenceBalls(): Omit<Shot, 'lighting'> {
  const geometry = sphere();
  const chrome = createMaterial({ name: 'chrome', baseColor: 0.9, metallic: 1, roughness: 0 });
  const grey = createMaterial({ name: 'grey', baseColor: 0.18, roughness: 0.6 });
  const instances = [
    { name: 'chrome', geometry, material: chrome, worldFromObject: translation([-1.08, 0, 0]) },
    { name: 'grey', geometry, material: grey, worldFromObject: translation([1.08, 0, 0]) },
  ];
  return { scene: { instances, lights: [], cameras: [], up: 'y' }, camera: CAMERA, turn: 'lighting', ground: 'none' };
}
