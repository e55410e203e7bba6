import { posix } from 'node:path';
import type { AssetFiles } from '../../base/asset-files.ts';

const SIDE_FOLDER =
  /(^|\/)(\.[^/]*|__MACOSX|cards|thumbs|thumbnails?|previews?|screenshots?|backups?|autosaves?|_?old|archive|docs?)\//i;
const SIDE_FILE = /(^|\/)(\.[^/]*|thumbs\.db|desktop\.ini|(readme|licen[cs]e|copying|credits)(\.\w+)?)$/i;
/** Words that mark a stand-in for the real thing, or only a part of it. */
const LESSER_WORD =
  /(?<![a-z])(thumb|thumbnail|preview|icon|proxy|lod[1-9]|collision|collider|ucx|cage|backup|copy|old|normal|nrm|rough|roughness|mask|bump|height|disp)(?![a-z])/i;

/** Leaves out hidden files, read-mes, thumbnails and backups, unless there is nothing else. */
export function withoutSideFiles(paths: readonly string[]): readonly string[] {
  const plain = paths.filter((path) => !SIDE_FILE.test(path));
  const central = plain.filter((path) => !SIDE_FOLDER.test(path));
  return [central, plain].find((found) => found.length > 0) ?? paths;
}

/**
 * The file a person would open first: not a stand-in, nearest the top, of the best `rank` (lowest), the latest of
 * numbered versions, and then the largest.
 */
export function mostProminent(
  paths: readonly string[],
  files: AssetFiles,
  rank: (path: string) => number = () => 0,
): string {
  const measures: ((path: string) => number)[] = [
    (path) => Number(LESSER_WORD.test(posix.basename(path))),
    (path) => path.split('/').length,
    rank,
    (path) => -Number(/[._-]v(\d+)\.\w+$/i.exec(path)?.[1] ?? 0),
    (path) => -files.size(path),
  ];
  let best = paths;
  for (const measure of measures) {
    const values = best.map(measure);
    const least = values.reduce((a, b) => Math.min(a, b));
    best = best.filter((_, index) => values[index] === least);
  }
  return best.toSorted()[0];
}

/** A file that cannot be read here tells us nothing; the renderer will report it properly. */
export function orElse<T>(fallback: T, look: () => T): T {
  try {
    return look();
  } catch {
    return fallback;
  }
}
