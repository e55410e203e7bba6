// Changes to single fields, as edits to the unpacked bytes. Nothing in the file refers to a position in it.
import { SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import type { BlendStruct } from './blend-struct.ts';
import { type BlendHeader, headBytes } from './header.ts';

/** `bytes` take the place of those from `start` up to `end`. */
export interface BlendEdit {
  start: number;
  end: number;
  bytes: Buffer;
}

const BLOCK_ALIGNMENT = 4;

/** A string in a field has that field's room. One that is pointed at has a block, which grows. */
export function stringEdits(struct: BlendStruct, name: string, value: string, header: BlendHeader): BlendEdit[] {
  const [start, room] = [struct.position(name), struct.bytes(name)?.length];
  if (start === undefined || room === undefined) return [];
  const needed = Buffer.byteLength(value) + 1;
  const isBlock = struct.address(name) !== 0n;
  if (needed > room && !isBlock) throw new SqError('limit', text.blendFile.pathTooLong(value, room - 1));
  const bytes = Buffer.alloc(isBlock ? Math.ceil(needed / BLOCK_ALIGNMENT) * BLOCK_ALIGNMENT : room);
  bytes.write(value);
  const edit = { start, end: start + room, bytes };
  if (!isBlock) return [edit];
  const lengthAt = start - headBytes(header) + (header.longForm ? 16 : 4);
  return [intEdit(lengthAt, bytes.length, header), edit];
}

/** For a field of type `int`. */
export function intEdits(struct: BlendStruct, name: string, value: number, header: BlendHeader): BlendEdit[] {
  const start = struct.position(name);
  return start === undefined || struct.bytes(name)?.length !== 4 ? [] : [intEdit(start, value, header)];
}

function intEdit(start: number, value: number, { littleEndian }: BlendHeader): BlendEdit {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32LE(value);
  return { start, end: start + bytes.length, bytes: littleEndian ? bytes : bytes.reverse() };
}
