// Telling a folder of many models from one model in many files.
import { posix } from 'node:path';
import { foldName } from '../../../fileio/paths.ts';
import type { AssetFiles } from '../../base/asset-files.ts';
import { getOrInsert } from '../../base/memoize.ts';
import { isMarkedAsCopy, originalOf, versionOf } from '../../base/name-marks.ts';
import { groupSequences } from '../../base/sequences.ts';
import { formatRank } from '../../formats/model-formats.ts';
import type { PreviewPlan } from '../previewers/previewer.ts';
import { isLesser, mostProminent } from './prominence.ts';

/** Two files are more often a model and a part of it. */
const FEWEST_MODELS = 3;
/** What follows a name to tell one export of a model from another. `_low` is for baking, but `wall-low` is a wall. */
const EXPORT_TAGS =
  /([ ._-]+(lod[ _]?\d+|(high|low|mid|hi|lo)[ _-]?(poly|res)|(?<=_)(high|low)|hp|lp|proxy|collision|collider|final|export(ed)?|rigged|baked|triangulated|\d{1,2}k|fbx|obj|gltf|glb|usd[acz]?|stl|blend|unity|unreal|ue[45]|ascii|binary))+$/;
/** Unity's `hero@run`, and the clips that come in files of their own. */
const CLIP = /@.*$|[ ._-]+(anim(ation)?s?|idle|walk(ing)?|run(ning)?|jump|attack|death|t[ _-]?pose)([ ._-]?\d+)?$/;
/** What exporters call every model, so that only its folder tells it from the next. */
const NAMELESS = /^(scene|model|mesh|untitled|main|export|source|object|textured|asset)?$/;
const SORTING_FOLDER = /^(source|src|models?|mesh(es)?|exports?|fbx|obj|gltf|glb|usd|stl|blend)$/;

/** One name for all formats, levels of detail, versions, copies and clips of a model. It is folded, for comparing. */
export function modelName(path: string): string {
  const { family } = versionOf(isMarkedAsCopy(path) ? originalOf(path) : path);
  const { dir, name } = posix.parse(foldName(family));
  const bare = name.replace(EXPORT_TAGS, '').replace(CLIP, '');
  if (!NAMELESS.test(bare)) return bare;
  return dir.split('/').findLast((folder) => !SORTING_FOLDER.test(folder)) || bare;
}

/** If `main` is one of many models that lie as deep as it does: the best file of each. */
export function modelsBeside(main: string, paths: readonly string[], files: AssetFiles): Pick<PreviewPlan, 'models'> {
  if (paths.length < FEWEST_MODELS) return {};
  const depth = main.split('/').length;
  const peers = paths.filter(
    (path) => path.split('/').length === depth && files.age(path) <= files.age(main) && !isLesser(path),
  );
  // `splash.0001.obj` is a frame of a cache, while `rock_001.obj` is one of a kit.
  const caches = groupSequences(peers).sets.filter(
    ({ pattern }) => /\.#|####/.test(pattern) && !/\.###\./.test(pattern),
  );
  const frames = new Set(caches.flatMap(({ members }) => members.map(({ path }) => path)));
  if (frames.has(main)) return {};

  const byName = new Map<string, string[]>();
  for (const path of peers) if (!frames.has(path)) getOrInsert(byName, modelName(path), () => []).push(path);
  byName.delete(modelName(main));
  if (byName.size + 1 < FEWEST_MODELS) return {};
  const others = [...byName.keys()].sort().map((name) => mostProminent(byName.get(name) ?? [], files, formatRank));
  return { models: [main, ...others] };
}
