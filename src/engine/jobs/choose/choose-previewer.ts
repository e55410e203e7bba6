import { posix } from 'node:path';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { AssetFiles } from '../../base/asset-files.ts';
import { groupSequences } from '../../base/sequences.ts';
import { isLastResort, MODEL_EXTENSION } from '../../formats/model-formats.ts';
import { looksLikeStrokes, STROKES_HEAD_BYTES } from '../../formats/stroke-file.ts';
import { IMAGE_EXTENSION } from '../../image/codecs/image-format.ts';
import type { LookFileKind } from '../../look/file-kinds.ts';
import type { PreviewPlan } from '../previewers/previewer.ts';
import { chooseArchive, outranksPictures } from './choose-archive.ts';
import { chooseBlend } from './choose-blend.ts';
import { pathsOf, pictureRule, unlabelledImageRule } from './choose-image.ts';
import { chooseModel, isScene } from './choose-model.ts';
import { modelsBeside } from './many-models.ts';
import { isLesser, leastAge, MOST_SNIFFED, mostProminent, orElse, withoutSideFiles } from './prominence.ts';

const SHADER_SOURCE =
  /\.(osl|glsl|hlsl|wgsl|frag|vert|geom|comp|fx|fxh|cg|cginc|metal|shader|gdshader|usf|ush|mdl|sl|vfl)$/i;
const OTHER_SOURCE = /\.(py|mel|ms|vex|lua|[cm]?js|ts|c|cc|cpp|h|hpp|cs|rs|go|sh|bat|ps1|nk|gizmo)$/i;
const PLAIN_TEXT = /\.(txt|md|json|ya?ml|toml|xml|ini|cfg|csv|ocio|cube)$/i;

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
  pictureOrArchiveRule,
  unlabelledImageRule,
  byExtension(OTHER_SOURCE, 'other', 'source'),
  plainTextRule,
];

/**
 * Decides what a version is and how to show it, from names and a few headers. Bad content never makes it throw.
 * `previewFile` names the main file; it is an error if the version has no such file.
 */
export async function choosePreviewer(files: AssetFiles, previewFile?: string): Promise<PreviewPlan> {
  const paths =
    previewFile === undefined
      ? withoutReplacedModels(withoutSideFiles(files.paths), files)
      : chosenFiles(files, previewFile);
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

/**
 * A model that was only carried forward gives way to one that was published since, even of another sort. So does a
 * format of last resort to any other.
 */
function withoutReplacedModels(paths: readonly string[], files: AssetFiles): readonly string[] {
  const isModel = (path: string): boolean => MODEL_EXTENSION.test(path) || /\.blend$/i.test(path);
  const models = paths.filter(isModel);
  const age = leastAge(models, files);
  const current = models.filter((path) => files.age(path) <= age);
  const hasBetter = current.some((path) => !isLastResort(path) && !isLesser(path));
  const isWanted = (path: string): boolean => MODEL_EXTENSION.test(path) && !(hasBetter && isLastResort(path));
  const hasExport = current.some(isWanted);
  return paths.filter((path) => !MODEL_EXTENSION.test(path) || (hasExport && isWanted(path)));
}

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
  const chosen = models.length > 0 ? await chooseModel(models, files) : undefined;
  if (chosen === undefined) return undefined;
  const { main, roots } = chosen;
  if (isScene(main, files)) return { kind: 'scene', previewer: 'model', files: [main] };
  return { kind: 'model', previewer: 'model', files: [main], ...modelsBeside(main, roots, files) };
}

async function blendRule(paths: readonly string[], files: AssetFiles): Promise<PreviewPlan | undefined> {
  const blends = paths.filter((path) => /\.blend$/i.test(path));
  if (blends.length === 0) return undefined;
  const { path, kind, roots } = await chooseBlend(blends, files);
  return { kind, previewer: 'blend', files: [path], ...(kind === 'model' && modelsBeside(path, roots, files)) };
}

async function pictureOrArchiveRule(paths: readonly string[], files: AssetFiles): Promise<PreviewPlan | undefined> {
  const [picture, archive] = [pictureRule(paths, files), await chooseArchive(paths, files, choosePreviewer)];
  return archive && (!picture || outranksPictures(archive)) ? archive : picture;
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

/** Text is the subject only if nothing larger lies beside it: a read-me is not what a sound is about. */
function plainTextRule(paths: readonly string[], files: AssetFiles): PreviewPlan | undefined {
  if (paths.length === 0 || !paths.every((path) => PLAIN_TEXT.test(path))) return undefined;
  return { kind: 'other', previewer: 'source', files: [mostProminent(paths, files)] };
}
