import { damaged } from '../decoder.ts';
import { bytesIn, type Codec, fromPlanes, HALF, type Plane } from './block.ts';

const CELL = 4;
const CELL_BYTES = { varied: 14, flat: 3 };
/** A shift this large cannot occur, and so marks a flat cell. */
const FLAT_SHIFT = 13;

/** Half floats in cells of 4 by 4; other types are stored as they are. */
export const b44: Codec = (packed, { planes }) => {
  const values = new Map<Plane, Float32Array>();
  let at = 0;
  for (const plane of planes) {
    if (plane.type === 'half') {
      const samples = new Float32Array(plane.columns * plane.rows);
      at = unpackPlane(packed, at, plane, samples);
      values.set(plane, samples);
    } else {
      values.set(plane, fromPlanes(packed.subarray(at), [plane])(plane));
      at += bytesIn([plane]);
    }
  }
  return (plane) => values.get(plane) as Float32Array;
};

/** Returns where the next plane begins. */
function unpackPlane(
  packed: Buffer,
  start: number,
  { columns, rows, isPerceptual }: Plane,
  samples: Float32Array,
): number {
  const cell = new Uint16Array(CELL * CELL);
  let at = start;
  for (let top = 0; top < rows; top += CELL) {
    for (let left = 0; left < columns; left += CELL) {
      at += unpackCell(packed, at, cell);
      if (at > packed.length) throw damaged();
      for (let y = 0; y < Math.min(CELL, rows - top); y++) {
        for (let x = 0; x < Math.min(CELL, columns - left); x++) {
          // The bits were rearranged so that they sort like the numbers they stand for.
          const ordered = cell[x * CELL + y];
          const value = HALF[ordered & 0x8000 ? ordered & 0x7fff : ~ordered & 0xffff];
          samples[(top + y) * columns + left + x] = isPerceptual ? 8 * Math.log(value) : value;
        }
      }
    }
  }
  return at;
}

/** Fills `cell` column by column: down the first from its top, and each other one from its left neighbour. */
function unpackCell(packed: Buffer, at: number, cell: Uint16Array): number {
  cell.fill(packed.readUInt16BE(at));
  const shift = packed[at + 2] >> 2;
  if (shift >= FLAT_SHIFT) return CELL_BYTES.flat;
  for (let index = 1; index < cell.length; index++) {
    const bit = 16 + 6 * index;
    const pair = (packed[at + (bit >> 3)] << 8) | packed[at + (bit >> 3) + 1];
    const difference = ((pair >> (10 - (bit & 7))) & 63) - 32;
    cell[index] = cell[index < CELL ? index - 1 : index - CELL] + (difference << shift);
  }
  return CELL_BYTES.varied;
}
