import { messageOf } from '../../../../messages/error.ts';
import { type FileSet, groupSequences } from '../../../base/sequences.ts';
import type { DecodedImage } from '../../../image/codecs/decode-image.ts';
import type { PreviewerContext, PreviewPlan } from '../previewer.ts';
import { openImage } from './flat-image.ts';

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
