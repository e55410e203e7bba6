import { messageOf } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { checkLimit } from '../../../base/limits.ts';
import { isZstd, speedUpZstd } from '../../../formats/blend/file/zstd.ts';
import { BlendDocument } from '../../../formats/blend/load-blend.ts';
import { blendThumbnail } from '../../../formats/blend/thumbnail.ts';
import { materialFacts } from '../materials/material-facts.ts';
import { shaderBallShot } from '../materials/shader-ball-shot.ts';
import type { LoadedSubject, Previewer, PreviewerContext } from '../previewer.ts';
import { sceneSubject } from './model.ts';

/** A turntable of the file's scene, or a shader ball for a file of materials. Failing both, the thumbnail saved in it. */
export const blendPreviewer: Previewer = async ({ kind, files: [path] }, context) => {
  try {
    checkLimit('bytes', context.files.size(path), path);
    if (isZstd(context.files.head(path, 4))) await speedUpZstd();
    const document = new BlendDocument(path, context);
    if (kind === 'shader' && document.listMaterials().length > 0) return await showMaterial(document, path, context);
    return await sceneSubject(await document.loadScene(), path, context);
  } catch (error) {
    const thumbnail = await blendThumbnail(context.files.location(path), path).catch(() => undefined);
    if (!thumbnail) throw error;
    context.warn(text.previews.thumbnailInstead(path, messageOf(error)));
    return (await import('../cards/card.ts')).stillSubject(() => thumbnail);
  }
};

async function showMaterial(document: BlendDocument, path: string, context: PreviewerContext): Promise<LoadedSubject> {
  const materials = document.listMaterials();
  if (materials.length > 1)
    context.warn(text.materials.firstMaterialShown(path, materials.length, materials[0].idName));
  const material = await document.loadMaterial(materials[0]);
  const shot = shaderBallShot(material);
  const facts = materialFacts([material], { names: materials.map(({ idName }) => idName) });
  return { subject: { shotAt: () => shot }, facts: { materials: materials.length, ...facts } };
}
