// Maya's binary scenes are IFF: chunks with a four-letter tag and a big-endian size, some of which are groups of more.
import { type Edit, edited, inOrder, movedBy } from './edits.ts';
import { damagedFile, FileWindow } from './file-window.ts';
import { asTiles, looksLikePath, withoutCopyNumber } from './maya-paths.ts';
import { LONGEST_PATH, type Scanner } from './scanner.ts';
import { mentionIn, type Span } from './spans.ts';
import { byteChunks } from './text-chunks.ts';

const GROUP = /^(FOR|LIS|CAT|PRO)[48]$/;
/** A group's data begins with its type. */
const TAG_BYTES = 4;
const DEEPEST = 16;
const LONGEST_CHUNK = 2 * LONGEST_PATH;
const UDIM_MODE = 3;
/** An attribute's chunk holds its name, a byte of flags, and its value. */
const STRING_ATTRIBUTE = /^([^\0]*\0.)([^\0]*)/s;
const REFERENCE = /^()([^\0]*)/;

interface Chunk {
  tag: string;
  /** Of its data. The size lies just before. */
  start: number;
  end: number;
  parent?: Chunk;
}

export const mayaBinary: Scanner = {
  async *mentions(file) {
    using window = new FileWindow(file);
    yield* new MayaChunks(window).paths();
  },
  async *relink(file, paths) {
    using window = new FileWindow(file);
    yield* edited(byteChunks(file), new MayaChunks(window).edits(paths));
  },
};

class MayaChunks {
  /** Of a size, and of the padding of tags and data: 8 since Maya 2014, and 4 before. */
  readonly #width: number;

  constructor(private readonly window: FileWindow) {
    const tag = window.read(0, TAG_BYTES).toString('latin1');
    if (!GROUP.test(tag)) throw damagedFile();
    this.#width = Number(tag[3]);
  }

  *paths(group?: Chunk, depth = 0): Generator<Span & { chunk: Chunk }> {
    if (depth > DEEPEST) throw damagedFile();
    const own: (Span & { chunk: Chunk; before: string })[] = [];
    let hasTiles = false;
    for (const chunk of this.#within(group)) {
      if (GROUP.test(chunk.tag)) {
        // Connections are the most numerous, and name no file.
        if (this.window.read(chunk.start, TAG_BYTES).toString('latin1') !== 'CONS') yield* this.paths(chunk, depth + 1);
      } else if (chunk.tag === 'DBLE') hasTiles ||= this.#isUdimMode(chunk);
      else if (chunk.tag === 'STR ' || chunk.tag === 'FREF') {
        const form = chunk.tag === 'FREF' ? REFERENCE : STRING_ATTRIBUTE;
        const [, before = '', raw = ''] = form.exec(this.#data(chunk).toString('latin1')) ?? [];
        const start = chunk.start + before.length;
        const span = withoutCopyNumber({ ...mentionIn(raw), start, end: start + raw.length, spell: (path) => path });
        if (chunk.tag === 'FREF' || looksLikePath(span.written)) own.push({ ...span, chunk, before });
      }
    }
    for (const span of own) yield hasTiles && span.before.startsWith('ftn\0') ? { ...span, ...asTiles(span) } : span;
  }

  /** A chunk with a new path has a new size and padding, and so has every group around it a new size. */
  edits(paths: ReadonlyMap<string, string>): Edit[] {
    const [contents, sizes, groups]: [Edit[], Edit[], Set<Chunk>] = [[], [], new Set()];
    for (const { written, spell, start, end, chunk } of this.paths()) {
      const path = paths.get(written);
      if (path === undefined) continue;
      const rest = Buffer.concat([Buffer.from(spell(path)), this.window.read(end, chunk.end - end)]);
      const size = start - chunk.start + rest.length;
      const bytes = Buffer.concat([rest, Buffer.alloc(this.#padded(size) - size)]);
      contents.push({ start, end: chunk.start + this.#padded(chunk.end - chunk.start), bytes });
      sizes.push(this.#sizeEdit(chunk, size));
      for (let group = chunk.parent; group; group = group.parent) groups.add(group);
    }
    const moved = movedBy(inOrder(contents));
    for (const group of groups) sizes.push(this.#sizeEdit(group, moved(group.end) - moved(group.start)));
    return inOrder([...contents, ...sizes]);
  }

  *#within(parent?: Chunk): Generator<Chunk> {
    const [width, limit] = [this.#width, parent?.end ?? this.window.file.size];
    for (let at = parent ? parent.start + TAG_BYTES : 0; at + 2 * width <= limit; ) {
      const head = this.window.read(at, 2 * width);
      const size = width === 4 ? head.readUInt32BE(width) : Number(head.readBigUInt64BE(width));
      const chunk = {
        tag: head.toString('latin1', 0, TAG_BYTES),
        start: at + head.length,
        end: at + head.length + size,
      };
      if (chunk.end > limit) throw damagedFile();
      yield { ...chunk, parent };
      if (!parent) return;
      // In a group, the padding counts from after its type.
      const skipped = GROUP.test(chunk.tag) ? TAG_BYTES : 0;
      at = chunk.start + skipped + this.#padded(size - skipped);
    }
  }

  #isUdimMode(chunk: Chunk): boolean {
    const data = this.#data(chunk);
    return data.length === 13 && data.toString('latin1', 0, 4) === 'uvt\0' && data.readDoubleBE(5) === UDIM_MODE;
  }

  /** Nothing, of a chunk that is too long to hold a path. */
  #data({ start, end }: Chunk): Buffer {
    return this.window.read(start, end - start > LONGEST_CHUNK ? 0 : end - start);
  }

  #padded(size: number): number {
    return Math.ceil(size / this.#width) * this.#width;
  }

  #sizeEdit({ start }: Chunk, size: number): Edit {
    const bytes = Buffer.alloc(8);
    bytes.writeBigUInt64BE(BigInt(size));
    return { start: start - this.#width, end: start, bytes: bytes.subarray(bytes.length - this.#width) };
  }
}
