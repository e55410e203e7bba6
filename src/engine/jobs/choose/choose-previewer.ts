import { posix } from 'node:path';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { AssetFiles } from '../../base/asset-files.ts';
import { type FileSet, groupSequences } from '../../base/sequences.ts';
import { MODEL_EXTENSION } from '../../formats/model-formats.ts';
import { looksLikeStrokes, STROKES_HEAD_BYTES } from '../../formats/stroke-file.ts';
import { findTextureSet } from '../../formats/texture-set.ts';
import { readExrHeader } from '../../image/codecs/exr/header.ts';
import { IMAGE_EXTENSION, imageFormatOf } from '../../image/codecs/image-format.ts';
import { readRadianceHeader } from '../../image/codecs/radiance-header.ts';
import type { LookFileKind } from '../../look/file-kinds.ts';
import type { PreviewPlan } from '../previewers/previewer.ts';
import { chooseBlend } from './choose-blend.ts';
import { chooseModel, isScene } from './choose-model.ts';
import { mostProminent, orElse, withoutSideFiles } from './prominence.ts';

const SHADER_SOURCE =
  /\.(osl|glsl|hlsl|wgsl|frag|vert|geom|comp|fx|fxh|cg|cginc|metal|shader|gdshader|usf|ush|mdl|sl|vfl)$/i;
const OTHER_SOURCE = /\.(py|mel|ms|vex|lua|[cm]?js|ts|c|cc|cpp|h|hpp|cs|rs|go|sh|bat|ps1|nk|gizmo)$/i;
const PLAIN_TEXT = /\.(txt|md|json|ya?ml|toml|xml|ini|cfg|csv|ocio|cube)$/i;
const HEADER_BYTES = 65_536;
/** Files of unknown type whose content is looked at. */
const MOST_SNIFFED = 16;
/** More images than this are a collection, not one material. */
const MOST_MAPS = 10_000;

type Rule = (paths: readonly string[], files: AssetFiles) => PreviewPlan | undefined | Promise<PreviewPlan | undefined>;

/** In the order a person would look: the first rule that finds its kind of file decides. */
const RULES: readonly Rule[] = [
  lookRule('scene', 'scene'),
  modelRule,
  lookRule('shader', 'shader'),
  lookRule('environment', 'light'),
  lookRule('light', 'light'),
  lookRule('texture', 'texture'),
  byExtension(/\.mtlx$/i, 'shader', 'shader'),
  blendRule,
  byExtension(/\.mtl$/i, 'shader', 'shader'),
  byExtension(/\.ies$/i, 'light', 'beam'),
  byExtension(SHADER_SOURCE, 'other', 'source'),
  groomRule,
  imageRule,
  unlabelledImageRule,
  byExtension(OTHER_SOURCE, 'other', 'source'),
  plainTextRule,
];

/**
 * Decides what a version is and how to show it, from names and a few headers. Bad content never makes it throw.
 * `previewFile` names the main file; it is an error if the version has no such file.
 */
export async function choosePreviewer(files: AssetFiles, previewFile?: string): Promise<PreviewPlan> {
  const paths = previewFile === undefined ? withoutSideFiles(files.paths) : chosenFiles(files, previewFile);
  for (const rule of RULES) {
    const plan = await rule(paths, files);
    if (plan) return plan;
  }
  return { kind: 'other', previewer: 'card', files: paths.length > 0 ? [mostProminent(paths, files)] : [] };
}

/** The named file; or all members of a set, named by its pattern. */
function chosenFiles(files: AssetFiles, previewFile: string): string[] {
  const path = files.resolve(previewFile, '');
  if (path !== undefined) return [path];
  const set = groupSequences(files.paths).sets.find(({ pattern }) =>
    [pattern, posix.basename(pattern)].includes(previewFile),
  );
  if (!set) throw new SqError('not-found', text.previews.noSuchPreviewFile(previewFile));
  return pathsOf(set);
}

const pathsOf = (set: FileSet): string[] => set.members.map((member) => member.path);

function byExtension(extension: RegExp, kind: PreviewPlan['kind'], previewer: PreviewPlan['previewer']): Rule {
  return (paths, files) => {
    const found = paths.filter((path) => extension.test(path));
    return found.length > 0 ? { kind, previewer, files: [mostProminent(found, files)] } : undefined;
  };
}

function lookRule(fileKind: LookFileKind, kind: PreviewPlan['kind']): Rule {
  return byExtension(new RegExp(`\\.${fileKind}\\.json$`, 'i'), kind, `look-${fileKind}`);
}

async function modelRule(paths: readonly string[], files: AssetFiles): Promise<PreviewPlan | undefined> {
  const models = paths.filter((path) => MODEL_EXTENSION.test(path));
  const main = models.length > 0 ? await chooseModel(models, files) : undefined;
  if (main === undefined) return undefined;
  return { kind: isScene(main, files) ? 'scene' : 'model', previewer: 'model', files: [main] };
}

async function blendRule(paths: readonly string[], files: AssetFiles): Promise<PreviewPlan | undefined> {
  const blends = paths.filter((path) => /\.blend$/i.test(path));
  if (blends.length === 0) return undefined;
  const { path, kind } = await chooseBlend(blends, files);
  return { kind, previewer: 'blend', files: [path] };
}

/** Stroke files have no extension of their own. */
function groomRule(paths: readonly string[], files: AssetFiles): PreviewPlan | undefined {
  const found = paths
    .filter((path) => !IMAGE_EXTENSION.test(path) && !OTHER_SOURCE.test(path))
    .slice(0, MOST_SNIFFED)
    .filter(
      (path) => /\.pfxhair$/i.test(path) || orElse(false, () => looksLikeStrokes(files.head(path, STROKES_HEAD_BYTES))),
    );
  return found.length > 0 ? { kind: 'model', previewer: 'groom', files: [mostProminent(found, files)] } : undefined;
}

function imageRule(paths: readonly string[], files: AssetFiles): PreviewPlan | undefined {
  const images = paths.filter((path) => IMAGE_EXTENSION.test(path));
  if (images.length === 0) return undefined;
  const { sets, singles } = groupSequences(images);
  const set = largestSet(sets);
  // The passes of a render are named much like the maps of a material.
  const stills = [...singles, ...sets.filter(({ type }) => type === 'tiles').flatMap(pathsOf)];
  const maps = stills.length <= MOST_MAPS ? findTextureSet(stills) : undefined;
  if (maps) return { kind: 'texture', previewer: 'texture-set', files: maps.files };
  if (set && set.members.length >= singles.length) {
    return { kind: 'texture', previewer: set.type === 'tiles' ? 'udim' : 'flipbook', files: pathsOf(set) };
  }
  // A panorama often comes with a tone-mapped JPEG of itself.
  const panoramas = singles
    .filter((path) => /\.(exr|hdr|rgbe|tx)$/i.test(path))
    .slice(0, MOST_SNIFFED)
    .filter((path) => isPanorama(path, files));
  if (panoramas.length > 0) return { kind: 'light', previewer: 'panorama', files: [mostProminent(panoramas, files)] };
  return { kind: 'texture', previewer: 'swatch', files: [mostProminent(singles, files)] };
}

/** Colour says most about a texture, and the beauty pass about a render; after that, the longest. */
function largestSet(sets: FileSet[]): FileSet | undefined {
  const isColor = (set: FileSet): number => Number(/albedo|colou?r|diff|beauty/i.test(posix.basename(set.pattern)));
  return sets.sort((a, b) => isColor(b) - isColor(a) || b.members.length - a.members.length)[0];
}

function unlabelledImageRule(paths: readonly string[], files: AssetFiles): PreviewPlan | undefined {
  if (paths.length > MOST_SNIFFED) return undefined;
  const main = paths.length > 0 ? mostProminent(paths, files) : undefined;
  const format = main && orElse(undefined, () => imageFormatOf(files.head(main, 32)));
  // TGA has no signature, and camera raw files only look like TIFF.
  if (!main || !format || format === 'tga' || (format === 'tiff' && posix.extname(main))) return undefined;
  return isPanorama(main, files)
    ? { kind: 'light', previewer: 'panorama', files: [main] }
    : { kind: 'texture', previewer: 'swatch', files: [main] };
}

/** Text is the subject only if nothing larger lies beside it: a read-me is not what a sound is about. */
function plainTextRule(paths: readonly string[], files: AssetFiles): PreviewPlan | undefined {
  if (paths.length === 0 || !paths.every((path) => PLAIN_TEXT.test(path))) return undefined;
  return { kind: 'other', previewer: 'source', files: [mostProminent(paths, files)] };
}

/** High dynamic range, and either twice as wide as high or marked as latitude and longitude. */
function isPanorama(path: string, files: AssetFiles): boolean {
  const isTwoToOne = (size?: { width: number; height: number }): boolean =>
    size !== undefined && Math.abs(size.width - 2 * size.height) <= 2;
  return orElse(false, () => {
    const head = files.head(path, HEADER_BYTES);
    const format = imageFormatOf(head);
    if (format !== 'exr') return format === 'hdr' && isTwoToOne(readRadianceHeader(head));
    const [{ attributes, displayWindow }] = readExrHeader(head).parts;
    return attributes.has('envmap') ? attributes.get('envmap')?.[0] === 0 : isTwoToOne(displayWindow);
  });
}
