import { type BigIntStats, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { makeFolder, readText, remove, saveAtomically, type TransferOptions } from '../../fileio/index.ts';
import type { Asset } from '../asset.ts';
import type { Digest } from '../records/manifest.ts';
import type { Workspace } from '../user/workspace.ts';
import { digestFile, sha256Of } from './digest.ts';

type Entry = [signature: string, sha256: string, xxh64: string];

/** Below both of these, reading the files again is as quick as reading a memo. */
const WORTH_SAVING = { bytes: 1 << 20, files: 100 };

/** Changes whenever the file does: a program can put back the size and mtime, but not the ctime. */
export function signatureOf(stats: BigIntStats): string {
  return `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}`;
}

/** Whether the two have one signature. */
export function isUnchanged(before: BigIntStats, after: BigIntStats): boolean {
  const { ino, size, mtimeNs, ctimeNs } = before;
  return ino === after.ino && size === after.size && mtimeNs === after.mtimeNs && ctimeNs === after.ctimeNs;
}

export const statExactly = (path: string): BigIntStats => statSync(path, { bigint: true });

export const isExecutable = (stats: BigIntStats): boolean => (stats.mode & 0o100n) !== 0n;

/**
 * The hashes of the files that one asset's last publish read, so that unchanged ones need not be read again.
 * It lives in the user's cache, and losing it costs only time.
 */
export class DigestMemo {
  readonly #file: string;
  readonly #earlier: Map<string, Entry>;
  readonly #current = new Map<string, Entry>();
  #bytes = 0;
  #hasNews = false;

  constructor(workspace: Workspace, asset: Asset, { fresh = false } = {}) {
    this.#file = memoFile(workspace, asset);
    this.#earlier = fresh ? new Map() : readEntries(this.#file);
  }

  /** Makes the next publish read everything: for when stored content was found damaged. */
  static forget(workspace: Workspace, asset: Asset): void {
    try {
      remove(memoFile(workspace, asset));
    } catch {
      // A cache that cannot be written cannot have been saved either.
    }
  }

  recall(path: string, stats: BigIntStats): Digest | undefined {
    const entry = this.#current.get(path) ?? this.#earlier.get(path);
    if (!entry || entry[0] !== signatureOf(stats)) return undefined;
    this.#keep(path, stats, entry);
    return { size: Number(stats.size), sha256: entry[1], xxh64: entry[2] };
  }

  /**
   * `stats` were taken at `readAt`, before the file was read. A file that had only just been written could be written
   * again within the same tick of its disk's clock, so it is not remembered. Stored objects have no such writer.
   */
  remember(path: string, stats: BigIntStats, digest: Digest, readAt = Number.POSITIVE_INFINITY): void {
    const tickMs = stats.ctimeNs % 1_000_000_000n === 0n ? 2500 : 100;
    if (Math.max(Number(stats.mtimeMs), Number(stats.ctimeMs)) > readAt - tickMs) return;
    this.#keep(path, stats, [signatureOf(stats), digest.sha256, digest.xxh64]);
    this.#hasNews = true;
  }

  /** From memory if the file is unchanged, and otherwise by reading it. */
  async digest(path: string, options: Omit<TransferOptions, 'to'> = {}): Promise<Digest> {
    const [readAt, stats] = [Date.now(), statExactly(path)];
    const known = this.recall(path, stats);
    if (known) return known;
    const digest = await digestFile(path, options);
    this.remember(path, stats, digest, readAt);
    return digest;
  }

  save(): void {
    if (!this.#hasNews || (this.#bytes < WORTH_SAVING.bytes && this.#current.size < WORTH_SAVING.files)) return;
    try {
      makeFolder(dirname(this.#file));
      saveAtomically(this.#file, JSON.stringify([...this.#current]));
    } catch {
      // The next publish will read the files.
    }
  }

  #keep(path: string, stats: BigIntStats, entry: Entry): void {
    this.#current.set(path, entry);
    this.#bytes += Number(stats.size);
  }
}

function memoFile(workspace: Workspace, asset: Asset): string {
  return join(workspace.cacheFolder, 'digests', `${sha256Of(asset.folder).slice(0, 32)}.json`);
}

function readEntries(file: string): Map<string, Entry> {
  try {
    return new Map(JSON.parse(readText(file)) as [string, Entry][]);
  } catch {
    return new Map();
  }
}
