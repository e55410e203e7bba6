// The one ZIP reader. The loaders of 3MF and USDZ open entries in the middle of synchronous work and read stored ones in
// place, which yauzl and zip.js cannot do. An archive of any size is read from the disk by the same directory code.
import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { crc32, createInflateRaw, inflateRawSync } from 'node:zlib';
import { openRead } from '../../fileio/open.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { checkLimit } from './limits.ts';
import { decodeZipNames, type Spelling } from './zip-names.ts';

export { checkZipEncoding } from './zip-names.ts';

export interface ZipEntry {
  size: number;
  /** Expands the entry on each call. A stored entry is a view of the archive. */
  read(): Buffer;
}

/** What an archive's directory says of one file. */
export interface ZipRecord {
  /** With forward slashes, and otherwise as it was written: it may lead anywhere. */
  name: string;
  size: number;
  packedSize: number;
  offset: number;
  method: number;
  crc: number;
  /** Not encrypted, and packed by a method that is known here. */
  isReadable: boolean;
  isSymlink: boolean;
}

/** An archive in memory or on a disk. */
interface Archive {
  /** For messages. */
  path: string;
  size: number;
  /** Fewer than `length` where the archive ends. */
  bytesAt(start: number, length: number): Buffer;
}

// Records and offsets are those of PKWARE's APPNOTE.TXT, sections 4.3 to 4.6.
const LOCAL = { signature: 0x04034b50, nameLength: 26, extraLength: 28, length: 30 };
const CENTRAL = {
  signature: 0x02014b50,
  flags: 8,
  method: 10,
  crc: 16,
  packedSize: 20,
  size: 24,
  nameLength: 28,
  extraLength: 30,
  commentLength: 32,
  unixMode: 40,
  offset: 42,
  length: 46,
};
const END = { signature: Buffer.from('PK\x05\x06', 'latin1'), count: 10, size: 12, offset: 16, longest: 22 + 0xffff };
const LOCATOR_64 = { signature: 0x07064b50, offset: 8, length: 20 };
const END_64 = { count: 32, size: 40, offset: 48, length: 56 };
const EXTRA_64 = 1;
const SEE_EXTRA_64 = 0xffffffff;
/** Info-ZIP's name in UTF-8. It holds while its checksum is that of the ordinary name. */
const UNICODE_NAME = { id: 0x7075, crc: 1, name: 5 };
const FILE_TYPE = { mask: 0o170000, symlink: 0o120000 };
const ENCRYPTED = 1;
const IN_UTF8 = 1 << 11;
const STORED = 0;
const DEFLATED = 8;
/** Room for as many entries as are allowed, with long names. */
const LONGEST_DIRECTORY = 1 << 27;
/** An entry up to this size is expanded in one step, which is much quicker than a stream. */
const CHUNK_BYTES = 1 << 20;

/**
 * The files of a ZIP archive by name, in its own order. Nothing is expanded until it is read, never past the size that
 * the archive states, and never to disk.
 */
export function readZip(bytes: Uint8Array, path: string): Map<string, ZipEntry> {
  const whole = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const bytesAt = (start: number, length: number): Buffer => whole.subarray(start, start + length);
  const archive = { path, size: whole.length, bytesAt };
  const records = listRecords(archive);
  const expanded = records.reduce((sum, { size }) => sum + size, 0);
  checkLimit('bytes', expanded, path);
  return new Map(records.map((record) => [record.name, { size: record.size, read: () => expand(archive, record) }]));
}

/** The files of an archive on the disk. `encoding` is the code page of names that are not UTF-8; by default a guess. */
export function listZipFile(location: string, path: string, encoding?: string): ZipRecord[] {
  using archive = openArchive(location, path);
  return listRecords(archive, encoding);
}

/** One file of an archive on the disk, in memory. */
export function readZipFileEntry(location: string, path: string, record: ZipRecord): Buffer {
  checkLimit('bytes', record.size, path);
  using archive = openArchive(location, path);
  return expand(archive, record);
}

/** One file of an archive on the disk, in little memory. It throws rather than end with the wrong size or checksum. */
export async function* zipFileChunks(location: string, path: string, record: ZipRecord): AsyncGenerator<Buffer> {
  using archive = openArchive(location, path);
  const isSmall = Math.max(record.size, record.packedSize) <= CHUNK_BYTES;
  let [size, crc] = [0, 0];
  try {
    for await (const chunk of isSmall ? [expand(archive, record)] : stream(location, archive, record)) {
      size += chunk.length;
      if (size > record.size) break;
      crc = crc32(chunk, crc);
      yield chunk;
    }
  } catch (cause) {
    throw asDamage(path, cause);
  }
  if (size !== record.size || crc !== record.crc) throw asDamage(path);
}

function openArchive(location: string, path: string): Archive & Disposable {
  const file = openRead(location);
  const size = file.size();
  const bytesAt = (start: number, length: number): Buffer => {
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - start)));
    file.seek(start);
    return bytes.subarray(0, file.read(bytes));
  };
  return { path, size, bytesAt, [Symbol.dispose]: () => file.close() };
}

function listRecords(archive: Archive, encoding?: string): ZipRecord[] {
  const { path } = archive;
  if (archive.bytesAt(0, 2).toString('latin1') !== 'PK')
    throw new SqError('bad-file', text.models.wrongFormat(path, 'ZIP'));
  return namingDamage(path, () => {
    const { directory, count } = readDirectory(archive);
    const records: ZipRecord[] = [];
    const spellings: Spelling[] = [];
    // Some programs let the count overflow, so the directory is read to its end.
    for (let at = 0; records.length < count || at + CENTRAL.length <= directory.length; ) {
      if (directory.readUInt32LE(at) !== CENTRAL.signature) throw asDamage(path);
      const nameEnd = at + CENTRAL.length + directory.readUInt16LE(at + CENTRAL.nameLength);
      const extraEnd = nameEnd + directory.readUInt16LE(at + CENTRAL.extraLength);
      const extra = directory.subarray(nameEnd, extraEnd);
      const header = directory.subarray(at, nameEnd);
      spellings.push(spellingOf(header, extra));
      checkLimit('archiveEntries', records.push(describeEntry(header, extra)), path);
      at = extraEnd + directory.readUInt16LE(at + CENTRAL.commentLength);
    }
    for (const [index, name] of decodeZipNames(spellings, encoding).entries())
      records[index].name = name.replaceAll('\\', '/');
    return records.filter(({ name }) => !name.endsWith('/'));
  });
}

function readDirectory(archive: Archive): { directory: Buffer; count: number } {
  const tailLength = END.longest + LOCATOR_64.length;
  const tail = archive.bytesAt(Math.max(0, archive.size - tailLength), tailLength);
  const end = tail.lastIndexOf(END.signature);
  if (end < 0) throw new SqError('bad-file', text.models.truncated(archive.path));
  let count = tail.readUInt16LE(end + END.count);
  let [size, offset] = [END.size, END.offset].map((field) => tail.readUInt32LE(end + field));
  const locator = end - LOCATOR_64.length;
  if (locator >= 0 && tail.readUInt32LE(locator) === LOCATOR_64.signature) {
    const end64 = archive.bytesAt(readUint64(tail, locator + LOCATOR_64.offset), END_64.length);
    [count, size, offset] = [END_64.count, END_64.size, END_64.offset].map((field) => readUint64(end64, field));
  }
  checkLimit('archiveEntries', count, archive.path);
  if (size > LONGEST_DIRECTORY) throw asDamage(archive.path);
  return { directory: archive.bytesAt(offset, size), count };
}

function describeEntry(header: Buffer, extra: Buffer): ZipRecord {
  const fields = [CENTRAL.size, CENTRAL.packedSize, CENTRAL.offset].map((field) => header.readUInt32LE(field));
  const [size, packedSize, offset] = widen(fields, extra);
  const method = header.readUInt16LE(CENTRAL.method);
  const isReadable = !(header.readUInt16LE(CENTRAL.flags) & ENCRYPTED) && (method === STORED || method === DEFLATED);
  const isSymlink = (header.readUInt16LE(CENTRAL.unixMode) & FILE_TYPE.mask) === FILE_TYPE.symlink;
  return { name: '', size, packedSize, offset, method, crc: header.readUInt32LE(CENTRAL.crc), isReadable, isSymlink };
}

function spellingOf(header: Buffer, extra: Buffer): Spelling {
  const [ordinary, unicode] = [header.subarray(CENTRAL.length), extraField(extra, UNICODE_NAME.id)];
  const holds = unicode.length > UNICODE_NAME.name && unicode.readUInt32LE(UNICODE_NAME.crc) === crc32(ordinary);
  if (holds) return { bytes: unicode.subarray(UNICODE_NAME.name), isUnicode: true };
  return { bytes: ordinary, isUnicode: (header.readUInt16LE(CENTRAL.flags) & IN_UTF8) !== 0 && isUtf8(ordinary) };
}

/** ZIP64 keeps the fields that overflowed, and only those, in an extra record. */
function widen(fields: number[], extra: Buffer): number[] {
  let taken = 0;
  return fields.map((field) => (field === SEE_EXTRA_64 ? readUint64(extraField(extra, EXTRA_64), 8 * taken++) : field));
}

/** Empty if there is none. */
function extraField(extra: Buffer, id: number): Buffer {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) === id) return extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
  }
  return extra.subarray(0, 0);
}

function contentStart({ path, bytesAt }: Archive, { offset, isReadable }: ZipRecord): number {
  if (!isReadable) throw new SqError('bad-file', text.models.unreadableArchive(path));
  const header = bytesAt(offset, LOCAL.length);
  if (header.readUInt32LE(0) !== LOCAL.signature) throw asDamage(path);
  return offset + LOCAL.length + header.readUInt16LE(LOCAL.nameLength) + header.readUInt16LE(LOCAL.extraLength);
}

function expand(archive: Archive, record: ZipRecord): Buffer {
  const { method, size, packedSize } = record;
  return namingDamage(archive.path, () => {
    const packed = archive.bytesAt(contentStart(archive, record), packedSize);
    const content = method === STORED ? packed : inflateRawSync(packed, { maxOutputLength: Math.max(1, size) });
    if (content.length !== size) throw asDamage(archive.path);
    return content;
  });
}

function stream(location: string, archive: Archive, record: ZipRecord): AsyncIterable<Buffer> {
  const start = contentStart(archive, record);
  const packed = createReadStream(location, { start, end: start + record.packedSize - 1, highWaterMark: CHUNK_BYTES });
  // A failure of either stream reaches the reader.
  return record.method === STORED ? packed : pipeline(packed, createInflateRaw({ chunkSize: CHUNK_BYTES }), () => {});
}

function readUint64(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64LE(at));
}

function namingDamage<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw asDamage(path, cause);
  }
}

/** An offset outside the archive and a bad deflate stream both mean the same to a user. A failing disk does not. */
function asDamage(path: string, cause?: unknown): unknown {
  const isExplained = cause instanceof SqError || (cause instanceof Error && 'syscall' in cause);
  return isExplained ? cause : new SqError('bad-file', text.models.damagedArchive(path), { cause });
}
