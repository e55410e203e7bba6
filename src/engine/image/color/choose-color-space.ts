// The one place that decides what an image's numbers mean.

import type { TextureRole } from '../image.ts';
import { type ColorSpace, DATA, findColorSpace, LINEAR, plainName, SRGB } from './color-space.ts';

/** What is known of an image before its file is opened. */
export interface ImageUse {
  name: string;
  role: TextureRole;
  /** What the model or material that uses it says: by an attribute, or by a rule of its format, as glTF does. */
  colorSpace?: ColorSpace;
  /** It is looked at by itself, so only its name can tell that it holds data. */
  upright?: boolean;
  /** It is to be edited. A tag in its name may well stay on the result, so the numbers must stay too. */
  exact?: boolean;
}

/** Maps whose numbers are not colours, and whose fourth channel is no transparency, by the last word of their name. */
const DATA_MAP =
  /_(nor(mal)?(_?(map|gl|dx|opengl|directx))?|nrm|rough(ness)?|gloss(iness)?|metal(lic|ness)|height|disp(lacement)?|occlusion|ao|orm|rma|mra|[a-z]*(metallic_?roughness|smoothness)|mask_?map)(_\d+k?)*$/;
/** Pictures made to be looked at, which are often named after the linear render that they were made from. */
const FOR_SCREENS = /\.(jpe?g|jfif|webp|gif|avif)$/i;
/** Too common in names to be taken for tags. */
const EVERYDAY_WORDS = /^(lin|linear|scene_linear|none|data)$/;
const LONGEST_TAG = 5;

const stemOf = (name: string): string => plainName(name.replace(/^.*[\\/]|\.\w+$/g, ''));

export const isNamedAsData = (name: string): boolean => DATA_MAP.test(stemOf(name));

/** The space that holds whatever the file itself says, if any does. */
export function imposedSpace({ name, role, colorSpace, upright }: ImageUse): ColorSpace | undefined {
  return role === 'data' ? DATA : (colorSpace ?? (upright && isNamedAsData(name) ? DATA : undefined));
}

/**
 * The first of these decides: the image's use, the file's own profile or attributes (`own`), a tag in its name, and
 * the custom that floats are linear and whole numbers sRGB.
 */
export function chooseColorSpace(use: ImageUse, own: ColorSpace | undefined, isFloat: boolean): ColorSpace {
  const stated = imposedSpace(use) ?? own;
  if (stated) return stated;
  const tagged = use.exact ? undefined : spaceInName(use.name);
  // On a file of floats, `sRGB` and the like name the primaries alone.
  if (isFloat) return tagged?.primaries ? { curve: 1, primaries: tagged.primaries } : LINEAR;
  return tagged && !(tagged.curve === 1 && FOR_SCREENS.test(use.name)) ? tagged : SRGB;
}

/** The tag that ends last, at its longest: converters add the new space after the old, as in `wood_sRGB_ACEScg.tx`. */
function spaceInName(name: string): ColorSpace | undefined {
  const words = stemOf(name).split('_');
  for (let end = words.length; end > 0; end--) {
    for (let start = Math.max(0, end - LONGEST_TAG); start < end; start++) {
      const tag = words.slice(start, end).join('_');
      const space = EVERYDAY_WORDS.test(tag) ? undefined : findColorSpace(tag);
      if (space) return space;
    }
  }
  return undefined;
}
