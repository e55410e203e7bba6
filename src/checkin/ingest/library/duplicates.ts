import { type Asset, type AssetVersion, listVersions } from '../../../repo/asset.ts';
import { readable } from '../../../repo/cache/asset-record.ts';
import type { Cache } from '../../../repo/cache/cache.ts';
import { type Manifest, readManifest } from '../../../repo/records/manifest.ts';
import type { InputFile } from '../inputs/input-file.ts';
import { subjectKey } from '../sorting/names.ts';
import { isPaper, roleOf } from '../sorting/roles.ts';
import type { Contents } from './contents.ts';

/** A version that this run is going to store. */
interface Expected {
  files: readonly InputFile[];
  at: AssetVersion;
}

/** Of many versions with the same main file, so many are compared. */
const MOST_COMPARED = 16;

/** Newest first. What is damaged is left out. */
export function* manifestsOf(asset: Asset): Generator<Manifest> {
  for (const version of (readable(() => listVersions(asset)) ?? []).toReversed()) {
    const manifest = readable(() => readManifest(asset, version));
    if (manifest) yield manifest;
  }
}

/** A readme does not make a model another model. */
export function withoutPapers<File extends { name: string }>(files: readonly File[]): readonly File[] {
  const essential = files.filter((file) => !isPaper(file));
  return essential.length > 0 ? essential : files;
}

/** Finds the version that has some files' content already: in the library, or among those that are about to be stored. */
export class Duplicates {
  readonly #unread = new Map<number, [InputFile, Expected][]>();
  readonly #byHash = new Map<string | undefined, Expected[]>();

  constructor(
    private readonly contents: Contents,
    private readonly caches: readonly Cache[],
  ) {}

  expect(files: readonly InputFile[], at: AssetVersion): void {
    const expected = { files, at };
    const role = roleOf(files[0].name);
    for (const file of files.filter(({ name }) => roleOf(name) === role)) {
      if (!this.#unread.get(file.size)?.push([file, expected])) this.#unread.set(file.size, [[file, expected]]);
    }
  }

  async find(all: readonly InputFile[]): Promise<AssetVersion | undefined> {
    const files = withoutPapers(all);
    const rivals = this.#unread.get(files[0].size);
    const hash = rivals || this.caches.length > 0 ? await this.contents.hashOf(files[0]) : undefined;
    if (hash === undefined) return undefined;
    const count = subjectCount(files.map(({ name }) => name));

    for (const { asset } of this.caches.flatMap((cache) => cache.holdersOf(hash))) {
      for (const { version, files: stored } of manifestsOf(asset)) {
        const isAlike = subjectCount(stored.map(({ path }) => path.slice(path.lastIndexOf('/') + 1))) <= count;
        if (isAlike && (await this.contents.areAmong(files, stored))) return { asset, version };
      }
    }
    for (const [file, expected] of rivals?.splice(0) ?? []) {
      const key = await this.contents.hashOf(file);
      this.#byHash.set(key, [expected, ...(this.#byHash.get(key) ?? [])].slice(0, MOST_COMPARED));
    }
    for (const { files: others, at } of this.#byHash.get(hash) ?? []) {
      const isAlike = subjectCount(others.map(({ name }) => name)) <= count;
      if (isAlike && (await this.contents.areAmongInputs(files, others))) return at;
    }
    return undefined;
  }
}

/**
 * Grows with what a version is about. A crate is no duplicate of a whole kit that was published as one asset, nor a
 * picture of a model that uses it.
 */
function subjectCount(names: readonly string[]): number {
  const models = new Set(names.filter((name) => roleOf(name) === 'model').map(subjectKey));
  const others = names.filter((name) => ['picture', 'work', 'material'].includes(roleOf(name)));
  return models.size > 0 ? models.size * Number.MAX_SAFE_INTEGER : others.length;
}
