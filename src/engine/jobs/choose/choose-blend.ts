import type { AssetFiles } from '../../base/asset-files.ts';
import type { BlendKind } from '../../formats/blend/survey/census.ts';
import { mostProminent, orElse } from './prominence.ts';

/** Of more files than this, only the most prominent is read. */
const MOST_COMPARED = 32;

/** The .blend file that a person would open, which is one that no other links to, and what it holds. `roots` are all such that may hold a model. */
export async function chooseBlend(
  blends: readonly string[],
  files: AssetFiles,
): Promise<{ path: string; kind: BlendKind; roots: string[] }> {
  const { surveyBlend } = await import('../../formats/blend/survey/survey-blend.ts');
  const kinds = new Map<string, BlendKind>();
  const linked = new Set<string | undefined>();
  for (const path of blends.length > MOST_COMPARED ? [mostProminent(blends, files)] : blends) {
    // The renderer will say what is wrong with a file that cannot be read.
    const location = orElse('', () => files.location(path));
    const survey = await surveyBlend({ path, location }).catch(() => undefined);
    kinds.set(path, survey?.kind ?? 'other');
    const libraries = (survey?.named ?? []).filter(({ written }) => /\.blend$/i.test(written));
    for (const { written } of libraries) {
      const library = files.resolve(written, path);
      if (library !== path) linked.add(library);
    }
  }
  const roots = [...kinds.keys()].filter((path) => !linked.has(path));
  const showsNothing = (path: string): number => Number(kinds.get(path) === 'other');
  const path = mostProminent(roots.length > 0 ? roots : [...kinds.keys()], files, showsNothing);
  const mayBeModel = (blend: string): boolean => !linked.has(blend) && (kinds.get(blend) ?? 'model') === 'model';
  return { path, kind: kinds.get(path) ?? 'other', roots: blends.filter(mayBeModel) };
}
