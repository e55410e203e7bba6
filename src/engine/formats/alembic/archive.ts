// Alembic's objects and their sampled properties, as its library lays them out in an Ogawa file.
import { floatFromHalf } from '../../math/half-float.ts';
import { keyBefore } from '../../math/tracks.ts';
import type { OgawaFile } from './ogawa.ts';

export type Metadata = ReadonlyMap<string, string>;

export interface AbcObject {
  name: string;
  metadata: Metadata;
  properties(): Properties;
  children(): AbcObject[];
}

export type Properties = ReadonlyMap<string, AbcProperty>;

export interface AbcProperty {
  metadata: Metadata;
  /** How many numbers make one element. */
  extent: number;
  /** Of a compound. Any other has none. */
  members(): Properties;
  /** When it changes first and last, in seconds. Absent if it never does. */
  span?: { start: number; end: number };
  /** The place in the file of the sample that holds at a time. Equal samples have one place. */
  sampleAt(time: number): number;
  numbersAt(time: number): ArrayLike<number>;
  text(): string;
}

const ROOT = { top: 2, samplings: 4, metadata: 5 };
/** Samples begin with a hash, and lists of objects end with two. */
const HASH_BYTES = 16;
const INLINE_METADATA = 0xff;
const [COMPOUND, SCALAR] = [0, 1];
const FLAG = { hasSampling: 0x100, hasChangeRange: 0x200, isConstant: 0x800 };
/** Times are rounded on their way here, and must not fall back to the sample before. */
const SLACK = 1e-5;

/** By Alembic's number for a plain type. */
const NUMBER_TYPES: readonly ((bytes: ArrayBufferLike) => ArrayLike<number>)[] = [
  ...[Uint8Array, Uint8Array, Int8Array, Uint16Array, Int16Array, Uint32Array, Int32Array].map(
    (kind) => (bytes: ArrayBufferLike) => new kind(bytes as ArrayBuffer),
  ),
  (bytes) => Float64Array.from(new BigUint64Array(bytes), Number),
  (bytes) => Float64Array.from(new BigInt64Array(bytes), Number),
  (bytes) => Float32Array.from(new Uint16Array(bytes), floatFromHalf),
  (bytes) => new Float32Array(bytes),
  (bytes) => new Float64Array(bytes),
];

/** The times of one cycle of samples, and its length. Uneven samples are one endless cycle. */
interface Sampling {
  cycle: number;
  times: number[];
}

class Cursor {
  #at = 0;

  constructor(private readonly bytes: Buffer) {}

  get hasMore(): boolean {
    return this.#at < this.bytes.length;
  }

  whole(width: number): number {
    this.#at += width;
    return this.bytes.readUIntLE(this.#at - width, width);
  }

  double(): number {
    this.#at += 8;
    return this.bytes.readDoubleLE(this.#at - 8);
  }

  /** Its length comes first, in `width` bytes. */
  string(width: number): string {
    const length = this.whole(width);
    this.#at += length;
    return this.bytes.toString('utf8', this.#at - length, this.#at);
  }
}

const parseMetadata = (written: string): Metadata =>
  new Map(written.split(';').map((pair) => [pair.split('=', 1)[0], pair.slice(pair.indexOf('=') + 1)]));

export class AbcArchive {
  readonly top: AbcObject;
  readonly #samplings: Sampling[] = [];
  readonly #metadata: Metadata[] = [new Map()];

  constructor(readonly file: OgawaFile) {
    const root = file.root();
    for (const cursor = new Cursor(file.leaf(root[ROOT.samplings])); cursor.hasMore; ) {
      const [, cycle, count] = [cursor.whole(4), cursor.double(), cursor.whole(4)];
      const times: number[] = [];
      while (times.length < count) times.push(cursor.double());
      this.#samplings.push({ cycle, times });
    }
    for (const cursor = new Cursor(file.leaf(root[ROOT.metadata])); cursor.hasMore; ) {
      this.#metadata.push(parseMetadata(cursor.string(1)));
    }
    this.top = this.#object('', new Map(), root[ROOT.top]);
  }

  /** Its group holds its properties, then its children, then their names. */
  #object(name: string, metadata: Metadata, place: number): AbcObject {
    const children = (): AbcObject[] => {
      const places = this.file.group(place);
      const cursor = new Cursor(this.file.leaf(places.at(-1) ?? 0).subarray(0, -2 * HASH_BYTES));
      return places
        .slice(1, -1)
        .map((child) => this.#object(cursor.string(4), this.#metadataOf(cursor.whole(1), cursor, 4), child));
    };
    return { name, metadata, children, properties: () => this.#compound(this.file.group(place)[0]) };
  }

  #metadataOf(index: number, cursor: Cursor, width: number): Metadata {
    return index === INLINE_METADATA ? parseMetadata(cursor.string(width)) : (this.#metadata[index] ?? new Map());
  }

  #compound(place: number): Properties {
    const places = this.file.group(place);
    const cursor = new Cursor(this.file.leaf(places.at(-1) ?? 0));
    return new Map(places.slice(0, -1).map((member) => this.#property(cursor, member)));
  }

  #property(cursor: Cursor, place: number): [string, AbcProperty] {
    const { file } = this;
    const info = cursor.whole(4);
    const [kind, width, type, extent] = [info & 3, 2 ** ((info >> 2) & 3), (info >> 4) & 15, (info >> 12) & 0xff];
    const count = kind === COMPOUND ? 0 : cursor.whole(width);
    const usualRange = info & FLAG.isConstant || count < 2 ? [0, 0] : [1, count - 1];
    // Samples before the first change and after the last are not stored again.
    const [first, last] = info & FLAG.hasChangeRange ? [cursor.whole(width), cursor.whole(width)] : usualRange;
    const sampling = this.#samplings[info & FLAG.hasSampling ? cursor.whole(width) : 0];
    const name = cursor.string(width);
    const metadata = this.#metadataOf((info >> 20) & 0xff, cursor, width);

    let samples: number[] | undefined;
    const sampleAt = (time: number): number => {
      if (count === 0) return 0;
      samples ??= file.group(place);
      const stored = last === 0 ? 0 : Math.max(0, Math.min(last, indexAt(sampling, time + SLACK)) - first + 1);
      // An array's samples alternate with their dimensions.
      return samples[kind === SCALAR ? stored : 2 * stored] ?? 0;
    };
    const property: AbcProperty = {
      metadata,
      extent,
      span: last > 0 ? { start: timeOf(sampling, first - 1), end: timeOf(sampling, last) } : undefined,
      members: () => (kind === COMPOUND ? this.#compound(place) : new Map()),
      sampleAt,
      numbersAt: (time) => NUMBER_TYPES[type]?.(file.leaf(sampleAt(time), HASH_BYTES).buffer) ?? [],
      text: () => file.leaf(sampleAt(0), HASH_BYTES).toString().split('\0', 1)[0],
    };
    return [name, property];
  }
}

const timeOf = ({ cycle, times }: Sampling, index: number): number =>
  times[index % times.length] + Math.floor(index / times.length) * cycle;

function indexAt({ cycle, times }: Sampling, time: number): number {
  const cycles = Math.max(0, Math.floor((time - times[0]) / cycle));
  return cycles * times.length + keyBefore(times, time - cycles * cycle);
}
