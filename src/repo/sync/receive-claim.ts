// The operation by which a clone claims an asset here, and how a claim is shown to it.
import { thisUser } from '../../fileio/index.ts';
import type { Asset } from '../asset.ts';
import { changeAsset } from '../change.ts';
import { claimAsset, readClaim, releaseAsset } from '../claim.ts';
import { actingAs } from '../user/author.ts';
import { existingAsset } from './confine.ts';
import { senderOf } from './guard-arrival.ts';
import { type Request, type Response, SeenClaim } from './protocol.ts';
import type { Site } from './site.ts';

export function claim(site: Site, request: Request<'claim'>): Promise<Response<'claim'>> {
  const [asset, user] = [existingAsset(site.repository, request.path), senderOf(site, request)];
  const change = (): Response<'claim'> => {
    const released = request.release || request.force ? releaseAsset(asset, request.force) : undefined;
    if (!request.release) claimAsset(asset, request.note, request.host);
    return { claim: seenClaim({ caller: user }, asset), heldBy: released?.user ?? null };
  };
  return actingAs(user, () => changeAsset(asset, change, site.task));
}

export function seenClaim({ caller }: Pick<Site, 'caller'>, asset: Asset): SeenClaim | null {
  const claim = readClaim(asset);
  return SeenClaim.safeParse({ ...claim, isYours: claim?.user === (caller ?? thisUser()) }).data ?? null;
}
