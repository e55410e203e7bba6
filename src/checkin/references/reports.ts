// Who uses what: the answers of `sq deps`, `sq used-by` and `sq outdated`.

import { type Asset, type AssetVersion, listVersions } from '../../repo/asset.ts';
import { idsOf } from '../../repo/asset-ids.ts';
import { openCaches, usersOf } from '../../repo/cache/all-caches.ts';
import { lateUsersOf } from '../../repo/cache/late-references.ts';
import { groupBy } from '../../repo/group-by.ts';
import { assetsIn, type Scope } from '../../repo/locate.ts';
import { readPins, resolveVersion } from '../../repo/pin.ts';
import { unlessDamaged } from '../../repo/records/json-file.ts';
import { type Reference, readManifest } from '../../repo/records/manifest.ts';
import { LATEST } from '../../repo/records/pin-links.ts';
import { oldNumberIn } from '../../repo/records/spelled-version.ts';
import { ReferencedAssets } from '../../repo/referenced-assets.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { dependencyGraph } from './dependencies.ts';
import { traceUnreadVersions } from './unread-versions.ts';

export interface VersionName {
  /** Where the asset is now. */
  uri: string;
  version: number;
}

/** One version's use of another, by one pin or by number. */
export interface Dependency extends VersionName {
  usedBy: VersionName;
  pin: string | null;
  /** The version that the pin names today; without a pin, the latest. */
  current: number | null;
  status: 'current' | 'outdated' | 'missing';
  /** The files that name it, what they say, and the file that is meant. */
  references: {
    from: string;
    written: string;
    path: string | null;
    /** The number that `written` spells out, if the version has been renumbered since. */
    oldNumber?: number;
  }[];
}

export interface User extends VersionName {
  /** It is the latest version of its asset. */
  latest: boolean;
  uses: VersionName & Pick<Dependency, 'pin' | 'references'>;
}

/** What a version uses, directly or through others, the nearest first. */
export async function listDependencies(
  workspace: Workspace,
  target: AssetVersion,
): Promise<{ dependencies: Dependency[]; warnings: string[] }> {
  const { parts, warnings } = await dependencyGraph(workspace, target);
  const referenced = new ReferencedAssets(workspace);
  const dependencies: Dependency[] = [];
  for (const part of parts) {
    const references = part.uses.map(({ reference }) => reference);
    dependencies.push(...(await directUses(referenced, part, references)));
  }
  return { dependencies, warnings };
}

/** The versions, in every registered repository, that use an asset or one version of it. */
export async function listUsers(workspace: Workspace, asset: Asset, version?: number): Promise<User[]> {
  const [caches, referenced] = [await openCaches(workspace), new ReferencedAssets(workspace)];
  await traceUnreadVersions(workspace);
  const found = [...idsOf(asset).flatMap((id) => usersOf(caches, id)), ...lateUsersOf(workspace, idsOf(asset))];
  const users: User[] = [];
  for (const group of groupBy(found, (user) => [user.asset.uri, user.version, useKey(user.reference)].join('\0'))) {
    const [{ asset: user, version: userVersion, reference }] = group;
    // A copy made by hand has the id of its original.
    const isMeant = (await referenced.asset(reference))?.folder === asset.folder;
    if (!isMeant || reference.version !== (version ?? reference.version)) continue;
    const references = group.map((each) => mentionOf(each.reference));
    users.push({
      uri: user.uri,
      version: userVersion,
      latest: listVersions(user).at(-1) === userVersion,
      uses: { uri: asset.uri, version: reference.version, pin: reference.pin ?? null, references },
    });
  }
  return users;
}

/** The uses, by each asset's latest version or the one that a scope names, that have fallen behind or lead nowhere. */
export async function listOutdated(workspace: Workspace, scopes: readonly Scope[]): Promise<Dependency[]> {
  const referenced = new ReferencedAssets(workspace);
  const outdated: Dependency[] = [];
  const unread = (await traceUnreadVersions(workspace)).filter(({ references }) => references.length > 0);
  for (const scope of scopes) {
    for (const asset of assetsIn([scope])) {
      const version = scope.wanted === undefined ? listVersions(asset).at(-1) : resolveVersion(asset, scope.wanted);
      if (version === undefined) continue;
      const recorded = unlessDamaged(() => readManifest(asset, version))?.references ?? [];
      const late = unread.find(
        (each) => each.path === asset.path && each.version === version && each.root === asset.repository.root,
      );
      const uses = await directUses(referenced, { asset, version }, [...recorded, ...(late?.references ?? [])]);
      outdated.push(...uses.filter(({ status }) => status !== 'current'));
    }
  }
  return outdated;
}

async function directUses(
  referenced: ReferencedAssets,
  user: AssetVersion,
  references: readonly Reference[],
): Promise<Dependency[]> {
  const uses: Dependency[] = [];
  for (const group of groupBy(references, useKey)) {
    const [{ uri, version, pin }] = group;
    const asset = await referenced.asset(group[0]);
    const versions = asset ? listVersions(asset) : [];
    const current = (asset && readPins(asset, versions)[pin ?? LATEST]) ?? null;
    const mentions = group.map(mentionOf);
    const isCurrent = current === version && mentions.every(({ oldNumber }) => oldNumber === undefined);
    uses.push({
      uri: asset?.uri ?? uri,
      version,
      pin: pin ?? null,
      current,
      status: !versions.includes(version) ? 'missing' : isCurrent ? 'current' : 'outdated',
      usedBy: { uri: user.asset.uri, version: user.version },
      references: mentions,
    });
  }
  return uses;
}

const useKey = ({ assetId, version, pin }: Reference): string => [assetId, version, pin].join('\0');

const mentionOf = (reference: Reference): Dependency['references'][number] => ({
  from: reference.from,
  written: reference.written,
  path: reference.path ?? null,
  oldNumber: oldNumberIn(reference),
});
