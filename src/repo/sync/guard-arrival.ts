// What the receiver itself checks of a push, under the asset's lock.
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, listVersions } from '../asset.ts';
import { readClaim } from '../claim.ts';
import { derivedVersionId, recordedVersionId } from '../records/version-id.ts';
import { pushSettings } from '../repository.ts';
import { summariseVersion } from '../summary.ts';
import type { Numbers, Request } from './protocol.ts';
import type { Site } from './site.ts';

/** How far a renumbering is looked for. Each try hashes the list of files. */
const NUMBERS_TRIED = 100;

/** A token's name counts. Without one there is only the sender's word. */
export const senderOf = ({ caller }: Site, { user }: { user: string }): string => caller ?? user;

export function checkClaimFor(asset: Asset, user: string): void {
  const claim = readClaim(asset);
  if (claim && claim.user !== user) throw new SqError('locked', text.storage.claimed(asset.uri, claim));
}

/** The sender has compared its versions with `after`. If another has become the latest since, it must look again. */
export function checkStillLatest(asset: Asset, { after }: Request<'commit'>): void {
  const latest = listVersions(asset).at(-1);
  if (after === undefined || latest === undefined || recordedVersionId(asset, latest) === after) return;
  throw new SqError('source-changed', text.sync.changedMeanwhile(asset.uri));
}

/** Older releases do not compare. One that has never heard of the latest version cannot have built on it. */
export function checkKnowsLatest(asset: Asset, known: Numbers): void {
  const latest = listVersions(asset).at(-1);
  if (latest === undefined || !pushSettings(asset.repository).refusesStale) return;
  if (!Object.hasOwn(known, recordedVersionId(asset, latest) ?? '')) throw staleError(asset, latest);
}

/**
 * Nor has one whose last version was given its number by a pull, and not by a publish. An id follows from the number
 * that its version was published under, which gives that away.
 */
export function checkNotRenumbered(asset: Asset, { version, number, highest }: Request<'commit'>): void {
  const latest = listVersions(asset).at(-1);
  if (latest === undefined || number < highest || !pushSettings(asset.repository).refusesStale) return;
  for (let earlier = number - 1; earlier >= Math.max(1, number - NUMBERS_TRIED); earlier--) {
    if (derivedVersionId(earlier, version) === version.id) throw staleError(asset, latest);
  }
}

function staleError(asset: Asset, latest: number): SqError {
  return new SqError('conflict', text.clones.staleFromOldRelease(asset.uri, summariseVersion(asset, latest)));
}
