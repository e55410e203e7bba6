// Krita and OpenRaster files are archives of layers, with a flattened picture among them.
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { readZip } from '../../base/zip.ts';
import { type Decoder, damaged, unsupported } from './decoder.ts';
import { decodeWithSharp } from './sharp-formats.ts';

/** Krita's `.krz`, and files older than either format's flattened picture, have only the thumbnail. */
const PICTURES = ['mergedimage.png', 'preview.png', 'Thumbnails/thumbnail.png'];

export const decodePainting: Decoder = async (bytes, options) => decodeWithSharp(pictureIn(bytes), options);

function pictureIn(bytes: Buffer): Buffer {
  let picture: Buffer | undefined;
  let isPainting: boolean;
  try {
    const entries = readZip(bytes, '');
    isPainting = entries.has('mimetype');
    picture = PICTURES.map((name) => entries.get(name))
      .find(Boolean)
      ?.read();
  } catch (error) {
    throw error instanceof SqError && error.code === 'limit' ? unsupported(text.moreFormats.largePainting) : damaged();
  }
  if (!isPainting) throw new SqError('bad-file', text.images.unknownFormat);
  if (!picture) throw unsupported(text.moreFormats.unflattenedPainting);
  return picture;
}
