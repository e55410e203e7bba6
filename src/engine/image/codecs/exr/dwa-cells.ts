// The lossy part of DWA: cosine transforms of 8 by 8 pixels.
import { HALF, type Plane, type Samples } from './block.ts';

/** Half floats: the mean of each cell, and its other frequencies with their zeros run together. */
export interface Coefficients {
  dc: Uint16Array;
  ac: Uint16Array;
}

const CELL = 8;
const END_OF_CELL = 0xff00;

/** JPEG's zigzag: where in the cell each stored coefficient belongs. */
const ZIGZAG = Uint8Array.from({ length: CELL * CELL }, (_, index) => index).sort(
  (a, b) => zigzagRank(a) - zigzagRank(b),
);

function zigzagRank(index: number): number {
  const [row, column] = [index >> 3, index & 7];
  return (row + column) * CELL + ((row + column) % 2 ? row : column);
}

/** Indexed by frequency times 8 plus position. */
const COSINES = Float32Array.from({ length: CELL * CELL }, (_, index) => {
  const [frequency, position] = [index >> 3, index & 7];
  return (frequency ? 0.5 : Math.SQRT1_2 / 2) * Math.cos(((2 * position + 1) * frequency * Math.PI) / 16);
});

export const cellsIn = ({ columns, rows }: Plane): number => Math.ceil(columns / CELL) * Math.ceil(rows / CELL);

/** A group is one plane, or red, green and blue stored as luma and chroma. Only groups asked for are transformed. */
export function decodeCells({ ac, dc }: Coefficients, groups: readonly Plane[][]): Samples {
  const decoders = new Map<Plane, () => Float32Array>();
  const unused = new Float32Array(CELL * CELL);
  let [acAt, dcAt] = [0, 0];
  for (const group of groups) {
    const own = { ac: ac.subarray(acAt), dc: dc.subarray(dcAt) };
    let decoded: Float32Array[] | undefined;
    for (const [index, plane] of group.entries()) {
      decoders.set(plane, () => {
        decoded ??= decodeGroup(own, group);
        return decoded[index];
      });
    }
    const cells = group.length * cellsIn(group[0]);
    for (let cell = 0; cell < cells; cell++) acAt = readFrequencies(ac, acAt, unused);
    dcAt += cells;
  }
  return (plane) => decoders.get(plane)?.() as Float32Array;
}

function decodeGroup({ ac, dc }: Coefficients, group: Plane[]): Float32Array[] {
  const { columns, rows, isPerceptual } = group[0];
  const cellCount = cellsIn(group[0]);
  const outputs = group.map(() => new Float32Array(columns * rows));
  const cells = group.map(() => new Float32Array(CELL * CELL));
  const isCurved = group.length === 3 || !isPerceptual;
  for (let top = 0, cellIndex = 0, at = 0; top < rows; top += CELL) {
    for (let left = 0; left < columns; left += CELL, cellIndex++) {
      for (const [index, cell] of cells.entries()) {
        cell.fill(0)[0] = HALF[dc[index * cellCount + cellIndex]];
        at = readFrequencies(ac, at, cell);
        invertCosineTransform(cell);
      }
      if (group.length === 3) rgbFromLumaChroma(cells);
      for (const [index, cell] of cells.entries()) {
        for (let y = 0; y < Math.min(CELL, rows - top); y++) {
          for (let x = 0; x < Math.min(CELL, columns - left); x++) {
            const value = cell[y * CELL + x];
            outputs[index][(top + y) * columns + left + x] = isCurved ? toLinear(value) : value;
          }
        }
      }
    }
  }
  return outputs;
}

/** Returns where the next cell's frequencies begin. */
function readFrequencies(ac: Uint16Array, start: number, cell: Float32Array): number {
  let at = start;
  for (let index = 1; index < cell.length; ) {
    const word = ac[at++] ?? END_OF_CELL;
    if (word === END_OF_CELL) break;
    if (word > END_OF_CELL) index += word & 255;
    else cell[ZIGZAG[index++]] = HALF[word];
  }
  return at;
}

const halfway = new Float32Array(CELL * CELL);

function invertCosineTransform(cell: Float32Array): void {
  transformRowsToColumns(cell, halfway);
  transformRowsToColumns(halfway, cell);
}

/** Most coefficients are zero, and are skipped. */
function transformRowsToColumns(input: Float32Array, output: Float32Array): void {
  output.fill(0);
  for (let at = 0; at < input.length; at++) {
    const value = input[at];
    if (value === 0) continue;
    for (let position = 0; position < CELL; position++)
      output[position * CELL + (at >> 3)] += value * COSINES[(at & 7) * CELL + position];
  }
}

/** Rec. 709, in place. */
function rgbFromLumaChroma([first, second, third]: Float32Array[]): void {
  for (let at = 0; at < first.length; at++) {
    const luma = first[at];
    const blue = second[at];
    const red = third[at];
    first[at] = luma + 1.5747 * red;
    second[at] = luma - 0.1873 * blue - 0.4682 * red;
    third[at] = luma + 1.8556 * blue;
  }
}

/** The stored curve is a gamma of 2.2 up to white, and a logarithm above. */
function toLinear(value: number): number {
  const size = Math.abs(value);
  return Math.sign(value) * Math.exp(2.2 * (size <= 1 ? Math.log(size) : size - 1));
}
