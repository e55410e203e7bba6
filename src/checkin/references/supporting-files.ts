// Files that lie in a version or a copy only because others name them.
import { basename, dirname, posix } from 'node:path';
import type { AssetFile } from '../../engine/types.ts';
import { usableName } from '../../repo/names.ts';
import { sha256Of } from '../../repo/store/digest.ts';

const GATHERED = /^gathered\/[^/]+-[0-9a-f]{6}(-\d+)?\/./;
/** Where `sq get --with-deps` puts the versions that one uses. */
const DEPENDENCY = /^deps(_\d+)?\/[^/]+_v\d{4,}(_\d+)?\//;

export const isGathered = (path: string): boolean => GATHERED.test(path);

/**
 * A tag made from the file's folder keeps namesakes apart, and gives a file the same path in every version. The nearest
 * `fixedFolders` stay above the file as they are.
 */
export function gatheredPath(place: string, isTaken: (path: string) => boolean, fixedFolders = 0): string {
  let [origin, below] = [dirname(place), basename(place)];
  for (let kept = 0; kept < fixedFolders; kept++)
    [origin, below] = [dirname(origin), posix.join(basename(origin), below)];
  const folder = `gathered/${usableName(basename(origin))}-${sha256Of(origin).slice(0, 6)}`;
  let path = posix.join(folder, below);
  for (let count = 2; isTaken(path); count++) path = posix.join(`${folder}-${count}`, below);
  return path;
}

/** Gathered files and copied dependencies serve the others, so they are never what a version is about. */
export function withSupportAside<File extends AssetFile>(files: readonly File[]): File[] {
  const supports = (path: string): boolean => isGathered(path) || DEPENDENCY.test(path);
  const hasOthers = files.some(({ path, referenced }) => !referenced && !supports(path));
  return files.map((file) => (hasOthers && supports(file.path) ? { ...file, referenced: true } : file));
}
