// The forms in which `search`, `similar` and `list-assets` give their results.
import { resolve } from 'node:path';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { FoundAsset } from '../../repo/search/found-asset.ts';
import { formatCsv } from '../../repo/search/spreadsheet.ts';
import type { Arguments, Options, Output, Session } from '../command.ts';
import { printable, usesColour } from '../output/terminal.ts';
import { protocolOf } from './inline-pictures.ts';
import { type ResultRow, resultTable } from './table.ts';

export const EXPORT_OPTIONS = {
  csv: { type: 'switch' },
  sheet: { type: 'value', placeholder: 'FILE.png' },
} as const satisfies Options;

export const RANKED_OPTIONS = {
  repo: { type: 'value', short: 'r', placeholder: 'NAME' },
  limit: { type: 'number', short: 'n', placeholder: 'N' },
  thumbs: { type: 'switch' },
  'no-thumbs': { type: 'switch' },
  ...EXPORT_OPTIONS,
} as const satisfies Options;

const MAX_SHEET_POSTERS = 1_000;
/** A longer list is a table even on a terminal that shows pictures, unless `--thumbs` is given. */
const MAX_UNASKED_POSTERS = 50;

/** Saves the contact sheet if one is asked for, and gives the CSV if that is. */
export async function exportAssets(
  assets: readonly FoundAsset[],
  { csv, sheet }: Arguments<typeof EXPORT_OPTIONS>,
  session: Session,
): Promise<Pick<Output, 'raw'>> {
  if (csv && session.json) throw new SqError('usage', text.search.csvAndJson);
  if (sheet !== undefined) await exportSheet(resolve(session.workspace.directory, sheet), assets, session);
  return csv ? { raw: () => formatCsv(assets) } : {};
}

/** A table, or posters with their text. `footer` follows either. */
export async function showRanked(
  list: { rows: ResultRow[]; remarkHeading: string; footer?: string[] },
  args: Arguments<typeof RANKED_OPTIONS>,
  session: Session,
): Promise<Pick<Output, 'lines' | 'raw' | 'pictures'>> {
  const { rows, remarkHeading, footer = [] } = list;
  const exported = await exportAssets(
    rows.map(({ asset }) => asset),
    args,
    session,
  );
  if (exported.raw) return exported;

  const { stdout, env } = process;
  const width = (stdout.isTTY && stdout.columns) || Number.POSITIVE_INFINITY;
  const native = stdout.isTTY ? protocolOf(env) : undefined;
  const isWelcome = usesColour(stdout) && rows.length <= MAX_UNASKED_POSTERS && rows.some(({ asset }) => asset.poster);
  const protocol = args.thumbs ? (native ?? 'blocks') : isWelcome ? native : undefined;
  if (!protocol || args['no-thumbs']) return { lines: () => [...resultTable(rows, remarkHeading, width), ...footer] };
  return {
    async pictures() {
      const { posterList } = await import('./posters.ts');
      const ending = footer.map((line) => `${printable(line, usesColour(stdout))}\n`);
      return (await posterList(rows, protocol, width)) + ending.join('');
    },
  };
}

async function exportSheet(file: string, assets: readonly FoundAsset[], session: Session): Promise<void> {
  if (!/\.png$/i.test(file)) throw new SqError('usage', text.search.sheetNotPng(file));
  if (assets.length > MAX_SHEET_POSTERS)
    throw new SqError('limit', text.search.sheetTooLarge(assets.length, MAX_SHEET_POSTERS));
  if (assets.length === 0) throw new SqError('not-found', text.search.sheetEmpty);
  const { saveSheet } = await import('./posters.ts');
  await saveSheet(file, assets);
  session.onNotice(text.search.sheetSaved(file, assets.length));
}
