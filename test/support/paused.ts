import { readFileSync } from 'node:fs';
import { expect, onTestFinished, vi } from 'vitest';
import { withFaults } from './disk.ts';

/** Starts a command, and waits until it is at a step, or about to rename a matching path. Returns the way to let it end. */
export async function pausedAt(sq, args, pauseAt) {
  const { child, ended } = sq.start(args, withFaults({ pauseAt }));
  onTestFinished(() => child.kill('SIGKILL'));
  await vi.waitFor(() => expect(readFileSync(`/proc/${child.pid}/stat`, 'utf8')).toMatch(/\) T /), 60_000);
  return () => {
    // It stops again at each further match.
    const waking = setInterval(() => child.kill('SIGCONT'), 10);
    return ended.finally(() => clearInterval(waking));
  };
}
