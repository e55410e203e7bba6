import { statSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode, listFolder } from '../../fileio/index.ts';
import { type Asset, storeFolder } from '../asset.ts';
import type { Digest } from '../records/manifest.ts';
import type { VersionFile } from '../records/version-files.ts';
import type { Repository } from '../repository.ts';
import { checksumFile, objectName, sha256InName } from './digest.ts';
import { type DigestMemo, statExactly } from './digest-memo.ts';

/** Answers what an asset's `.data` already holds, intact, under our names or Squirrel's. */
export class HeldContent {
  readonly folder: string;
  readonly repository: Repository;
  readonly #namesByHash = new Map<string, string[]>();
  readonly #squirrelNamesBySize = new Map<number, string[]>();
  readonly #recorded = new Map<string, string>();

  /** `recorded` are the files of the latest version, which say what some of Squirrel's objects should hold. */
  constructor(
    asset: Asset,
    recorded: readonly VersionFile[],
    readonly memo: DigestMemo,
    readonly signal?: AbortSignal,
  ) {
    this.folder = storeFolder(asset, '.data');
    this.repository = asset.repository;
    for (const entry of listFolder(this.folder)) {
      const sha256 = sha256InName(entry.name);
      if (sha256) addTo(this.#namesByHash, sha256, entry.name);
      else if (entry.isFile()) addTo(this.#squirrelNamesBySize, sizeOf(join(this.folder, entry.name)), entry.name);
    }
    for (const { sha256, object, path } of recorded) {
      if (sha256 && object) this.#recorded.set(objectName(sha256, path), object);
    }
  }

  /** The name under which this content belongs, whether or not it is there. */
  nameFor(digest: Digest, path: string): string {
    const name = objectName(digest.sha256, path);
    return this.#recorded.get(name) ?? name;
  }

  /** Whether earlier versions count on this content being under `nameFor`. */
  isExpected(digest: Digest, path: string): boolean {
    const name = objectName(digest.sha256, path);
    return this.#recorded.has(name) || this.namesOf(digest).includes(name);
  }

  /** The objects named after this content, whatever their extension or state. */
  namesOf(digest: Pick<Digest, 'sha256'>): readonly string[] {
    return this.#namesByHash.get(digest.sha256) ?? [];
  }

  /** An object that has this content now. */
  async find(digest: Digest, path: string): Promise<string | undefined> {
    if (this.isExpected(digest, path)) {
      const name = this.nameFor(digest, path);
      return (await this.isIntact(join(this.folder, name), digest)) ? name : undefined;
    }
    // Nothing says what Squirrel's objects hold, so only the full hash will do.
    for (const name of this.#squirrelNamesBySize.get(digest.size) ?? []) {
      const held = await this.memo.digest(join(this.folder, name), { signal: this.signal });
      if (held.sha256 === digest.sha256) return name;
    }
    return undefined;
  }

  /** Whether a file that is supposed to have this content still has it. One that cannot be read has not. */
  async isIntact(location: string, digest: Digest): Promise<boolean> {
    try {
      const stats = statExactly(location);
      if (!stats.isFile() || Number(stats.size) !== digest.size) return false;
      if (this.memo.recall(location, stats)?.sha256 === digest.sha256) return true;
      if ((await checksumFile(location, { signal: this.signal })).xxh64 !== digest.xxh64) return false;
      this.memo.remember(location, stats, digest);
      return true;
    } catch (error) {
      this.signal?.throwIfAborted();
      if (errorCode(error)) return false;
      throw error;
    }
  }
}

const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? -1;

function addTo<Key>(lists: Map<Key, string[]>, key: Key, name: string): void {
  const list = lists.get(key);
  if (list) list.push(name);
  else lists.set(key, [name]);
}
