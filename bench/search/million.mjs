// A cache of a million assets, filled through the product's own indexer. Their folders are never written.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { madeUpAsset } from './made-up-assets.mjs';

const COUNT = 1_000_000;
const PER_TRANSACTION = 1 << 16;

/** The library does not export the indexer, so it is bundled from the source. */
async function loadSource() {
  const modules = ['cache/cache', 'cache/asset-table', 'search/search', 'search/index-reader', 'user/workspace'];
  const project = join(import.meta.dirname, '../..');
  const outfile = join(project, 'scratch/search-source.mjs');
  const contents = modules.map((name) => `export * from './src/repo/${name}.ts';`).join('\n');
  await build({
    stdin: { contents, resolveDir: project },
    outfile,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20',
  });
  return import(pathToFileURL(outfile));
}

function recordOf({ kind, author, time, keywords, metadata, notes, file, facts }) {
  const versions = [{ version: 1, kind, author, time, notes, stamp: '' }];
  return { keywords, metadata, pins: { LATEST: 1 }, notes: '', facts, files: [file], versions };
}

export async function openMillion(folder) {
  const { AssetTable, assetCount, openCache, openWorkspace, searchCaches } = await loadSource();
  const repository = { name: 'million', root: join(folder, 'repo-million') };
  mkdirSync(repository.root, { recursive: true });
  const cache = await openCache(openWorkspace({ home: join(folder, 'home-million') }), repository);
  for (let first = cache.read(assetCount); first < COUNT; first += PER_TRANSACTION) {
    cache.read((database) => {
      const table = new AssetTable(database);
      for (let number = first; number < Math.min(COUNT, first + PER_TRANSACTION); number++) {
        const asset = madeUpAsset(number);
        table.put(asset.path, '', () => recordOf(asset));
      }
      table.flush();
      database.commit();
    });
  }
  const fts = (sql) => (query) => cache.read((database) => database.column(sql, query));
  return {
    search: (query, options) => searchCaches([cache], query, options),
    ftsTop: fts('SELECT rowid FROM words WHERE words MATCH ? ORDER BY rank LIMIT 20'),
    ftsCount: (query) => fts('SELECT count(*) FROM words WHERE words MATCH ?')(query)[0],
  };
}
