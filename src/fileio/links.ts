import { constants, copyFileSync, linkSync, readlinkSync, statSync, symlinkSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { PATIENCE_MS, whenFree } from './busy.ts';
import { errorCode, ignoring, MISSING } from './error-code.ts';
import { exists } from './whole-file.ts';

export type LinkMethod = 'symlink' | 'hardlink' | 'copy';

/** How FAT, SMB, FUSE and unprivileged Windows say that they make no links. A failing disk fails the fall-back too. */
const NO_LINKS = ['EPERM', 'ENOTSUP', 'EOPNOTSUPP', 'ENOSYS', 'EIO', 'EINVAL', 'EISDIR', 'UNKNOWN'];
const NO_HARD_LINK = [...NO_LINKS, 'EACCES', 'EXDEV', 'EMLINK'];

/** The volumes that make none at all. Each attempt is a round trip to a share, and for a reflink several. */
const withoutReflinks = new Set<number>();
const withoutHardLinks = new Set<number>();

/** False where the file system refuses symbolic links. */
export function trySymlink(target: string, path: string): boolean {
  // Wine reports success and makes nothing.
  return succeeds(NO_LINKS, () => symlinkSync(target, path)) && (process.platform !== 'win32' || exists(path));
}

/** False where a hard link is refused: no support, another owner, another volume, too many links. */
export function tryHardLink(existing: string, path: string): boolean {
  return succeeds(NO_HARD_LINK, () => linkSync(existing, path));
}

/** A new file that shares its blocks with the original. False where the file system cannot make one. */
export function tryReflink(existing: string, path: string, dev = statSync(existing).dev): boolean {
  if (withoutReflinks.has(dev)) return false;
  try {
    copyFileSync(existing, path, constants.COPYFILE_FICLONE_FORCE | constants.COPYFILE_EXCL);
    return true;
  } catch (error) {
    const code = errorCode(error) ?? '';
    if (![...NO_LINKS, 'EACCES', 'EXDEV', 'ENOTTY'].includes(code)) throw error;
    if (['ENOTSUP', 'ENOSYS', 'ENOTTY'].includes(code) && statSync(dirname(path)).dev === dev) withoutReflinks.add(dev);
    return false;
  }
}

/**
 * Gives `path` the content of `existing` without using more space, if the disk can. A reflink comes first, because a
 * save into one of two hard links changes both. It is a `copy` in every other way, and needs flushing like one.
 */
export function tryShare(existing: string, path: string, { mayHardLink = true } = {}): LinkMethod | undefined {
  const { dev } = statSync(existing);
  if (tryReflink(existing, path, dev)) return 'copy';
  if (!mayHardLink || withoutHardLinks.has(dev)) return undefined;
  try {
    linkSync(existing, path);
    return 'hardlink';
  } catch (error) {
    if (!NO_HARD_LINK.includes(errorCode(error) ?? '')) throw error;
    // Any other refusal may concern this file alone. Between volumes it is EXDEV.
    if (errorCode(error) === 'ENOTSUP') withoutHardLinks.add(dev);
    return undefined;
  }
}

/** As `tryShare`, with a plain copy as the last resort. Fails with `EEXIST` if anything is at `path`. */
export function shareOrCopy(existing: string, path: string): LinkMethod {
  const method = tryShare(existing, path);
  if (!method) copyNew(existing, path);
  return method ?? 'copy';
}

/** What a symbolic link holds, or `undefined` if there is none at this path. */
export function readLink(path: string): string | undefined {
  return ignoring([...MISSING, 'EINVAL'], () => readlinkSync(path));
}

/**
 * Makes `path` give the content of `existing` by the cheapest means allowed: a relative symlink, a reflink (which counts
 * as a copy), a hard link, a copy. Pass `target` when either file is going to move, so that the symlink is right afterwards.
 */
export function linkOrCopy(existing: string, path: string, target = relative(dirname(path), existing)): LinkMethod {
  return trySymlink(target, path) ? 'symlink' : shareOrCopy(existing, path);
}

function copyNew(existing: string, path: string): void {
  whenFree(PATIENCE_MS.read, () => copyFileSync(existing, path, constants.COPYFILE_EXCL));
}

function succeeds(refusals: readonly string[], action: () => void): boolean {
  const done = ignoring(refusals, () => {
    action();
    return true;
  });
  return done ?? false;
}
