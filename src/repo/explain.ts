import { basename } from 'node:path';
import { isBusy } from '../fileio/busy.ts';
import { errorCode, isTemporaryName, LockError } from '../fileio/index.ts';
import { isNameRefused } from '../fileio/portable-names.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';

/** Turns a failure of the system into an `SqError` that says what to do. Anything else is a bug, and is returned as is. */
export function explain(error: unknown): unknown {
  if (!(error instanceof Error) || error instanceof SqError) return error;
  // Clearing up after a failure has failed too. The first failure is the cause.
  if (error.name === 'SuppressedError' && 'suppressed' in error) return explain(error.suppressed);
  const options = { cause: error };
  if (error.name === 'AbortError' || error.name === 'TimeoutError') {
    return new SqError('interrupted', text.storage.interrupted, options);
  }
  if (error instanceof LockError) {
    const message =
      error.reason === 'lost' ? text.storage.lockLost : text.storage.lockTimeout(error.path, error.holder);
    return new SqError('locked', message, options);
  }
  return 'syscall' in error ? new SqError('io', systemMessage(error as NodeJS.ErrnoException), options) : error;
}

/** The sentence for a failure that does not end the command. */
export function causeOf(error: unknown): string {
  const explained = explain(error);
  return explained instanceof Error ? explained.message : String(explained);
}

function systemMessage(error: NodeJS.ErrnoException): string {
  const code = errorCode(error);
  // Node has no name for EDQUOT (122 on Linux, 69 on macOS).
  if (code === 'ENOSPC' || /^(EDQUOT|Unknown system error -(122|69))$/.test(code ?? '')) {
    return text.storage.diskFull(error.path);
  }
  const { path = '', dest } = error as NodeJS.ErrnoException & { dest?: string };
  const name = basename(path);
  if (error.syscall === 'mkdir' && isNameRefused(error, name)) return text.storage.namesRefused([name]);
  const inUse = dest !== undefined && isTemporaryName(name) ? dest : path;
  if (code === 'EBUSY' && path) return text.storage.busy(inUse);
  if (isBusy(error) && path) return text.storage.busyOrDenied(inUse);
  if (code === 'EFBIG') return text.storage.fileTooLarge;
  if (code === 'EROFS' && error.path) return text.storage.readOnly(error.path);
  if ((code === 'EACCES' || code === 'EPERM') && error.path) return text.storage.denied(error.path);
  return text.storage.systemError(error.message);
}
