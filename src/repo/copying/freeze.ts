import { SqError } from '../../messages/error.ts';
import { nearest } from '../../messages/nearest.ts';
import { text } from '../../messages/text.ts';
import { type Asset, type AssetVersion, versionName } from '../asset.ts';
import { intactDigest } from '../integrity/intact.ts';
import { assetsIn, type Scope } from '../locate.ts';
import { upperName } from '../names.ts';
import { readPins, resolveVersion } from '../pin.ts';
import { readIdentity } from '../records/identity.ts';
import { type Reference, readManifest } from '../records/manifest.ts';
import { type VersionFile, versionFiles } from '../records/version-files.ts';
import { ReferencedAssets } from '../referenced-assets.ts';
import { digestFile } from '../store/digest.ts';
import type { Task } from '../task.ts';
import type { Workspace } from '../user/workspace.ts';
import { type FrozenAsset, type FrozenFile, LOCK_FORMAT, type LockFile } from './lock-file.ts';

type Target = AssetVersion & { pinned: boolean };

const nameOf = ({ asset, version }: AssetVersion): string => `${asset.uri}@${version}`;

/**
 * Records the version that a pin names in every asset of these scopes, and all that those versions refer to. It only
 * reads, and the same state always gives the same lock file.
 */
export async function freeze(
  workspace: Workspace,
  scopes: readonly Scope[],
  pinName: string,
  task: Task = {},
): Promise<LockFile> {
  const pin = upperName(pinName);
  const referenced = new ReferencedAssets(workspace);
  const targets = new Map(pinnedVersions(scopes, pin).map((target) => [nameOf(target), target]));
  const assets: FrozenAsset[] = [];
  // A map's iterator also visits what is added on the way.
  for (const target of targets.values()) {
    task.signal?.throwIfAborted();
    task.onProgress?.({ activity: 'verifying', done: assets.length, total: targets.size, unit: 'items' });
    const { asset, version, pinned } = target;
    const manifest = readManifest(asset, version);
    for (const reference of manifest?.references ?? []) {
      const used = await referencedVersion(referenced, target, reference);
      if (!targets.has(nameOf(used))) targets.set(nameOf(used), { ...used, pinned: false });
    }
    const files: FrozenFile[] = [];
    for (const file of versionFiles(asset, version, manifest)) files.push(await frozenFile(asset, file, task));
    const [id, emptyFolders] = [readIdentity(asset)?.id, manifest?.emptyFolders ?? []];
    assets.push({ uri: asset.uri, id, version, pinned, folder: folderOf(target), files, emptyFolders });
  }
  return { sqLock: LOCK_FORMAT, pin, assets: assets.sort((a, b) => (a.folder < b.folder ? -1 : 1)) };
}

function pinnedVersions(scopes: readonly Scope[], pin: string): Target[] {
  const targets: Target[] = [];
  const known = new Set<string>();
  for (const asset of assetsIn(scopes)) {
    const pins = readPins(asset);
    for (const name of Object.keys(pins)) known.add(name);
    if (pin in pins) targets.push({ asset, version: resolveVersion(asset, pins[pin]), pinned: true });
  }
  if (targets.length === 0)
    throw new SqError('not-found', text.housekeeping.freeze.nothingPinned(pin, nearest(pin, known)));
  return targets;
}

async function referencedVersion(
  referenced: ReferencedAssets,
  user: AssetVersion,
  reference: Reference,
): Promise<AssetVersion> {
  const asset = await referenced.asset(reference);
  if (asset) return { asset, version: resolveVersion(asset, reference.version) };
  throw new SqError('not-found', text.housekeeping.freeze.referenceLost(nameOf(user), reference.uri));
}

/** Squirrel recorded no hashes, and a file linked in place may have changed since it was published. */
async function frozenFile(asset: Asset, file: VersionFile, { signal }: Task): Promise<FrozenFile> {
  const { path, executable } = file;
  if (file.sha256 !== undefined && file.original === undefined) {
    return { path, size: file.size, sha256: file.sha256, executable };
  }
  const digest = await intactDigest(asset.uri, { ...file, sha256: undefined }, (location) =>
    digestFile(location, { signal }),
  );
  return { path, size: digest.size, sha256: digest.sha256, executable };
}

/** A version that is only referenced carries its number, so that several of one asset can stand side by side. */
function folderOf({ asset, version, pinned }: Target): string {
  return `${asset.repository.name}/${asset.path}${pinned ? '' : `@${versionName(version)}`}`;
}
