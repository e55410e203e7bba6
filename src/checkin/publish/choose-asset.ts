import { statSync } from 'node:fs';
import { basename, parse } from 'node:path';
import { LOOK_FILE } from '../../engine/client.ts';
import type { PreviewPlan } from '../../engine/types.ts';
import { foldName, isWithin, realLocation } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, listVersions } from '../../repo/asset.ts';
import { recordedId } from '../../repo/asset-ids.ts';
import { openCaches } from '../../repo/cache/all-caches.ts';
import { findAsset } from '../../repo/locate.ts';
import { usableName } from '../../repo/names.ts';
import { placeAsset } from '../../repo/new-asset.ts';
import { unlessDamaged } from '../../repo/records/json-file.ts';
import { readManifest } from '../../repo/records/manifest.ts';
import { isRepository, type Repository } from '../../repo/repository.ts';
import type { AddedVersion, Origin } from '../../repo/store/new-version.ts';
import { parseUri } from '../../repo/uri.ts';
import { readRecent } from '../../repo/user/recent.ts';
import { findRepository, firstRepository, listRepositories } from '../../repo/user/repository-list.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { type CopiedFolder, copiedFolder, withOrigin } from '../working-copy/copied-folders.ts';
import type { Source } from './scan-source.ts';

export interface Destination {
  asset: Asset;
  /** The repository has yet to be made. */
  isFirstRepository: boolean;
  /** Throws if the name, which the user did not choose, belongs to something else. */
  check?: () => void;
  origin?: Origin;
  /** What the user should know about this choice. */
  warnings?: string[];
  /** Runs as soon as the version is stored, and returns warnings. */
  stored?: (added: AddedVersion) => string[];
}

/** Decides which asset a publish goes to, and writes nothing. `plan` says what the source is. */
export async function chooseAsset(
  workspace: Workspace,
  source: Source,
  plan: PreviewPlan,
  uri?: string,
): Promise<Destination> {
  const copied = source.roots.length === 1 ? await copiedFolder(workspace, source.roots[0]) : undefined;
  const destination = await findDestination(workspace, source, plan, { uri, copied });
  return copied ? withOrigin(workspace, destination, copied) : destination;
}

async function findDestination(
  workspace: Workspace,
  source: Source,
  plan: PreviewPlan,
  { uri, copied }: { uri?: string; copied?: CopiedFolder },
): Promise<Destination> {
  const parsed = uri === undefined ? undefined : parseUri(uri);
  if (uri !== undefined && parsed?.version !== undefined)
    throw new SqError('usage', text.storage.publishToVersion(uri));
  const first = firstRepository(workspace, parsed?.repository);
  const main = source.roots[source.files.find((file) => file.path === plan.files[0])?.root ?? 0];

  // `studio:` alone names only the repository.
  const isUnnamed = !parsed || parsed.segments.length === 0;
  let existing: Asset | undefined;
  if (!first)
    existing = await (isUnnamed ? publishedBefore(workspace, main, parsed?.repository) : findAsset(workspace, parsed));
  if (isUnnamed && !existing) existing = continuedBy(copied, parsed?.repository);
  const repository = existing?.repository ?? first ?? findRepository(workspace, parsed?.repository);
  checkApart(source, repository, existing);
  if (existing) return { asset: existing, isFirstRepository: false };

  const isFirstRepository = first !== undefined;
  if (!isUnnamed) {
    const segments = parsed.bare ? [plan.kind, ...parsed.segments] : parsed.segments;
    return { asset: placeAsset(repository, segments), isFirstRepository };
  }
  const asset = placeAsset(repository, [plan.kind, nameOf(main, plan)]);
  return { asset, isFirstRepository, check: () => checkNameFree(asset, main) };
}

async function publishedBefore(
  workspace: Workspace,
  root: string,
  repositoryName?: string,
): Promise<Asset | undefined> {
  const repositories = repositoryName ? [findRepository(workspace, repositoryName)] : listRepositories(workspace);
  const caches = await openCaches(workspace, undefined, repositories);
  const found = caches.flatMap((cache) => cache.publishedFrom(root));
  if (found.length === 0 && repositoryName) {
    // Sources do not travel, so a clone knows the asset only by the id that it has in the original.
    const original = await publishedBefore(workspace, root);
    const id = original && recordedId(original);
    return id === undefined ? undefined : caches[0].withId(id)[0];
  }
  const recent = readRecent(workspace, root);
  return found.find((asset) => asset.repository.root === recent?.root && asset.path === recent.path) ?? found[0];
}

/** The folder that `sq get` makes by itself continues its asset. */
function continuedBy(copied: CopiedFolder | undefined, repositoryName?: string): Asset | undefined {
  const asset = copied?.isDefault ? copied.asset : undefined;
  return asset && foldName(repositoryName ?? asset.repository.name) === foldName(asset.repository.name)
    ? asset
    : undefined;
}

/** A source may lie inside a repository, but may not hold what the publish is about to write. */
function checkApart(source: Source, repository: Repository, asset: Asset | undefined): void {
  const written = realLocation(asset?.folder ?? repository.root);
  const isNew = !isRepository(repository.root);
  // An existing repository under the source was refused by the scan, unless it is ignored.
  const holder = source.roots.find(
    (root) => isWithin(root, written) && (isNew || isWithin(realLocation(repository.root), root)),
  );
  if (holder !== undefined) throw new SqError('conflict', text.storage.sourceHoldsRepository(holder, written));
}

function nameOf(root: string, plan: PreviewPlan): string {
  if (statSync(root).isDirectory()) return usableName(basename(root));
  const { name } = parse(root.replace(LOOK_FILE, '.json'));
  const isNumbered = plan.previewer === 'udim' || plan.previewer === 'flipbook';
  return usableName(isNumbered ? name.replace(/(?<=.)[._ -]\d+$/, '') : name);
}

function checkNameFree(asset: Asset, root: string): void {
  const sources = listVersions(asset).map(
    (version) => unlessDamaged(() => readManifest(asset, version))?.sources ?? [],
  );
  if (sources.length === 0 || sources.some((paths) => paths.includes(root))) return;
  throw new SqError('conflict', text.storage.nameTaken(asset.uri, sources[sources.length - 1]));
}
