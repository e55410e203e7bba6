// On Windows and over SMB, a file that anybody has open cannot be replaced or removed, and may not be readable. Virus
// scanners, indexers and colleagues hold files for moments, so the answer is to try again for a while.
import { errorCode } from './error-code.ts';

/** How long each kind of call waits. A read gives up sooner, since Windows also says EPERM for what is forbidden. */
export const PATIENCE_MS = { change: 10_000, read: 2_000 };

/** Node has no name for ESTALE (116 on Linux, 70 on macOS): what a network disk was asked about has just been replaced. */
const PASSING = /^(EBUSY|ESTALE|Unknown system error -(116|70))$/;

const LONGEST_PAUSE_MS = 200;
const neverChanges = new Int32Array(new SharedArrayBuffer(4));

export function isBusy(error: unknown): boolean {
  const code = errorCode(error);
  return PASSING.test(code ?? '') || (process.platform === 'win32' && (code === 'EPERM' || code === 'EACCES'));
}

/** Runs `action` until it stops failing for a busy file, or `patienceMs` have passed. Only for what is safe to repeat. */
export function whenFree<T>(patienceMs: number, action: () => T, mayPass = isBusy): T {
  let deadline: number | undefined;
  for (let pause = 2; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    try {
      return action();
    } catch (error) {
      deadline ??= Date.now() + patienceMs;
      if (!mayPass(error) || Date.now() >= deadline) throw error;
    }
    Atomics.wait(neverChanges, 0, 0, pause * (0.5 + Math.random()));
  }
}
