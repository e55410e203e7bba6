// Files on their way to being published. They wait in the user's cache folder, outside every repository.
import { randomUUID } from 'node:crypto';
import { dirname, join } from 'node:path';
import {
  announce,
  errorCode,
  isAbandoned,
  listFolder,
  makeFolder,
  move,
  openWrite,
  type Presence,
  remove,
} from '../fileio/index.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import { Refusal } from './failures.ts';

const MAX_OPEN = 32;
const MAX_FILES = 100_000;
const IDLE_MS = 3_600_000;
/** A file where a folder is needed, the other way round, or a name that the disk does not take. */
const BAD_PATH = ['ENOTDIR', 'EEXIST', 'EISDIR', 'ENOTEMPTY', 'ENAMETOOLONG', 'EINVAL', 'EILSEQ'];

export class Upload {
  /** What is published. */
  readonly files: string;
  readonly #sizes = new Map<string, number>();
  #bytes = 0;
  #arriving = 0;
  #isPublishing = false;
  #lastUsed = Date.now();

  constructor(
    readonly owner: string | null,
    readonly folder: string,
    private readonly maxBytes: number,
  ) {
    this.files = join(folder, 'files');
    makeFolder(this.files);
  }

  get isForgotten(): boolean {
    return !this.#isPublishing && this.#arriving === 0 && Date.now() - this.#lastUsed > IDLE_MS;
  }

  /** A file appears only once it is whole, and sending it again replaces it. Returns its size. */
  async receive(path: string, chunks: AsyncIterable<Buffer>): Promise<number> {
    this.refuseIfPublishing();
    if (this.#sizes.size >= MAX_FILES) throw new SqError('limit', text.server.tooManyFiles(MAX_FILES));
    const partial = join(this.folder, randomUUID());
    let size = 0;
    this.#arriving++;
    try {
      using file = openWrite(partial);
      for await (const chunk of chunks) {
        size += chunk.length;
        this.#bytes += chunk.length;
        if (this.#bytes > this.maxBytes) throw new SqError('limit', text.server.tooLarge(this.maxBytes));
        file.write(chunk);
      }
      file.close();
      this.#place(partial, path);
      this.#bytes -= this.#sizes.get(path) ?? 0;
      this.#sizes.set(path, size);
      return size;
    } catch (error) {
      this.#bytes -= size;
      remove(partial);
      throw error;
    } finally {
      this.#arriving--;
      this.#lastUsed = Date.now();
    }
  }

  /** Keeps the files still while `publish` runs. If it fails they stay, so that a bad name costs no second upload. */
  async whileFrozen<T>(publish: () => Promise<T>): Promise<T> {
    this.refuseIfPublishing();
    if (this.#arriving > 0) throw new SqError('conflict', text.server.uploadBusy);
    if (this.#sizes.size === 0) throw new SqError('usage', text.server.uploadEmpty);
    this.#isPublishing = true;
    try {
      return await publish();
    } finally {
      this.#isPublishing = false;
      this.#lastUsed = Date.now();
    }
  }

  refuseIfPublishing(): void {
    if (this.#isPublishing) throw new SqError('conflict', text.server.uploadBusy);
  }

  #place(partial: string, path: string): void {
    try {
      makeFolder(dirname(join(this.files, path)));
      move(partial, join(this.files, path));
    } catch (error) {
      throw BAD_PATH.includes(errorCode(error) ?? '') ? new SqError('usage', text.server.badUploadPath(path)) : error;
    }
  }
}

export class Uploads {
  readonly #open = new Map<string, { upload: Upload; presence: Presence }>();
  readonly #root: string;

  constructor(
    workspace: Workspace,
    private readonly maxBytes: number,
  ) {
    this.#root = join(workspace.cacheFolder, 'uploads');
  }

  /** Returns the new upload's id. */
  begin(owner: string | null): string {
    this.#sweep();
    if (this.#open.size >= MAX_OPEN) throw new Refusal('rate-limit', text.server.tooManyUploads(MAX_OPEN));
    const id = randomUUID();
    makeFolder(this.#root);
    const presence = announce(join(this.#root, `${id}.owner`));
    this.#open.set(id, { upload: new Upload(owner, join(this.#root, id), this.maxBytes), presence });
    return id;
  }

  /** Only the token that began an upload can see it. */
  find(id: string, owner: string | null): Upload {
    const upload = this.#open.get(id)?.upload;
    if (upload?.owner === owner) return upload;
    throw new SqError('not-found', text.server.uploadUnknown);
  }

  discard(id: string): void {
    remove(join(this.#root, id));
    this.#open.get(id)?.presence[Symbol.dispose]();
    this.#open.delete(id);
  }

  discardAll(): void {
    for (const id of this.#open.keys()) this.discard(id);
  }

  /** Removes uploads that nobody went on with, and those of servers that were killed. */
  #sweep(): void {
    for (const [id, { upload }] of this.#open) if (upload.isForgotten) this.discard(id);
    for (const { name } of listFolder(this.#root)) {
      if (!name.endsWith('.owner') || !isAbandoned(join(this.#root, name))) continue;
      remove(join(this.#root, name.slice(0, -'.owner'.length)));
      remove(join(this.#root, name));
    }
  }
}
