// The system has a limited number of watches for all of a user's programs, and each file and folder takes one.
import type { Stats } from 'node:fs';
import { join, relative, sep } from 'node:path';
import type { Workspace } from '../../repo/user/workspace.ts';
import { IGNORE_FILE, type IgnoreFile, isIgnored, isSkipped, readIgnoreFile } from '../publish/scan-source.ts';
import { withoutSideFiles } from './snapshot.ts';

/** True for what need not be watched. chokidar asks first without `stats`, and again when it has them. */
export type PathFilter = (path: string, stats?: Stats) => boolean;

/** What no snapshot of `root`, or with `each` of its subfolders, would hold. Every `.sqignore` is read only once. */
export function unwatchedPaths(workspace: Workspace, root: string, each = false): PathFilter {
  const skipping = withoutSideFiles(workspace);
  const known = new Map<string, IgnoreFile[]>();

  function ignoreFilesIn(folders: readonly string[]): IgnoreFile[] {
    const prefix = folders.map((name) => `${name}/`).join('');
    const above = (): IgnoreFile[] => (folders.length > 0 ? ignoreFilesIn(folders.slice(0, -1)) : []);
    // A drop box is not published itself, so its own rules do not count.
    const own = (): IgnoreFile[] => (each && prefix === '' ? [] : readRules(join(root, prefix), prefix));
    const files = known.get(prefix) ?? [...above(), ...own()];
    known.set(prefix, files);
    return files;
  }

  return (path, stats) => {
    const names = relative(root, path).split(sep);
    const name = names[names.length - 1];
    if (name === '' || names[0] === '..' || name === IGNORE_FILE) return false;
    if (isSkipped(skipping, name) || (each && names[0].startsWith('.'))) return true;
    if (!stats) return false;
    return isIgnored(ignoreFilesIn(names.slice(0, -1)), names.join('/') + (stats.isDirectory() ? '/' : ''));
  };
}

/** An unreadable file leaves everything watched. The publish will report it. */
function readRules(location: string, prefix: string): IgnoreFile[] {
  try {
    return readIgnoreFile({ location, prefix });
  } catch {
    return [];
  }
}
