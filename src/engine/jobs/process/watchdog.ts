// A thread of the rendering process. It keeps watch even while the main thread is stuck in a loop.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { removeScratchFolders } from '../../base/scratch-folder.ts';
import { OUT_OF_MEMORY } from './messages.ts';

const INTERVAL_MILLISECONDS = 50;
const STANDARD_ERROR = 2;
const { parent, megabytes } = workerData as { parent: number; megabytes: number };

function parentIsAlive(): boolean {
  // An orphan is adopted at once, except on Windows, where only a probe tells.
  if (process.platform !== 'win32') return process.ppid === parent;
  try {
    return process.kill(parent, 0);
  } catch {
    return false;
  }
}

/** The process leads its own group, so this ends a Blender that it started too. */
function end(): void {
  removeScratchFolders(process.pid);
  process.kill(process.platform === 'win32' ? process.pid : -process.pid, 'SIGKILL');
}

setInterval(() => {
  if (!parentIsAlive()) end();
  if (process.memoryUsage.rss() <= megabytes * 2 ** 20) return;
  writeSync(STANDARD_ERROR, `${OUT_OF_MEMORY}\n`);
  end();
}, INTERVAL_MILLISECONDS);
