// What a file is to an ingest, going by its name.
import { IMAGE_EXTENSION, LOOK_FILE, MODEL_EXTENSION, VIDEO_EXTENSION } from '../../../engine/client.ts';

/**
 * A `model` or `material` gathers the files that it names. A `picture` or `work` can be an asset by itself. A `paper`
 * is a licence or readme. An `extra` is nothing without the others.
 */
export type Role = 'model' | 'material' | 'picture' | 'work' | 'paper' | 'extra';

/** What an artist works in, as against what is exported. */
export const WORKING_FILE = /\.(blend|m[ab]|max|c4d|hip(lc|nc)?|lx[of]|ztl|zpr|spp|skp|3dm|f3d|fcstd|scad)$/i;
const OTHER_MODEL =
  /\.(dwg|lw[os]|x3d|wrl|vrm|vox|off|md[235]|pm[xd]|bvh|vdb|bgeo(\.sc)?|e57|la[sz]|splat|sldprt|bbmodel|scene\.json)$/i;
const MATERIAL = /\.(mtlx?|ies|sbs(ar)?|osl|mdl)$/i;
const OTHER_PICTURE =
  /\.(xcf|svg|ai|afphoto|afdesign|aseprite|ase|clip|procreate|dpx|cin|hei[cf]|jxl|dng|cr[23]|nef|arw|raf|orf|rw2|pef)$/i;
const WORK =
  /\.(wav|aiff?|mp3|og[ga]|opus|flac|m4a|[to]tf|woff2?|cube|3dl|glsl|hlsl|wgsl|frag|vert|gdshader|nk|gizmo|hda|aep|abr|zbp|pfxhair|unitypackage)$/i;

const PAPER_TYPE = /^[^.]*$|\.(txt|md|rtf|pdf|html?|docx?|rst|nfo)$/i;
const LICENCE_NAME = /licen[cs]e|lizenz|copying|copyright|eula|(?<![a-z])(terms|ofl|cc0|cc[ _-]?by)(?![a-z])/i;
const README_NAME = /read[ _-]?me|liesmich|credits|attribution|(?<![a-z])(authors|notice)(?![a-z])/i;

export function roleOf(name: string): Role {
  if (MODEL_EXTENSION.test(name) || WORKING_FILE.test(name) || OTHER_MODEL.test(name)) return 'model';
  if (IMAGE_EXTENSION.test(name) || OTHER_PICTURE.test(name)) return 'picture';
  if (MATERIAL.test(name) || LOOK_FILE.test(name)) return 'material';
  if (VIDEO_EXTENSION.test(name) || WORK.test(name)) return 'work';
  return PAPER_TYPE.test(name) && (LICENCE_NAME.test(name) || README_NAME.test(name)) ? 'paper' : 'extra';
}

export const isPaper = ({ name }: { name: string }): boolean => roleOf(name) === 'paper';

export const isLicence = (file: { name: string }): boolean => LICENCE_NAME.test(file.name) && isPaper(file);

export const isSubject = ({ name }: { name: string }): boolean => ['model', 'material'].includes(roleOf(name));

/** A picture of the assets, which is not one of them. */
export const PREVIEW_NAME =
  /(?<![a-z])(previews?|vorschau|thumbnails?|screenshots?|overview|promo|showcase)(?![a-z])|[._-]thumb\.|^(thumb|samples?|cover|contents)[ _-]?\d*\./i;

const RANKS: readonly Role[] = ['model', 'material', 'picture', 'work', 'extra', 'paper'];

/** Puts first what an asset would be about. */
export const byRole = (a: { name: string }, b: { name: string }): number =>
  RANKS.indexOf(roleOf(a.name)) - RANKS.indexOf(roleOf(b.name));
