// Small questions that several parts of the search ask of the index.
import type { AssetRecord } from '../cache/asset-record.ts';
import { DamagedCache, type Database, parseStored } from '../cache/database.ts';
import { EVERY_ASSET, prefixRange } from './labels.ts';

export interface StoredAsset {
  path: string;
  record: AssetRecord;
}

/** The number of assets that hold a term. */
export const termCount = (database: Database, term: string): number =>
  database.value<number>('SELECT count FROM terms WHERE term = ?', term) ?? 0;

/** An asset counts once for each of its terms that start with `prefix`. */
export const prefixCount = (database: Database, prefix: string): number =>
  database.value<number>('SELECT total(count) FROM terms WHERE term >= ? AND term < ?', ...prefixRange(prefix)) ?? 0;

export const assetCount = (database: Database): number => termCount(database, EVERY_ASSET);

/** Terms hold no ASCII but letters and digits, so no text of the user's can become FTS5 syntax. */
export const ftsPhrase = (terms: readonly string[], isPrefix = false): string =>
  `"${terms.join(' ')}"${isPrefix ? ' *' : ''}`;

export function ftsMatches(database: Database, expression: string): number[] {
  return parseStored(
    database.value<string>('SELECT json_group_array(rowid) FROM words WHERE words MATCH ?', expression),
  );
}

export function storedAsset(database: Database, id: number): StoredAsset {
  const row = database.row<{ path: string; record: string }>('SELECT path, record FROM assets WHERE id = ?', id);
  if (!row) throw new DamagedCache('The index names an asset that is not there');
  return { path: row.path, record: parseStored(row.record) };
}
