import { SqError } from '../../messages/error.ts';
import { type Asset, type AssetVersion, listVersions } from '../../repo/asset.ts';
import { isStandInId, standInId } from '../../repo/asset-ids.ts';
import { openCaches } from '../../repo/caches.ts';
import { findAsset, findAssetById } from '../../repo/locate.ts';
import type { Reference } from '../../repo/manifest.ts';
import { parseUri } from '../../repo/uri.ts';
import type { Workspace } from '../../repo/workspace.ts';

/** Finds what references mean now, wherever the assets have been moved. Each asset is looked for once. */
export class ReferencedAssets {
  readonly #assets = new Map<string, Promise<Asset | undefined>>();

  constructor(readonly workspace: Workspace) {}

  asset({ assetId, uri }: Reference): Promise<Asset | undefined> {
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
    if (!isStandInId(id)) return findAssetById(this.workspace, id, expected);
    if (expected && standInId(expected) === id) return expected;
    const name = uri.slice(uri.lastIndexOf('#') + 1);
    const namesakes = (await openCaches(this.workspace)).flatMap((cache) => cache.named(name));
    return namesakes.find((asset) => standInId(asset) === id);
  }
}

/** `undefined` if the look-up fails in a way that the user could be told of: no such repository, asset, pin or version. */
export async function unlessRefused<T>(look: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await look();
  } catch (error) {
    if (error instanceof SqError) return undefined;
    throw error;
  }
}
