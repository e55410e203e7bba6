import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';

/**
 * Options that make a run of `sq` meet faults: `killAt` or `failAt` (the disk is full from then on) a numbered step,
 * `pauseAt` such a step or the rename of a matching path, `noSymlinks`, `noHardLinks`, `touchWhenRead`, or `stepsFile` to list the steps.
 * `refuse` gives the error of every call of a kind, as in `{ fsync: 'EIO' }`.
 */
export function withFaults(faults) {
  return {
    env: { NODE_OPTIONS: `--require "${join(import.meta.dirname, 'faults.cjs')}"`, FAULTS: JSON.stringify(faults) },
  };
}

function pathsUnder(folder, prefix = '') {
  return readdirSync(join(folder, prefix), { withFileTypes: true }).flatMap((entry) => {
    const path = prefix + entry.name;
    return entry.isDirectory() ? [path, ...pathsUnder(folder, `${path}/`)] : [path];
  });
}

/** A folder's files as any program would read them: path to text. */
export function readTree(folder) {
  const files = pathsUnder(folder).filter((path) => statSync(join(folder, path)).isFile());
  return Object.fromEntries(files.map((path) => [path, readFileSync(join(folder, path), 'utf8')]));
}

/** Every entry under a folder with its content or link text, to show that nothing changed. */
export function snapshot(folder) {
  const describe = (path) => {
    const stats = lstatSync(path);
    return stats.isSymbolicLink() ? readlinkSync(path) : stats.isFile() ? sha256(readFileSync(path)) : 'folder';
  };
  return Object.fromEntries(pathsUnder(folder).map((path) => [path, describe(join(folder, path))]));
}

/** What a killed or failed command must not leave behind once the next has run. */
export function leftovers(folder) {
  return pathsUnder(folder).filter((path) => /(^|\/)(\.sq-tmp-|\.staging-|\.lock)/.test(path));
}

export const sha256 = (data) => createHash('sha256').update(data).digest('hex');

/** Changes a stored file's bytes and keeps its size, as a failing disk would. */
export function damage(path) {
  const bytes = readFileSync(path);
  bytes[0] ^= 1;
  chmodSync(path, 0o644);
  writeFileSync(path, bytes);
}

/** Copies a folder with its links and modes, in place of whatever was there. */
export function copyExactly(from, to) {
  rmSync(to, { recursive: true, force: true });
  execFileSync('cp', ['-a', from, to]);
}
