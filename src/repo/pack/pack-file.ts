// A pack holds one content, in parts: a Zstandard frame for each, then its index as the last line. docs/format.md has
// the layout, and how to read it without sq.
import { join } from 'node:path';
import { listFolder, type ReadableFile } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, storeFolder } from '../asset.ts';

/** Of every part but the last, unpacked. */
export const PART_SIZE = 1 << 19;
/** The longest stretch of its base that one part may use. */
export const LONGEST_BASIS = 2 * PART_SIZE;

/**
 * The frame's length, the CRC-32 of the unpacked part, and the stretch of the base that the frame copies from. A part
 * without a frame is that stretch itself.
 */
export type Part = [frameLength: number, crc32: number, basisOffset: number, basisLength: number];

export interface PackIndex {
  /** Of the content. */
  size: number;
  /** The SHA-256 of the content that this one is a delta of. That is a pack too, in the same folder. */
  base?: string;
  /** These two only help to choose bases: see bases.ts. */
  step?: number;
  sketch?: number[];
  parts: Part[];
}

/** To Zstandard's own tools the index is a frame to be skipped. */
const SKIPPABLE_FRAME = 0x184d2a50;
/** Enough for content of 800 GB. */
const LONGEST_INDEX = 64 << 20;
const NEWLINE = 0x0a;

export const packsFolder = (asset: Asset): string => join(storeFolder(asset, '.data'), 'packs');

export const packPath = (folder: string, sha256: string): string => join(folder, `${sha256}.pack`);

/** The content that a pack of this name holds. */
export const packNamed = (name: string): string | undefined => /^([0-9a-f]{64})\.pack$/.exec(name)?.[1];

/** The hashes of the contents that are packed in a folder. */
export function listPacks(folder: string): string[] {
  return listFolder(folder).flatMap((entry) => (entry.isFile() && packNamed(entry.name)) || []);
}

export const packDamaged = (path: string): SqError => new SqError('damaged', text.packing.packDamaged(path));

export function formatIndex(index: PackIndex): Buffer {
  const frame = Buffer.from(`${'\0'.repeat(8)}\n${JSON.stringify(index)}\n`);
  frame.writeUInt32LE(SKIPPABLE_FRAME);
  frame.writeUInt32LE(frame.length - 8, 4);
  return frame;
}

/** Throws unless the index is well formed, and its frames fill the file exactly. */
export function readIndex(file: ReadableFile): PackIndex {
  const frame = lastFrame(file);
  try {
    const index = JSON.parse(frame.toString('latin1', 9)) as PackIndex;
    const framesLength = index.parts.reduce((sum, [length]) => sum + length, 0);
    const isFramed = frame.readUInt32LE() === SKIPPABLE_FRAME && frame.readUInt32LE(4) === frame.length - 8;
    if (isFramed && isValid(index) && framesLength + frame.length === file.size()) return index;
  } catch {
    // Reported below, like any other damage.
  }
  throw packDamaged(file.path);
}

/** The last line, with the line break and the frame's header before it. */
function lastFrame(file: ReadableFile): Buffer {
  const size = file.size();
  for (let length = 4096; length <= LONGEST_INDEX; length *= 4) {
    const tail = Buffer.alloc(Math.min(length, size));
    file.seek(size - tail.length);
    file.read(tail);
    const start = tail.lastIndexOf(NEWLINE, -2) - 8;
    if (start >= 0) return tail.subarray(start);
    if (length >= size) break;
  }
  throw packDamaged(file.path);
}

function isValid({ size, base, step = 0, sketch = [], parts }: PackIndex): boolean {
  const isCount = (value: number): boolean => Number.isSafeInteger(value) && value >= 0;
  const isValidPart = (part: Part): boolean =>
    part.length === 4 && part.every(isCount) && part[0] <= 2 * PART_SIZE && part[3] <= (base ? LONGEST_BASIS : 0);
  return (
    [size, step, ...sketch].every(isCount) &&
    (base === undefined || /^[0-9a-f]{64}$/.test(base)) &&
    parts.length === Math.ceil(size / PART_SIZE) &&
    parts.every(isValidPart)
  );
}
