import { posix } from 'node:path';
import { fileSize } from '../../../../fileio/index.ts';
import { messageOf, SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { AssetFiles } from '../../../base/asset-files.ts';
import { createScratchFolder } from '../../../base/scratch-folder.ts';
import { blendThumbnail, unpackBlend } from '../../../formats/blend/blend-file.ts';
import { exportGlb, findBlender } from '../../../formats/blend/export-glb.ts';
import { stageStill } from '../cards/card.ts';
import type { Stage, StageContext, Staged } from '../previewer.ts';

/** The thumbnail is the second block of the file. */
const THUMBNAIL_WITHIN_BYTES = 2 ** 21;

/** A turntable of what Blender exports; without Blender, or if that fails, the thumbnail saved in the file. */
export const blendStage: Stage = async ({ files: [path] }, context) => {
  const thumbnail = blendThumbnail(unpackBlend(context.files.head(path, THUMBNAIL_WITHIN_BYTES), path));
  try {
    return await showExport(path, context);
  } catch (error) {
    if (!thumbnail) throw error;
    context.warn(text.previews.thumbnailInstead(path, messageOf(error)));
    return stageStill(() => thumbnail);
  }
};

async function showExport(path: string, context: StageContext): Promise<Staged> {
  const blender = findBlender();
  if (!blender) throw new SqError('not-found', text.previews.noBlender);
  using scratch = createScratchFolder();
  const [location, { modelStage }] = await Promise.all([
    exportGlb(blender, path, scratch.path, context),
    import('./model.ts'),
  ]);
  const glb = `${posix.basename(path)}.glb`;
  const files = new AssetFiles([{ path: glb, location, size: fileSize(location) }]);
  return await modelStage({ kind: 'model', stage: 'model', files: [glb] }, { ...context, files });
}
