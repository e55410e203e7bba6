import { statSync } from 'node:fs';
import { decodeText, detectEncoding, errorCode, readBytes } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { formatBytes } from '../../messages/wording.ts';
import { type Column, columnOf, unguard } from './spreadsheet.ts';

export interface Row {
  /** Counted from 1, as the spreadsheet shows it. */
  number: number;
  cells: string[];
}

export interface Spreadsheet {
  delimiter: string;
  columns: Column[];
  /** Below the headings, without the empty ones. */
  rows: Row[];
  warnings: string[];
}

const MAX_BYTES = 200_000_000;
/** Room for a title and remarks above the headings. */
const MAX_ROWS_ABOVE = 50;
const DELIMITERS = [',', ';', '\t', '|'];
/** How the workbooks of Excel, Numbers and LibreOffice begin: as a ZIP file, or as an OLE one. */
const WORKBOOK_MARKS = ['504b0304', 'd0cf11e0'];

/** Reads a CSV file in whichever encoding, and with whichever separator, it was saved. `encoding` is for legacy ones. */
export async function readSpreadsheet(file: string, encoding?: string): Promise<Spreadsheet> {
  const { content, warnings } = readCsvText(file, encoding);
  const { parse } = await import('csv-parse/sync');
  const rowsOf = (delimiter: string, to?: number): Row[] => {
    const options = { delimiter, record_delimiter: ['\r\n', '\n', '\r'], relax_column_count: true, relax_quotes: true };
    // The search for the headings puts up with what the wrong separator does to the rows below them.
    return parse(content, { ...options, to, skip_records_with_error: to !== undefined, trim: true }).map(
      (cells, index) => ({
        number: index + 1,
        cells: cells.map((cell) => unguard(cell).replace(/^[\s\u200b]+|[\s\u200b]+$/g, '')),
      }),
    );
  };
  const [header] = DELIMITERS.flatMap((delimiter) => {
    const candidates = rowsOf(delimiter, MAX_ROWS_ABOVE).filter(({ cells }) => cells.filter(Boolean).length > 1);
    const row = candidates.find((row) => hasColumn(row, 'uri')) ?? candidates.find((row) => hasColumn(row, 'name'));
    return row ? { ...row, delimiter } : [];
  }).sort((a, b) => b.cells.length - a.cells.length);
  if (!header) throw new SqError('bad-file', text.search.noHeadings(file));

  try {
    const isData = ({ cells }: Row): boolean => cells.some(Boolean) && cells.join() !== header.cells.join();
    return {
      delimiter: header.delimiter,
      columns: header.cells.map(columnOf),
      rows: rowsOf(header.delimiter).slice(header.number).filter(isData),
      warnings,
    };
  } catch (error) {
    if (!errorCode(error)?.startsWith('CSV_')) throw error;
    throw new SqError('bad-file', text.search.unclosedCell(file, (error as { records: number }).records + 1));
  }
}

const hasColumn = ({ cells }: Row, role: Column['role']): boolean => cells.some((cell) => columnOf(cell).role === role);

/** The text of a CSV file, in whichever encoding it was saved. */
export function readCsvText(file: string, legacy: string | undefined): { content: string; warnings: string[] } {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats || stats.isDirectory()) throw new SqError('not-found', text.search.noSuchFile(file));
  if (stats.size > MAX_BYTES) throw new SqError('limit', text.search.fileTooLarge(file, formatBytes(MAX_BYTES)));
  const bytes = readBytes(file);
  if (WORKBOOK_MARKS.includes(bytes.toString('hex', 0, 4))) throw new SqError('bad-file', text.search.isWorkbook(file));
  const found = detectEncoding(bytes, { legacy });
  const warnings = found.startsWith('utf-') || legacy ? [] : [text.search.legacyEncoding(file, found)];
  try {
    return { content: decodeText(bytes, { legacy }), warnings };
  } catch (error) {
    if (errorCode(error) !== 'ERR_ENCODING_NOT_SUPPORTED') throw error;
    throw new SqError('usage', text.search.unknownEncoding(found));
  }
}
