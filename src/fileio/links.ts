import { constants, copyFileSync, linkSync, readlinkSync, symlinkSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { ignoring, MISSING } from './error-code.ts';
import { copyFile } from './whole-file.ts';

export type LinkMethod = 'symlink' | 'hardlink' | 'copy';

/** How FAT, SMB and unprivileged Windows say that they make no links. */
const NO_LINKS = ['EPERM', 'ENOTSUP', 'EOPNOTSUPP', 'ENOSYS'];

/** False where the file system refuses symbolic links. */
export function trySymlink(target: string, path: string): boolean {
  return succeeds(NO_LINKS, () => symlinkSync(target, path));
}

/** False where a hard link is refused: no support, another owner, another volume, too many links. */
export function tryHardLink(existing: string, path: string): boolean {
  return succeeds([...NO_LINKS, 'EACCES', 'EXDEV', 'EMLINK'], () => linkSync(existing, path));
}

/** A copy that shares its blocks with the original. False where the file system cannot make one. */
export function tryReflink(existing: string, path: string): boolean {
  const refusals = [...NO_LINKS, 'EACCES', 'EXDEV', 'EINVAL', 'ENOTTY'];
  return succeeds(refusals, () => copyFileSync(existing, path, constants.COPYFILE_FICLONE_FORCE));
}

/** What a symbolic link holds, or `undefined` if there is none at this path. */
export function readLink(path: string): string | undefined {
  return ignoring([...MISSING, 'EINVAL'], () => readlinkSync(path));
}

/**
 * Makes `path` give the content of `existing` by the cheapest means allowed: a relative symlink, a hard link, a copy.
 * Pass `target` when either file is going to move, so that the symlink is right afterwards.
 */
export function linkOrCopy(existing: string, path: string, target = relative(dirname(path), existing)): LinkMethod {
  if (trySymlink(target, path)) return 'symlink';
  if (tryHardLink(existing, path)) return 'hardlink';
  copyFile(existing, path);
  return 'copy';
}

function succeeds(refusals: readonly string[], action: () => void): boolean {
  const done = ignoring(refusals, () => {
    action();
    return true;
  });
  return done ?? false;
}
