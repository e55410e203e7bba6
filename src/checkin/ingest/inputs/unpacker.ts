import { extname, join } from 'node:path';
import { loadZip } from '../../../engine/heavy.ts';
import {
  announce,
  isAbandoned,
  listFolder,
  makeFolder,
  openWrite,
  type Presence,
  remove,
  uniqueToken,
} from '../../../fileio/index.ts';
import { type InputFile, pathOf } from './input-file.ts';

/** A place on the disk that holds a file's content until it is disposed of. */
export interface Borrowed extends Disposable {
  location: string;
}

interface Copy {
  location: string;
  written: Promise<void>;
  borrowers: number;
}

/** Copies that nobody has borrowed are kept up to this size, since a texture or an inner archive is soon wanted again. */
const KEPT_BYTES = 1 << 30;
const OWNER = '.owner';

/**
 * Takes entries out of archives when they are needed, so the room that it takes does not grow with the archives. A copy
 * gets a name of our own in the user's cache: an entry's name never reaches the disk.
 */
export class Unpacker implements Disposable {
  readonly #copies = new Map<InputFile, Copy>();
  /** The longest unused comes first. */
  readonly #idle = new Set<InputFile>();
  #idleBytes = 0;
  readonly #folder: string;
  #presence?: Presence;

  constructor(
    cacheFolder: string,
    private readonly signal?: AbortSignal,
  ) {
    const root = join(cacheFolder, 'unpacked');
    this.#folder = join(root, uniqueToken());
    // What killed runs have left.
    for (const { name } of listFolder(root)) {
      if (!name.endsWith(OWNER) || !isAbandoned(join(root, name))) continue;
      remove(join(root, name.slice(0, -OWNER.length)));
      remove(join(root, name));
    }
  }

  async borrow(file: InputFile): Promise<Borrowed> {
    if (typeof file.content === 'string') return { location: file.content, [Symbol.dispose]: () => {} };
    const copy = this.#copies.get(file) ?? this.#begin(file);
    if (this.#idle.delete(file)) this.#idleBytes -= file.size;
    copy.borrowers++;
    await copy.written;
    return { location: copy.location, [Symbol.dispose]: () => this.#giveBack(file, copy) };
  }

  /** An entry's content, without a copy on the disk. */
  async *chunks({ content }: InputFile): AsyncGenerator<Buffer> {
    if (typeof content === 'string') throw new Error(`Not an entry of an archive: ${content}`);
    using archive = await this.borrow(content.archive);
    const { zipFileChunks } = await loadZip();
    for await (const chunk of zipFileChunks(archive.location, pathOf(content.archive.source), content.record)) {
      this.signal?.throwIfAborted();
      yield chunk;
    }
  }

  [Symbol.dispose](): void {
    remove(this.#folder);
    this.#presence?.[Symbol.dispose]();
  }

  #begin(file: InputFile): Copy {
    if (!this.#presence) {
      makeFolder(join(this.#folder, '..'));
      this.#presence = announce(this.#folder + OWNER);
      makeFolder(this.#folder);
    }
    const location = join(this.#folder, uniqueToken() + (/^\.\w{1,16}$/.exec(extname(file.name))?.[0] ?? ''));
    const copy = { location, written: this.#write(file, location), borrowers: 0 };
    this.#copies.set(file, copy);
    return copy;
  }

  async #write(file: InputFile, location: string): Promise<void> {
    try {
      using output = openWrite(location);
      for await (const chunk of this.chunks(file)) output.write(chunk);
    } catch (error) {
      remove(location);
      throw error;
    }
  }

  #giveBack(file: InputFile, copy: Copy): void {
    if (--copy.borrowers > 0) return;
    this.#idle.add(file);
    this.#idleBytes += file.size;
    for (const unused of this.#idle) {
      // An inner archive may be larger than all that is kept, and is needed for each of its entries.
      if (this.#idleBytes <= KEPT_BYTES) return;
      if (unused === file || this.#holds(unused, file)) continue;
      remove((this.#copies.get(unused) as Copy).location);
      this.#copies.delete(unused);
      this.#idle.delete(unused);
      this.#idleBytes -= unused.size;
    }
  }

  #holds(archive: InputFile, { content }: InputFile): boolean {
    return typeof content !== 'string' && (content.archive === archive || this.#holds(archive, content.archive));
  }
}
