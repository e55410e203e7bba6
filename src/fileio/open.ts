import { closeSync, fstatSync, fsyncSync, openSync, readSync, writeSync } from 'node:fs';
import { PATIENCE_MS, whenFree } from './busy.ts';

/** Closed at the end of a `using` block, or by `close`. */
export interface OpenFile extends Disposable {
  readonly path: string;
  size(): number;
  /** The offset of the next read or write. */
  tell(): number;
  /** Safe to call twice. */
  close(): void;
}

interface Seekable {
  /** Moves the offset and returns it. Throws a `RangeError` for a place before the start. */
  seek(offset: number, from?: 'start' | 'current' | 'end'): number;
}

export interface ReadableFile extends OpenFile, Seekable {
  /** Fills `buffer` unless the file ends first, and returns the number of bytes read. */
  read(buffer: Uint8Array): number;
}

/** Every write goes to the end of the file, wherever the offset was. */
export interface AppendableFile extends OpenFile {
  /** Writes all of `data`; text as UTF-8. */
  write(data: string | Uint8Array): void;
  /** Returns when what was written is on the disk. */
  flush(): void;
}

/** Writes at the offset. */
export interface WritableFile extends AppendableFile, Seekable {}

interface CreateOptions {
  /** Permissions of a new file, before the umask. Default 0o666. */
  mode?: number;
}

/**
 * Mode `r`: reads an existing file.
 *
 * @example
 * using file = openRead('model.glb');
 * const magic = new Uint8Array(4);
 * file.read(magic);
 */
export function openRead(path: string): ReadableFile {
  return new Handle(path, 'r');
}

/** Mode `r+`: reads and writes an existing file. */
export function openReadWrite(path: string): ReadableFile & WritableFile {
  return new Handle(path, 'r+');
}

/** Mode `w`: creates or empties a file, and writes it. */
export function openWrite(path: string, options?: CreateOptions): WritableFile {
  return new Handle(path, 'w', options);
}

/** Mode `w+`: creates or empties a file, and writes and reads it. */
export function openWriteRead(path: string, options?: CreateOptions): ReadableFile & WritableFile {
  return new Handle(path, 'w+', options);
}

/** Mode `a`: creates a file if need be, and adds to its end. */
export function openAppend(path: string, options?: CreateOptions): AppendableFile {
  return new Handle(path, 'a', options);
}

/** Mode `a+`: as `a`, and reads from the offset, which begins at the start. */
export function openAppendRead(path: string, options?: CreateOptions): ReadableFile & AppendableFile {
  return new Handle(path, 'a+', options);
}

class Handle implements ReadableFile, WritableFile {
  #descriptor: number | undefined;
  #offset: number;
  readonly #appends: boolean;

  constructor(
    readonly path: string,
    flags: 'r' | 'r+' | 'w' | 'w+' | 'a' | 'a+',
    { mode = 0o666 }: CreateOptions = {},
  ) {
    this.#descriptor = whenFree(PATIENCE_MS.read, () => openSync(path, flags, mode));
    this.#appends = flags.startsWith('a');
    this.#offset = flags === 'a' ? this.size() : 0;
  }

  size(): number {
    return fstatSync(this.#open()).size;
  }

  tell(): number {
    return this.#offset;
  }

  seek(offset: number, from: 'start' | 'current' | 'end' = 'start'): number {
    const place = offset + (from === 'start' ? 0 : from === 'current' ? this.#offset : this.size());
    if (!Number.isSafeInteger(place) || place < 0) throw new RangeError(`Cannot seek to ${place} in ${this.path}`);
    this.#offset = place;
    return place;
  }

  read(buffer: Uint8Array): number {
    let filled = 0;
    while (filled < buffer.length) {
      const count = readSync(this.#open(), buffer, filled, buffer.length - filled, this.#offset);
      if (count === 0) break;
      filled += count;
      this.#offset += count;
    }
    return filled;
  }

  write(data: string | Uint8Array): void {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    for (let done = 0; done < bytes.length; ) {
      done += writeSync(this.#open(), bytes, done, bytes.length - done, this.#appends ? null : this.#offset + done);
    }
    this.#offset = this.#appends ? this.size() : this.#offset + bytes.length;
  }

  flush(): void {
    fsyncSync(this.#open());
  }

  close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** The system reuses descriptor numbers, so a closed one must never reach it. */
  #open(): number {
    if (this.#descriptor === undefined) throw new Error(`${this.path} is closed`);
    return this.#descriptor;
  }
}
