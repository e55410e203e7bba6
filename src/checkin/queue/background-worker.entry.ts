// The process that works through the local queue, and ends when it is empty.
import { acquireLock, LockError } from '../../fileio/index.ts';
import { type Language, setLanguage } from '../../messages/text.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { LocalQueue } from './local-queue.ts';
import { runWorker } from './run-worker.ts';

const { workspace, language } = JSON.parse(process.argv[2]) as { workspace: Workspace; language: Language };
setLanguage(language);
const queue = new LocalQueue(workspace);
const ending = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => ending.abort());

async function drainAlone(): Promise<void> {
  using _lock = await acquireLock(queue.backgroundLock, { timeoutMs: 0 });
  await runWorker(workspace, queue, { drain: true, signal: ending.signal });
}

try {
  while (queue.hasPending() && !ending.signal.aborted) await drainAlone();
} catch (error) {
  // Another has the lock, and will do the work.
  if (!(error instanceof LockError)) throw error;
}
