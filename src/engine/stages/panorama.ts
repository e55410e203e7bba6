import { decodeImage } from '../formats/images/decode-image.ts';
import { translation } from '../formats/matrix.ts';
import { createMaterial } from '../scene/material.ts';
import type { Camera, Scene } from '../scene/scene.ts';
import { radians } from '../scene/vector.ts';
import { sphere } from '../shapes/primitives.ts';
import { imageFacts } from './flat-image.ts';
import { renderOwnShot } from './own-shot.ts';
import { panoramaExposure, sideLit } from './panorama-metering.ts';
import type { Stage } from './stage.ts';

/** Wide enough to tell the place, and not so wide that the balls look like eggs. */
const CAMERA: Camera = {
  name: 'panorama',
  worldFromCamera: translation([0, 0.4, 5.7]),
  lens: { type: 'perspective', verticalFov: radians(46) },
};
/** The panorama's width, in pictures. That is sharp in the chrome ball, and a little soft behind it. */
const PICTURES_AROUND = 4;
const WIDEST = 4096;

/** The two references of a film set: a chrome ball shows where light comes from, and an 18% grey ball what it does. */
function referenceBalls(): Scene {
  const geometry = sphere();
  const chrome = createMaterial({ name: 'chrome', baseColor: 0.9, metallic: 1, roughness: 0 });
  const grey = createMaterial({ name: 'grey', baseColor: 0.18, roughness: 0.6 });
  const instances = [
    { name: 'chrome', geometry, material: chrome, worldFromObject: translation([-1.08, 0, 0]) },
    { name: 'grey', geometry, material: grey, worldFromObject: translation([1.08, 0, 0]) },
  ];
  return { instances, lights: [], cameras: [], up: 'y' };
}

/** Chrome and grey balls under the turning panorama. */
export const panoramaStage: Stage = async ({ files: [path] }, context) => {
  const { files, settings } = context;
  const maxSide = Math.min(WIDEST, settings.size * PICTURES_AROUND);
  const { info, ...image } = await decodeImage(files.read(path), path, { role: 'color', maxSide });
  const lighting = { type: 'panorama', image: sideLit(image), exposure: panoramaExposure(image) } as const;
  await renderOwnShot({ scene: referenceBalls(), lighting, camera: CAMERA, turn: 'lighting', ground: 'none' }, context);
  return imageFacts(info);
};
