import { setImmediate as breathe } from 'node:timers/promises';
import { isUsableBasis, loadZstd, NO_BASIS, type Zstd } from '../../fileio/zstd.ts';
import { commonShifts } from './landmarks.ts';
import { formatIndex, PART_SIZE, type PackIndex, type Part } from './pack-file.ts';
import { type Content, crc32 } from './pack-reader.ts';

export interface Base {
  sha256: string;
  content: Content;
  /** From `Landmarks.shiftsIn`. */
  shifts: number[][];
  /** The share of the content's landmarks that the base has too. */
  likeness: number;
}

export interface Writing extends Pick<PackIndex, 'step' | 'sketch'> {
  base?: Base;
  /** Gets the pack's bytes in order. */
  write(bytes: Uint8Array): void;
  onBytes?: (count: number) => void;
  signal?: AbortSignal;
}

interface Encoded {
  frame: Uint8Array;
  basisOffset: number;
  basisLength: number;
}

const NO_FRAME = new Uint8Array();
/** A smaller file has too few landmarks to go by. */
const LARGEST_TRIED = 1 << 16;
/** What it takes to name a base in the index. */
const BASE_NAME_BYTES = 90;
const LEAST_SHARE = 0.05;

/** A delta shares the fate of its base, so it has to save something. */
export async function isWorthADelta(content: Content, base: Base): Promise<boolean> {
  if (content.size > LARGEST_TRIED) return base.likeness >= LEAST_SHARE;
  const [zstd, bytes] = [await loadZstd(), content.read(0, content.size)];
  const { frame } = asDelta(
    zstd,
    bytes,
    { offset: 0, shifts: base.shifts[0]?.length ? base.shifts[0] : [0] },
    base.content,
  );
  return frame.length + BASE_NAME_BYTES < (1 - LEAST_SHARE) * zstd.compress(bytes, NO_BASIS).length;
}

/** Encodes content as a pack, a part at a time, and returns its index. */
export async function writePack(content: Content, { base, step, sketch, ...output }: Writing): Promise<PackIndex> {
  const zstd = await loadZstd();
  const parts: Part[] = [];
  // A part without landmarks has most likely moved as the one before it did.
  let shifts = [0];
  for (let offset = 0; offset < content.size; offset += PART_SIZE) {
    const bytes = content.read(offset, PART_SIZE);
    shifts = base?.shifts[parts.length]?.length ? base.shifts[parts.length] : shifts;
    const { frame, basisOffset, basisLength } = base
      ? asDelta(zstd, bytes, { offset, shifts }, base.content)
      : { frame: zstd.compress(bytes, NO_BASIS), basisOffset: 0, basisLength: 0 };
    output.write(frame);
    parts.push([frame.length, crc32(bytes), basisOffset, basisLength]);
    output.onBytes?.(bytes.length);
    await breathe(undefined, { signal: output.signal });
  }
  const index = { size: content.size, base: base?.sha256, step, sketch, parts };
  output.write(formatIndex(index));
  return index;
}

function asDelta(
  zstd: Zstd,
  bytes: Uint8Array,
  { offset, shifts }: { offset: number; shifts: readonly number[] },
  base: Content,
): Encoded {
  const twin = offset + shifts[shifts.length >> 1];
  if (twin >= 0 && Buffer.compare(bytes, base.read(twin, bytes.length)) === 0) {
    return { frame: NO_FRAME, basisOffset: twin, basisLength: bytes.length };
  }
  const [least, greatest] = commonShifts(shifts);
  const basisOffset = Math.max(0, offset + least);
  const stretch = base.read(basisOffset, offset + bytes.length + greatest - basisOffset);
  const skipped = isUsableBasis(stretch) ? 0 : 1;
  const basis = stretch.subarray(skipped);
  return { frame: zstd.compress(bytes, basis), basisOffset: basisOffset + skipped, basisLength: basis.length };
}
