import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { writeFlushed } from '../../fileio/flush.ts';
import { flushAll, ignoring, inParallel, MISSING, move, remove } from '../../fileio/index.ts';
import { tryShare } from '../../fileio/links.ts';
import { isWithin } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import type { Digest, ManifestFile } from '../records/manifest.ts';
import type { HeldContent } from './held-content.ts';
import { SourceReader } from './source-reader.ts';
import { type Copy, StagedObjects } from './staged-objects.ts';

/** A file to be stored. */
export interface SourceFile {
  /** Its path in the version. */
  path: string;
  /** Where it is now. */
  location: string;
  size: number;
  /** Default: as the file at `location` is. */
  executable?: boolean;
  /** As in the manifest, for a file of an old version that is stored again. */
  carried?: number;
}

export interface IntakeOptions {
  /** Where new objects wait for the commit. */
  staging: string;
  /** Where other assets keep this content. */
  donors: (sha256: string) => string[];
  /** A large file of one of these sizes is probably stored already, so it is hashed before any copying. */
  likelySizes: ReadonlySet<number>;
  /** Read every copy back and compare. */
  readBack?: boolean;
  onBytes: (count: number) => void;
}

/** Enough to keep the disk busy while one file is being hashed. */
const FILES_IN_FLIGHT = 4;
const READ_ATTEMPTS = 3;
/** A smaller file is hashed in memory, and written only if its content is new. A few hundred may wait there. */
const SMALLEST_STREAMED = 1 << 17;

/** Brings content into an asset: each file is found in it, linked from another asset, or copied. */
export class Intake {
  readonly staged: StagedObjects;
  /** Fresh memory for each file would cost more than reading it. */
  readonly #spareBuffers: Uint8Array[] = [];
  #names = 0;

  constructor(
    readonly held: HeldContent,
    readonly options: IntakeOptions,
  ) {
    this.staged = new StagedObjects(held, options.staging, options.readBack);
  }

  /** Runs `action`, which calls `add`, on each item. All that it staged is then durable; after a failure, at rest. */
  async takeAll<Item, Result>(items: readonly Item[], action: (item: Item) => Promise<Result>): Promise<Result[]> {
    const results = new Array<Result>(items.length);
    try {
      await inParallel(items, FILES_IN_FLIGHT, async (item, at) => (results[at] = await action(item)));
      await this.staged.queue.finish();
      return results;
    } finally {
      await this.staged.queue.settle();
    }
  }

  /** With `inPlace` the file is hashed and left where it is. Throws if it will not stop changing. */
  async add(source: SourceFile, inPlace = false): Promise<ManifestFile> {
    let reported = 0;
    const report = (count: number): void => {
      this.options.onBytes(Math.min(count, source.size - reported));
      reported = Math.min(source.size, reported + count);
    };
    const { memo, signal } = this.held;
    for (let attempt = 1; ; attempt++) {
      try {
        const reader = new SourceReader(source.location, memo, { signal, onBytes: report });
        const file = await (inPlace ? describeInPlace(source, reader) : this.#store(source, reader));
        report(source.size);
        await this.staged.queue.keepUp();
        return source.carried ? { ...file, carried: source.carried } : file;
      } catch (error) {
        const hasChanged = error instanceof SqError && error.code === 'source-changed';
        if (!hasChanged || attempt === READ_ATTEMPTS) throw error;
      }
    }
  }

  async #store(source: SourceFile, reader: SourceReader): Promise<ManifestFile> {
    const { path, executable = reader.executable } = source;
    const isSmall = reader.size < SMALLEST_STREAMED;
    const hashesFirst = !isSmall && this.options.likelySizes.has(reader.size);
    const known = reader.recall() ?? (hashesFirst ? await reader.hash() : undefined);
    const held = known && (await this.#reuse(known, path));
    if (known && held) return { path, ...known, executable, object: held };

    const mode = executable ? 0o555 : 0o444;
    const { digest, copy } = await (isSmall ? this.#copyInMemory(reader, mode) : this.#copyOnDisk(reader, mode));
    return { path, ...digest, executable, object: await this.#keep(digest, path, copy) };
  }

  async #copyInMemory(reader: SourceReader, mode: number): Promise<{ digest: Digest; copy: Copy }> {
    const spare = this.#spareBuffers.pop();
    const buffer = spare && spare.length > reader.size ? spare : new Uint8Array(reader.size + 1);
    const digest = await reader.load(buffer);
    const discard = (): void => void this.#spareBuffers.push(buffer);
    const place = (to: string): Promise<void> => writeFlushed(to, buffer.subarray(0, digest.size), mode).then(discard);
    return { digest, copy: { place, discard } };
  }

  async #copyOnDisk(reader: SourceReader, mode: number): Promise<{ digest: Digest; copy: Copy }> {
    const location = this.#temporaryName();
    return { digest: await reader.copy(location, mode), copy: copyAt(location) };
  }

  /** Stages a fresh copy, unless its hash shows that it is not needed. Returns the object's name. */
  async #keep(digest: Digest, path: string, copy: Copy): Promise<string> {
    const twin = this.staged.twinOf(digest);
    const object = await this.#reuse(digest, path);
    if (object !== undefined) {
      copy.discard();
      return object;
    }
    // Another file with this content may have been staged while we looked.
    if (this.staged.twinOf(digest) !== twin) return this.#keep(digest, path, copy);
    return this.staged.add({ digest, path, isNew: true }, copy);
  }

  /** The name of an object that has this content without a new copy of it, if there is one or one can be linked. */
  async #reuse(digest: Digest, path: string): Promise<string | undefined> {
    const name = this.held.nameFor(digest, path);
    if (this.staged.has(name)) return name;
    const found = await this.held.find(digest, path);
    if (found !== undefined) return found;

    const twin = this.staged.twinOf(digest);
    if (twin) await this.staged.queue.finish();
    const siblings = this.held.namesOf(digest).map((sibling) => join(this.held.folder, sibling));
    for (const donor of [...(twin ? [twin.location] : []), ...siblings, ...this.options.donors(digest.sha256)]) {
      const shared = await this.#shareIntact(donor, digest);
      if (shared) return this.staged.add({ digest, path, isNew: false }, shared);
    }
    return undefined;
  }

  /** The link is checked, and not the donor, which its own asset could replace in between. */
  async #shareIntact(donor: string, digest: Digest): Promise<Copy | undefined> {
    const link = this.#temporaryName();
    // Another repository may be this one's backup, which a save into a hard link would spoil too.
    const mayHardLink = isWithin(this.held.repository.root, donor);
    const method = ignoring(MISSING, () => lstatSync(donor).isFile() && tryShare(donor, link, { mayHardLink }));
    if (method && (await this.held.isIntact(link, digest))) return copyAt(link, { isFlushed: method === 'hardlink' });
    remove(link);
    return undefined;
  }

  #temporaryName(): string {
    return join(this.options.staging, String(this.#names++));
  }
}

async function describeInPlace(source: SourceFile, reader: SourceReader): Promise<ManifestFile> {
  const { path, location, executable = reader.executable } = source;
  return { path, ...(reader.recall() ?? (await reader.hash())), executable, original: location };
}

function copyAt(location: string, { isFlushed = false } = {}): Copy {
  return {
    async place(to) {
      move(location, to);
      if (!isFlushed) await flushAll([to]);
    },
    discard: () => remove(location),
  };
}
