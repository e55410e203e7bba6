import { statSync } from 'node:fs';
import { join } from 'node:path';
import {
  changeMode,
  exists,
  makeFolder,
  remove,
  temporaryName,
  tryHardLink,
  tryReflink,
  trySymlink,
  writeFile,
} from '../../fileio/index.ts';

export interface DiskAbilities {
  symlinks: boolean;
  hardLinks: boolean;
  reflinks: boolean;
  /** Files can be made read-only. */
  permissions: boolean;
  caseSensitive: boolean;
  /** How far the clock that stamps its files is ahead of this machine's. */
  clockSeconds: number;
}

/** FAT keeps times in steps of two seconds. */
const CLOCK_STEP_SECONDS = 2;

/** Tries each thing in a hidden folder, which it takes away again. Throws if it cannot write. */
export function probeDisk(folder: string): DiskAbilities {
  const scratch = temporaryName(join(folder, 'probe'));
  const file = join(scratch, 'file');
  makeFolder(scratch);
  try {
    writeFile(file, 'probe');
    const ahead = Math.round((statSync(file).mtimeMs - Date.now()) / 1000);
    changeMode(file, 0o444);
    const permissions = (statSync(file).mode & 0o222) === 0;
    changeMode(file, 0o644);
    return {
      symlinks: trySymlink('file', join(scratch, 'symlink')),
      hardLinks: tryHardLink(file, join(scratch, 'hard-link')),
      reflinks: tryReflink(file, join(scratch, 'reflink')),
      permissions,
      caseSensitive: !exists(join(scratch, 'FILE')),
      clockSeconds: Math.abs(ahead) <= CLOCK_STEP_SECONDS ? 0 : ahead,
    };
  } finally {
    remove(scratch);
  }
}
