import { foldName } from '../../fileio/paths.ts';

/**
 * The earlier entries that the new files leave alone: not at the same path, and neither a folder of the other. A new
 * name that differs from an earlier one only by letter case is that file, renamed.
 */
export function carriedForward<T extends { path: string }>(
  earlier: readonly T[],
  added: readonly { path: string }[],
): T[] {
  if (earlier.length === 0) return [];
  const files = new Set(added.map(({ path }) => path.normalize('NFC')));
  const folders = new Set([...files].flatMap(foldersAbove));
  const known = new Set(earlier.map(({ path }) => path.normalize('NFC')));
  const newcomers = new Set([...files].filter((path) => !known.has(path)).map(foldName));
  return earlier.filter((file) => {
    const path = file.path.normalize('NFC');
    if (newcomers.size > 0 && newcomers.has(foldName(path))) return false;
    return !files.has(path) && !folders.has(path) && !foldersAbove(path).some((folder) => files.has(folder));
  });
}

/** A file as the next version records it, if it is carried forward. */
export const aged = <T extends { carried?: number }>(file: T): T => ({ ...file, carried: (file.carried ?? 0) + 1 });

/** For a path within a version; the nearest comes first. */
export function foldersAbove(path: string): string[] {
  const folders: string[] = [];
  for (let end = path.lastIndexOf('/'); end > 0; end = path.lastIndexOf('/', end - 1)) folders.push(path.slice(0, end));
  return folders;
}

export const byPath = (a: { path: string }, b: { path: string }): number => (a.path < b.path ? -1 : 1);
