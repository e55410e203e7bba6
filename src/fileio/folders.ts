import {
  accessSync,
  chmodSync,
  constants,
  type Dirent,
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { isBusy, PATIENCE_MS, whenFree } from './busy.ts';
import { errorCode, ignoring, MISSING } from './error-code.ts';

export interface WalkEntry {
  /** Relative to the folder walked, with forward slashes. */
  path: string;
  location: string;
  type: 'file' | 'folder' | 'link' | 'other';
}

const MAKE_ATTEMPTS = 3;

/** Makes the folder and its parents, as the umask and setgid bit say. Returns the first one made, if any. */
export function makeFolder(path: string): string | undefined {
  // Node's own recursive mkdir never ends where a disk answers ENOENT to a name that it forbids, as exFAT does.
  const isThere = (): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;
  if (isThere()) return undefined;
  for (let attempt = 1; ; attempt++) {
    const first = dirname(path) === path ? undefined : makeFolder(dirname(path));
    try {
      whenFree(PATIENCE_MS.read, () => mkdirSync(path));
      return first ?? path;
    } catch (error) {
      if (isThere()) return first;
      // A colleague may have removed the empty parent in between, or made and removed the folder itself.
      if (attempt === MAKE_ATTEMPTS || !['ENOENT', 'EEXIST'].includes(errorCode(error) ?? '')) throw error;
    }
  }
}

/** As `makeFolder`, for one that is expected to be new in a folder that is there. That spares a share two questions. */
export function makeNewFolder(path: string): void {
  try {
    mkdirSync(path);
  } catch {
    makeFolder(path);
  }
}

/** A folder's entries in no set order; none if it does not exist. */
export function listFolder(path: string): Dirent[] {
  return ignoring(MISSING, () => readFolder(path)) ?? [];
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

/** Renames within a volume, which is atomic. A file at `destination` is replaced. Waits a while for what is in use. */
export function move(source: string, destination: string): void {
  // SMB clients also say EACCES for a folder in which a file is open, and EEXIST for an open file that is in the way.
  const mayPass = (error: unknown): boolean =>
    isBusy(error) ||
    (errorCode(error) === 'EACCES' && [source, destination].map(dirname).every(mayWriteIn)) ||
    (errorCode(error) === 'EEXIST' && lstatSync(source).isFile());
  if (process.platform === 'win32') prepareToReplace(source, destination);
  whenFree(PATIENCE_MS.change, () => renameSync(source, destination), mayPass);
}

/** Windows gives one error for a busy file, a read-only file and a folder in the way. Only the first is worth a wait. */
function prepareToReplace(source: string, destination: string): void {
  const present = ignoring(['EPERM'], () => lstatSync(destination, { throwIfNoEntry: false }));
  if (present?.isFile() && !(present.mode & 0o200)) changeMode(destination, 0o666);
  if (!present?.isDirectory() || source.toLowerCase() === destination.toLowerCase()) return;
  // As elsewhere, an empty folder gives way, and any other is ENOTEMPTY.
  if (lstatSync(source).isDirectory()) ignoring(MISSING, () => rmdirSync(destination));
}

function mayWriteIn(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK | constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/**
 * Removes a file, a link or a whole tree. Nothing there is not an error. A Samba server shows a link to a folder as
 * that folder, and this would empty it: on a shared disk, pass only what can hold no such link.
 */
export function remove(path: string): void {
  whenFree(PATIENCE_MS.change, () => rmSync(path, { recursive: true, force: true }));
}

/** Removes a file or a link, and never a folder or what passes for one. Nothing there is not an error. */
export function removeFile(path: string): void {
  whenFree(PATIENCE_MS.change, () => rmSync(path, { force: true }));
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
    whenFree(PATIENCE_MS.change, () => rmdirSync(path));
    return true;
  });
  return removed ?? false;
}

/** Sets permissions where the file system has them. */
export function changeMode(path: string, mode: number): void {
  ignoring(['EPERM', 'ENOTSUP', 'ENOSYS'], () => chmodSync(path, mode));
}

/** As `listFolder`, but throws if it does not exist. */
export function readFolder(path: string): Dirent[] {
  return whenFree(PATIENCE_MS.read, () => readdirSync(path, { withFileTypes: true }));
}

/** Last name first, to be popped in order. */
function entriesOf(folder: string, prefix: string): WalkEntry[] {
  return readFolder(folder)
    .sort((a, b) => (a.name < b.name ? 1 : -1))
    .map((entry) => ({ path: prefix + entry.name, location: join(folder, entry.name), type: typeOf(entry) }));
}

function typeOf(entry: Dirent): WalkEntry['type'] {
  if (entry.isFile()) return 'file';
  if (entry.isDirectory()) return 'folder';
  return entry.isSymbolicLink() ? 'link' : 'other';
}
