import { foldName } from '../../../fileio/paths.ts';
import { foldersAbove } from '../../../repo/store/merge-files.ts';
import { type InputFile, parentOf } from '../inputs/input-file.ts';
import type { PlannedVersion } from '../plan.ts';
import { withoutPapers } from './duplicates.ts';

/**
 * Each file's path in the version, and the folder that the paths start from. Files keep their places relative to each
 * other, so what they name is still found. A licence or readme from further up lies at the top.
 */
export function layOut({ source, files }: PlannedVersion): { base: string; paths: Map<InputFile, string> } {
  const isFolder = files[0].source.startsWith(`${source}/`);
  let base = isFolder ? source : parentOf(files[0].source);
  for (const file of withoutPapers(files))
    while (base !== '' && !isBelow(base, file)) base = base.replace(/\/?[^/]*$/, '');

  const inside = files.filter((file) => isBelow(base, file));
  // Only files from two Windows drives have nothing in common.
  const exact = inside.map((file) =>
    base === '' ? file.source.replace(/^\/+|:/g, '') : file.source.slice(base.length + 1),
  );
  const unzipped = exact.map((path) => path.replace(/(?<=[^/.])\.zip\//gi, '/'));
  const chosen = collide(unzipped) ? exact : unzipped;
  const paths = new Map(inside.map((file, index) => [file, chosen[index]]));

  const taken = new Set(chosen.map((path) => foldName(path.split('/')[0])));
  for (const file of files.filter((each) => !paths.has(each))) {
    let path = file.name;
    for (let number = 2; taken.has(foldName(path)); number++) path = file.name.replace(/(\.[^.]*)?$/, `_${number}$1`);
    taken.add(foldName(path));
    paths.set(file, path);
  }
  return { base, paths };
}

const isBelow = (base: string, { source }: InputFile): boolean => base === '' || source.startsWith(`${base}/`);

function collide(paths: readonly string[]): boolean {
  const files = new Set(paths);
  return files.size < paths.length || paths.some((path) => foldersAbove(path).some((folder) => files.has(folder)));
}
