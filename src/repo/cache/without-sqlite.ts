import { foldName } from '../../fileio/paths.ts';
import { type Asset, listVersions } from '../asset.ts';
import { readIdentity } from '../records/identity.ts';
import { type Manifest, readManifest } from '../records/manifest.ts';
import { walkAssets } from '../walk-assets.ts';
import { readable } from './asset-record.ts';
import { Cache, MAX_HOLDERS } from './queries.ts';

type Holder = { asset: Asset; object: string };

/**
 * Where SQLite cannot be loaded, this answers from the disk the questions that storing and fetching ask. Every other
 * question, such as who uses a version, still goes to the connection, which refuses and says what to install.
 */
export class CacheWithoutSqlite extends Cache {
  #holders?: Map<string, Holder[]>;

  override named(name: string): Asset[] {
    return this.#everyAsset().filter((asset) => foldName(asset.name) === foldName(name));
  }

  override names(): Iterable<string> {
    return new Set(this.#everyAsset().map(({ name }) => name));
  }

  override withId(id: string): Asset[] {
    return this.#everyAsset().filter((asset) => readable(() => readIdentity(asset))?.id === id);
  }

  override publishedFrom(source: string): Asset[] {
    const found = this.#everyAsset().flatMap((asset) => {
      const times = [...manifestsOf(asset)].flatMap(({ sources, time }) => (sources.includes(source) ? time : []));
      return times.length > 0 ? { asset, time: times.sort()[times.length - 1] } : [];
    });
    return found.sort((a, b) => Number(a.time < b.time) - Number(a.time > b.time)).map(({ asset }) => asset);
  }

  override holdersOf(sha256: string): Holder[] {
    // A publish asks once for each of its files.
    this.#holders ??= holdersAmong(this.#everyAsset());
    return this.#holders.get(sha256) ?? [];
  }

  /** They are read only in order to say who uses a version, which is refused. */
  override unreadVersions(): [] {
    return [];
  }

  #everyAsset(): Asset[] {
    return [...walkAssets(this.repository)];
  }
}

function* manifestsOf(asset: Asset): Generator<Manifest> {
  for (const version of readable(() => listVersions(asset)) ?? []) {
    const manifest = readable(() => readManifest(asset, version));
    if (manifest) yield manifest;
  }
}

function holdersAmong(assets: readonly Asset[]): Map<string, Holder[]> {
  const holders = new Map<string, Holder[]>();
  for (const asset of assets) {
    for (const { files } of manifestsOf(asset)) {
      for (const { sha256, object } of files) {
        const known = holders.get(sha256) ?? [];
        const isWanted = known.length < MAX_HOLDERS && known.at(-1)?.asset !== asset;
        if (object && isWanted) holders.set(sha256, [...known, { asset, object }]);
      }
    }
  }
  return holders;
}
