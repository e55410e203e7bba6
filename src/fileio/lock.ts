import { mkdirSync, renameSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { uniqueToken } from './atomic.ts';
import { isBusy } from './busy.ts';
import { errorCode, ignoring, MISSING } from './error-code.ts';
import { changeMode, listFolder, readFolder, remove, removeEmptyFolder } from './folders.ts';
import { announce, isAbandoned, isBlank, type Owner, type Presence, readOwner } from './presence.ts';
import { exists } from './whole-file.ts';

export interface LockOptions {
  /** How long to wait in all. By default two minutes for each living holder, so a long queue that moves is waited out. */
  timeoutMs?: number;
  /** How long a holder on another host may be silent. Default one minute. */
  staleAfterMs?: number;
  signal?: AbortSignal;
  /** Called once, if the wait passes a second. */
  onWait?: (holder: Owner | undefined) => void;
}

/** Released at the end of a `using` block. */
export interface Lock extends Disposable {
  /** Throws if this process was silent for so long that another host took the lock. Call it before committing. */
  assertHeld(): void;
  /** Follow the lock after a folder above it was renamed. */
  movedTo(path: string): void;
}

/** What shares say of a folder that a rival is just removing. A disk that is really failing says it every time. */
const VANISHING = ['EIO', 'EINVAL'];
const MOST_STUMBLES = 10;

export class LockError extends Error {
  override readonly name = 'LockError';

  constructor(
    readonly reason: 'timeout' | 'lost',
    readonly path: string,
    readonly holder?: Owner,
  ) {
    super(reason === 'lost' ? `The lock ${path} was taken over` : `Timed out waiting for the lock ${path}`);
  }
}

/**
 * Excludes other processes on any host that shares the disk. Not re-entrant.
 *
 * The lock is a folder holding one presence file with a unique name. It is taken by renaming a prepared folder into
 * place, which NFS and SMB do atomically and which fails if a holder's file is there. A dead holder's file is removed
 * by its own name, so two processes that recover the same stale lock can never remove a living holder's.
 *
 * @example
 * using lock = await acquireLock('/shared/crate/.lock');
 */
export async function acquireLock(lockPath: string, options: LockOptions = {}): Promise<Lock> {
  const path = resolve(lockPath);
  const { timeoutMs = 120_000, staleAfterMs, signal } = options;
  const began = Date.now();
  let onWait = options.onWait;
  let turn: { holder?: string; began: number } = { began };
  let stumbles = 0;
  // Those who have waited long look less often, or a crowd of them would slow the holder down.
  for (let pause = 2; ; pause = Math.min(pause * 1.5, Math.max(100, (Date.now() - began) / 30), 1000)) {
    signal?.throwIfAborted();
    let holder: string | undefined;
    try {
      holder = livingHolder(path, staleAfterMs);
      const lock = holder === undefined ? tryLock(path) : undefined;
      if (lock) return lock;
      stumbles = 0;
    } catch (error) {
      if (!VANISHING.includes(errorCode(error) ?? '') || ++stumbles > MOST_STUMBLES) throw error;
    }
    if (options.timeoutMs === undefined && holder && holder !== turn.holder) turn = { holder, began: Date.now() };

    const owner = (): Owner | undefined => (holder === undefined ? undefined : readOwner(holder));
    const waited = Date.now() - began;
    if (Date.now() - turn.began > timeoutMs) throw new LockError('timeout', path, owner());
    if (waited > 1000) {
      onWait?.(owner());
      onWait = undefined;
    }
    await sleep(pause * (0.5 + Math.random()));
  }
}

/** The holder's presence file, after clearing away those of the dead. */
function livingHolder(path: string, staleAfterMs: number | undefined): string | undefined {
  const entries = ignoring(MISSING, () => readFolder(path));
  if (!entries) return undefined;
  for (const { name } of entries) {
    const file = join(path, name);
    // A holder's file is whole before it is renamed here, so only a power cut can have left it blank.
    if (!isAbandoned(file, staleAfterMs) && !isBlank(file)) return file;
    remove(file);
  }
  removeEmptyFolder(path);
  return undefined;
}

function tryLock(path: string): Lock | undefined {
  const token = uniqueToken();
  const candidate = `${path}.${token}`;
  mkdirSync(candidate);
  let presence: Presence | undefined;
  try {
    // Whoever may write beside the lock must be able to recover it, whatever our umask.
    changeMode(candidate, statSync(dirname(path)).mode & 0o2777);
    presence = announce(join(candidate, token));
    // Not `move`: a lock that is held must be neither waited for here, nor made to give way.
    renameSync(candidate, path);
  } catch (error) {
    presence?.[Symbol.dispose]();
    remove(candidate);
    // Another process came first, and may even have swept our candidate away. Over SMB, that can be EINVAL.
    const isLost = ['ENOTEMPTY', 'EEXIST', 'ENOENT', 'EINVAL'].includes(errorCode(error) ?? '');
    if (isLost || isBusy(error) || exists(path)) return undefined;
    throw error;
  }
  const lock = heldLock(path, token, presence);
  if (!exists(join(path, token))) {
    lock[Symbol.dispose]();
    return undefined;
  }
  sweepCandidates(path);
  return lock;
}

function heldLock(initialPath: string, token: string, presence: Presence): Lock {
  let path = initialPath;
  presence.movedTo(join(path, token));
  return {
    assertHeld() {
      if (!exists(join(path, token))) throw new LockError('lost', path);
    },
    movedTo(moved) {
      path = moved;
      presence.movedTo(join(path, token));
    },
    [Symbol.dispose]() {
      presence[Symbol.dispose]();
      ignoring(VANISHING, () => removeEmptyFolder(path));
    },
  };
}

/**
 * Removes the candidates of processes that died before renaming theirs. Each is first renamed away whole, so that a
 * living owner's rename fails and it tries again, instead of taking the lock with an emptied folder.
 */
function sweepCandidates(path: string): void {
  for (const { name } of listFolder(dirname(path))) {
    const candidate = join(dirname(path), name);
    if (!candidate.startsWith(`${path}.`) || !/^\w+-\w+-\w+$/.test(candidate.slice(path.length + 1))) continue;
    const swept = `${path}.${uniqueToken()}`;
    try {
      renameSync(candidate, swept);
      remove(swept);
    } catch {
      // Its owner may be removing it, which each kind of share reports in another way. The next holder sweeps again.
    }
  }
}
