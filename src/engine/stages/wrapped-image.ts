import { createPicture, drawCentred } from '../image/canvas.ts';
import type { Picture, PictureSink } from '../image/picture.ts';
import { createMaterial, type Material } from '../scene/material.ts';
import type { Geometry } from '../scene/scene.ts';
import { type ImageNode, swizzle } from '../scene/texture-graph.ts';
import { IDENTITY } from '../scene/vector.ts';
import { plane, roundedCube } from '../shapes/primitives.ts';
import type { Shot } from '../shot.ts';
import { renderOwnShot } from './own-shot.ts';
import type { StageContext } from './stage.ts';

/** Little gloss, so that the image's own colours show. */
const PRINT = { roughness: 0.6, specular: 0.3 };
const CHECKS_ACROSS = 12;
const CHECK_GREYS = [200, 150];

/** Gives the frames only. Each face shows the middle of the picture, unstretched, over a checker where it is clear. */
export function turnOnCube(picture: Picture, context: StageContext): Promise<void> {
  const side = Math.min(picture.width, picture.height);
  const [across, down] = [side / picture.width, side / picture.height];
  const baseColor: ImageNode = {
    ...imageNode(overChecker(picture)),
    transform: [across, 0, 0, down, (1 - across) / 2, (1 - down) / 2],
  };
  return turn(roundedCube(), createMaterial({ ...PRINT, baseColor }), {}, context);
}

/** Gives the frames only. The picture lies flat, and what is transparent is cut away. */
export function turnLyingFlat(picture: Picture, context: StageContext): Promise<void> {
  const baseColor = imageNode(picture);
  const material = createMaterial({ ...PRINT, baseColor, opacity: swizzle(baseColor, 'a'), alphaMode: 'mask' });
  const framing = { view: { azimuth: 0, elevation: 55 }, ground: 'none' } as const;
  return turn(plane(2, (2 * picture.height) / picture.width), material, framing, context);
}

function imageNode(picture: Picture): ImageNode {
  return { node: 'image', image: { ...picture, colorSpace: 'srgb' }, wrap: ['clamp', 'clamp'] };
}

async function turn(
  geometry: Geometry,
  material: Material,
  framing: Partial<Shot>,
  context: StageContext,
): Promise<void> {
  const instances = [{ name: context.name, geometry, material, worldFromObject: IDENTITY }];
  const shot: Shot = {
    scene: { instances, lights: [], cameras: [], up: 'y' },
    lighting: { type: 'studio' },
    ...framing,
  };
  const sink: PictureSink = { poster: async () => {}, frame: (index, frame) => context.sink.frame(index, frame) };
  await renderOwnShot(shot, { ...context, sink });
}

function overChecker(picture: Picture): Picture {
  const { width, height, pixels } = picture;
  let at = 3;
  while (pixels[at] === 255) at += 4;
  if (at >= pixels.length) return picture;
  const checker = createPicture(width, height, '#000000');
  const check = Math.ceil(Math.min(width, height) / CHECKS_ACROSS);
  for (let y = 0, out = 0; y < height; y++) {
    for (let x = 0; x < width; x++, out += 4) {
      checker.pixels.fill(CHECK_GREYS[(Math.floor(x / check) + Math.floor(y / check)) % 2], out, out + 3);
    }
  }
  drawCentred(checker, picture);
  return checker;
}
