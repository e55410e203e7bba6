import { resolve } from 'node:path';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Asset } from '../asset.ts';
import { changeAsset } from '../change.ts';
import { locateAsset } from '../locate.ts';
import {
  checkKeywords,
  checkMetadata,
  editKeywords,
  editMetadata,
  type Metadata,
  readKeywords,
  readMetadata,
} from '../records/annotations.ts';
import type { Task } from '../task.ts';
import type { Workspace } from '../user/workspace.ts';
import { type Row, readSpreadsheet, type Spreadsheet } from './read-spreadsheet.ts';
import { type Column, isDoubtful, isRespelling, parseKeywords } from './spreadsheet.ts';

export interface ImportMetadataOptions extends Task {
  /** An empty cell deletes its value, and keywords that a row does not list are deleted. */
  replace?: boolean;
  dryRun?: boolean;
  /** Of a file that is not Unicode, such as `shift_jis` or `macintosh`. Default `windows-1252`. */
  encoding?: string;
}

export interface AnnotationChange {
  uri: string;
  addedKeywords: string[];
  removedKeywords: string[];
  /** New and changed values. */
  metadata: Metadata;
  removedMetadata: string[];
}

export interface MetadataImport {
  /** The number of assets that the file lists. */
  assets: number;
  /** Only the assets that differ. */
  changes: AnnotationChange[];
  warnings: string[];
}

/** What one row asks for. An empty value stands for an empty cell. */
interface Wish {
  asset: Asset;
  row: number;
  keywords?: string[];
  metadata: Metadata;
}

const MAX_PROBLEMS = 10;

/**
 * Sets keywords and metadata from a CSV file with a `uri` or `name` column, such as `formatCsv` writes. The whole file
 * is checked first, so a fault in any row changes nothing. Running it again changes nothing either.
 */
export async function importMetadata(
  workspace: Workspace,
  file: string,
  options: ImportMetadataOptions = {},
): Promise<MetadataImport> {
  const path = resolve(workspace.directory, file);
  const sheet = await readSpreadsheet(path, options.encoding);
  checkColumns(path, sheet.columns);
  const wishes = await readWishes(workspace, path, sheet);

  const changes: AnnotationChange[] = [];
  const doubts: string[] = [];
  let [kept, respelled] = [0, 0];
  for (const [done, wish] of wishes.entries()) {
    options.signal?.throwIfAborted();
    options.onProgress?.({ activity: 'storing', done, total: wishes.length, unit: 'items' });
    const { change, ...counts } = compare(wish, options);
    kept += counts.kept;
    respelled += counts.respelled;
    if (isEmpty(change)) continue;
    doubts.push(...doubtsAbout(wish, change, sheet.delimiter));
    // Compared again under the lock, in case a colleague has just edited the asset.
    const apply = (): AnnotationChange => applyChange(wish.asset, compare(wish, options).change);
    changes.push(options.dryRun ? change : await changeAsset(wish.asset, apply, options));
  }
  const warnings = [...sheet.warnings];
  if (doubts.length > 0) warnings.push(text.search.valuesDoubtful(doubts.length, doubts.slice(0, MAX_PROBLEMS)));
  if (kept > 0) warnings.push(text.search.valuesKept(kept));
  if (respelled > 0) warnings.push(text.search.valuesRespelled(respelled));
  return { assets: wishes.length, changes, warnings };
}

function checkColumns(file: string, columns: readonly Column[]): void {
  const seen = new Set<string>();
  for (const column of columns.filter(({ role }) => role !== 'ignored')) {
    const name = column.role === 'metadata' ? column.key : column.role;
    if (seen.has(name)) throw new SqError('bad-file', text.search.columnTwice(file, name));
    seen.add(name);
  }
}

async function readWishes(
  workspace: Workspace,
  file: string,
  { columns, rows, warnings }: Spreadsheet,
): Promise<Wish[]> {
  const wishes = new Map<string, Wish>();
  const problems: string[] = [];
  for (const row of rows) {
    try {
      const wish = await readWish(workspace, columns, row);
      const earlier = wishes.get(wish.asset.folder);
      const asked = ({ keywords, metadata }: Wish): string => JSON.stringify([keywords, metadata]);
      if (earlier && asked(earlier) !== asked(wish)) throw new SqError('conflict', text.search.assetTwice(earlier.row));
      wishes.set(wish.asset.folder, wish);
    } catch (error) {
      if (!(error instanceof SqError)) throw error;
      if (problems.push(text.search.inRow(row.number, error.message)) === MAX_PROBLEMS) break;
    }
  }
  if (problems.length > 0) throw new SqError('bad-file', text.search.importRefused(file, [...problems, ...warnings]));
  return [...wishes.values()];
}

async function readWish(workspace: Workspace, columns: Column[], { number, cells }: Row): Promise<Wish> {
  if (cells.slice(columns.length).some(Boolean)) throw new SqError('bad-file', text.search.tooManyCells);
  const cellOf = (role: Column['role']): string | undefined =>
    cells[columns.findIndex((column) => column.role === role)];
  const uri = cellOf('uri') || cellOf('name');
  if (!uri) throw new SqError('bad-file', text.search.rowWithoutAsset);
  const listsKeywords = columns.some(({ role }) => role === 'keywords');
  // A value is stored on one line.
  const values = columns.flatMap((column, at) =>
    column.role === 'metadata' ? [[column.key, (cells[at] ?? '').replace(/\s*[\r\n]\s*/g, ' ')]] : [],
  );
  return {
    asset: (await locateAsset(workspace, uri)).asset,
    row: number,
    keywords: listsKeywords ? [...new Set(checkKeywords(parseKeywords(cellOf('keywords') ?? '')))] : undefined,
    metadata: checkMetadata(Object.fromEntries(values)),
  };
}

function compare(
  wish: Wish,
  { replace }: ImportMetadataOptions,
): { change: AnnotationChange; kept: number; respelled: number } {
  const [keywords, metadata] = [readKeywords(wish.asset), readMetadata(wish.asset)];
  const unlisted = keywords.filter((keyword) => wish.keywords?.includes(keyword) === false);
  const differing = Object.entries(wish.metadata).filter(([key, value]) => value !== (metadata[key] ?? ''));
  const emptied = differing.flatMap(([key, value]) => (value === '' ? key : []));
  const edited = differing.filter(([key, value]) => value !== '' && !isRespelling(value, metadata[key] ?? ''));
  return {
    change: {
      uri: wish.asset.uri,
      addedKeywords: (wish.keywords ?? []).filter((keyword) => !keywords.includes(keyword)),
      removedKeywords: replace ? unlisted : [],
      metadata: Object.fromEntries(edited),
      removedMetadata: replace ? emptied : [],
    },
    kept: replace ? 0 : unlisted.length + emptied.length,
    respelled: differing.length - emptied.length - edited.length,
  };
}

function doubtsAbout({ asset, row }: Wish, { metadata }: AnnotationChange, delimiter: string): string[] {
  const stored = readMetadata(asset);
  return Object.entries(metadata)
    .filter(([key, value]) => isDoubtful(value, stored[key] ?? '', delimiter))
    .map((pair) => text.search.inRow(row, pair.join('=')));
}

function isEmpty({ addedKeywords, removedKeywords, metadata, removedMetadata }: AnnotationChange): boolean {
  return [addedKeywords, removedKeywords, Object.keys(metadata), removedMetadata].every(({ length }) => length === 0);
}

function applyChange(asset: Asset, change: AnnotationChange): AnnotationChange {
  editKeywords(asset, { add: change.addedKeywords, remove: change.removedKeywords });
  editMetadata(asset, { set: change.metadata, remove: change.removedMetadata });
  return change;
}
