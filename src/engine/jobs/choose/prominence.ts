import { posix } from 'node:path';
import type { AssetFiles } from '../../base/asset-files.ts';
import { isMarkedAsCopy, newestVersions, versionOf, withoutCopies } from '../../base/name-marks.ts';

const SIDE_FOLDER =
  /(^|\/)(\.[^/]*|__MACOSX|@eaDir|cards|thumbs|thumbnails?|previews?|screenshots?|backups?|autosaves?|_?old|archive|docs?)\//i;
const SIDE_FILE = /(^|\/)(\.[^/]*|thumbs\.db|desktop\.ini|(readme|licen[cs]e|copying|credits)(\.\w+)?)$/i;
/** Words that mark a stand-in for the real thing, or only a part of it. */
const LESSER_WORD =
  /(?<![a-z])(thumb|thumbnail|preview|icon|proxy|lod[1-9]|collision|collider|ucx|cage|backup|copy|old|normal|nrm|rough|roughness|mask|bump|height|disp)(?![a-z])/i;

/** Files of unknown type whose content is looked at. */
export const MOST_SNIFFED = 16;

/** Leaves out stray copies; and hidden files, read-mes, thumbnails and backups, unless there is nothing else. */
export function withoutSideFiles(paths: readonly string[]): readonly string[] {
  const plain = paths.filter((path) => !SIDE_FILE.test(path));
  const central = plain.filter((path) => !SIDE_FOLDER.test(path));
  return withoutCopies([central, plain].find((found) => found.length > 0) ?? paths);
}

export const isLesser = (path: string): boolean => LESSER_WORD.test(posix.basename(path)) || isMarkedAsCopy(path);

/** The age of the most lately published of these files, stand-ins aside. An older one may well have been deleted. */
export function leastAge(paths: readonly string[], files: AssetFiles): number {
  return paths.reduce(
    (least, path) => (files.age(path) < least && !isLesser(path) ? files.age(path) : least),
    Number.POSITIVE_INFINITY,
  );
}

/**
 * The file a person would open first: not a stand-in, not merely carried forward, nearest the top, of the best `rank`
 * (lowest), the latest of numbered versions, and then the largest.
 */
export function mostProminent(
  paths: readonly string[],
  files: AssetFiles,
  rank: (path: string) => number = () => 0,
): string {
  const measures: ((path: string) => number)[] = [
    (path) => Number(isLesser(path)),
    (path) => files.age(path),
    (path) => path.split('/').length,
    rank,
    (path) => -versionOf(path).version,
    (path) => -files.size(path),
  ];
  let best: readonly string[] = newestVersions(paths, (path) => `${files.age(path)}/${withoutExtension(path)}`);
  for (const measure of measures) {
    const values = best.map(measure);
    const least = values.reduce((a, b) => Math.min(a, b));
    best = best.filter((_, index) => values[index] === least);
  }
  return best.toSorted()[0];
}

const withoutExtension = (path: string): string => path.slice(0, path.length - posix.extname(path).length);

/** A file that cannot be read here tells us nothing; the renderer will report it properly. */
export function orElse<T>(fallback: T, look: () => T): T {
  try {
    return look();
  } catch {
    return fallback;
  }
}
