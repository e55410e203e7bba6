import { posix } from 'node:path';
import { foldName } from '../../fileio/paths.ts';
import type { Manifest } from '../records/manifest.ts';
import { IndexWriter } from '../search/index-writer.ts';
import type { AssetRecord, ManifestListener } from './asset-record.ts';
import { type Database, parseStored } from './database.ts';

/** Gives an asset's record, told what the cache had before. */
export type RecordSource = (previous: AssetRecord | undefined, listener: ManifestListener) => AssetRecord;

interface AssetRow {
  id: number;
  path: string;
  stamp: string;
  record: string;
}

export const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));

/** The bounds, for `path >= ? AND path < ?`, of everything below a category. `0` follows `/`, and a blob all text. */
export function rangeBelow(category: string): [string, string | Uint8Array] {
  return category === '' ? ['', Uint8Array.of(0)] : [`${category}/`, `${category}0`];
}

/** Writes assets to the cache, within one transaction. Call `flush` before committing. */
export class AssetTable {
  readonly #database: Database;
  readonly #index: IndexWriter;

  constructor(database: Database) {
    this.#database = database;
    this.#index = new IndexWriter(database);
  }

  /** Writes only what differs. */
  put(path: string, stamp: string, source: RecordSource): void {
    const database = this.#database;
    const row = this.#row(path);
    const id = row?.id ?? (database.value<number>('SELECT max(id) FROM assets') ?? 0) + 1;
    const previous = row && parseStored<AssetRecord>(row.record);
    const record = source(previous, {
      reset: () => row && this.#forgetManifests(id),
      add: (manifest, version) => this.#addManifest(id, manifest, version),
    });
    const json = JSON.stringify(record);
    const values = [record.id ?? null, stamp, json, id];
    if (!row) {
      const sql = 'INSERT INTO assets (identity, stamp, record, id, path, parent, name) VALUES (?, ?, ?, ?, ?, ?, ?)';
      database.run(sql, ...values, path, parentOf(path), foldName(posix.basename(path)));
    } else if (json !== row.record || stamp !== row.stamp) {
      database.run('UPDATE assets SET identity = ?, stamp = ?, record = ? WHERE id = ?', ...values);
    }
    if (json !== row?.record) this.#index.replace(id, path, previous, record);
  }

  remove(path: string): void {
    const row = this.#row(path);
    if (!row) return;
    this.#forgetManifests(row.id);
    this.#database.run('DELETE FROM assets WHERE id = ?', row.id);
    this.#index.replace(row.id, path, parseStored(row.record), undefined);
  }

  removeBelow(category: string): void {
    const sql = 'SELECT path FROM assets WHERE path >= ? AND path < ?';
    for (const path of this.#database.column<string>(sql, ...rangeBelow(category))) this.remove(path);
  }

  flush(): void {
    this.#index.flush();
  }

  #row(path: string): AssetRow | undefined {
    return this.#database.row<AssetRow>('SELECT id, path, stamp, record FROM assets WHERE path = ?', path);
  }

  #addManifest(id: number, { sources, time, files, references }: Manifest, version: number): void {
    const database = this.#database;
    for (const source of sources) {
      const sql = `INSERT INTO sources VALUES (?, ?, ?)
        ON CONFLICT DO UPDATE SET time = excluded.time WHERE excluded.time > time`;
      database.run(sql, id, source, time);
    }
    for (const { sha256, object } of files) {
      if (object)
        database.run('INSERT OR IGNORE INTO contents VALUES (?, ?, ?)', id, Buffer.from(sha256, 'hex'), object);
    }
    for (const [place, reference] of references.entries()) {
      const values = [id, version, place, reference.assetId, JSON.stringify(reference)];
      database.run('INSERT OR REPLACE INTO uses VALUES (?, ?, ?, ?, ?)', ...values);
    }
  }

  #forgetManifests(id: number): void {
    for (const table of ['sources', 'contents', 'uses']) this.#database.run(`DELETE FROM ${table} WHERE asset = ?`, id);
  }
}
