import { SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { findTextureSet } from '../../../formats/texture-set.ts';
import { assembleTextureSet } from '../../../formats/texture-set-material.ts';
import type { DecodedImage } from '../../../image/codecs/decode-image.ts';
import type { Previewer } from '../previewer.ts';
import { materialFacts } from './material-facts.ts';
import { shaderBallShot } from './shader-ball-shot.ts';

/** A PBR set, assembled into one material on the shader ball. */
export const textureSetPreviewer: Previewer = async (plan, context) => {
  const set = findTextureSet(plan.files);
  if (!set) throw new SqError('bad-file', text.materials.noTextureSet);
  const { material, images } = await assembleTextureSet(set, context);
  // The files' own sizes, before they were reduced for the preview.
  const sizes = images.map((image) => (image as Partial<DecodedImage>).info ?? image);
  const { width, height } = sizes.reduce((largest, size) => (size.width > largest.width ? size : largest));
  const facts = { width, height, resolution: Math.max(width, height), maps: Object.keys(set.maps).length };
  return {
    subject: { shotAt: () => shaderBallShot(material, context.settings.detail ?? context.settings.size) },
    facts: { ...facts, ...materialFacts([material]) },
  };
};
