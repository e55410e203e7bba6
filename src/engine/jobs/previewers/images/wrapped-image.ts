import { createPicture, drawCentred } from '../../../image/canvas.ts';
import type { Image } from '../../../image/image.ts';
import { IDENTITY } from '../../../math/vector.ts';
import { createMaterial, type Material } from '../../../scene/material.ts';
import type { Geometry } from '../../../scene/scene.ts';
import { plane, roundedCube } from '../../../scene/shapes/primitives.ts';
import type { Shot } from '../../../scene/shot.ts';
import { type ImageNode, type Input, swizzle } from '../../../scene/texture-graph.ts';

/** Little gloss, so that the image's own colours show. */
const PRINT = { roughness: 0.6, specular: 0.3 };
const CHECKS_ACROSS = 12;
const CHECK_GREYS = [200, 150];

/** Each face shows the middle of the picture, unstretched, over a checker where it is clear. */
export function onCube(picture: Image<8>): Shot {
  const side = Math.min(picture.width, picture.height);
  const [across, down] = [side / picture.width, side / picture.height];
  const baseColor: ImageNode = {
    ...imageNode(overChecker(picture)),
    transform: [across, 0, 0, down, (1 - across) / 2, (1 - down) / 2],
  };
  return printedCube(baseColor);
}

/** It reaches from -1 to 1. */
export const printedCube = (baseColor: Input): Shot => inStudio(roundedCube(), createMaterial({ ...PRINT, baseColor }));

/** The picture lies flat, and what is transparent is cut away. */
export function lyingFlat(picture: Image<8>): Shot {
  const baseColor = imageNode(picture);
  const material = createMaterial({ ...PRINT, baseColor, opacity: swizzle(baseColor, 'a'), alphaMode: 'mask' });
  const framing = { view: { azimuth: 0, elevation: 55 }, ground: 'none' } as const;
  return { ...inStudio(plane(2, (2 * picture.height) / picture.width), material), ...framing };
}

function imageNode(picture: Image<8>): ImageNode {
  return { node: 'image', image: picture, wrap: ['clamp', 'clamp'] };
}

function inStudio(geometry: Geometry, material: Material): Shot {
  const instances = [{ name: 'swatch', geometry, material, worldFromObject: IDENTITY }];
  return { scene: { instances, lights: [], cameras: [], up: 'y' }, lighting: { type: 'studio' } };
}

function overChecker(picture: Image<8>): Image<8> {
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
