import { basename, dirname, join } from 'node:path';
import { exists, readText, saveAtomically } from '../../fileio/index.ts';
import {
  type Asset,
  assetExists,
  assetMarker,
  listVersions,
  listVersionsAndRecords,
  storeFolder,
  versionFolder,
} from '../asset.ts';
import { openCaches } from '../cache/all-caches.ts';
import { rebuildCache } from '../cache/cache.ts';
import { hasSqlite } from '../cache/sqlite.ts';
import { changeAsset, journalled, lockAsset } from '../change.ts';
import { assetsIn, type Scope } from '../locate.ts';
import { packsFolder } from '../pack/pack-file.ts';
import { holdsPacks, isPacked, leaveNote, spareManifest } from '../pack/packed-state.ts';
import { unpackVersion } from '../pack/plain-version.ts';
import { readPins } from '../pin.ts';
import { newIdentity, readIdentity, saveIdentity } from '../records/identity.ts';
import { unlessDamaged } from '../records/json-file.ts';
import { writeLog } from '../records/log.ts';
import { type Manifest, readManifest } from '../records/manifest.ts';
import { arePinsRecorded, isPinWhole, mirrorOf, readPinLinks, recordPins, writePin } from '../records/pin-links.ts';
import { locateFiles, type VersionFile } from '../records/version-files.ts';
import { unlessRefused } from '../referenced-assets.ts';
import { nextVersion } from '../store/new-version.ts';
import { RemoteCopies } from '../sync/fetch-content.ts';
import type { Task } from '../task.ts';
import { usersByVersion } from '../trash.ts';
import type { Workspace } from '../user/workspace.ts';
import { walkAssetFolders } from '../walk-assets.ts';
import { foundPlace, keepCopy, setAside } from './found.ts';
import { copiesOf, type Elsewhere, healObject, healPack } from './heal.ts';
import { relinkVersion, wrongFiles, wrongLinks } from './relink.ts';
import { Separator } from './separate.ts';
import { tidyAsset } from './tidy.ts';
import { type Problem, verify } from './verify.ts';

export interface Repair {
  ok: boolean;
  repaired: Problem[];
  /** What no intact copy was found for. */
  remaining: Problem[];
  /** Files that stood in the way, and where they are now. Nothing is thrown away. */
  setAside: string[];
  /** Stored files that were hard-linked with another repository, or needlessly with another asset, and are no longer. */
  separated: number;
}

export interface RepairOptions extends Task {
  /** A remote's name, a URL or a repository's folder to look in. Default: each of the repository's remotes. */
  remote?: string;
}

/** Rebuilds the cache and the links, and heals content from any intact copy: in a repository, at its source or in a remote. */
export async function repair(
  workspace: Workspace,
  scopes: readonly Scope[],
  task: RepairOptions = {},
): Promise<Repair> {
  const remarked = await restoreMarkers(scopes, task);
  for (const { repository } of scopes) await rebuildCache(workspace, repository, task);
  const caches = await openCaches(workspace, task);
  const result: Repair = { ok: true, repaired: remarked, remaining: [], setAside: [], separated: 0 };
  for (const asset of assetsIn(scopes)) {
    const check = async (): Promise<Problem[]> => (await verify(workspace, [{ asset }], task)).problems;
    await unpackReferenced(workspace, asset, task);
    const before = await check();
    if (before.length === 0 && !needsTidying(asset)) continue;
    const elsewhere = { caches, remotes: new RemoteCopies(workspace, asset, task) };
    result.setAside.push(...(await changeAsset(asset, () => repairAsset(asset, before, elsewhere, task), task)));
    const after = await check();
    const stays = new Set(after.map(({ location }) => location));
    result.repaired = result.repaired.concat(before.filter(({ location }) => !stays.has(location)));
    result.remaining = result.remaining.concat(after);
  }
  // Only now, so that damage which several assets share has been healed in each, and is not copied.
  let separator: Separator | undefined;
  for (const asset of assetsIn(scopes)) {
    if (separator?.repository.root !== asset.repository.root) separator = new Separator(asset.repository);
    const separate = separator.separate.bind(separator, asset, task);
    if (separator.isNeeded(asset)) result.separated += await changeAsset(asset, separate, task);
  }
  return { ...result, ok: result.remaining.length === 0 };
}

/** A reference can be published in the instant in which its version is packed, or from a repository unknown to the packer. */
async function unpackReferenced(workspace: Workspace, asset: Asset, task: Task): Promise<void> {
  if (!holdsPacks(asset) || !hasSqlite()) return;
  for (const version of (await usersByVersion(workspace, asset)).keys()) {
    await unlessRefused(() => unpackVersion({ asset, version }, task));
  }
}

/** Without its `.asset`, which careless copies drop, an asset is hidden from every command. */
async function restoreMarkers(scopes: readonly Scope[], task: Task): Promise<Problem[]> {
  const restored: Problem[] = [];
  for (const { repository, path } of scopes.filter(({ asset }) => !asset)) {
    for (const asset of walkAssetFolders(repository, path)) {
      if (assetExists(asset) || listVersions(asset).length === 0) continue;
      unlessDamaged(() => readIdentity(asset));
      await journalled(asset, async () => {
        using _lock = await lockAsset(asset, task);
        tidyAsset(asset);
      });
      const location = assetMarker(asset);
      restored.push({ uri: asset.uri, kind: 'record', path: basename(location), location, versions: [] });
    }
  }
  return restored;
}

async function repairAsset(
  asset: Asset,
  problems: readonly Problem[],
  elsewhere: Elsewhere,
  task: Task,
): Promise<string[]> {
  const kept = problems.filter(({ kind }) => kind === 'record').flatMap((problem) => replaceRecord(asset, problem));
  const manifests = readableManifests(asset);
  const programs = new Set(
    [...manifests.values()].flatMap(({ files }) => files.flatMap((file) => (file.executable ? file.object : []))),
  );
  const healed = new Set<string>();
  for (const problem of problems) {
    if (healed.has(problem.location)) continue;
    const copies = copiesOf(asset, problem, manifests, elsewhere);
    if (dirname(problem.location) === packsFolder(asset) && (await healPack(asset, problem, copies, task))) {
      healed.add(problem.location);
    }
    if (dirname(problem.location) !== storeFolder(asset, '.data')) continue;
    const mode = programs.has(basename(problem.location)) ? 0o555 : 0o444;
    const found = await healObject(asset, problem, copies, mode, task);
    if (found) healed.add(problem.location);
    kept.push(...(found ?? []));
  }
  const lost = new Set(problems.map(({ location }) => location).filter((location) => !healed.has(location)));
  for (const [version, manifest] of manifests) kept.push(...(await mendLinks(asset, version, manifest, lost)));
  kept.push(...(await mendMirrors(asset, manifests, lost)));
  tidyAsset(asset);
  recordPins(asset);
  if (problems.length > 0) writeLog(asset, `Repaired the asset (problems found: ${problems.length})`);
  return kept;
}

function readableManifests(asset: Asset): Map<number, Manifest> {
  const manifests = new Map<number, Manifest>();
  for (const version of listVersionsAndRecords(asset)) {
    const manifest = unlessDamaged(() => readManifest(asset, version));
    if (manifest) manifests.set(version, manifest);
  }
  return manifests;
}

/** `lost` are the objects that could not be healed. Returns where the files that were in the way are now. */
async function mendLinks(
  asset: Asset,
  version: number,
  manifest: Manifest,
  lost: ReadonlySet<string>,
): Promise<string[]> {
  if (isPacked(asset, version)) {
    leaveNote(asset, version);
    return [];
  }
  const canBeLinked = ({ path, object, location }: VersionFile): boolean => {
    if (object === undefined || !lost.has(location)) return true;
    // A folder's own copy of lost content is the last one there is. And only a symlink could lead to a missing object.
    return !exists(join(versionFolder(asset, version), path)) && exists(location);
  };
  const linkable = { ...manifest, files: locateFiles(asset, manifest).filter(canBeLinked) };
  const wrong = await wrongLinks(asset, version, linkable);
  return wrong.length > 0 ? relinkVersion(asset, version, linkable, wrong) : [];
}

/** Makes a pin's own copy again where it differs from its version, unless it may hold the last of some lost content. */
async function mendMirrors(
  asset: Asset,
  manifests: ReadonlyMap<number, Manifest>,
  lost: ReadonlySet<string>,
): Promise<string[]> {
  const kept: string[] = [];
  for (const [pin, version] of readPinLinks(asset)) {
    const [mirror, manifest] = [mirrorOf(asset, pin, version), manifests.get(version)];
    if (!mirror || !manifest || locateFiles(asset, manifest).some(({ location }) => lost.has(location))) continue;
    if ((await wrongFiles(asset, mirror, manifest)).length > 0) kept.push(...writePin(asset, pin, version));
  }
  return kept;
}

/** `LATEST`, half of a pin or the list of pins can go missing without any version being harmed. */
function needsTidying(asset: Asset): boolean {
  const pins = Object.entries(readPins(asset));
  return !arePinsRecorded(asset) || pins.some(([pin, version]) => !isPinWhole(asset, pin, version));
}

/** Without its manifest a version is read from its links, as Squirrel's are, and checked against its objects' names. */
function replaceRecord(asset: Asset, { location, versions }: Problem): string[] {
  const read = (): object | undefined =>
    versions.length === 0 ? readIdentity(asset) : readManifest(asset, versions[0]);
  // A colleague's repair may have come first, while this one waited for the lock.
  if (unlessDamaged(read)) return [];
  if (versions.length > 0 && isPacked(asset, versions[0])) return restoreManifest(asset, versions[0], location);
  if (!exists(location)) return [];
  const id = /"id": "([0-9a-f-]{36})"/.exec(readText(location))?.[1];
  const aside = setAside(asset, location);
  if (versions.length === 0) {
    const identity = newIdentity();
    saveIdentity(asset, { ...identity, id: id ?? identity.id, highestVersion: nextVersion(asset) - 1 });
  }
  return [aside];
}

/** A packed version has no links to be read from, so its damaged manifest stays unless the spare one is good. */
function restoreManifest(asset: Asset, version: number, location: string): string[] {
  const spare = spareManifest(asset, version);
  if (spare === undefined) return [];
  const kept = exists(location) ? [keepCopy(location, foundPlace(asset, basename(location)))] : [];
  saveAtomically(location, spare);
  return kept;
}
