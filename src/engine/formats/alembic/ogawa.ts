// The container of Alembic: a tree of groups whose leaves are runs of bytes. Caches are large, so only what is asked for is read.
import { openRead, type ReadableFile } from '../../../fileio/index.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { checkLimit } from '../../base/limits.ts';

const HEADER = { finished: 5, root: 8, length: 16 };
const FINISHED = 0xff;
const POINTER_BYTES = 8;

/** Places in the file stand for its groups and leaves. Place 0 is an empty one. */
export class OgawaFile implements Disposable {
  #file?: ReadableFile;

  constructor(
    readonly path: string,
    private readonly location: string,
    private readonly size: number,
  ) {}

  root(): number[] {
    const header = this.#bytesAt(0, Math.min(this.size, HEADER.length));
    const signature = header.toString('latin1', 0, HEADER.finished);
    if (signature.startsWith('\x89HDF'))
      throw new SqError('bad-file', text.models.unreadVersion(this.path, 'Alembic HDF5'));
    if (signature !== 'Ogawa') throw new SqError('bad-file', text.models.wrongFormat(this.path, 'Alembic'));
    if (header[HEADER.finished] !== FINISHED || header.length < HEADER.length) throw this.#truncated();
    return this.group(placeIn(header, HEADER.root));
  }

  group(place: number): number[] {
    const count = this.lengthOf(place);
    const table = this.#bytesAt(place + POINTER_BYTES, count * POINTER_BYTES);
    return Array.from({ length: count }, (_, index) => placeIn(table, index * POINTER_BYTES));
  }

  /** A leaf's bytes after the first `skipped`, aligned for any typed array. */
  leaf(place: number, skipped = 0): Buffer {
    return this.#bytesAt(place + POINTER_BYTES + skipped, Math.max(0, this.lengthOf(place) - skipped));
  }

  /** A group's children, or a leaf's bytes. */
  lengthOf(place: number): number {
    return place ? placeIn(this.#bytesAt(place, POINTER_BYTES), 0) : 0;
  }

  /** The next read opens it again, so that a clip can hold on to it. */
  [Symbol.dispose](): void {
    this.#file?.close();
    this.#file = undefined;
  }

  #bytesAt(start: number, length: number): Buffer {
    if (length > 0 && start + length > this.size) throw this.#truncated();
    checkLimit('bytes', length, this.path);
    const bytes = Buffer.alloc(length);
    if (length === 0) return bytes;
    this.#file ??= openRead(this.location);
    this.#file.seek(start);
    if (this.#file.read(bytes) < length) throw this.#truncated();
    return bytes;
  }

  #truncated(): SqError {
    return new SqError('bad-file', text.models.truncated(this.path));
  }
}

/** The top bit tells a leaf from a group, which the reader knows anyway. */
const placeIn = (bytes: Buffer, at: number): number =>
  bytes.readUInt32LE(at) + 2 ** 32 * (bytes.readUInt32LE(at + 4) & 0x7fffffff);
