import { messageOf } from '../../../../messages/error.ts';
import { type FileSet, groupSequences } from '../../../base/sequences.ts';
import { createPicture, drawCentred } from '../../../image/canvas.ts';
import type { DecodedImage } from '../../../image/codecs/decode-image.ts';
import { decodeImage } from '../../../image/codecs/decode-image.ts';
import type { ImageInfo } from '../../../image/codecs/decoder.ts';
import type { Image } from '../../../image/image.ts';
import { resizeToFit } from '../../../image/resize.ts';
import type { Facts, PreviewerContext, PreviewPlan } from '../previewer.ts';

/** Decodes a file to be looked at, rather than to be mapped on a model. */
export function openImage(path: string, maxSide: number, { files }: PreviewerContext): Promise<DecodedImage> {
  return decodeImage(files.read(path), path, { role: 'color', maxSide, upright: true });
}

/** The whole picture, as large as fits, on a transparent ground. */
export async function letterbox(picture: Image<8>, width: number, height: number): Promise<Image<8>> {
  return centred(await resizeToFit(picture, width, height), width, height);
}

/** The picture must fit. */
export function centred(picture: Image<8>, width: number, height: number): Image<8> {
  if (picture.width === width && picture.height === height) return picture;
  const ground = createPicture(width, height);
  drawCentred(ground, picture);
  return ground;
}

export function imageFacts({ width, height, channels, bits }: ImageInfo): Facts {
  return { width, height, resolution: Math.max(width, height), channels, bits };
}

/** The plan's files with their numbers. */
export function setOf({ files }: PreviewPlan): FileSet {
  const [set] = groupSequences(files).sets;
  if (!set) throw new Error(`Not a numbered set: ${files[0]}`);
  return set;
}

/** The first of `paths` that can be read. If none can, throws what was wrong with the first. */
export async function openFirstSound(
  paths: string[],
  maxSide: number,
  context: PreviewerContext,
): Promise<DecodedImage> {
  let firstError: unknown;
  for (const path of paths) {
    try {
      return await openImage(path, maxSide, context);
    } catch (error) {
      firstError ??= error;
    }
  }
  throw firstError;
}

/** A broken member costs only itself, and a warning. */
export function openOrWarn(
  path: string,
  maxSide: number,
  context: PreviewerContext,
): Promise<DecodedImage | undefined> {
  return openImage(path, maxSide, context).catch((error) => void context.warn(messageOf(error)));
}
