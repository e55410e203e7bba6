import { dirname, join } from 'node:path';
import { makeNewFolder } from '../../fileio/folders.ts';
import { exists, flushFolder, inParallel, makeFolder, move } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Digest, ManifestFile } from '../records/manifest.ts';
import { checksumFile } from './digest.ts';
import { statExactly } from './digest-memo.ts';
import { FlushQueue } from './flush-queue.ts';
import type { HeldContent } from './held-content.ts';

/** Content on its way into `.data`. */
export interface StagedObject {
  name: string;
  location: string;
  digest: Digest;
  /** The path of a file that has this content, for messages. */
  path: string;
  /** False for a link to content that the repository had. */
  isNew: boolean;
  /** It replaces an object that is damaged or missing. */
  heals: boolean;
}

/** Content that is ready to be staged. One of the two is called, once. */
export interface Copy {
  /** Puts it at a path, durably. */
  place(to: string): Promise<void>;
  discard(): void;
}

type Unflushed = { object: StagedObject; copy: Copy };

/** The objects that one publish adds to an asset. They wait under their final names, and are flushed meanwhile. */
export class StagedObjects {
  readonly queue = new FlushQueue<Unflushed>((batch) => this.#flush(batch));
  readonly #folder: string;
  readonly #byName = new Map<string, StagedObject>();
  readonly #byHash = new Map<string, StagedObject>();

  /** With `readBack`, every object is read again after its flush, and compared. */
  constructor(
    private readonly held: HeldContent,
    staging: string,
    private readonly readBack = false,
  ) {
    this.#folder = join(staging, 'objects');
  }

  has(name: string): boolean {
    return this.#byName.has(name);
  }

  /** An object with this content, whatever its extension. It is at its location once the queue has finished. */
  twinOf({ sha256 }: Digest): StagedObject | undefined {
    return this.#byHash.get(sha256);
  }

  /** Stages the content of the file `path`, unless it is staged already, and returns the object's name. */
  add({ digest, path, isNew }: Pick<StagedObject, 'digest' | 'path' | 'isNew'>, copy: Copy): string {
    const name = this.held.nameFor(digest, path);
    if (this.has(name)) {
      copy.discard();
      return name;
    }
    if (this.#byName.size === 0) makeNewFolder(this.#folder);
    const heals = this.held.isExpected(digest, path);
    const object = { name, location: join(this.#folder, name), digest, path, isNew, heals };
    this.#byName.set(name, object);
    this.#byHash.set(digest.sha256, object);
    this.queue.add({ object, copy });
    return name;
  }

  /** Moves the flushed objects that `files` need into `.data`, and returns them. Needs the asset's lock. */
  commit(files: readonly ManifestFile[], beforeHealing: (location: string, path: string) => void): StagedObject[] {
    const { folder: store, memo } = this.held;
    const hasStore = exists(store);
    const objects = this.#neededBy(files, hasStore);
    if (objects.length > 0 && objects.length === this.#byName.size && !hasStore) {
      // An asset's first objects all go in one step.
      move(this.#folder, store);
      flushFolder(dirname(store));
    } else {
      if (!hasStore) makeFolder(store);
      for (const { name, location, path, heals } of objects) {
        if (heals) beforeHealing(join(store, name), path);
        move(location, join(store, name));
      }
    }
    flushFolder(store);
    for (const { name, digest } of objects) {
      const location = join(store, name);
      memo.remember(location, statExactly(location), digest);
    }
    return objects;
  }

  #neededBy(files: readonly ManifestFile[], hasStore: boolean): StagedObject[] {
    const named = new Set(files.map((file) => file.object));
    // A colleague may have stored the same content in the meantime.
    const isPresent = (name: string): boolean => hasStore && exists(join(this.held.folder, name));
    return [...this.#byName.values()].filter(({ name, heals }) => named.has(name) && (heals || !isPresent(name)));
  }

  async #flush(batch: readonly Unflushed[]): Promise<void> {
    await inParallel(batch, batch.length, ({ object, copy }) => copy.place(object.location));
    for (const { location, digest, path } of this.readBack ? batch.map(({ object }) => object) : []) {
      const { xxh64 } = await checksumFile(location, { signal: this.held.signal });
      if (xxh64 !== digest.xxh64) throw new SqError('io', text.storage.copyDiffers(path));
    }
  }
}
