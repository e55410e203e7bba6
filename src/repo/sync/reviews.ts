// Comments and statuses in a transfer. A remark never changes, so merging is sending those that the other side lacks.
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Asset } from '../asset.ts';
import { changeAsset } from '../change.ts';
import { checkRemark } from '../review/check-remark.ts';
import type { Remark } from '../review/remark.ts';
import { readRemarks, remarkIds, saveRemarks } from '../review/remark-files.ts';
import { actingAs } from '../user/author.ts';
import { existingAsset } from './confine.ts';
import { LIMITS, type Numbers, type Peer, type Request, type Response, type Snapshot } from './protocol.ts';
import type { Site } from './site.ts';
import { observe } from './state.ts';

/** The ids of the remarks on each version that has any. */
export function reviewsOf(asset: Asset, versions: Numbers): Record<string, string[]> {
  const all = Object.entries(versions).map(([id, version]) => [id, remarkIds({ asset, version })] as const);
  return Object.fromEntries(all.filter(([, ids]) => ids.length > 0));
}

export async function remarks(site: Site, request: Request<'remarks'>): Promise<Response<'remarks'>> {
  const asset = existingAsset(site.repository, request.path);
  const target = { asset, version: await numberOf(site, asset, request.id) };
  const wanted = new Set(request.remarks);
  return readRemarks(
    target,
    remarkIds(target).filter((id) => wanted.has(id)),
  );
}

export async function review(site: Site, request: Request<'review'>): Promise<Response<'review'>> {
  const asset = existingAsset(site.repository, request.path);
  const arrived = request.remarks.map((remark) => checkRemark(Object(remark)));
  const store = async (): Promise<[number, Remark[]]> => {
    const version = await numberOf(site, asset, request.id);
    return [version, saveRemarks({ asset, version }, arrived)];
  };
  const [version, added] = await changeAsset(asset, store, site.task);
  const warnings = await actingAs(site.caller ?? null, () => site.gate?.announceRemarks({ asset, version }, added));
  return { version, added: added.map(({ id }) => id), warnings: warnings ?? [] };
}

async function numberOf({ task }: Site, asset: Asset, id: string): Promise<number> {
  const version = (await observe(asset, task)).versions[id];
  if (version === undefined) throw new SqError('source-changed', text.sync.changedMeanwhile(asset.uri));
  return version;
}

/** For the versions that both sides hold. */
export async function sendReviews(
  { sender, receiver }: { sender: Peer; receiver: Peer },
  { sent, held }: { sent: Snapshot; held: Snapshot },
): Promise<{ count: number; warnings: string[] }> {
  const reviewed = Object.entries(sent.reviews ?? {}).filter(([id]) => held.versions[id] !== undefined);
  if (!held.reviews)
    return { count: 0, warnings: reviewed.length > 0 ? [text.review.peerTooOld(receiver.location)] : [] };
  const result = { count: 0, warnings: [] as string[] };
  for (const [id, ids] of reviewed) {
    const known = new Set(held.reviews[id]);
    const lacking = ids.filter((each) => !known.has(each));
    while (lacking.length > 0) {
      const offer = await sender.call('remarks', {
        path: sent.path,
        id,
        remarks: lacking.splice(0, LIMITS.batchRemarks),
      });
      const { added, warnings } = await receiver.call('review', { path: held.path, id, remarks: offer.remarks });
      result.count += added.length;
      result.warnings.push(...offer.warnings, ...warnings);
    }
  }
  return result;
}
