// For the packages of 3MF and USDZ, whose loaders open entries in the middle of synchronous work and read stored ones in
// place. yauzl and zip.js can do neither. They are the better choice for an archive that is too large for memory.
import { inflateRawSync } from 'node:zlib';
import { decodeText } from '../../fileio/text.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { checkLimit } from '../base/limits.ts';

export interface ZipEntry {
  size: number;
  /** Expands the entry on each call. A stored entry is a view of the archive. */
  read(): Buffer;
}

// Records and offsets are those of PKWARE's APPNOTE.TXT, section 4.3.
const LOCAL = { signature: 0x04034b50, nameLength: 26, extraLength: 28, length: 30 };
const CENTRAL = {
  signature: 0x02014b50,
  flags: 8,
  method: 10,
  packedSize: 20,
  size: 24,
  nameLength: 28,
  extraLength: 30,
  commentLength: 32,
  offset: 42,
  length: 46,
};
const END = { signature: Buffer.from('PK\x05\x06', 'latin1'), count: 10, offset: 16 };
const LOCATOR_64 = { signature: 0x07064b50, offset: 8, length: 20 };
const END_64 = { count: 32, offset: 48 };
const EXTRA_64 = 1;
const SEE_EXTRA_64 = 0xffffffff;
const ENCRYPTED = 1;
const STORED = 0;
const DEFLATED = 8;

/**
 * The files of a ZIP archive by name, in its own order. Nothing is expanded until it is read, never past the size that
 * the archive states, and never to disk.
 */
export function readZip(bytes: Uint8Array, path: string): Map<string, ZipEntry> {
  const archive = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (archive.toString('latin1', 0, 2) !== 'PK') throw new SqError('bad-file', text.models.wrongFormat(path, 'ZIP'));
  const end = archive.lastIndexOf(END.signature);
  if (end < 0) throw new SqError('bad-file', text.models.truncated(path));
  return namingDamage(path, () => listEntries(archive, end, path));
}

function listEntries(archive: Buffer, end: number, path: string): Map<string, ZipEntry> {
  let { count, at } = findDirectory(archive, end);
  checkLimit('archiveEntries', count, path);
  const entries = new Map<string, ZipEntry>();
  let expanded = 0;
  for (; count > 0; count--) {
    if (archive.readUInt32LE(at) !== CENTRAL.signature) throw new SqError('bad-file', text.models.damagedArchive(path));
    const nameEnd = at + CENTRAL.length + archive.readUInt16LE(at + CENTRAL.nameLength);
    const extraEnd = nameEnd + archive.readUInt16LE(at + CENTRAL.extraLength);
    const name = decodeText(archive.subarray(at + CENTRAL.length, nameEnd)).replaceAll('\\', '/');
    const entry = describeEntry(archive, at, archive.subarray(nameEnd, extraEnd), path);
    expanded += entry.size;
    checkLimit('bytes', expanded, path);
    if (!name.endsWith('/')) entries.set(name, entry);
    at = extraEnd + archive.readUInt16LE(at + CENTRAL.commentLength);
  }
  return entries;
}

function findDirectory(archive: Buffer, end: number): { count: number; at: number } {
  const locator = end - LOCATOR_64.length;
  if (locator < 0 || archive.readUInt32LE(locator) !== LOCATOR_64.signature) {
    return { count: archive.readUInt16LE(end + END.count), at: archive.readUInt32LE(end + END.offset) };
  }
  const end64 = readUint64(archive, locator + LOCATOR_64.offset);
  return { count: readUint64(archive, end64 + END_64.count), at: readUint64(archive, end64 + END_64.offset) };
}

function describeEntry(archive: Buffer, at: number, extra: Buffer, path: string): ZipEntry {
  const fields = [CENTRAL.size, CENTRAL.packedSize, CENTRAL.offset].map((field) => archive.readUInt32LE(at + field));
  const [size, packedSize, offset] = widen(fields, extra);
  const method = archive.readUInt16LE(at + CENTRAL.method);
  const encrypted = archive.readUInt16LE(at + CENTRAL.flags) & ENCRYPTED;

  function expand(): Buffer {
    if (encrypted || (method !== STORED && method !== DEFLATED)) {
      throw new SqError('bad-file', text.models.unreadableArchive(path));
    }
    const skipped = archive.readUInt16LE(offset + LOCAL.nameLength) + archive.readUInt16LE(offset + LOCAL.extraLength);
    const start = offset + LOCAL.length + skipped;
    const packed = archive.subarray(start, start + packedSize);
    const content = method === STORED ? packed : inflateRawSync(packed, { maxOutputLength: Math.max(1, size) });
    if (archive.readUInt32LE(offset) !== LOCAL.signature || content.length !== size) {
      throw new SqError('bad-file', text.models.damagedArchive(path));
    }
    return content;
  }
  return { size, read: () => namingDamage(path, expand) };
}

/** ZIP64 keeps the fields that overflowed, and only those, in an extra record. */
function widen(fields: number[], extra: Buffer): number[] {
  if (!fields.includes(SEE_EXTRA_64)) return fields;
  let at = 0;
  while (extra.readUInt16LE(at) !== EXTRA_64) at += 4 + extra.readUInt16LE(at + 2);
  let taken = 0;
  return fields.map((field) => (field === SEE_EXTRA_64 ? readUint64(extra, at + 4 + 8 * taken++) : field));
}

function readUint64(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64LE(at));
}

/** An offset outside the archive and a bad deflate stream both mean the same to a user. */
function namingDamage<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw cause instanceof SqError ? cause : new SqError('bad-file', text.models.damagedArchive(path), { cause });
  }
}
