import { type Edit, edited, movedBy } from './edits.ts';
import { FbxMedia, type FbxMedium, NAME_PROPERTIES, NAME_RECORDS } from './fbx-textures.ts';
import { damagedFile, FileWindow } from './file-window.ts';
import { LONGEST_PATH, type Scanner } from './scanner.ts';
import { mentionIn } from './spans.ts';
import { byteChunks } from './text-chunks.ts';

const VERSION_AT = 23;
const FIRST_RECORD = 27;
/** From this version on, a record's three sizes take eight bytes each. */
const WIDE_VERSION = 7500;
const DEEPEST = 512;
/** A string or raw value begins with its type and its length. */
const VALUE_HEAD = 5;
/** After the records come an id, zeros that align the rest, and a tail that begins with the version. */
const FOOTER = { id: 16, alignment: 16, mostZeros: 20, tail: 140 };

/** The head of a record: where it ends in the file, how many values it has, their length, and its name. */
interface FbxRecord {
  name: string;
  start: number;
  values: number;
  children: number;
  end: number;
}

interface FbxValue {
  /** One character to a byte. Of a value that is too long for a path, only the start. */
  raw: string;
  start: number;
  end: number;
}

export const fbxBinary: Scanner = {
  async *mentions(file) {
    using window = new FileWindow(file);
    for (const { mention } of new FbxRecords(window).media().needed()) yield mention;
  },
  async *relink(file, paths) {
    using window = new FileWindow(file);
    const records = new FbxRecords(window);
    const names = records.media().replacements(paths);
    const edits = names.map(({ start, end, path }) => ({ start, end, bytes: stringValue(path) }));
    yield* edited(byteChunks(file), records.withOffsets(edits));
  },
};

function stringValue(text: string): Buffer {
  const bytes = Buffer.from(`S\0\0\0\0${text}`);
  bytes.writeUInt32LE(bytes.length - VALUE_HEAD, 1);
  return bytes;
}

class FbxRecords {
  readonly #sizeBytes: number;

  constructor(private readonly window: FileWindow) {
    this.#sizeBytes = window.read(VERSION_AT, 4).readUInt32LE() >= WIDE_VERSION ? 8 : 4;
  }

  /** Geometry and animation are stepped over. */
  media(): FbxMedia {
    const media = new FbxMedia();
    for (const section of this.#within()) {
      if (section.name === 'Objects') {
        for (const object of this.#within(section)) {
          if (object.name !== 'Video' && object.name !== 'Texture') continue;
          this.#readMedium(object, media.add(object.name, this.#values(object)[0]?.raw ?? ''));
        }
      } else if (section.name === 'Connections' && media.hasVideos) {
        for (const connection of this.#within(section)) {
          const [type, from, to] = this.#values(connection);
          if (to && type.raw === 'OO') media.connect(from.raw, to.raw);
        }
      }
    }
    return media;
  }

  /** Edits to values, with those that they call for: every record says where in the file it ends. */
  *withOffsets(edits: readonly Edit[]): Generator<Edit> {
    const moved = movedBy(edits);
    let [next, last] = [0, FIRST_RECORD];
    for (const { start, values, children, end } of this.#all(undefined, 0)) {
      yield this.#sizeEdit(start, moved(end));
      yield this.#sizeEdit(start + 2 * this.#sizeBytes, moved(children) - moved(values));
      while (edits[next]?.start < children) yield edits[next++];
      last = Math.max(last, end);
    }
    const { size } = this.window.file;
    const [start, end] = [last + 3 * this.#sizeBytes + 1 + FOOTER.id, size - FOOTER.tail];
    if (start > end || end - start > 2 * FOOTER.mostZeros || this.window.read(start, end - start).some(Boolean)) return;
    let zeros = end - start - ((moved(size) - size) % FOOTER.alignment);
    if (zeros > FOOTER.mostZeros) zeros -= FOOTER.alignment;
    if (zeros <= FOOTER.mostZeros - FOOTER.alignment) zeros += FOOTER.alignment;
    // The last of the zeros may be all that there is, so the edit takes the id's last byte with it.
    yield { start: start - 1, end, bytes: Buffer.concat([this.window.read(start - 1, 1), Buffer.alloc(zeros)]) };
  }

  #readMedium(object: FbxRecord, medium: FbxMedium): void {
    const addName = (key: string, value?: FbxValue): void => {
      if (value) medium.names.push({ key, ...mentionIn(value.raw), start: value.start, end: value.end });
    };
    for (const child of this.#within(object)) {
      if (NAME_RECORDS.includes(child.name)) addName(child.name, this.#values(child)[0]);
      else if (child.name === 'Content') medium.isEmbedded = Boolean(this.#values(child)[0]?.raw);
      else if (child.name === 'Properties70') {
        for (const property of this.#within(child)) {
          const values = this.#values(property);
          if (NAME_PROPERTIES.includes(values[0]?.raw)) addName(values[0].raw, values[4]);
        }
      }
    }
  }

  /** A list of records runs to its parent's end, or to an empty record. */
  *#within(parent?: FbxRecord): Generator<FbxRecord> {
    const width = this.#sizeBytes;
    const limit = parent?.end ?? this.window.file.size;
    for (let start = parent?.children ?? FIRST_RECORD; !parent || start < limit; ) {
      const head = this.window.read(start, 3 * width + 1);
      const [end, , valueBytes] = [0, 1, 2].map((index) => head.readUIntLE(index * width, Math.min(width, 6)));
      if (end === 0) return;
      const name = this.window.read(start + head.length, head[3 * width]).toString('latin1');
      const values = start + head.length + name.length;
      if (values + valueBytes > end || end > limit) throw damagedFile();
      yield { name, start, values, children: values + valueBytes, end };
      start = end;
    }
  }

  *#all(parent: FbxRecord | undefined, depth: number): Generator<FbxRecord> {
    if (depth > DEEPEST) throw damagedFile();
    for (const record of this.#within(parent)) {
      yield record;
      yield* this.#all(record, depth + 1);
    }
  }

  /** The first few, as far as they are ids, strings or raw data. */
  #values({ values: first, children }: FbxRecord): FbxValue[] {
    const values: FbxValue[] = [];
    for (let start = first; start < children && values.length < 5; start = values[values.length - 1].end) {
      const type = this.window.read(start, 1).toString('latin1');
      if (!'LSR'.includes(type)) break;
      const [head, length] = type === 'L' ? [1, 8] : [VALUE_HEAD, this.window.read(start + 1, 4).readUInt32LE()];
      if (start + head + length > children) throw damagedFile();
      const raw = this.window.read(start + head, Math.min(length, LONGEST_PATH + 1)).toString('latin1');
      values.push({ raw, start, end: start + head + length });
    }
    return values;
  }

  #sizeEdit(start: number, size: number): Edit {
    const bytes = Buffer.alloc(this.#sizeBytes);
    bytes.writeUIntLE(size, 0, Math.min(bytes.length, 6));
    return { start, end: start + bytes.length, bytes };
  }
}
