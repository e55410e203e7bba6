// What it takes to get from one list of files to another. Nothing here touches the disk.
import type { BaseFile, CheckoutRecord, FileState, PendingChange } from '../../repo/user/checkout-record.ts';
import type { Waiting } from './contract.ts';
import { byKey, keyOf } from './working-copy.ts';

/** Says who changed a path. */
export type Credit = (path: string) => Pick<PendingChange, 'author' | 'version'>;

const stateOf = (file?: BaseFile): FileState | null =>
  file && !file.absent ? { size: file.size, sha256: file.sha256, executable: file.executable } : null;

const isSame = (a: FileState | null, b: FileState | null): boolean =>
  a?.sha256 === b?.sha256 && a?.executable === b?.executable;

/** The changes from `before` to `after`, added to `earlier`. A path keeps the state that the user's file started from. */
export function withChanges(
  earlier: readonly PendingChange[],
  [before, after]: [readonly BaseFile[], readonly BaseFile[]],
  credit: Credit,
): PendingChange[] {
  const [changes, old, fresh] = [byKey(earlier), byKey(before), byKey(after)];
  for (const [key, { path }] of new Map([...old, ...fresh])) {
    const [from, wants] = [stateOf(old.get(key)), stateOf(fresh.get(key))];
    if (isSame(from, wants)) continue;
    const { had = from } = changes.get(key) ?? {};
    if (isSame(had, wants)) changes.delete(key);
    else changes.set(key, { path, had, wants, ...credit(path) });
  }
  return [...changes.values()];
}

/** What each of the user's files started from: the base's file, unless a change is still to reach it. */
export function startingFiles({ files, pending }: Pick<CheckoutRecord, 'files' | 'pending'>): BaseFile[] {
  const waiting = byKey(pending);
  return [
    ...files.filter(({ path, absent }) => !absent && !waiting.has(keyOf(path))),
    ...pending.flatMap(({ path, had }) => (had ? [{ ...had, path }] : [])),
  ];
}

export const baseFileOf = ({ path, size, sha256, executable }: BaseFile): BaseFile => ({
  path,
  size,
  sha256,
  executable,
});

export const waitingOf = ({ path, had, wants, author, version }: PendingChange): Waiting => ({
  path,
  change: wants === null ? 'removed' : had === null ? 'added' : 'modified',
  author,
  version,
});
