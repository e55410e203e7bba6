import { type BigIntStats, statSync } from 'node:fs';
import { ignoring } from '../../fileio/index.ts';

/** What a folder looked like from outside. It changes when an entry is added, removed or renamed. */
export interface Stamp {
  value: string;
  changedMs: number;
  /** The disk keeps whole seconds only, as FAT, HFS+ and some file servers do. */
  coarse: boolean;
  links: number;
}

/** Stored in place of a stamp that cannot be relied on. It equals no stamp, so the folder is read again. */
export const UNSETTLED = '';

/** Failures that belong to one file or folder, and must not stop the others from being read. */
export const UNREADABLE: readonly string[] = [
  'ENOENT',
  'ENOTDIR',
  'EISDIR',
  'EACCES',
  'EPERM',
  'ELOOP',
  'ENAMETOOLONG',
];

const COARSE_TICK_MS = 2_100;
/** Kernels take file times from a clock that ticks every 1 to 16 ms. */
const FINE_TICK_MS = 20;

/** `undefined` if there is no folder to be read. */
export function stampOf(folder: string): Stamp | undefined {
  const stats = ignoring(UNREADABLE, () => statSync(folder, { bigint: true, throwIfNoEntry: false }));
  return stats?.isDirectory() ? stampFrom(stats) : undefined;
}

/** Copying tools set the mtime back, but cannot set the ctime or the inode. */
export function stampFrom({ ino, mtimeNs, ctimeNs, ctimeMs, nlink }: BigIntStats): Stamp {
  return {
    value: [ino, mtimeNs, ctimeNs, nlink].map((part) => part.toString(36)).join('.'),
    changedMs: Number(ctimeMs),
    coarse: ctimeNs % 1_000_000_000n === 0n,
    links: Number(nlink),
  };
}

/**
 * The value to store for a folder that is about to be read. A second change within the same tick of the disk's clock
 * would leave the stamp as it is, so a stamp that young proves nothing.
 */
export function settled(stamp: Stamp, quietMs = stamp.coarse ? COARSE_TICK_MS : FINE_TICK_MS): string {
  return Math.abs(Date.now() - stamp.changedMs) < quietMs ? UNSETTLED : stamp.value;
}
