import { chmodSync, type Dirent, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode, ignoring, MISSING } from './error-code.ts';

export interface WalkEntry {
  /** Relative to the folder walked, with forward slashes. */
  path: string;
  location: string;
  type: 'file' | 'folder' | 'link' | 'other';
}

/** Makes the folder and its parents, as the umask and setgid bit say. Returns the first one made, if any. */
export function makeFolder(path: string): string | undefined {
  return mkdirSync(path, { recursive: true });
}

/** A folder's entries in no set order; none if it does not exist. */
export function listFolder(path: string): Dirent[] {
  return ignoring(MISSING, () => readdirSync(path, { withFileTypes: true })) ?? [];
}

/**
 * Everything under a folder, sorted by name, each folder before its contents. Links are reported and never followed.
 * A folder for which `enter` says no is reported without its contents.
 */
export function* walk(root: string, enter: (folder: WalkEntry) => boolean = () => true): Generator<WalkEntry> {
  const pending = entriesOf(root, '');
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    yield entry;
    if (entry.type !== 'folder' || !enter(entry)) continue;
    for (const child of entriesOf(entry.location, `${entry.path}/`)) pending.push(child);
  }
}

/** Renames within a volume, which is atomic. A file at `destination` is replaced. */
export function move(source: string, destination: string): void {
  renameSync(source, destination);
}

/**
 * Removes a file, a link or a whole tree. Nothing there is not an error. A Samba server shows a link to a folder as
 * that folder, and this would empty it: on a shared disk, pass only what can hold no such link.
 */
export function remove(path: string): void {
  rmSync(path, { recursive: true, force: true });
}

/** Removes a file or a link, and never a folder or what passes for one. Nothing there is not an error. */
export function removeFile(path: string): void {
  rmSync(path, { force: true });
}

/** Removes as much of a tree as can be seen. Samba hides a link that leads nowhere, and keeps the folder that holds it. */
export function removeVisible(path: string): void {
  try {
    remove(path);
  } catch (error) {
    if (errorCode(error) !== 'ENOTEMPTY') throw error;
    for (const { name } of listFolder(path)) removeVisible(join(path, name));
  }
}

/** Removes a folder only if nothing is in it, and says whether it did. */
export function removeEmptyFolder(path: string): boolean {
  const removed = ignoring([...MISSING, 'ENOTEMPTY', 'EEXIST'], () => {
    rmdirSync(path);
    return true;
  });
  return removed ?? false;
}

/** Sets permissions where the file system has them. */
export function changeMode(path: string, mode: number): void {
  ignoring(['EPERM', 'ENOTSUP', 'ENOSYS'], () => chmodSync(path, mode));
}

/** Last name first, to be popped in order. */
function entriesOf(folder: string, prefix: string): WalkEntry[] {
  return readdirSync(folder, { withFileTypes: true })
    .sort((a, b) => (a.name < b.name ? 1 : -1))
    .map((entry) => ({ path: prefix + entry.name, location: join(folder, entry.name), type: typeOf(entry) }));
}

function typeOf(entry: Dirent): WalkEntry['type'] {
  if (entry.isFile()) return 'file';
  if (entry.isDirectory()) return 'folder';
  return entry.isSymbolicLink() ? 'link' : 'other';
}
