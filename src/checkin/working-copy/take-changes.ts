// Brings pending changes into the folder, file by file. Removals come first, so that a name that changes only its
// letter case, or passes from a file to a folder, is free when it is needed.
import { dirname, join } from 'node:path';
import {
  exists,
  flushAll,
  inParallel,
  makeFolder,
  remove,
  removeEmptyFolder,
  uniqueToken,
} from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { refuseInRepository } from '../../repo/copying/copy-out.ts';
import { causeOf } from '../../repo/explain.ts';
import { intactDigest } from '../../repo/integrity/intact.ts';
import { digestContent } from '../../repo/pack/content.ts';
import { type DigestMemo, isUnchanged, statExactly } from '../../repo/store/digest-memo.ts';
import { foldersAbove } from '../../repo/store/merge-files.ts';
import { byteCounter, type Task, totalSize } from '../../repo/task.ts';
import { checkoutFolder, type PendingChange } from '../../repo/user/checkout-record.ts';
import type { FileChanges } from '../file-changes.ts';
import type { Preference, Updated } from './contract.ts';
import { type Local, LocalFiles } from './local-files.ts';
import { waitingOf } from './pending-changes.ts';
import { putNew, type SetAside } from './set-aside.ts';
import type { StoredFile } from './stored-files.ts';
import { isChosen, type WorkingCopy } from './working-copy.ts';

export interface Taking extends Task {
  copy: Omit<WorkingCopy, 'record'>;
  memo: DigestMemo;
  aside: SetAside;
  /** Where the repository has this content. */
  find(sha256: string): StoredFile | undefined;
  prefer?: Preference;
}

export interface Taken extends Omit<FileChanges, 'unchanged'> {
  /** The user's files that were preferred to a colleague's change. */
  mine: string[];
  conflicts: Updated['conflicts'];
  /** What could not be done for another reason, such as an open file. */
  failures: Updated['failures'];
}

/** A change that may go ahead. `isUntouched` says that what is in its way holds nothing of the user's. */
interface Step {
  change: PendingChange;
  local: Local;
  isUntouched: boolean;
}

const FILES_IN_FLIGHT = 4;

export const nothingTaken = (): Taken => ({
  added: [],
  modified: [],
  removed: [],
  mine: [],
  conflicts: [],
  failures: [],
});

/** Adds what it does to `taken`, and returns the changes that are still pending. What it did is durable by then. */
export async function takeChanges(
  changes: readonly PendingChange[],
  taking: Taking,
  taken: Taken,
): Promise<PendingChange[]> {
  const taker = new Taker(taking, taken);
  await taker.takeRemovals(changes.filter(({ wants }) => wants === null));
  await taker.takeFiles(changes.filter(({ wants }) => wants !== null));
  await taker.flush();
  return taker.pending;
}

class Taker {
  readonly pending: PendingChange[] = [];
  readonly #root: string;
  /** Those that have changed, by their paths in the working copy. */
  readonly #folders = new Set<string>();

  constructor(
    private readonly taking: Taking,
    private readonly taken: Taken,
  ) {
    this.#root = taking.copy.root;
  }

  async takeRemovals(changes: readonly PendingChange[]): Promise<void> {
    for (const step of await this.#plan(changes)) {
      await this.#attempt(step.change, () => {
        this.#moveAway(step);
        this.taken.removed.push(step.change.path);
        foldersAbove(step.change.path).every((folder) => this.#prune(join(this.#root, folder)));
      });
    }
  }

  async takeFiles(changes: readonly PendingChange[]): Promise<void> {
    const steps = await this.#plan(changes);
    const incoming = join(checkoutFolder(this.#root), 'incoming');
    remove(incoming);
    if (steps.length === 0) return;
    makeFolder(incoming);
    try {
      const count = byteCounter(this.taking, 'copying', totalSize(steps.flatMap(({ change }) => change.wants ?? [])));
      const staged = new Map<Step, string>();
      await inParallel(steps, FILES_IN_FLIGHT, (step) =>
        this.#attempt(step.change, async () => {
          staged.set(step, await this.#fetch(step.change, join(incoming, uniqueToken()), count));
        }),
      );
      // After a power cut, a file without its content would pass for the user's change.
      await flushAll([...staged.values()]);
      for (const step of steps) {
        const fresh = staged.get(step);
        if (fresh !== undefined) await this.#attempt(step.change, () => this.#swapIn(step, fresh));
      }
    } finally {
      remove(incoming);
    }
  }

  flush(): Promise<void> {
    return flushAll([...this.#folders].map((folder) => join(this.#root, folder)).filter(exists));
  }

  async #plan(changes: readonly PendingChange[]): Promise<Step[]> {
    const { copy, memo, signal, find } = this.taking;
    const files = new LocalFiles(this.#root);
    const steps: Step[] = [];
    for (const change of changes) {
      await this.#attempt(change, async () => {
        let local = files.at(change.path);
        if (local.is === 'other' && change.had === null && this.#prune(local.location)) local = { is: 'absent' };
        const verdict = await files.judge(change, local, memo, signal);
        if (verdict === 'done') return;
        const obstacle = 'obstacle' in local ? local.obstacle : undefined;
        const prefer = isChosen(copy, change.path) ? this.taking.prefer : undefined;
        const isLost = change.wants !== null && !find(change.wants.sha256);
        if (prefer === 'mine' && (verdict === 'changed' || obstacle || isLost)) this.taken.mine.push(change.path);
        else if (verdict === 'changed' && prefer !== 'theirs') this.#wait(change);
        else if (obstacle !== undefined) throw new SqError('conflict', text.checkout.inTheWay(obstacle));
        else steps.push({ change, local, isUntouched: verdict === 'untouched' });
      });
    }
    return steps;
  }

  async #fetch({ path, wants }: PendingChange, to: string, count: (bytes: number) => void): Promise<string> {
    const { copy, find, signal } = this.taking;
    const file = wants && find(wants.sha256);
    if (!file) throw new SqError('not-found', text.checkout.contentGone(path));
    const copying = { to, mode: wants.executable ? 0o777 : 0o666, signal };
    await intactDigest(copy.asset.uri, file, () =>
      digestContent(file, { ...copying, onChunk: ({ length }) => count(length) }),
    );
    return to;
  }

  #swapIn(step: Step, fresh: string): void {
    const { path } = step.change;
    const to = 'location' in step.local ? step.local.location : join(this.#root, path);
    const old = this.#moveAway(step);
    try {
      putNew(this.#root, fresh, to);
    } catch (error) {
      if (old !== undefined && step.isUntouched && !exists(to)) putNew(this.#root, old, to);
      throw error;
    }
    this.taken[old === undefined ? 'added' : 'modified'].push(path);
  }

  /** Returns where the user's file is now, if there was one. */
  #moveAway({ change: { path, had }, local, isUntouched }: Step): string | undefined {
    const [folder = ''] = foldersAbove(path);
    if (!this.#folders.has(folder)) refuseInRepository(dirname(join(this.#root, path)));
    for (const each of ['', ...foldersAbove(path)]) this.#folders.add(each);
    if (!('location' in local)) return undefined;
    if (!isUntouched || local.is !== 'file' || !had) return this.taking.aside.keep(local.location, path);
    if (!isUnchanged(local.stats, statExactly(local.location))) {
      throw new SqError('source-changed', text.checkout.savedMeanwhile);
    }
    return this.taking.aside.replace(local.location, path, had.sha256);
  }

  /** A folder that a program is working in stays. */
  #prune(folder: string): boolean {
    try {
      return removeEmptyFolder(folder);
    } catch {
      return false;
    }
  }

  /** One file's trouble does not stop the others. */
  async #attempt(change: PendingChange, action: () => void | Promise<void>): Promise<void> {
    this.taking.signal?.throwIfAborted();
    try {
      await action();
    } catch (error) {
      this.taking.signal?.throwIfAborted();
      this.pending.push(change);
      this.taken.failures.push({ ...waitingOf(change), message: causeOf(error) });
    }
  }

  #wait(change: PendingChange): void {
    this.pending.push(change);
    const theirs = change.wants && this.taking.find(change.wants.sha256);
    this.taken.conflicts.push({ ...waitingOf(change), theirs: theirs && !theirs.packed ? theirs.shownAt : null });
  }
}
