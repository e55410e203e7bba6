import { posix } from 'node:path';

/** The earlier entries that the new files leave alone: not at the same path, and neither a folder of the other. */
export function carriedForward<T extends { path: string }>(
  earlier: readonly T[],
  added: readonly { path: string }[],
): T[] {
  const files = new Set(added.map(({ path }) => path.normalize('NFC')));
  const folders = new Set([...files].flatMap(foldersAbove));
  return earlier.filter((file) => {
    const path = file.path.normalize('NFC');
    return !files.has(path) && !folders.has(path) && !foldersAbove(path).some((folder) => files.has(folder));
  });
}

export function foldersAbove(path: string): string[] {
  const parent = posix.dirname(path);
  return parent === '.' ? [] : [parent, ...foldersAbove(parent)];
}

export const byPath = (a: { path: string }, b: { path: string }): number => (a.path < b.path ? -1 : 1);
