import { statSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { exists } from '../fileio/index.ts';
import { ancestorsOf, realLocation } from '../fileio/paths.ts';
import { SqError } from '../messages/error.ts';
import { nearest } from '../messages/nearest.ts';
import { text } from '../messages/text.ts';
import { type Asset, type AssetVersion, assetAt, assetExists } from './asset.ts';
import { openCaches } from './cache/all-caches.ts';
import { assetsNamed } from './cache/cache.ts';
import { spelledPath } from './new-asset.ts';
import { resolveVersion } from './pin.ts';
import { isWithinPlaces } from './places.ts';
import { readIdentity, refuseNewerFormat } from './records/identity.ts';
import { unlessDamaged } from './records/json-file.ts';
import { isAssetFolder, isRepository, openRepository, type Repository } from './repository.ts';
import { type ParsedUri, parseUri, parseVersion } from './uri.ts';
import { type CheckoutRecord, checkoutAround, readCheckout } from './user/checkout-record.ts';
import { readRecent } from './user/recent.ts';
import { findRepository, isDefaultRepository, listRepositories, readRepositoryList } from './user/repository-list.ts';
import type { Workspace } from './user/workspace.ts';
import { walkAssets } from './walk-assets.ts';

export interface Located {
  asset: Asset;
  /** What followed `@`, not yet looked up. */
  wanted?: number | string;
}

/** A repository, a category or one asset. */
export interface Scope extends Partial<Located> {
  repository: Repository;
  /** Within the repository; empty for all of it. */
  path: string;
}

/**
 * The asset that a URI names. Without one: the asset whose folder or working copy this is, else the one last published from here.
 * Commands that delete must always pass a URI.
 */
export async function locateAsset(workspace: Workspace, uri?: string): Promise<Located> {
  const located = await lookUp(workspace, uri);
  refuseNewerFormat(located.asset);
  return located;
}

/** For what acts on a whole asset, where ignoring `@3` would touch more than the user meant. */
export async function locateWholeAsset(workspace: Workspace, uri?: string): Promise<Asset> {
  const { asset, wanted } = await locateAsset(workspace, uri);
  if (wanted !== undefined) throw new SqError('usage', text.housekeeping.wholeAssetOnly(uri ?? asset.uri));
  return asset;
}

async function lookUp(workspace: Workspace, uri?: string): Promise<Located> {
  if (uri === undefined) return { asset: await assetHere(workspace) };
  const parsed = parseUri(uri);
  const asset = await findAsset(workspace, parsed);
  if (asset) return { asset, wanted: parsed.version };

  // Squirrel allows `@` in names.
  const suffix = uri.slice(uri.lastIndexOf('@'));
  const segments = parsed.segments.map((name, at, all) => (at === all.length - 1 ? name + suffix : name));
  const literal = parsed.version === undefined ? undefined : await findAsset(workspace, { ...parsed, segments });
  if (literal) return { asset: literal };
  throw new SqError('not-found', text.storage.assetUnknown(uri, await suggestAsset(workspace, parsed)));
}

/** As `locateAsset`, with the version looked up too: `version` if given, else the URI's, else the latest. */
export async function locateVersion(
  workspace: Workspace,
  uri?: string,
  version?: number | string,
): Promise<AssetVersion> {
  const { asset, wanted } = await locateAsset(workspace, uri);
  const chosen = typeof version === 'string' ? parseVersion(version) : version;
  const resolved = resolveVersion(asset, chosen ?? wanted);
  if (chosen !== undefined && wanted !== undefined && resolveVersion(asset, wanted) !== resolved) {
    throw new SqError('usage', text.storage.twoVersions(String(wanted), String(chosen)));
  }
  return { asset, version: resolved };
}

/** What a URI covers: `studio:`, `studio:/asset/prop` or an asset. Without one, every repository. */
export async function locateScopes(workspace: Workspace, uri?: string): Promise<Scope[]> {
  if (uri === undefined) return listRepositories(workspace).map((repository) => ({ repository, path: '' }));
  const parsed = parseUri(uri);
  const asset = parsed.segments.length > 0 ? await findAsset(workspace, parsed) : undefined;
  if (!asset && parsed.version === undefined) {
    const named = listRepositories(workspace).find(({ name }) => name === uri);
    if (named) return [{ repository: named, path: '' }];
    const repository = findRepository(workspace, parsed.repository);
    const { path, folder } = assetAt(repository, spelledPath(repository, parsed.segments));
    if (statSync(folder, { throwIfNoEntry: false })?.isDirectory() && !isAssetFolder(folder))
      return [{ repository, path }];
  }
  const located = asset ? { asset, wanted: parsed.version } : await locateAsset(workspace, uri);
  return [{ ...located, repository: located.asset.repository, path: located.asset.path }];
}

/** The assets in these scopes, read from the disk itself. */
export function* assetsIn(scopes: readonly Scope[]): Generator<Asset> {
  for (const { asset, repository, path } of scopes) yield* asset ? [asset] : walkAssets(repository, path);
}

/** The same, each with its version if the URI named one. */
export function* targetsIn(scopes: readonly Scope[]): Generator<{ asset: Asset; version?: number }> {
  for (const { wanted, ...scope } of scopes) {
    for (const asset of assetsIn([scope])) {
      yield { asset, version: wanted === undefined ? undefined : resolveVersion(asset, wanted) };
    }
  }
}

/**
 * `undefined` if there is none. A bare name must be unique; one spelled exactly wins over other letter case. Of an
 * asset's clones it means that in the default repository, or else in the one that was registered first.
 */
export async function findAsset(workspace: Workspace, uri: ParsedUri): Promise<Asset | undefined> {
  if (!uri.bare) {
    const repository = findRepository(workspace, uri.repository);
    const asset = assetAt(repository, spelledPath(repository, uri.segments));
    return assetExists(asset) && isWithinPlaces(workspace.within, asset) ? asset : undefined;
  }
  const [name] = uri.segments;
  const namesakes: Asset[] = [];
  for (const repository of searchedRepositories(workspace, uri)) {
    const named = await assetsNamed(workspace, repository, name);
    namesakes.push(...named.filter((asset) => isWithinPlaces(workspace.within, asset)));
  }
  const exact = namesakes.filter((asset) => asset.name.normalize() === name.normalize());
  const found = exact.length > 0 ? exact : namesakes;
  if (found.length > 1 && !workspace.neverGuesses && areClones(found)) {
    return found.find(({ repository }) => isDefaultRepository(workspace, repository)) ?? found[0];
  }
  if (found.length > 1) {
    throw new SqError(
      'ambiguous',
      text.storage.assetAmbiguous(
        name,
        found.slice(0, 20).map((asset) => asset.uri),
      ),
    );
  }
  return found[0];
}

/** One asset in several repositories, as in a backup. */
function areClones(assets: readonly Asset[]): boolean {
  const ids = new Set(assets.map((asset) => unlessDamaged(() => readIdentity(asset))?.id));
  const roots = new Set(assets.map(({ repository }) => repository.root));
  return ids.size === 1 && !ids.has(undefined) && roots.size === assets.length;
}

/** The asset with this id, wherever it has been moved to. Among copies made by hand, `expected` is preferred. */
export async function findAssetById(workspace: Workspace, id: string, expected?: Asset): Promise<Asset | undefined> {
  if (expected && assetExists(expected) && unlessDamaged(() => readIdentity(expected))?.id === id) return expected;
  return (await openCaches(workspace)).flatMap((cache) => cache.withId(id))[0];
}

/** The repository that holds this real path, under its registered name if it has one. */
export function repositoryAround(workspace: Workspace, path: string): Repository | undefined {
  const root = ancestorsOf(path).find(isRepository);
  if (root === undefined) return undefined;
  return listRepositories(workspace).find((known) => realLocation(known.root) === root) ?? openRepository(root);
}

/** The asset whose folder holds this real path. */
export function assetAround(workspace: Workspace, path: string): Asset | undefined {
  const folder = ancestorsOf(path).findLast((ancestor) => exists(join(ancestor, '.asset')));
  const repository = folder === undefined ? undefined : repositoryAround(workspace, folder);
  if (folder === undefined || !repository) return undefined;
  return assetAt(repository, relative(realLocation(repository.root), folder).replaceAll(sep, '/'));
}

/** The asset of the working copy in `root`, wherever it has been moved to. */
export async function checkedOutAsset(workspace: Workspace, root: string, record: CheckoutRecord): Promise<Asset> {
  const { namesRepository, ReferencedAssets } = await import('./referenced-assets.ts');
  // While its repository is out of reach, a backup must not stand in for it.
  const named = readRepositoryList(workspace).repositories.find((each) => namesRepository(record.uri, each));
  if (named) findRepository(workspace, named.name);
  const asset = await new ReferencedAssets(workspace).asset(record);
  if (!asset) throw new SqError('not-found', text.checkout.assetGone(root, record.uri));
  refuseNewerFormat(asset);
  return asset;
}

async function assetHere(workspace: Workspace): Promise<Asset> {
  const here = realLocation(workspace.directory);
  const around = assetAround(workspace, here);
  if (around) return around;
  const root = checkoutAround(here);
  if (root !== undefined) return checkedOutAsset(workspace, root, readCheckout(root));
  const recent = readRecent(workspace);
  const repository = listRepositories(workspace).find(({ root }) => root === recent?.root);
  const expected = recent && repository && assetAt(repository, recent.path);
  const asset = recent?.id === undefined ? expected : await findAssetById(workspace, recent.id, expected);
  if (asset && assetExists(asset)) return asset;
  throw new SqError('not-found', text.storage.noAssetHere);
}

function searchedRepositories(workspace: Workspace, uri: ParsedUri): Repository[] {
  return uri.repository === undefined ? listRepositories(workspace) : [findRepository(workspace, uri.repository)];
}

async function suggestAsset(workspace: Workspace, uri: ParsedUri): Promise<string | undefined> {
  if (workspace.within) return undefined;
  const caches = await openCaches(workspace, undefined, searchedRepositories(workspace, uri));
  const name = nearest(
    uri.segments.at(-1) ?? '',
    caches.flatMap((cache) => [...cache.names()]),
  );
  return name && caches.flatMap((cache) => cache.named(name))[0]?.uri;
}
