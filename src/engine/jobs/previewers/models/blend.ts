import { posix } from 'node:path';
import { fileSize } from '../../../../fileio/index.ts';
import { messageOf, SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { AssetFiles } from '../../../base/asset-files.ts';
import { createScratchFolder } from '../../../base/scratch-folder.ts';
import { blendThumbnail, unpackBlend } from '../../../formats/blend/blend-file.ts';
import { exportGlb, findBlender } from '../../../formats/blend/export-glb.ts';
import { stillSubject } from '../cards/card.ts';
import type { LoadedSubject, Previewer, PreviewerContext } from '../previewer.ts';

/** The thumbnail is the second block of the file. */
const THUMBNAIL_WITHIN_BYTES = 2 ** 21;

/** A turntable of what Blender exports; without Blender, or if that fails, the thumbnail saved in the file. */
export const blendPreviewer: Previewer = async ({ files: [path] }, context) => {
  const thumbnail = blendThumbnail(unpackBlend(context.files.head(path, THUMBNAIL_WITHIN_BYTES), path));
  try {
    return await showExport(path, context);
  } catch (error) {
    if (!thumbnail) throw error;
    context.warn(text.previews.thumbnailInstead(path, messageOf(error)));
    return stillSubject(() => thumbnail);
  }
};

async function showExport(path: string, context: PreviewerContext): Promise<LoadedSubject> {
  const blender = findBlender();
  if (!blender) throw new SqError('not-found', text.previews.noBlender);
  using scratch = createScratchFolder();
  const [location, { modelPreviewer }] = await Promise.all([
    exportGlb(blender, path, scratch.path, context),
    import('./model.ts'),
  ]);
  const glb = `${posix.basename(path)}.glb`;
  const files = new AssetFiles([{ path: glb, location, size: fileSize(location) }]);
  return await modelPreviewer({ kind: 'model', previewer: 'model', files: [glb] }, { ...context, files });
}
