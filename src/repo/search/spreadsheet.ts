// The table that `--csv` writes and `sq import-metadata` reads.
import { upperName } from '../names.ts';
import { isoDate, looksLikeDate } from './dates.ts';
import type { FoundAsset } from './found-asset.ts';
import { comparable } from './properties.ts';
import { fold } from './tokens.ts';

export type Column = { role: 'uri' | 'name' | 'keywords' | 'ignored' } | { role: 'metadata'; key: string };

const FIXED_HEADINGS = ['uri', 'name', 'kind', 'latest', 'pins', 'keywords'];
const ROLES = new Map<string, Exclude<Column['role'], 'metadata'>>([
  ['URI', 'uri'],
  ['NAME', 'name'],
  ['KEYWORDS', 'keywords'],
  ['KIND', 'ignored'],
  ['LATEST', 'ignored'],
  ['PINS', 'ignored'],
  ['', 'ignored'],
]);

/** Where a spreadsheet could start a formula: at the start, or where one that splits at semicolons would see a cell. */
const FORMULA_START = /(^|[;\t])(?='*\s*[=+\-@＝＋－＠])/g;
const GUARD = /(^|[;\t])'(?='*\s*[=+\-@＝＋－＠])/g;

/** What a spreadsheet counts days from, when a date has lost its format. */
const DAY_ZERO = Date.UTC(1899, 11, 30);

/** Excel takes a file without this mark for the system's legacy code page. */
const BYTE_ORDER_MARK = '\ufeff';

/** RFC 4180, with a column for each metadata key and each fact. No cell is taken for a formula. */
export function formatCsv(assets: readonly FoundAsset[]): string {
  const keysOf = (part: 'metadata' | 'facts'): string[] =>
    [...new Set(assets.flatMap((asset) => Object.keys(asset[part])))].filter(Boolean).sort();
  const [keys, facts] = [keysOf('metadata'), keysOf('facts')];
  const headings = [...FIXED_HEADINGS, ...keys.map(metadataHeading), ...facts.map((fact) => `fact.${fact}`)];
  const rows = assets.map((asset) => [
    asset.uri,
    asset.name,
    asset.kind,
    String(asset.latest),
    Object.entries(asset.pins)
      .map(([pin, version]) => `${pin}=${version}`)
      .join(', '),
    formatKeywords(asset.keywords),
    ...keys.map((key) => asset.metadata[key] ?? ''),
    ...facts.map((fact) => [asset.facts[fact] ?? []].flat().join(', ')),
  ]);
  return formatTable([headings, ...rows]);
}

export function formatTable(rows: readonly (readonly string[])[]): string {
  const csv = rows.map((row) => `${row.map(formatCell).join(',')}\r\n`).join('');
  return /[\u0080-\uffff]/.test(csv) ? BYTE_ORDER_MARK + csv : csv;
}

export function columnOf(heading: string): Column {
  const name = upperName(heading).replace(/\s*[\r\n]\s*/g, ' ');
  const role = name.startsWith('FACT.') ? 'ignored' : ROLES.get(name);
  return role ? { role } : { role: 'metadata', key: name.replace(/^META\.(?=.)/, '') };
}

/** Undoes what keeps a cell from being a formula. */
export const unguard = (cell: string): string => cell.replace(GUARD, '$1');

export const formatKeywords = (keywords: readonly string[]): string =>
  keywords.map((keyword) => (/[,;"]/.test(keyword) ? inQuotes(keyword) : keyword)).join(', ');

/** Separated by commas, semicolons or line breaks. One that holds those is in quotes. */
export function parseKeywords(cell: string): string[] {
  return Array.from(cell.matchAll(/\s*(?:"((?:[^"]|"")*)"\s*(?=[,;\r\n]|$)|([^,;\r\n]+))/g), ([, quoted, plain]) =>
    (quoted?.replaceAll('""', '"') ?? plain).trim(),
  ).filter((keyword) => keyword !== '');
}

/**
 * Whether a cell is what a spreadsheet makes of a value that nobody edited: `7` for `007`, `1,5` for `1.5`, `1.23E+15`
 * for a serial number, `TRUE` for `true`, or a date in the local order.
 */
export function isRespelling(cell: string, stored: string): boolean {
  if (/^(true|false)$/i.test(stored))
    return (/^t/i.test(stored) ? /^(TRUE|WAHR|VRAI)$/ : /^(FALSE|FALSCH|FAUX)$/).test(cell);
  const date = /^(\d{4})-(\d\d)-(\d\d)$/.exec(stored)?.slice(1).map(Number);
  if (date) {
    const [year, month, day] = date;
    if (comparable(cell) === stored) return true;
    if (cell === String((Date.UTC(year, month - 1, day) - DAY_ZERO) / 86_400_000)) return true;
    const parts = /^\d+[./]\d+[./]\d+$/.test(cell) ? cell.split(/[./]/).map(Number).join() : '';
    const orders = [year, year % 100].flatMap((written) => [
      [day, month, written],
      [month, day, written],
      [written, month, day],
    ]);
    return orders.some((order) => order.join() === parts);
  }
  if (!/^[-+]?\d+(\.\d+)?$/.test(stored)) return false;
  const [, decimals] = /^-?\d(?:[.,](\d{1,20}))?E[-+]\d+$/.exec(cell) ?? [];
  const value = decimals ? Number(Number(stored).toExponential(decimals.length)) : Number(stored);
  const readings = [cell.replace(/[,'’\s]/g, ''), cell.replace(/[.'’\s]/g, '').replace(',', '.')];
  const isNumber = /^[-+]?(\d+|\d{1,3}([.,'’\s]\d{3})+)([.,]\d+)?(E[-+]\d+)?$/.test(cell);
  // A sign is a thousands separator only in front of three digits.
  const [withPoint, withComma] = [!/,(?!\d{3}(\D|$))/.test(cell), !/\.(?!\d{3}(\D|$))/.test(cell)];
  return isNumber && ((withPoint && Number(readings[0]) === value) || (withComma && Number(readings[1]) === value));
}

/**
 * Whether a new value would not compare as its writer expects: a number or date in a local format, or a spreadsheet's
 * error. Where semicolons separate the cells, commas are decimal signs, and `1.200` and `1,200` are in doubt too.
 */
export function isDoubtful(cell: string, stored: string, delimiter: string): boolean {
  const isDate = (value: string): boolean => /^\d{4}-\d\d-\d\d/.test(String(comparable(value)));
  if (isDate(stored) && !isDate(cell)) return true;
  if (looksLikeDate(fold(cell))) return isoDate(fold(cell)) === undefined;
  if (/^(#[A-Z/0]+[!?]|#N\/A|###+|\d{1,4}\/\d\d?\/\d{1,4}|\d\d?\.\d\d?\.\d{4})$/.test(cell)) return true;
  if (delimiter === ';' && /^-?[1-9]\d{0,2}[.,]\d{3}$/.test(cell)) return true;
  return /^-?(\d+,\d+|\d{1,3}([.'’\s]\d{3})+(,\d+)?)$/.test(cell) && typeof comparable(cell) === 'string';
}

function metadataHeading(key: string): string {
  const column = columnOf(key);
  return column.role === 'metadata' && column.key === key ? key : `meta.${key}`;
}

const inQuotes = (text: string): string => `"${text.replaceAll('"', '""')}"`;

function formatCell(value: string): string {
  const safe = /^-\d+(\.\d+)?$/.test(value) ? value : value.replace(FORMULA_START, "$1'");
  return /[",;\t\r\n]/.test(safe) ? inQuotes(safe) : safe;
}
