// Names that one system allows and another does not.
import { join } from 'node:path';
import { temporaryName } from './atomic.ts';
import { errorCode } from './error-code.ts';
import { listFolder, makeFolder, remove } from './folders.ts';
import { foldName } from './paths.ts';
import { exists, writeNewFile } from './whole-file.ts';

/** From Microsoft's "Naming Files, Paths, and Namespaces": reserved characters, a final dot or space, and devices. */
const FORBIDDEN_ON_WINDOWS =
  /[<>:"\\|?*]|(?=\p{ASCII})\p{Cc}|[. ](\/|$)|(^|\/)(CON|PRN|AUX|NUL|(COM|LPT)[1-9¹²³]) *(\.|\/|$)/iu;

/** How FAT, NTFS and SMB refuse a name when another system asks for it. */
const NAME_REFUSALS = ['ENOENT', 'EINVAL', 'EILSEQ'];

/** For a relative path with forward slashes. */
export const isForbiddenOnWindows = (path: string): boolean => FORBIDDEN_ON_WINDOWS.test(path);

/** Windows would take some of these for a folder, a stream or a device, so it must not even be asked. */
export const isForbiddenHere = (path: string): boolean => process.platform === 'win32' && isForbiddenOnWindows(path);

/** Whether a failure to create something is the disk's refusal of its name. */
export const isNameRefused = (error: unknown, path: string): boolean =>
  NAME_REFUSALS.includes(errorCode(error) ?? '') && isForbiddenOnWindows(path);

/** Those of the relative paths that cannot be created in `folder`. The disk is asked only about doubtful names. */
export function refusedPaths(folder: string, paths: readonly string[]): Set<string> {
  const isRefused = (name: string): boolean =>
    isForbiddenOnWindows(name) && (isForbiddenHere(name) || !isKeptAsNamed(folder, name));
  return new Set(paths.filter((path) => isForbiddenOnWindows(path) && path.split('/').some(isRefused)));
}

/** Two of the relative paths of files that would be one file in `folder`, or a file and a folder, if there are any. */
export function collidingPaths(folder: string, paths: readonly string[]): [string, string] | undefined {
  const files = new Map<string, string>();
  const isOne = (first: string, second: string): boolean => {
    const names = second.split('/');
    return first.split('/').every((name, at) => name === names[at] || areOneName(folder, name, names[at]));
  };
  for (const path of paths) {
    const rival = files.get(foldName(path));
    if (rival !== undefined && isOne(rival, path)) return [rival, path];
    files.set(foldName(path), path);
  }
  for (const [folded, path] of files) {
    for (let end = folded.indexOf('/'); end > 0; end = folded.indexOf('/', end + 1)) {
      const rival = files.get(folded.slice(0, end));
      if (rival !== undefined && isOne(rival, path)) return [rival, path];
    }
  }
  return undefined;
}

function isKeptAsNamed(folder: string, name: string): boolean {
  try {
    return withTrialFile(folder, name, (trial) => listFolder(trial)[0]?.name.normalize() === name.normalize());
  } catch (error) {
    if (isNameRefused(error, name)) return false;
    throw error;
  }
}

function areOneName(folder: string, first: string, second: string): boolean {
  return withTrialFile(folder, first, (trial) => exists(join(trial, second)));
}

function withTrialFile<T>(folder: string, name: string, look: (trial: string) => T): T {
  const trial = temporaryName(join(folder, 'trial'));
  makeFolder(trial);
  try {
    writeNewFile(join(trial, name), '');
    return look(trial);
  } finally {
    remove(trial);
  }
}
