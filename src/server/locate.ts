import type { AssetVersion } from '../repo/asset.ts';
import { findAsset, type Located } from '../repo/locate.ts';
import { resolveVersion } from '../repo/pin.ts';
import { parseUri } from '../repo/uri.ts';
import type { Api } from './api.ts';
import { realAssetFolder } from './stored-file.ts';

/** The asset that a request names. Bare names and suggestions need the cache, and so the side process. */
export async function requestedAsset({ workspace, side }: Api, uri: string): Promise<Located> {
  const parsed = parseUri(uri);
  const asset = parsed.bare ? undefined : await findAsset(workspace, parsed);
  const located = asset ? { asset, wanted: parsed.version } : await side.call('locateAsset', uri);
  realAssetFolder(located.asset);
  return located;
}

export async function requestedVersion(api: Api, uri: string): Promise<AssetVersion> {
  const { asset, wanted } = await requestedAsset(api, uri);
  return { asset, version: resolveVersion(asset, wanted) };
}
