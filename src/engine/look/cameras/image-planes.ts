import * as z from 'zod';
import { text } from '../../../messages/text.ts';
import type { AssetFiles } from '../../base/asset-files.ts';
import { type ImagePlane, DEFAULT_CHROMA_KEY as KEY } from '../../scene/effects.ts';
import { isWritten, refuse, refuseUnused } from '../files/place.ts';
import { flatImage, loadFlatImage } from '../values/flat-images.ts';
import { choice, color, flag, fraction, integer, number, OPTIONAL, pair, REQUIRED } from '../values/parameters.ts';

export const IMAGE_PLANE = z.strictObject({
  image: flatImage(REQUIRED, 'The picture. For a sequence, write `####` in place of the number.'),
  priority: number(0, 'Above 0 it is in front of the scene, otherwise behind. Higher is nearer.'),
  rgbMult: color('white', 'Multiplies its colours.'),
  rgbOffset: color('black', "Added to the picture's colours."),
  frameType: choice(
    ['regular', 'off', 'keyframe'],
    'regular',
    'Whether a sequence plays along with the frames, always shows its first file, or shows the file that `frame` names.',
  ),
  frameOffset: integer(
    0,
    'File n is shown at frame n plus this. Earlier frames show the first file, and later frames the last.',
  ),
  frame: integer(OPTIONAL, 'The number of the file to show, usually as keyframes.'),
  maskType: choice(
    ['off', 'image', 'file', 'chromaKey'],
    'off',
    'What makes parts of the picture transparent: nothing, its own alpha, `maskFile`, or a key colour.',
  ),
  maskFile: flatImage(OPTIONAL, 'The picture shows where this is white.'),
  invertMask: flag(false, 'Swaps what shows and what is clear.'),
  keyColor: color('#0000ff', 'The colour that is keyed out.'),
  hueRange: fraction(KEY.hueRange, "How far a hue may be from `keyColor`'s and still be keyed out."),
  satRange: fraction(KEY.satRange, "How far a saturation may be from `keyColor`'s and still be keyed out."),
  valRange: fraction(KEY.valRange, "How far a brightness may be from `keyColor`'s and still be keyed out."),
  threshold: fraction(KEY.threshold, 'How hard the edge of the keyed area is.'),
  bottomLeft: pair(
    OPTIONAL,
    "The plane's bottom left corner, in scene units from the camera's axis, at the distance of `lookAt`. By default the plane fills the view.",
  ),
  topRight: pair(OPTIONAL, "The plane's top right corner, measured as `bottomLeft` is."),
  offset: pair([0, 0], 'Crops the picture: the corner of the part to show, in pixels from the bottom left.'),
  coverage: pair(OPTIONAL, 'The size of the part to show, in pixels. Default: the whole picture.'),
  wrapH: flag(false, 'Repeats the picture sideways, where the part to show reaches past its edge.'),
  wrapV: flag(false, 'Repeats the picture up and down, where the part to show reaches past its edge.'),
});

type PlaneDefinition = z.output<typeof IMAGE_PLANE>;

function check(plane: PlaneDefinition): void {
  const { maskType, frameType, bottomLeft, topRight } = plane;
  if (maskType !== 'chromaKey') {
    refuseUnused(plane, ['keyColor', 'hueRange', 'satRange', 'valRange', 'threshold'], '"maskType": "chromaKey"');
  }
  if (maskType !== 'file') refuseUnused(plane, ['maskFile'], '"maskType": "file"');
  else if (!plane.maskFile) throw refuse(plane, 'maskFile', text.looks.missing);
  if (maskType === 'off') refuseUnused(plane, ['invertMask'], 'maskType');
  if (plane.image.frame === undefined && frameType !== 'off') refuseUnused(plane, ['frameType'], '####');
  if (plane.image.frame === undefined || frameType === 'off')
    refuseUnused(plane, ['frameOffset'], '####, "frameType": "regular"');
  if (frameType !== 'keyframe') refuseUnused(plane, ['frame'], '"frameType": "keyframe"');
  else if (!isWritten(plane, 'frame')) throw refuse(plane, 'frame', text.looks.missing);
  if (!bottomLeft !== !topRight) throw refuse(plane, bottomLeft ? 'topRight' : 'bottomLeft', text.looks.missing);
  if (bottomLeft && topRight && (bottomLeft[0] >= topRight[0] || bottomLeft[1] >= topRight[1])) {
    throw refuse(plane, 'bottomLeft', text.looks.mustBeBelow('topRight'));
  }
  if (plane.coverage?.some((side) => side <= 0)) throw refuse(plane, 'coverage', text.looks.notPositive);
}

/** `distance` is how far before the camera a placed plane stands. */
export async function imagePlaneOf(plane: PlaneDefinition, distance: number, files: AssetFiles): Promise<ImagePlane> {
  check(plane);
  const { priority, rgbMult, rgbOffset, invertMask, bottomLeft, topRight, offset, coverage, wrapH, wrapV } = plane;
  const shown = (plane.frame ?? plane.image.frame ?? 0) - plane.frameOffset;
  const number = plane.frameType === 'off' ? Number.NEGATIVE_INFINITY : shown;
  return {
    ...{ priority, rgbMult, rgbOffset, invertMask, offset, coverage, wrapH, wrapV },
    image: await loadFlatImage(plane.image, files, number),
    mask: plane.maskFile ? { type: 'file', image: await loadFlatImage(plane.maskFile, files, number) } : maskOf(plane),
    placement: bottomLeft && topRight && { bottomLeft, topRight, distance },
  };
}

function maskOf({ maskType, keyColor, hueRange, satRange, valRange, threshold }: PlaneDefinition): ImagePlane['mask'] {
  if (maskType === 'chromaKey') return { type: maskType, keyColor, hueRange, satRange, valRange, threshold };
  return { type: maskType === 'image' ? maskType : 'off' };
}
