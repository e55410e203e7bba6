import { readFileSync, statSync, utimesSync } from 'node:fs';
import { hostname, userInfo } from 'node:os';
import { errorCode, ignoring, MISSING } from './error-code.ts';
import { remove } from './folders.ts';
import { readLink } from './links.ts';
import { writeFile } from './whole-file.ts';

/** Who wrote a presence file. */
export interface Owner {
  user: string;
  host: string;
  pid: number;
  /** Processes with the same scope can see each other: one host, one boot, one container. */
  scope: string;
  /** Tells a process from a later one with the same number. */
  started?: string;
  /** What the owner is working on. */
  about?: string;
}

/** A file that says "this process is still at work" until it is disposed of. */
export interface Presence extends Disposable {
  /** Follow the file after its folder was renamed. */
  movedTo(path: string): void;
}

const HEARTBEAT_MS = 2_000;

/** How long another host may be silent before it is taken for dead. */
const STALE_AFTER_MS = 60_000;

export const thisHost = (): string => hostname();

let user: string | undefined;

/** Looked up once, since it may take a call to a directory server. */
export function thisUser(): string {
  user ??= lookUpUser();
  return user;
}

function lookUpUser(): string {
  try {
    return userInfo().username;
  } catch {
    // Containers run under ids that have no name.
    return process.env.USER ?? `uid${process.getuid?.()}`;
  }
}

/** Writes a presence file and keeps touching it. */
export function announce(path: string, about?: string): Presence {
  const owner: Owner = {
    user: thisUser(),
    host: thisHost(),
    pid: process.pid,
    scope: thisScope(),
    started: processStatus(process.pid)?.started,
    about,
  };
  let current = path;
  try {
    writeFile(current, JSON.stringify(owner));
  } catch (error) {
    remove(current);
    throw error;
  }
  const heartbeat = setInterval(() => {
    try {
      utimesSync(current, new Date(), new Date());
    } catch {
      // A missed beat harms nobody: whoever depends on this file checks that it is still there.
    }
  }, HEARTBEAT_MS).unref();
  return {
    movedTo(moved) {
      current = moved;
    },
    [Symbol.dispose]() {
      clearInterval(heartbeat);
      remove(current);
    },
  };
}

/** `undefined` if the file is gone, or was not written to its end. */
export function readOwner(path: string): Owner | undefined {
  try {
    const owner = JSON.parse(readFileSync(path, 'utf8')) as Owner;
    return Number.isInteger(owner.pid) && owner.pid > 0 ? owner : undefined;
  } catch {
    return undefined;
  }
}

/** Whether the file can be read, and holds nothing or only zeros: what a power cut makes of one that was not flushed. */
export function isBlank(path: string): boolean {
  try {
    return readFileSync(path).every((byte) => byte === 0);
  } catch {
    return false;
  }
}

/**
 * Whether the writer of a presence file has died. On this host that is known at once. For another host it is inferred
 * from a silent heartbeat, which needs the hosts' clocks to agree to well within `staleAfterMs`.
 */
export function isAbandoned(path: string, staleAfterMs = STALE_AFTER_MS): boolean {
  const owner = readOwner(path);
  if (owner?.scope === thisScope()) {
    if (!isRunning(owner)) return true;
    // Without a start time, the process with that number may be another, as after a restart of Windows or macOS.
    if (owner.started !== undefined || owner.pid === process.pid) return false;
  }
  const touched = ignoring(MISSING, () => statSync(path).mtimeMs);
  return touched === undefined || Date.now() - touched > staleAfterMs;
}

/** Under Wine `/proc` can be read too, but it numbers processes differently. */
const hasProc = process.platform === 'linux';

let scope: string | undefined;

function thisScope(): string {
  if (scope !== undefined) return scope;
  const namespace = hasProc ? readLink('/proc/self/ns/pid') : undefined;
  scope = [thisHost(), readProc('sys/kernel/random/boot_id')?.trim(), namespace].join(' ');
  return scope;
}

function isRunning(owner: Owner): boolean {
  const status = processStatus(owner.pid);
  if (status) return !status.zombie && (owner.started === undefined || owner.started === status.started);
  try {
    return process.kill(owner.pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Fields 3 and 22 of Linux's proc_pid_stat(5), counted after the name, which may hold spaces and brackets. */
function processStatus(pid: number): { zombie: boolean; started: string } | undefined {
  const stat = readProc(`${pid}/stat`);
  const fields = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
  return fields && { zombie: fields[0] === 'Z', started: fields[19] };
}

function readProc(path: string): string | undefined {
  if (!hasProc) return undefined;
  return ignoring([...MISSING, 'ESRCH', 'EACCES', 'EPERM'], () => readFileSync(`/proc/${path}`, 'utf8'));
}
