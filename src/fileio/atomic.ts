import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { flushFolder } from './flush.ts';
import { changeMode, move, remove } from './folders.ts';
import { trySymlink } from './links.ts';
import { openWrite } from './open.ts';

const TEMPORARY_PREFIX = '.sq-tmp-';

/** A name that no other process on any host makes: the time, the process and 50 random bits. Not for secrets. */
export function uniqueToken(): string {
  const random = Math.floor(Math.random() * 2 ** 50);
  return [Date.now(), process.pid, random].map((part) => part.toString(36)).join('-');
}

/** An unused hidden path beside `path`: on the same volume, so that it can be renamed to `path`. */
export function temporaryName(path: string): string {
  return join(dirname(path), TEMPORARY_PREFIX + uniqueToken());
}

export function isTemporaryName(name: string): boolean {
  return name.startsWith(TEMPORARY_PREFIX);
}

/**
 * Replaces a file so that a reader, or the disk after a crash, has either the old content or the new.
 * The file keeps its permissions; a new one gets `mode` (default 0o666) less the umask.
 *
 * @example
 * saveAtomically('settings.json', JSON.stringify(settings));
 */
export function saveAtomically(path: string, data: string | Uint8Array, options: { mode?: number } = {}): void {
  const previous = statSync(path, { throwIfNoEntry: false });
  const temporary = temporaryName(path);
  try {
    {
      using file = openWrite(temporary, options);
      if (previous) changeMode(temporary, previous.mode & 0o777);
      file.write(data);
      file.flush();
    }
    move(temporary, path);
  } catch (error) {
    remove(temporary);
    throw error;
  }
  flushFolder(dirname(path));
}

/**
 * Points a symbolic link at `target` with no moment in which it is missing.
 * Returns false, and changes nothing, where the file system refuses symbolic links.
 */
export function swapSymlink(target: string, path: string): boolean {
  const temporary = temporaryName(path);
  if (!trySymlink(target, temporary)) return false;
  try {
    move(temporary, path);
  } catch (error) {
    remove(temporary);
    throw error;
  }
  flushFolder(dirname(path));
  return true;
}
