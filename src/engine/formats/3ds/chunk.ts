import { decodeText } from '../../../fileio/text.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';

/** An id and a length. */
const HEAD_BYTES = 6;

/** The content of a 3DS chunk: its own values, which are taken in turn, and then further chunks. */
export class Chunk {
  #at = 0;
  #children?: Chunk[];

  constructor(
    readonly id: number,
    private readonly bytes: Buffer,
    private readonly path: string,
  ) {}

  byte(): number {
    return this.bytes.readUInt8(this.#take(1));
  }

  short(): number {
    return this.bytes.readUInt16LE(this.#take(2));
  }

  long(): number {
    return this.bytes.readUInt32LE(this.#take(4));
  }

  shorts(count: number): Uint16Array {
    return new Uint16Array(count).map(() => this.short());
  }

  floats(count: number): Float32Array {
    return new Float32Array(count).map(() => this.bytes.readFloatLE(this.#take(4)));
  }

  string(): string {
    const start = this.#at;
    while (this.byte() !== 0);
    return decodeText(this.bytes.subarray(start, this.#at - 1));
  }

  /** Call it once the chunk's own values have been taken. */
  all(id: number): Chunk[] {
    this.#children ??= this.#split();
    return this.#children.filter((child) => child.id === id);
  }

  first(...ids: number[]): Chunk | undefined {
    return ids.flatMap((id) => this.all(id))[0];
  }

  #split(): Chunk[] {
    const children: Chunk[] = [];
    while (this.#at + HEAD_BYTES <= this.bytes.length) {
      const [id, length] = [this.short(), this.long() - HEAD_BYTES];
      // Some exporters pad with zeros.
      if (length < 0) break;
      children.push(new Chunk(id, this.bytes.subarray(this.#take(length), this.#at), this.path));
    }
    return children;
  }

  #take(length: number): number {
    this.#at += length;
    if (this.#at > this.bytes.length) throw new SqError('bad-file', text.models.truncated(this.path));
    return this.#at - length;
  }
}
