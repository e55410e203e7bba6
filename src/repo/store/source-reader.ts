import type { BigIntStats } from 'node:fs';
import { openRead, remove } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Digest } from '../records/manifest.ts';
import { digestBytes } from './digest.ts';
import { type DigestMemo, isExecutable, isUnchanged, statExactly } from './digest-memo.ts';
import { digestOnEitherThread, type SharedDigestOptions } from './digest-thread.ts';

/**
 * One attempt at reading a file that another program may be saving. Each way of reading throws `source-changed` unless
 * the file is afterwards as it was when the attempt began.
 */
export class SourceReader {
  readonly size: number;
  readonly executable: boolean;
  readonly #began = Date.now();
  readonly #stats: BigIntStats;

  constructor(
    private readonly location: string,
    private readonly memo: DigestMemo,
    private readonly watching: Pick<SharedDigestOptions, 'signal' | 'onBytes'>,
  ) {
    watching.signal?.throwIfAborted();
    this.#stats = statExactly(location);
    if (!this.#stats.isFile()) throw new SqError('bad-file', text.storage.sourceNotAFile(location));
    this.size = Number(this.#stats.size);
    this.executable = isExecutable(this.#stats);
  }

  /** Without reading, if the file is as an earlier publish found it. */
  recall(): Digest | undefined {
    return this.memo.recall(this.location, this.#stats);
  }

  async hash(): Promise<Digest> {
    return this.#confirm(await digestOnEitherThread(this.location, this.size, this.watching));
  }

  /** Hashes the bytes as they are copied, so that the digest can never disagree with the copy. */
  async copy(to: string, mode: number): Promise<Digest> {
    const digest = await digestOnEitherThread(this.location, this.size, { ...this.watching, to, mode, uncached: true });
    try {
      return this.#confirm(digest);
    } catch (error) {
      remove(to);
      throw error;
    }
  }

  /** Reads the file into `buffer`, which must be longer than it. */
  async load(buffer: Uint8Array): Promise<Digest> {
    return this.#confirm(await digestBytes(loadUpTo(this.location, buffer.subarray(0, this.size + 1))));
  }

  #confirm(digest: Digest): Digest {
    if (digest.size !== this.size || !isUnchanged(this.#stats, statExactly(this.location))) {
      throw new SqError('source-changed', text.storage.sourceChanged(this.location));
    }
    this.memo.remember(this.location, this.#stats, digest, this.#began);
    return digest;
  }
}

function loadUpTo(location: string, buffer: Uint8Array): Uint8Array {
  using file = openRead(location);
  return buffer.subarray(0, file.read(buffer));
}
