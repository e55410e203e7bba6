// Links that share one asset, or one version of it, for a while. A link is a token that knows what it shares.
import { randomBytes } from 'node:crypto';
import { type Asset, assetAt, assetExists, listVersions } from '../repo/asset.ts';
import { recordedId } from '../repo/asset-ids.ts';
import { changeAsset } from '../repo/change.ts';
import { ensureIdentity } from '../repo/ensure-identity.ts';
import type { Located } from '../repo/locate.ts';
import { checkName } from '../repo/names.ts';
import { resolveVersion } from '../repo/pin.ts';
import { holdsVersion, recordIds, versionId } from '../repo/sync/version-ids.ts';
import { formatUri } from '../repo/uri.ts';
import { thisAuthor } from '../repo/user/author.ts';
import { listRepositories } from '../repo/user/repository-list.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import type { Limits } from './limits.ts';
import type { Share } from './schemas.ts';
import { createToken, inDays, isExpired, listTokens, type Shared, type Token } from './tokens.ts';

export const SHARE_DAYS = { usual: 7, most: 365 };

export interface ShareOptions {
  days?: number;
  downloads?: boolean;
  comments?: boolean;
  guest?: string;
  /** The link ends no later than this. */
  notAfter?: string | null;
}

/** `link` is a path on the server. The secret is in its fragment, which browsers send to no server and no proxy. */
export async function createShare(
  workspace: Workspace,
  { asset, wanted }: Located,
  { days = SHARE_DAYS.usual, downloads = false, comments = false, guest = 'guest', notAfter }: ShareOptions,
): Promise<Share & { token: string; link: string }> {
  const people = { guest: checkName(guest), by: thisAuthor() };
  const ids = await changeAsset(asset, async () => {
    const assetId = ensureIdentity(asset).id;
    if (wanted === undefined) return { assetId };
    const number = resolveVersion(asset, wanted);
    const id = await versionId(asset, number);
    recordIds(asset, [{ id, version: number, isTrashed: false }]);
    return { assetId, version: { id, number } };
  });
  const shared = { repository: asset.repository.name, path: asset.path, ...ids, downloads, ...people };
  const { token, ...created } = await createToken(workspace, {
    name: `link-${randomBytes(4).toString('hex')}`,
    role: comments ? 'comment' : 'view',
    expires: [inDays(days), notAfter ?? []].flat().sort()[0],
    shared,
  });
  return { ...shareOf(created, shared), token, link: `/share#${token}` };
}

/** The links to an asset that have not expired. */
export function sharesOf(workspace: Workspace, asset: Asset): Share[] {
  const id = recordedId(asset);
  return listTokens(workspace).flatMap((token) => {
    const { shared } = token;
    const isToIt = shared && shared.assetId === id && shared.repository === asset.repository.name;
    return isToIt && !isExpired(token) ? { ...shareOf(token, shared), uri: asset.uri } : [];
  });
}

function shareOf({ name, role, created, expires }: Token, shared: Shared): Share {
  const { repository, path, version, downloads, guest, by } = shared;
  const rights = { downloads, comments: role === 'comment' };
  return {
    name,
    uri: formatUri(repository, path),
    version: version?.number ?? null,
    ...rights,
    guest,
    by,
    created,
    expires,
  };
}

/** What a link reaches now. `findMoved` is asked only if the asset has left its place. */
export async function limitsOfShare(
  workspace: Workspace,
  { repository: name, path, assetId, version, downloads }: Shared,
  findMoved: (id: string) => Promise<Asset[]>,
): Promise<Limits> {
  const repository = listRepositories(workspace).find((each) => each.name === name);
  const expected = repository && assetAt(repository, path);
  const isInPlace = expected && assetExists(expected) && recordedId(expected) === assetId;
  // A clone has the same ids, and was never shared.
  const asset = isInPlace ? expected : (await findMoved(assetId)).find((each) => each.repository.name === name);
  const nothing: Limits = { places: [], isLink: true, downloads };
  if (!asset) return nothing;
  const limits = { ...nothing, places: [{ repository: name, path: asset.path }] };
  if (!version) return limits;
  const holdsIt = (number: number): boolean => holdsVersion(asset, number, version.id);
  const number = holdsIt(version.number) ? version.number : listVersions(asset).findLast(holdsIt);
  return number === undefined ? nothing : { ...limits, version: number };
}
