// Writes a zip that can be unpacked as it arrives. Records are those of PKWARE's APPNOTE.TXT, section 4.3.
//
// A file's checksum is known only once it has been sent, so it follows the content, and a streaming reader accepts that
// only for deflated content. We therefore send deflate's uncompressed blocks (RFC 1951, 3.2.4): they cost no time, and
// the length of the whole is known at the start. yazl cannot write those, and past 4 GiB its descriptors contradict its
// local headers.
import { crc32 } from 'node:zlib';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';

export interface ZipItem {
  /** With forward slashes. A folder's ends in one. */
  name: string;
  size: number;
  executable?: boolean;
  /** Called when the file's turn has come, unless it is empty. */
  read(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

interface Entry extends ZipItem {
  offset: number;
  packedSize: number;
  crc: number;
}

const SIGNATURE = {
  local: 0x04034b50,
  descriptor: 0x08074b50,
  central: 0x02014b50,
  end64: 0x06064b50,
  locator64: 0x07064b50,
  end: 0x06054b50,
};
const FLAG = { descriptor: 0x8, utf8: 0x800 };
const METHOD = { stored: 0, deflated: 8 };
const VERSION = { plain: 20, zip64: 45, madeOnUnix: 0x300 };
const EXTRA = { zip64: 1, unixTime: 0x5455 };
const MODE = { file: 0o100644, executable: 0o100755, folder: 0o40755 };
const [MAX_16, MAX_32] = [0xffff, 0xffffffff];
const BLOCK = { header: 5, content: MAX_16 };

export const zipItem = (name: string, content: Uint8Array = new Uint8Array()): ZipItem => ({
  name,
  size: content.length,
  read: () => [content],
});

/** `chunks` reads one file at a time, and fails if one does not have its stated size. */
export function zipStream(
  items: readonly ZipItem[],
  time: Date,
): { length: number; chunks: AsyncIterable<Uint8Array> } {
  let directoryAt = 0;
  const entries = items.map((item): Entry => {
    const packedSize = item.size + BLOCK.header * Math.ceil(item.size / BLOCK.content);
    const entry = { ...item, offset: directoryAt, packedSize, crc: 0 };
    directoryAt += localHeader(entry, time).length + packedSize + descriptor(entry).length;
    return entry;
  });
  const directorySize = entries.reduce((sum, entry) => sum + centralHeader(entry, time).length, 0);
  const end = endRecords(entries.length, directoryAt, directorySize);

  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (const entry of entries) {
      yield localHeader(entry, time);
      if (entry.size === 0) continue;
      yield* blocks(entry);
      yield descriptor(entry);
    }
    for (const entry of entries) yield centralHeader(entry, time);
    yield end;
  }
  return { length: directoryAt + directorySize + end.length, chunks: chunks() };
}

/** Also sets the entry's checksum. */
async function* blocks(entry: Entry): AsyncGenerator<Uint8Array> {
  const changed = (): SqError => new SqError('damaged', text.server.zipSizeChanged(entry.name));
  let sent = 0;
  for await (const chunk of entry.read()) {
    if (sent + chunk.length > entry.size) throw changed();
    entry.crc = crc32(chunk, entry.crc);
    const parts: Uint8Array[] = [];
    for (let at = 0; at < chunk.length; ) {
      const inBlock = sent % BLOCK.content;
      if (inBlock === 0) parts.push(blockHeader(entry.size - sent));
      const part = chunk.subarray(at, at + BLOCK.content - inBlock);
      parts.push(part);
      [at, sent] = [at + part.length, sent + part.length];
    }
    yield Buffer.concat(parts);
  }
  if (sent < entry.size) throw changed();
}

function blockHeader(bytesLeft: number): Buffer {
  const length = Math.min(bytesLeft, BLOCK.content);
  const isLast = length === bytesLeft;
  return record(u8(Number(isLast)), u16(length), u16(MAX_16 - length));
}

const isLarge = ({ packedSize }: Entry): boolean => packedSize >= MAX_32;

/** The sizes are in the descriptor. A ZIP64 record here tells a streaming reader that they take eight bytes there. */
function localHeader(entry: Entry, time: Date): Buffer {
  const name = Buffer.from(entry.name);
  const extra = record(isLarge(entry) ? zip64Extra([0, 0]) : record(), timeExtra(time));
  const size = u32(isLarge(entry) ? MAX_32 : 0);
  const lengths = record(u16(name.length), u16(extra.length));
  return record(u32(SIGNATURE.local), sharedFields(entry, time), u32(0), size, size, lengths, name, extra);
}

function descriptor(entry: Entry): Buffer {
  if (entry.size === 0) return record();
  const wide = isLarge(entry) ? u64 : u32;
  return record(u32(SIGNATURE.descriptor), u32(entry.crc), wide(entry.packedSize), wide(entry.size));
}

function centralHeader(entry: Entry, time: Date): Buffer {
  const name = Buffer.from(entry.name);
  const overflowed = [entry.size, entry.packedSize, entry.offset].filter((value) => value >= MAX_32);
  const extra = record(overflowed.length > 0 ? zip64Extra(overflowed) : record(), timeExtra(time));
  const mode = entry.name.endsWith('/') ? MODE.folder : entry.executable ? MODE.executable : MODE.file;
  const [commentLength, disk, internalAttributes] = [u16(0), u16(0), u16(0)];
  return record(
    ...[u32(SIGNATURE.central), u16(VERSION.madeOnUnix | VERSION.zip64), sharedFields(entry, time)],
    ...[u32(entry.crc), u32(entry.packedSize), u32(entry.size), u16(name.length), u16(extra.length)],
    ...[commentLength, disk, internalAttributes, u16(0), u16(mode), u32(entry.offset), name, extra],
  );
}

/** The version needed, flags, method, time and date. */
function sharedFields(entry: Entry, time: Date): Buffer {
  const needsZip64 = isLarge(entry) || entry.offset >= MAX_32;
  const [flags, method] = entry.size > 0 ? [FLAG.descriptor, METHOD.deflated] : [0, METHOD.stored];
  const years = Math.max(0, time.getFullYear() - 1980);
  return record(
    ...[u16(needsZip64 ? VERSION.zip64 : VERSION.plain), u16(FLAG.utf8 | flags), u16(method)],
    u16((time.getHours() << 11) | (time.getMinutes() << 5) | (time.getSeconds() >> 1)),
    u16((years << 9) | ((time.getMonth() + 1) << 5) | time.getDate()),
  );
}

function endRecords(count: number, directoryAt: number, directorySize: number): Buffer {
  const [disks, commentLength] = [u32(0), u16(0)];
  const directory = record(u16(count), u16(count), u32(directorySize), u32(directoryAt));
  const end = record(u32(SIGNATURE.end), disks, directory, commentLength);
  if (count < MAX_16 && directoryAt < MAX_32 && directorySize < MAX_32) return end;
  const versions = record(u16(VERSION.madeOnUnix | VERSION.zip64), u16(VERSION.zip64));
  const body = record(versions, disks, disks, ...[count, count, directorySize, directoryAt].map(u64));
  const locator = record(u32(SIGNATURE.locator64), u32(0), u64(directoryAt + directorySize), u32(1));
  return record(u32(SIGNATURE.end64), u64(body.length), body, locator, end);
}

const zip64Extra = (values: number[]): Buffer => record(u16(EXTRA.zip64), u16(8 * values.length), ...values.map(u64));

/** The header's own time has no zone. This one is UTC; its first byte says that it is the time of the last change. */
const timeExtra = (time: Date): Buffer =>
  record(u16(EXTRA.unixTime), u16(5), u8(1), u32(Math.max(0, Math.floor(time.getTime() / 1000))));

const record = (...fields: Uint8Array[]): Buffer => Buffer.concat(fields);

/** Little-endian. A value that does not fit becomes all ones, which sends the reader to the ZIP64 record. */
const unsigned =
  (bytes: number) =>
  (value: number): Buffer => {
    const field = Buffer.allocUnsafe(bytes);
    field.writeUIntLE(Math.min(value || 0, 2 ** (8 * bytes) - 1), 0, bytes);
    return field;
  };
const [u8, u16, u32] = [1, 2, 4].map(unsigned);
const u64 = (value: number): Buffer => record(u32(value % 2 ** 32), u32(Math.floor(value / 2 ** 32)));
