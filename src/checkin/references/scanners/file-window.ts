import { openRead, type ReadableFile } from '../../../fileio/index.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { ScannedFile } from './scanner.ts';

const WINDOW_BYTES = 1 << 16;

export const damagedFile = (): SqError => new SqError('bad-file', text.references.damaged);

/** Small reads anywhere in a binary file, for formats whose records say how long they are. */
export class FileWindow implements Disposable {
  readonly #input: ReadableFile;
  #start = 0;
  #bytes = Buffer.alloc(0);

  constructor(readonly file: ScannedFile) {
    this.#input = openRead(file.location);
  }

  /** Throws if the file ends first. The bytes stay as they are. */
  read(start: number, length: number): Buffer {
    if (start < this.#start || start + length > this.#start + this.#bytes.length) {
      if (start + length > this.file.size) throw damagedFile();
      this.file.signal?.throwIfAborted();
      this.#start = this.#input.seek(start);
      const bytes = Buffer.allocUnsafe(Math.max(length, WINDOW_BYTES));
      this.#bytes = bytes.subarray(0, this.#input.read(bytes));
      if (this.#bytes.length < length) throw damagedFile();
    }
    return this.#bytes.subarray(start - this.#start, start - this.#start + length);
  }

  [Symbol.dispose](): void {
    this.#input.close();
  }
}
