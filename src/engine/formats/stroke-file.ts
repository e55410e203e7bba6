// Maya's pfxHair strokes as text: for each hair a line with its number of points, then a line for each point.
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { HAIR_LIMITS, type Strands } from '../scene/strands.ts';
import { NumberList } from './number-list.ts';
import { narrowText, TextScanner } from './text-scanner.ts';

/** Position, normal, width, colour, and the fraction of the way from root to tip. */
const COLUMNS = 11;
const COLUMN = { position: 0, normal: 3, width: 6, color: 7, param: 10 };
const [COMMA, SEMICOLON, QUOTE] = [',', ';', '"'].map((character) => character.charCodeAt(0));
const SPACE = 0x20;
const LARGEST = 1e12;
/** Nine digits give every 32-bit float back exactly, and seven give most. */
const DIGITS = [7, 9];
export const STROKES_HEAD_BYTES = 2048;

/** Reads the numbers of the next line that has any into `row`, and returns how many there are: -1 at the end. */
function readRow(scanner: TextScanner, row: Float64Array): number {
  let count = 0;
  while (count === 0) {
    if (!scanner.nextWord()) return -1;
    while (scanner.moreOnLine()) {
      const byte = scanner.peek();
      // A spreadsheet pads short lines with separators.
      if (byte === COMMA || byte === SEMICOLON || byte === QUOTE) scanner.at++;
      else {
        const value = scanner.decimal();
        const next = scanner.peek();
        const isWhole = next <= SPACE || next === COMMA || next === SEMICOLON || next === QUOTE;
        if (!isWhole || !(Math.abs(value) < LARGEST)) return Number.NaN;
        row[count++] = value;
      }
    }
    scanner.skipLine();
  }
  return count;
}

/** Whether a file begins with a count and then a point. */
export function looksLikeStrokes(head: Uint8Array): boolean {
  const scanner = new TextScanner(narrowText(head));
  const row = new Float64Array(COLUMNS);
  return readRow(scanner, row) === 1 && Number.isInteger(row[0]) && row[0] > 0 && readRow(scanner, row) === COLUMNS;
}

export function readStrokes(bytes: Uint8Array, path: string): Strands {
  const scanner = new TextScanner(narrowText(bytes));
  const row = new Float64Array(COLUMNS);
  const starts = new NumberList(Int32Array);
  const values = new NumberList(Float32Array);
  const failure = (problem: string): SqError =>
    new SqError('bad-file', text.hair.atLine(path, scanner.lineNumber(), problem));
  let points = 0;
  for (let found = readRow(scanner, row); found !== -1; found = readRow(scanner, row)) {
    if (found > 1 && points === 0) throw failure(text.hair.tubeStrokes);
    const count = row[0];
    if (found !== 1 || !Number.isInteger(count) || count < 0) throw failure(text.hair.countExpected);
    if (count > 0) starts.push(points);
    points += count;
    if (points > HAIR_LIMITS.points)
      throw new SqError(
        'limit',
        text.hair.atLine(path, scanner.lineNumber(), text.hair.tooManyPoints(HAIR_LIMITS.points)),
      );
    for (let point = 0; point < count; point++) {
      const columns = readRow(scanner, row);
      if (columns !== COLUMNS)
        throw failure(columns === -1 ? text.hair.endsInHair(count, point) : text.hair.pointExpected(COLUMNS));
      if (row[COLUMN.width] < 0) throw failure(text.hair.negativeWidth);
      for (let column = 0; column < COLUMNS; column++) values.push(row[column]);
    }
  }
  if (points === 0) throw new SqError('bad-file', text.hair.noStrokes(path));
  starts.push(points);
  const table = values.view();
  const part = (first: number, width: number): Float32Array => {
    const lanes = new Float32Array(points * width);
    for (let at = 0; at < lanes.length; at++)
      lanes[at] = table[Math.floor(at / width) * COLUMNS + first + (at % width)];
    return lanes;
  };
  return {
    starts: Uint32Array.from(starts.view()),
    positions: part(COLUMN.position, 3),
    normals: part(COLUMN.normal, 3),
    widths: part(COLUMN.width, 1),
    colors: part(COLUMN.color, 3),
    params: part(COLUMN.param, 1),
  };
}

function shortest(value: number): number {
  const short = Number(value.toPrecision(DIGITS[0]));
  return Math.fround(short) === Math.fround(value) ? short : Number(value.toPrecision(DIGITS[1]));
}

/** Any unit vector at right angles to the hair. */
function normalAt({ positions }: Strands, from: number): number[] {
  const [x, y, z] = [0, 1, 2].map((lane) => positions[3 * from + 3 + lane] - positions[3 * from + lane]);
  const normal = Math.abs(x) > Math.abs(z) ? [-y, x, 0] : [0, -z, y];
  const length = Math.hypot(...normal);
  return length > 0 ? normal.map((lane) => Math.fround(lane / length)) : [0, 0, 1];
}

/** The lines of a stroke file. */
export function* strokeLines(strands: Strands): Generator<string> {
  const { starts, positions, normals, widths, colors, params } = strands;
  const three = (lanes: Float32Array, point: number): number[] => [
    lanes[3 * point],
    lanes[3 * point + 1],
    lanes[3 * point + 2],
  ];
  for (let strand = 0; strand < starts.length - 1; strand++) {
    const [first, end] = [starts[strand], starts[strand + 1]];
    yield `${end - first}`;
    for (let point = first; point < end; point++) {
      const normal = normals ? three(normals, point) : normalAt(strands, Math.min(point, end - 2));
      const param = params?.[point] ?? Math.fround((point - first) / (end - first - 1));
      yield [...three(positions, point), ...normal, widths[point], ...three(colors, point), param].map(shortest).join();
    }
  }
}
