import { AssetFiles } from '../../base/asset-files.ts';
import type { PreviewPlan } from '../previewers/previewer.ts';
import { isLesser, mostProminent, orElse } from './prominence.ts';

const ARCHIVE = /\.zip$/i;
/** Where Sketchfab's downloads keep the model, in an archive of its own. */
const MODEL_FOLDER = /(^|\/)source\/[^/]+$/;

/**
 * The main archive, with the kind that the names in it suggest. None if they suggest nothing to draw. `choose` is given
 * files that cannot be read.
 */
export async function chooseArchive(
  paths: readonly string[],
  files: AssetFiles,
  choose: (files: AssetFiles) => Promise<PreviewPlan>,
): Promise<PreviewPlan | undefined> {
  const archives = paths.filter((path) => ARCHIVE.test(path));
  if (archives.length === 0) return undefined;
  const main = mostProminent(archives, files);
  const { listZipFile } = await import('../../base/zip.ts');
  const records = orElse(undefined, () => listZipFile(files.location(main), main));
  // The renderer will say what is wrong with it, or look into it if it lies in another.
  if (!records) return { kind: MODEL_FOLDER.test(main) ? 'model' : 'other', previewer: 'archive', files: [main] };
  const inside = await choose(new AssetFiles(records.map(({ name, size }) => ({ path: name, size, location: '' }))));
  if (inside.previewer === 'card' || inside.previewer === 'source') return undefined;
  return { kind: inside.previewer === 'blend' ? 'model' : inside.kind, previewer: 'archive', files: [main] };
}

/** A download's model often lies in an archive, beside its textures or a picture of it. */
export const outranksPictures = ({ kind, files: [path] }: PreviewPlan): boolean =>
  (kind === 'model' || kind === 'scene') && !isLesser(path);
