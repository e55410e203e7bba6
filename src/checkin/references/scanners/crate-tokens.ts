import { CONTENTS_POINTER, readCrateTables, SECTION_NAME_BYTES } from '../../../engine/client.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { ScannedFile } from './scanner.ts';
import { bytesAt } from './text-chunks.ts';

const HEADER_BYTES = 88;
const NUMBER_BYTES = 8;
/** A section's name, start and size. */
const ENTRY_BYTES = SECTION_NAME_BYTES + 2 * NUMBER_BYTES;
const MOST_SECTIONS = 64;
const MOST_TABLE_BYTES = 256_000_000;

/** All the text of a binary USD layer. Only its tables are read, into a small layer that has no values. */
export function crateTokens(file: ScannedFile): string[] {
  const header = bytesAt(file, 0, HEADER_BYTES);
  const contents = bytesAt(file, numberAt(header, CONTENTS_POINTER), NUMBER_BYTES + MOST_SECTIONS * ENTRY_BYTES);
  const tables: Buffer[] = [];
  let length = header.length;
  for (let section = 0; section < numberAt(contents, 0); section++) {
    const startField = NUMBER_BYTES + section * ENTRY_BYTES + SECTION_NAME_BYTES;
    const size = numberAt(contents, startField + NUMBER_BYTES);
    if (length + size > MOST_TABLE_BYTES) throw new SqError('limit', text.references.tooLarge(MOST_TABLE_BYTES));
    const table = bytesAt(file, numberAt(contents, startField), size);
    contents.writeBigUInt64LE(BigInt(length), startField);
    tables.push(table);
    length += table.length;
  }
  header.writeBigUInt64LE(BigInt(length), CONTENTS_POINTER);
  return readCrateTables(Buffer.concat([header, ...tables, contents])).tokens;
}

const numberAt = (bytes: Buffer, offset: number): number => Number(bytes.readBigUInt64LE(offset));
