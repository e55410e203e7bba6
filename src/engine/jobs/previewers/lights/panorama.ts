import { decodeImage } from '../../../image/codecs/decode-image.ts';
import type { Shot } from '../../../scene/shot.ts';
import { imageFacts } from '../images/flat-image.ts';
import type { Previewer } from '../previewer.ts';
import { panoramaExposure, sideLit } from './panorama-metering.ts';
import { referenceBalls } from './reference-balls.ts';

/** The panorama's width, in pictures. That is sharp in the chrome ball, and a little soft behind it. */
const PICTURES_AROUND = 4;
const WIDEST = 4096;

/** Chrome and grey balls under the turning panorama. */
export const panoramaPreviewer: Previewer = async ({ files: [path] }, context) => {
  const { files, settings } = context;
  const maxSide = Math.min(WIDEST, settings.size * PICTURES_AROUND);
  const { info, ...image } = await decodeImage(files.read(path), path, { role: 'color', maxSide });
  const lighting = { type: 'panorama', image: sideLit(image), exposure: panoramaExposure(image) } as const;
  const shot: Shot = { ...referenceBalls(), lighting };
  return { subject: { shotAt: () => shot }, facts: imageFacts(info) };
};
