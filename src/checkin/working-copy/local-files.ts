// What lies at a path of a working copy. Names must match letter for letter, also where the disk ignores case, and no
// link is followed.
import { type BigIntStats, type Dirent, statSync } from 'node:fs';
import { join } from 'node:path';
import { listFolder } from '../../fileio/index.ts';
import { type DigestMemo, isExecutable, statExactly } from '../../repo/store/digest-memo.ts';
import { CHECKOUT_FOLDER, type PendingChange } from '../../repo/user/checkout-record.ts';
import { keyOf } from './working-copy.ts';

export type Local =
  | { is: 'file'; location: string; stats: BigIntStats }
  /** A folder, a link or a device. */
  | { is: 'other'; location: string }
  /** A folder on the way is a link. */
  | { is: 'beyond-link'; obstacle: string }
  /** `obstacle` is a file that stands where a folder on the way should be. */
  | { is: 'absent'; obstacle?: string };

/** `done`: it is what the change wants. `untouched`: it is what the change started from. */
export type Verdict = 'done' | 'untouched' | 'changed';

/** Windows has no executable files, and FAT and many shares say that all are. */
export const keepsModes = (root: string): boolean =>
  process.platform !== 'win32' && (statSync(join(root, CHECKOUT_FOLDER, 'checkout.json')).mode & 0o100) === 0;

/** Each folder is listed once, so make a new one after changing anything. */
export class LocalFiles {
  readonly #listings = new Map<string, Map<string, Dirent>>();

  constructor(readonly root: string) {}

  at(path: string): Local {
    const names = path.split('/');
    let location = this.root;
    for (const [depth, name] of names.entries()) {
      const entry = this.#listing(location).get(keyOf(name));
      if (!entry) return { is: 'absent' };
      location = join(location, entry.name);
      if (depth === names.length - 1) {
        return entry.isFile() ? { is: 'file', location, stats: statExactly(location) } : { is: 'other', location };
      }
      if (!entry.isDirectory()) return { is: entry.isSymbolicLink() ? 'beyond-link' : 'absent', obstacle: location };
    }
    return { is: 'absent' };
  }

  async judge({ had, wants }: PendingChange, local: Local, memo: DigestMemo, signal?: AbortSignal): Promise<Verdict> {
    if (local.is === 'absent') return wants === null ? 'done' : had === null ? 'untouched' : 'changed';
    // The file that was to go has gone, and a folder has its name.
    if (local.is === 'other' && wants === null && statSync(local.location, { throwIfNoEntry: false })?.isDirectory())
      return 'done';
    if (local.is !== 'file' || ![had?.size, wants?.size].includes(Number(local.stats.size))) return 'changed';
    const { sha256 } = await memo.digest(local.location, { signal });
    if (sha256 !== wants?.sha256) return sha256 === had?.sha256 ? 'untouched' : 'changed';
    const lacksMode = sha256 === had?.sha256 && keepsModes(this.root) && isExecutable(local.stats) !== wants.executable;
    return lacksMode ? 'untouched' : 'done';
  }

  /** Those of the changes that have not happened yet, whether by an update that was killed or by hand. */
  async stillPending(
    changes: readonly PendingChange[],
    memo: DigestMemo,
    signal?: AbortSignal,
  ): Promise<PendingChange[]> {
    const pending: PendingChange[] = [];
    for (const change of changes) {
      const verdict = await this.judge(change, this.at(change.path), memo, signal).catch(() => {
        // A file that cannot be read is reported when its turn comes.
        signal?.throwIfAborted();
      });
      if (verdict !== 'done') pending.push(change);
    }
    return pending;
  }

  #listing(folder: string): Map<string, Dirent> {
    const listing = this.#listings.get(folder) ?? new Map(listFolder(folder).map((each) => [keyOf(each.name), each]));
    this.#listings.set(folder, listing);
    return listing;
  }
}
