// A caller with limits searches an index that holds only what they reach. So no count, score, facet or suggestion can
// tell of anything else, and the search itself need know nothing of limits.
import { basename } from 'node:path';
import { type Asset, assetAt } from '../../repo/asset.ts';
import { type AssetRecord, readable } from '../../repo/cache/asset-record.ts';
import { AssetTable, parentOf, rangeBelow } from '../../repo/cache/asset-table.ts';
import { Database, parseStored } from '../../repo/cache/database.ts';
import { Cache } from '../../repo/cache/queries.ts';
import { liesIn, pathsIn } from '../../repo/places.ts';
import { readPreviewRecord, readThumbnails } from '../../repo/records/preview-record.ts';
import { versionFiles } from '../../repo/records/version-files.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { Limits } from '../limits.ts';
import { freshCaches, revisionOf } from './fresh-caches.ts';

/** Past this many, the one that has been unused longest is forgotten. */
const MAX_EXCERPTS = 64;

const excerpts = new Map<string, Excerpt>();

/** As `freshCaches`. */
export async function cachesWithin(workspace: Workspace, limits?: Limits): Promise<Cache[]> {
  const caches = await freshCaches(workspace);
  if (!limits) return caches;
  return caches.flatMap((whole) => {
    const paths = pathsIn(limits.places, whole.repository.name);
    if (paths.length === 0) return [];
    if (paths.includes('')) return whole;
    const key = JSON.stringify([whole.repository, paths, limits.version, limits.downloads]);
    const excerpt = excerpts.get(key) ?? new Excerpt(paths, limits);
    excerpts.delete(key);
    excerpts.set(key, excerpt);
    if (excerpts.size > MAX_EXCERPTS) excerpts.delete(excerpts.keys().next().value ?? '');
    excerpt.follow(whole);
    return new Cache(whole.repository, excerpt);
  });
}

/** A part of a repository's cache, in memory. */
class Excerpt {
  readonly unfinished = undefined;
  readonly #database = new Database(':memory:');
  #revision?: string;

  constructor(
    private readonly paths: readonly string[],
    private readonly limits: Limits,
  ) {
    this.#database.prepareSchema();
  }

  read<T>(query: (database: Database) => T): T {
    return query(this.#database);
  }

  /** Indexes only the assets that differ. */
  follow(whole: Cache): void {
    const revision = revisionOf(whole);
    if (revision === this.#revision) return;
    const database = this.#database;
    using _transaction = database.begin('IMMEDIATE');
    const table = new AssetTable(database);
    const records = this.#recordsIn(whole);
    for (const path of database.column<string>('SELECT path FROM assets')) if (!records.has(path)) table.remove(path);
    for (const [path, record] of records) {
      if (database.value('SELECT record = ? FROM assets WHERE path = ?', record, path)) continue;
      table.put(path, '', () => shownOf(assetAt(whole.repository, path), parseStored(record), this.limits));
    }
    table.flush();
    this.#copyCategories(whole);
    database.commit();
    this.#revision = revision;
  }

  #recordsIn(whole: Cache): Map<string, string> {
    const sql = 'SELECT path, record FROM assets WHERE path = ? OR (path >= ? AND path < ?) ORDER BY path';
    const rows = whole.read((database) =>
      this.paths.flatMap((path) => database.rows<{ path: string; record: string }>(sql, path, ...rangeBelow(path))),
    );
    return new Map(rows.map(({ path, record }) => [path, record]));
  }

  /** Those within the limits, and those on the way to them. */
  #copyCategories(whole: Cache): void {
    const all = whole.read((database) => database.column<string>("SELECT path FROM folders WHERE role = 'category'"));
    this.#database.run('DELETE FROM folders');
    for (const path of all.filter((each) => this.paths.some((outer) => liesIn(each, outer) || liesIn(outer, each)))) {
      this.#database.run("INSERT INTO folders VALUES (?, ?, 'category', '', 0)", path, parentOf(path));
    }
  }
}

/** The text of a licence or readme is a file's content. A link to one version knows of no other. */
function shownOf(asset: Asset, record: AssetRecord, { version, downloads }: Limits): AssetRecord {
  if (version === undefined) return downloads ? record : { ...record, documents: undefined };
  const poster = readable(() => readThumbnails(asset, version).poster);
  return {
    id: record.id,
    keywords: record.keywords,
    metadata: record.metadata,
    notes: record.notes,
    pins: Object.fromEntries(Object.entries(record.pins).filter(([pin, at]) => at === version && pin !== 'LATEST')),
    poster: poster ? basename(poster) : undefined,
    facts: readable(() => readPreviewRecord(asset, version))?.facts ?? {},
    files: readable(() => versionFiles(asset, version))?.map(({ path }) => path) ?? [],
    versions: record.versions.filter((each) => each.version === version),
  };
}
