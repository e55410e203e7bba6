// The Euler filter over a CSV file of motion capture. Only the angles that change are written anew.
import { parse } from 'csv-parse/sync';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { type EulerFilter, filterEuler } from '../../math/euler-filter.ts';
import type { Vec3 } from '../../math/vector.ts';
import { type AngleColumns, columnsNamed, findAngleColumns, inAxisOrder } from './angle-columns.ts';

export interface TableOptions extends EulerFilter {
  /** Each is three headings or column numbers, for X, Y and Z. Default: found by their headings. */
  columns?: readonly (readonly string[])[];
  /** Default: the order of the columns. */
  order?: string;
  radians?: boolean;
}

export interface FilteredTable {
  csv: string;
  tracks: { columns: string; order: string; samples: number; changed: number }[];
  warnings: string[];
}

interface Table {
  rows: string[][];
  delimiter: string;
  /** The index of the first row of numbers. */
  first: number;
  headings: string[];
  tracks: AngleColumns[];
}

const DELIMITERS = [',', ';', '\t', '|'];
/** Room for what capture programs write above the headings. */
const MOST_ROWS_ABOVE = 100;
const NUMBER = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i;
/** A marker that was hidden leaves a gap. */
const GAP = /^(|nan|#?n\/?[av]|null|none|-)$/i;
const RADIAN_DECIMALS = 9;
const LARGEST = 1e9;

const tidied = (cell = ''): string =>
  cell
    .normalize('NFKC')
    .replace(/[\s°\u200b]|^'/g, '')
    .replace(/^[−–]/, '-');
const isNumber = (cell: string): boolean => NUMBER.test(tidied(cell));

function rowsOf(content: string, delimiter: string, to?: number): string[][] {
  const options = { delimiter, record_delimiter: ['\r\n', '\n', '\r'], relax_column_count: true, relax_quotes: true };
  return parse(content, { ...options, to, skip_records_with_error: to !== undefined });
}

function chosenTracks(headings: readonly string[], chosen: NonNullable<TableOptions['columns']>): AngleColumns[] {
  const tracks = chosen.map((names) => ({
    columns: columnsNamed(headings, names),
    order: 'xyz',
    name: names.join(', '),
  }));
  return tracks.some(({ columns }) => columns.includes(-1)) ? [] : tracks;
}

/** Three columns without headings are X, Y and Z, and four have the frame before them. */
function bareTracks({ length }: readonly string[]): AngleColumns[] {
  const columns = inAxisOrder([length - 3, length - 2, length - 1], 'xyz');
  return length === 3 || length === 4
    ? [{ columns, order: 'xyz', name: columns.map((column) => column + 1).join(', ') }]
    : [];
}

/** The headings are the last row before the numbers that names any angles. */
function layoutOf(rows: string[][], { columns }: TableOptions): Omit<Table, 'rows' | 'delimiter'> | undefined {
  for (const [first, row] of rows.entries()) {
    if (row.filter(isNumber).length < 3) continue;
    for (let index = first - 1; index >= 0; index--) {
      const headings = rows[index];
      const tracks = columns ? chosenTracks(headings, columns) : findAngleColumns(headings, rows.slice(0, index));
      if (tracks.length === 0) continue;
      // A row of units may follow the headings, but a damaged first sample must not pass for one.
      const start = rows.findIndex(
        (each, at) => at > index && tracks.some((track) => track.columns.some((column) => isNumber(each[column]))),
      );
      return { first: start < 0 ? first : start, headings, tracks };
    }
    const tracks = columns ? chosenTracks(row, columns) : first === 0 ? bareTracks(row) : [];
    if (tracks.length > 0) return { first, headings: [], tracks };
  }
  return undefined;
}

function readTable(content: string, path: string, options: TableOptions): Table {
  const [found] = DELIMITERS.flatMap((delimiter) => {
    const layout = layoutOf(rowsOf(content, delimiter, MOST_ROWS_ABOVE), options);
    return layout ? { ...layout, delimiter } : [];
  }).sort((a, b) => b.headings.length - a.headings.length);
  if (!found)
    throw new SqError('bad-file', options.columns ? text.animation.noSuchColumns(path) : text.animation.noAngles(path));
  try {
    return { ...found, rows: rowsOf(content, found.delimiter) };
  } catch (error) {
    throw new SqError('bad-file', text.search.unclosedCell(path, (error as { records: number }).records + 1), {
      cause: error,
    });
  }
}

/** The rows in which a track has all three angles, and those angles as they stand. */
function samplesOf(
  { rows, first, headings }: Table,
  { columns }: AngleColumns,
  path: string,
  hasPoints: boolean,
): { row: string[]; angles: Vec3 }[] {
  return rows.flatMap((row, index) => {
    if (index < first || columns.every((column) => row[column] === headings[column])) return [];
    const [x, y, z] = columns.map((column) => {
      const cell = tidied(row[column]);
      const angle = Number(cell.replace(',', '.'));
      // Among decimal points, a comma may be grouping thousands.
      if (NUMBER.test(cell) && Math.abs(angle) < LARGEST && !(hasPoints && cell.includes(','))) return angle;
      if (GAP.test(cell)) return Number.NaN;
      throw new SqError(
        'bad-file',
        text.animation.notAnAngle(path, index + 1, headings[column]?.trim() || `${column + 1}`, row[column]),
      );
    });
    return Number.isNaN(x + y + z) ? [] : { row, angles: [x, y, z] as const };
  });
}

/** With as many decimals as the cell had, and its own decimal mark. */
function respelled(cell: string, angle: number, radians: boolean, mark: string): string {
  const [, decimals = '', exponent = '0'] = /(?:[.,](\d*))?(?:e([-+]?\d+))?$/i.exec(tidied(cell)) ?? [];
  const places = Math.min(20, Math.max(radians ? RADIAN_DECIMALS : 0, decimals.length - Number(exponent)));
  return angle.toFixed(places).replace('.', mark) + (cell.includes('°') ? '°' : '');
}

const quote = (cell: string, delimiter: string): string =>
  cell.includes(delimiter) || /["\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;

export function filterTable(content: string, path: string, options: TableOptions): FilteredTable {
  const table = readTable(content, path, options);
  const { rows, first, delimiter } = table;
  const { radians = false } = options;
  const holds = (mark: string): boolean =>
    rows.some(
      (row, index) =>
        index >= first &&
        table.tracks.some(({ columns }) =>
          columns.some((column) => row[column]?.includes(mark) && isNumber(row[column])),
        ),
    );
  const hasPoints = holds('.');
  const mark = !hasPoints && holds(',') ? ',' : '.';
  const unit = radians ? 180 / Math.PI : 1;
  const inDegrees = ([x, y, z]: Vec3): Vec3 => [x * unit, y * unit, z * unit];
  const filter = { ...options, initialRotation: options.initialRotation && inDegrees(options.initialRotation) };
  let largest = 0;
  const tracks = table.tracks.map((track) => {
    const order = options.order ?? track.order;
    const samples = samplesOf(table, track, path, hasPoints);
    const given = samples.map(({ angles }) => inDegrees(angles));
    const changed = filterEuler(given, filter, order).filter((angles, index) => {
      const { row } = samples[index];
      largest = Math.max(largest, ...given[index].map(Math.abs));
      const axes = [0, 1, 2].filter((axis) => angles[axis] !== given[index][axis]);
      for (const axis of axes)
        row[track.columns[axis]] = respelled(row[track.columns[axis]], angles[axis] / unit, radians, mark);
      return axes.length > 0;
    });
    return { columns: track.name, order, samples: samples.length, changed: changed.length };
  });
  const [ending] = /\r\n|\n|\r/.exec(content) ?? ['\n'];
  return {
    csv: rows.map((row) => row.map((cell) => quote(cell, delimiter)).join(delimiter) + ending).join(''),
    tracks,
    warnings: [
      ...tracks.filter(({ samples }) => samples === 0).map(({ columns }) => text.animation.emptyTrack(path, columns)),
      ...(!radians && largest > 0 && largest <= 2 * Math.PI ? [text.animation.perhapsRadians(path)] : []),
    ],
  };
}
