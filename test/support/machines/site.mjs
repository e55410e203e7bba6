import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startCleaner } from './cleaner.mjs';

/** A scratch folder for disks and servers. All that is set up there ends with `close`, or with this process. */
export function openSite() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'sq-disks-')));
  const cleaner = startCleaner();
  cleaner.later('rm', '-rf', '--one-file-system', folder);
  let folders = 0;
  return {
    folder,
    later: cleaner.later,
    close: cleaner.close,
    newFolder(name) {
      const path = join(folder, `${name}-${++folders}`);
      mkdirSync(path);
      return path;
    },
  };
}

/** Returns what the program printed, or throws with its complaint. */
export const run = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' }).trim();

/** Calls `attempt` until it no longer throws, for two minutes at most. */
export async function eventually(attempt) {
  for (const deadline = Date.now() + 120_000; ; await sleep(20)) {
    try {
      return attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
