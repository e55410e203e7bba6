import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { ignoring, MISSING } from './error-code.ts';

/** The codes that mean "nothing is at this path, or at the end of the links there". */
export const LEADS_NOWHERE: readonly string[] = [...MISSING, 'ELOOP'];

/** Names are compared in this form: macOS saves accents decomposed. */
export const foldName = (name: string): string => name.normalize('NFC').toLowerCase();

/** The path itself, then each folder above it. */
export function ancestorsOf(path: string): string[] {
  return dirname(path) === path ? [path] : [path, ...ancestorsOf(dirname(path))];
}

/** Resolves links in as much of the path as exists. */
export function realLocation(path: string): string {
  return ignoring(MISSING, () => realpathSync.native(path)) ?? join(realLocation(dirname(path)), basename(path));
}

/** Whether two paths lead to one file or folder. False where the disk does not tell them apart by number. */
export function isSameEntry(first: string, second: string): boolean {
  const identityOf = (path: string): string | undefined => {
    const stats = ignoring(LEADS_NOWHERE, () => statSync(path, { bigint: true, throwIfNoEntry: false }));
    return stats?.ino ? `${stats.dev} ${stats.ino}` : undefined;
  };
  const identity = identityOf(first);
  return identity !== undefined && identity === identityOf(second) && identity !== identityOf(dirname(second));
}

/** Whether `path` is `folder` or lies under it, going by the text of the two. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Whether a relative path can only ever name something under the folder it is joined to. */
export function staysInside(path: string): boolean {
  return !/(^|\/)\.{0,2}(\/|$)|\0/.test(path) && (sep === '/' || !/[\\:]/.test(path));
}

/**
 * For the path of a stored file, which may have been named on another system. It too stays under the folder that it is
 * joined to, but Windows may be unable to create it: see portable-names.ts.
 */
export function isStoredPath(path: string): boolean {
  return staysInside(path.replace(/[\\:]/g, '_')) && (sep === '/' || !path.split(/[\\/]/).includes('..'));
}

export const isPlainName = (name: string): boolean => staysInside(name) && !name.includes('/');
