import { fileSize, readBytes } from '../../../fileio/index.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { formatBytes } from '../../../messages/wording.ts';
import type { Depth, Image } from '../image.ts';
import { decodeAtAnyDepth } from './decode-image.ts';
import { sizeInHeader } from './sharp-formats.ts';

/** A filter holds a few copies of a frame, at up to 16 bytes a pixel. */
export const FILTER_LIMITS = { pixels: 16_384 * 8_192, side: 32_768, fileBytes: 2e9 };

export function checkPixels({ width, height }: { width: number; height: number }): void {
  if (width * height > FILTER_LIMITS.pixels || Math.max(width, height) > FILTER_LIMITS.side) {
    throw new SqError('limit', text.filters.tooManyPixels(width, height, FILTER_LIMITS));
  }
}

/** Any image that sq reads, upright and whole. PNG and TIFF keep 16 bits, and EXR and HDR their floats. */
export async function readImage(path: string): Promise<Image<Depth>> {
  if (fileSize(path) > FILTER_LIMITS.fileBytes) {
    throw new SqError('limit', text.filters.fileTooLarge(path, formatBytes(FILTER_LIMITS.fileBytes)));
  }
  const bytes = readBytes(path);
  // The header alone is enough to refuse most formats. What is wrong with it, the decoder will say better.
  const header = await sizeInHeader(bytes);
  if (header) checkPixels(header);
  const use = { name: path, role: 'color', upright: true, exact: true } as const;
  const image = await decodeAtAnyDepth(bytes, { ...use, maxSide: FILTER_LIMITS.side });
  checkPixels(image.info);
  return image;
}
