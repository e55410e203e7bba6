import { listDependencies, listUsers } from '../../checkin/references/reports.ts';
import type { Asset, AssetVersion } from '../../repo/asset.ts';
import { assetsNamed } from '../../repo/cache/cache.ts';
import { describeAsset } from '../../repo/details.ts';
import { findAsset } from '../../repo/locate.ts';
import { readThumbnails } from '../../repo/records/preview-record.ts';
import { versionFiles } from '../../repo/records/version-files.ts';
import type { Repository } from '../../repo/repository.ts';
import { parseUri } from '../../repo/uri.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { type Limits, reachesUri, reachesVersion } from '../limits.ts';
import { fileLink, pictureLink } from '../links.ts';
import type { AssetDetails, Relations } from '../schemas.ts';
import { refuseLinkedRecords } from '../stored-file.ts';
import { detailsWithin } from './details-within.ts';
import { freshCaches } from './fresh-caches.ts';

/** What `sq show --json` prints, with links in place of the paths of pictures. */
export function describe(_workspace: Workspace, target: AssetVersion, limits?: Limits): AssetDetails {
  const { asset, version } = target;
  refuseLinkedRecords(asset);
  const { preview, files, history, ...details } = detailsWithin(describeAsset(target), limits);
  const isSent = (path: string): boolean => limits?.downloads !== false && !inPlace.has(path);
  const linkTo = (picture: string): string => pictureLink(asset.uri, version, picture);
  const inPlace = new Set(versionFiles(asset, version).flatMap(({ path, original }) => (original ? path : [])));
  return {
    ...details,
    poster: preview.poster && linkTo(preview.poster),
    turntable: preview.turntable && linkTo(preview.turntable),
    preview: { status: preview.status, frames: preview.frames.map(linkTo), warnings: preview.warnings },
    files: files.map((file) => ({ ...file, url: isSent(file.path) ? fileLink(asset.uri, version, file) : null })),
    history: history.map((entry) => ({ ...entry, poster: posterOf(asset, entry.version) })),
  };
}

/** What this version uses directly, and the versions that use any version of the asset. */
export async function relations(workspace: Workspace, target: AssetVersion, limits?: Limits): Promise<Relations> {
  const isShown = (uri: string, version: number): boolean =>
    reachesUri(limits, `${uri}@1`) && reachesVersion(limits, version);
  const poster = async (uri: string, version: number): Promise<string | null> => {
    // What is missing may lie in a repository that is not registered here.
    const asset = await findAsset(workspace, parseUri(`${uri}@${version}`)).catch(() => undefined);
    return asset ? posterOf(asset, version) : null;
  };
  const found: Relations = { uses: [], usedBy: [] };
  for (const { uri, version, pin, status, usedBy } of (await listDependencies(workspace, target)).dependencies) {
    if (usedBy.uri !== target.asset.uri || usedBy.version !== target.version || !isShown(uri, version)) continue;
    found.uses.push({ uri, version, pin, status, poster: await poster(uri, version) });
  }
  for (const { uri, version, latest, uses } of await listUsers(workspace, target.asset)) {
    if (!isShown(uri, version)) continue;
    const use = { pin: uses.pin, usesVersion: uses.version };
    found.usedBy.push({ uri, version, latest, ...use, poster: await poster(uri, version) });
  }
  return found;
}

/** The assets of this name, in any letter case. */
export async function namesakes(workspace: Workspace, repositories: Repository[], name: string): Promise<Asset[]> {
  const found: Asset[] = [];
  for (const repository of repositories) found.push(...(await assetsNamed(workspace, repository, name)));
  return found;
}

export async function withId(workspace: Workspace, id: string): Promise<Asset[]> {
  return (await freshCaches(workspace)).flatMap((cache) => cache.withId(id));
}

export function posterOf(asset: Asset, version: number): string | null {
  const { poster } = readThumbnails(asset, version);
  return poster && pictureLink(asset.uri, version, poster);
}
