import { foldName } from '../fileio/paths.ts';
import { SqError } from '../messages/error.ts';
import { type Asset, type AssetVersion, listVersions } from './asset.ts';
import { idsOf, isStandInId, standInId } from './asset-ids.ts';
import { openCaches } from './cache/all-caches.ts';
import { findAsset } from './locate.ts';
import type { Reference } from './records/manifest.ts';
import type { Repository } from './repository.ts';
import { parseUri } from './uri.ts';
import type { Workspace } from './user/workspace.ts';

/** Finds what references mean now, wherever the assets have been moved. Each asset is looked for once. */
export class ReferencedAssets {
  readonly #assets = new Map<string, Promise<Asset | undefined>>();

  constructor(readonly workspace: Workspace) {}

  asset({ assetId, uri }: Pick<Reference, 'assetId' | 'uri'>): Promise<Asset | undefined> {
    const key = `${assetId}\0${uri}`;
    const found = this.#assets.get(key) ?? this.#find(assetId, uri);
    this.#assets.set(key, found);
    return found;
  }

  /** `undefined` if the asset or its version is gone, or its repository is out of reach. */
  async version(reference: Reference): Promise<AssetVersion | undefined> {
    const [asset, { version }] = [await this.asset(reference), reference];
    return asset && listVersions(asset).includes(version) ? { asset, version } : undefined;
  }

  async #find(id: string, uri: string): Promise<Asset | undefined> {
    const expected = await unlessRefused(() => findAsset(this.workspace, parseUri(`${uri}@1`)));
    if (expected && idsOf(expected).includes(id)) return expected;
    const name = uri.slice(uri.lastIndexOf('#') + 1);
    const found = (await openCaches(this.workspace)).flatMap((cache) =>
      isStandInId(id) ? cache.named(name).filter((asset) => standInId(asset) === id) : cache.withId(id),
    );
    // A clone has the same ids, but its numbers may mean other versions.
    return found.find(({ repository }) => namesRepository(uri, repository)) ?? found[0];
  }
}

export const namesRepository = (uri: string, { name }: Repository): boolean =>
  foldName(uri).startsWith(`${foldName(name)}:`);

/** `undefined` if the look-up fails in a way that the user could be told of: no such repository, asset, pin or version. */
export async function unlessRefused<T>(look: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await look();
  } catch (error) {
    if (error instanceof SqError) return undefined;
    throw error;
  }
}
