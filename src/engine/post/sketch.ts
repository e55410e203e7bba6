// The mode sketch: the image plane is painted onto the scene from where the camera stands.

import type { FilmView } from '../image/film.ts';
import type { Image } from '../image/image.ts';
import { invert } from '../math/matrix.ts';
import type { ImagePlane } from '../scene/effects.ts';
import { createMaterial } from '../scene/material.ts';
import type { Instance } from '../scene/scene.ts';
import { attribute, combine, type Input, math } from '../scene/texture-graph.ts';
import { planeLayer } from './image-planes.ts';
import { layOnPaper } from './matte.ts';

/** Shows where the plane is masked or does not reach. */
const PAPER = 0.8;

/** Where the point being shaded falls on the whole image, as UVs. */
function imageUv({ camera, region }: FilmView): Input {
  const matrix = invert(camera.worldFromCamera);
  const [x, y, z] = [0, 1, 2].map((row) =>
    math(
      'add',
      math('dot', attribute('worldPosition'), [matrix[row], matrix[row + 4], matrix[row + 8]]),
      matrix[row + 12],
    ),
  );
  const flat = camera.perspective ? math('divide', combine(x, y), math('abs', z)) : combine(x, y);
  const { imageWidth, imageHeight } = region;
  const scaled = math('multiply', flat, [camera.zoom[0] / imageWidth, camera.zoom[1] / imageHeight]);
  return math('add', scaled, [camera.center[0] / imageWidth, 1 - camera.center[1] / imageHeight]);
}

/** The same instances, all in one matte shader that carries the plane's image. */
export function sketchInstances(instances: readonly Instance[], view: FilmView, plane: ImagePlane): Instance[] {
  const { imageWidth: width, imageHeight: height } = view.region;
  const whole = { width, height, camera: view.camera, region: { ...view.region, left: 0, top: 0 } };
  const pixels = planeLayer(whole, plane, { toneMap: 'none' });
  layOnPaper(pixels, [PAPER, PAPER, PAPER]);
  const image: Image = { width, height, pixels, colorSpace: 'linear' };
  const baseColor: Input = { node: 'image', image, uv: imageUv(view), wrap: ['clamp', 'clamp'] };
  const material = createMaterial({ name: 'sketch', baseColor, roughness: 1, specular: 0 });
  return instances.map((instance) => ({ ...instance, material }));
}
