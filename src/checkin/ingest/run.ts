import { setImmediate as nextTurn } from 'node:timers/promises';
import { SqError } from '../../messages/error.ts';
import type { Task } from '../../repo/task.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { InputFile } from './inputs/input-file.ts';
import { type Borrowed, Unpacker } from './inputs/unpacker.ts';
import { Ledger } from './ledger.ts';

/** What every step of one ingest works with. */
export interface Run extends Task, Disposable {
  workspace: Workspace;
  ledger: Ledger;
  unpacker: Unpacker;
  /** Of the names in old archives. */
  encoding?: string;
  /** Call it in long loops, which would otherwise keep out Ctrl-C and the heartbeat. It throws if the run is to stop. */
  pause(): Promise<void>;
}

const LONGEST_TURN_MS = 50;

export function beginRun(workspace: Workspace, options: Task & { encoding?: string }): Run {
  const { signal, onProgress, onNotice, encoding } = options;
  const unpacker = new Unpacker(workspace.cacheFolder, signal);
  let due = 0;
  const pause = async (): Promise<void> => {
    if (performance.now() > due) {
      await nextTurn();
      due = performance.now() + LONGEST_TURN_MS;
    }
    signal?.throwIfAborted();
  };
  const dispose = (): void => unpacker[Symbol.dispose]();
  return {
    workspace,
    signal,
    onProgress,
    onNotice,
    encoding,
    ledger: new Ledger(),
    unpacker,
    pause,
    [Symbol.dispose]: dispose,
  };
}

/** Where these files can be read. A damaged entry of an archive is left out, and the ledger is told. */
export async function borrowReadable(
  run: Run,
  files: readonly InputFile[],
): Promise<Disposable & { locations: Map<InputFile, string> }> {
  const borrowed = new Map<InputFile, Borrowed>();
  const giveBack = (): void => {
    for (const each of borrowed.values()) each[Symbol.dispose]();
  };
  try {
    for (const file of files) {
      const copy = await unlessUnreadable(run, file, () => run.unpacker.borrow(file));
      if (copy) borrowed.set(file, copy);
    }
  } catch (error) {
    giveBack();
    throw error;
  }
  return {
    locations: new Map([...borrowed].map(([file, { location }]) => [file, location])),
    [Symbol.dispose]: giveBack,
  };
}

/** A full disk is not the file's fault, and must not make an asset that lacks it. */
export async function unlessUnreadable<T>(run: Run, file: InputFile, read: () => Promise<T>): Promise<T | undefined> {
  try {
    return run.ledger.isUnreadable(file) ? undefined : await read();
  } catch (error) {
    if (!(error instanceof SqError && error.code === 'bad-file')) throw error;
    run.ledger.markUnreadable(file, error);
    return undefined;
  }
}
