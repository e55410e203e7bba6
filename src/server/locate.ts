import { foldName } from '../fileio/paths.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { type Asset, type AssetVersion, assetAt, assetExists } from '../repo/asset.ts';
import { findAsset, type Located } from '../repo/locate.ts';
import { spelledPath } from '../repo/new-asset.ts';
import { resolveVersion } from '../repo/pin.ts';
import { pathsIn } from '../repo/places.ts';
import type { Repository } from '../repo/repository.ts';
import { type ParsedUri, parseUri } from '../repo/uri.ts';
import { findRepository, isDefaultRepository, listRepositories } from '../repo/user/repository-list.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import type { Api } from './api.ts';
import { Refusal } from './failures.ts';
import { type Limits, reaches } from './limits.ts';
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

/**
 * A caller's URI, spelled out so that it can name nothing beyond their limits. What lies beyond them is refused in the
 * same words as what does not exist, and with no suggestion.
 */
export async function uriWithin(api: Api, limits: Limits | undefined, uri: string): Promise<string> {
  if (!limits) return uri;
  const parsed = parseUri(uri);
  const found = (await candidates(api, limits, parsed)).filter((asset) => reaches(limits, asset) && assetExists(asset));
  const unknown = new SqError('not-found', text.storage.assetUnknown(uri));
  if (found.length === 0) throw unknown;
  const uris = found.slice(0, 20).map((asset) => asset.uri);
  if (found.length > 1) throw new SqError('ambiguous', text.storage.assetAmbiguous(uri, uris));
  const wanted = parsed.version ?? limits.version;
  if (limits.version !== undefined && wanted !== limits.version) throw unknown;
  return wanted === undefined ? uris[0] : `${uris[0]}@${wanted}`;
}

/** As `uriWithin`, for an asset that is about to be published and need not exist. */
export async function destinationWithin(api: Api, limits: Limits | undefined, uri: string): Promise<string> {
  if (!limits) return uri;
  const parsed = parseUri(uri);
  const reached = (await candidates(api, limits, parsed)).filter((asset) => reaches(limits, asset));
  if (reached.length > 0) return parsed.bare ? uriWithin(api, limits, uri) : reached[0].uri;
  const [place, ...others] = limits.places;
  if (!parsed.bare || !place || others.length > 0) throw new Refusal('forbidden', text.access.outsideLimits(uri));
  const [name] = parsed.segments;
  if (foldName(parsed.repository ?? place.repository) !== foldName(place.repository)) {
    throw new Refusal('forbidden', text.access.outsideLimits(uri));
  }
  return place.path === '' ? `${place.repository}:${name}` : `${place.repository}:/${place.path}#${name}`;
}

async function candidates({ workspace, side }: Api, limits: Limits, uri: ParsedUri): Promise<Asset[]> {
  const isNamed = ({ name }: Repository): boolean => foldName(name) === foldName(uri.repository ?? name);
  const repositories = repositoriesWithin(workspace, limits).filter(isNamed);
  if (uri.bare) return side.call('namesakes', repositories, uri.segments[0]);
  return repositories.slice(0, 1).map((repository) => assetAt(repository, spelledPath(repository, uri.segments)));
}

/** Those that the limits reach a part of, the default one first. */
function repositoriesWithin(workspace: Workspace, limits: Limits): Repository[] {
  const rank = (repository: Repository): number => Number(isDefaultRepository(workspace, repository));
  return listRepositories(workspace)
    .filter(({ name }) => pathsIn(limits.places, name).length > 0)
    .sort((a, b) => rank(b) - rank(a));
}

/** As `findRepository`, for a caller who may have limits. */
export function repositoryWithin(workspace: Workspace, limits: Limits | undefined, name?: string): Repository {
  if (!limits) return findRepository(workspace, name);
  const found = repositoriesWithin(workspace, limits).find(
    (each) => foldName(each.name) === foldName(name ?? each.name),
  );
  if (found) return found;
  throw new SqError('not-found', text.storage.repositoryUnknown(name ?? '', undefined));
}
