import { foldName } from '../../fileio/paths.ts';
import { type Asset, assetAt } from '../asset.ts';
import type { Reference } from '../records/manifest.ts';
import type { Repository } from '../repository.ts';
import type { AssetSummary } from '../summary.ts';
import { type AssetRecord, summaryOf } from './asset-record.ts';
import { rangeBelow } from './asset-table.ts';
import type { Connection } from './connection.ts';
import { type Database, parseStored, type SqlValue } from './database.ts';

/** Enough to find an intact copy of some content, however many assets hold it. */
export const MAX_HOLDERS = 8;

/** Answers questions about a whole repository without reading it. */
export class Cache {
  constructor(
    readonly repository: Repository,
    readonly connection: Pick<Connection, 'read' | 'unfinished'>,
  ) {}

  /** In any letter case. */
  named(name: string): Asset[] {
    return this.#assets('SELECT path FROM assets WHERE name = ? ORDER BY path', foldName(name));
  }

  /** Each name once, as it is written. */
  names(): Iterable<string> {
    const paths = this.read((database) => database.column<string>('SELECT path FROM assets ORDER BY path'));
    return new Set(paths.map((path) => path.slice(path.lastIndexOf('/') + 1)));
  }

  /** A copy made by hand shares its id. */
  withId(id: string): Asset[] {
    return this.#assets('SELECT path FROM assets WHERE identity = ? ORDER BY path', id);
  }

  /** The assets with a version that was published from this absolute path, the most recent first. */
  publishedFrom(source: string): Asset[] {
    const sql = 'SELECT path FROM sources JOIN assets ON id = asset WHERE source = ? ORDER BY time DESC, path';
    return this.#assets(sql, source);
  }

  /** A few of the assets whose manifests list this content, and its name in their `.data`. */
  holdersOf(sha256: string): { asset: Asset; object: string }[] {
    const sql = `SELECT path, object FROM contents JOIN assets ON id = asset
      WHERE sha256 = ? ORDER BY asset DESC LIMIT ${MAX_HOLDERS}`;
    return this.read((database) =>
      database
        .rows<{ path: string; object: string }>(sql, Buffer.from(sha256, 'hex'))
        .map(({ path, object }) => ({ asset: assetAt(this.repository, path), object })),
    );
  }

  /** Every reference, in any version of any asset, to the asset with this id. */
  usersOf(assetId: string): { asset: Asset; version: number; reference: Reference }[] {
    const sql = `SELECT path, version, reference FROM uses JOIN assets ON id = asset
      WHERE target = ? ORDER BY path, version, place`;
    return this.read((database) =>
      database.rows<{ path: string; version: number; reference: string }>(sql, assetId).map((row) => ({
        asset: assetAt(this.repository, row.path),
        version: row.version,
        reference: parseStored<Reference>(row.reference),
      })),
    );
  }

  /** The versions with a .blend file whose references may not be recorded. */
  unreadVersions(): { asset: Asset; version: number }[] {
    const sql = `SELECT path, record FROM assets WHERE instr(record, '"isUnread":true') ORDER BY path`;
    return this.read((database) =>
      database.rows<{ path: string; record: string }>(sql).flatMap(({ path, record }) =>
        parseStored<AssetRecord>(record)
          .versions.filter(({ isUnread }) => isUnread)
          .map(({ version }) => ({ asset: assetAt(this.repository, path), version })),
      ),
    );
  }

  /** The assets below a category, in order of path. An asset's own path gives that asset. */
  list(category = ''): AssetSummary[] {
    return this.select(category, (path, record) => summaryOf(assetAt(this.repository, path), record));
  }

  /** What `describe` makes of the same assets. Those it passes over are never in memory together. */
  select<T>(category: string, describe: (path: string, record: AssetRecord) => T | undefined): T[] {
    const sql = 'SELECT path, record FROM assets WHERE path = ? OR (path >= ? AND path < ?) ORDER BY path';
    return this.read((database) => {
      const selected: T[] = [];
      const rows = database.eachRow<{ path: string; record: string }>(sql, category, ...rangeBelow(category));
      for (const { path, record } of rows) {
        const described = describe(path, parseStored(record));
        if (described !== undefined) selected.push(described);
      }
      return selected;
    });
  }

  /** For search. `query` may be run twice, so it must change nothing. */
  read<T>(query: (database: Database) => T): T {
    return this.connection.read(query);
  }

  #assets(sql: string, value: SqlValue): Asset[] {
    return this.read((database) => database.column<string>(sql, value)).map((path) => assetAt(this.repository, path));
  }
}
