// Where `--gather` keeps the files that it brings in.
import { basename, dirname, posix } from 'node:path';
import type { AssetFile } from '../../engine/formats/asset-files.ts';
import { sha256Of } from '../../repo/digest.ts';
import { usableName } from '../../repo/names.ts';

const GATHERED = /^gathered\/[^/]+-[0-9a-f]{6}(-\d+)?\/[^/]+$/;

export const isGathered = (path: string): boolean => GATHERED.test(path);

/** A tag made from the file's folder keeps namesakes apart, and gives a file the same path in every version. */
export function gatheredPath(place: string, isTaken: (path: string) => boolean): string {
  const folder = `gathered/${usableName(basename(dirname(place)))}-${sha256Of(dirname(place)).slice(0, 6)}`;
  let path = posix.join(folder, basename(place));
  for (let count = 2; isTaken(path); count++) path = posix.join(`${folder}-${count}`, basename(place));
  return path;
}

/** Gathered files serve the others, so they are never what a version is about. */
export function withGatheredAside<File extends AssetFile>(files: readonly File[]): File[] {
  const hasOthers = files.some(({ path, referenced }) => !referenced && !isGathered(path));
  return files.map((file) => (hasOthers && isGathered(file.path) ? { ...file, referenced: true } : file));
}
