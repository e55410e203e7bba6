// A claim (`sq lock`) tells colleagues that one user is working on an asset. It lasts until it is given up.
import { join } from 'node:path';
import { flushFolder, remove, saveAtomically, thisHost } from '../fileio/index.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { type Asset, metadataFolder } from './asset.ts';
import { FORMAT, formatJson, readJsonFile, unlessDamaged } from './records/json-file.ts';
import { writeLog } from './records/log.ts';
import { thisAuthor } from './user/author.ts';

export interface Claim {
  format: number;
  user: string;
  host: string;
  time: string;
  note?: string;
}

/** A claim at a clone's origin, as the last transfer found it. It refuses nothing here: it may have been given up since. */
export interface RemoteClaim extends Omit<Claim, 'format'> {
  remote: string;
  isYours: boolean;
}

export type ShownClaim = Omit<Claim, 'format'> & { remote?: string };

const remoteClaimFile = (asset: Asset): string => join(metadataFolder(asset), 'remote-claim.json');
const claimFile = (asset: Asset): string => join(metadataFolder(asset), 'claim.json');

export function readClaim(asset: Asset): Claim | undefined {
  return unlessDamaged(() => readJsonFile<Claim>(claimFile(asset), ({ user }) => typeof user === 'string'));
}

export function readRemoteClaim(asset: Asset): RemoteClaim | undefined {
  const isValid = ({ user, remote }: RemoteClaim): boolean => typeof user === 'string' && typeof remote === 'string';
  return unlessDamaged(() => readJsonFile<RemoteClaim & Claim>(remoteClaimFile(asset), isValid));
}

/** Needs the asset's lock. */
export function saveRemoteClaim(asset: Asset, claim: RemoteClaim | null): void {
  if (claim) saveAtomically(remoteClaimFile(asset), formatJson({ format: FORMAT, ...claim }));
  else remove(remoteClaimFile(asset));
}

/** The claim to show: the origin's, which has its `remote`, or else this repository's own. */
export function shownClaim(asset: Asset): ShownClaim | null {
  const claim: ShownClaim | undefined = readRemoteClaim(asset) ?? readClaim(asset);
  return claim
    ? { user: claim.user, host: claim.host, time: claim.time, note: claim.note, remote: claim.remote }
    : null;
}

/** For somebody who is about to work on the asset in a clone. */
export function remoteClaimWarnings(asset: Asset): string[] {
  const claim = readRemoteClaim(asset);
  return claim && !claim.isYours ? [text.clones.lockedThere(asset.uri, claim)] : [];
}

/** Throws if somebody else has claimed the asset. */
export function checkClaim(asset: Asset): void {
  const claim = readClaim(asset);
  if (claim && claim.user !== thisAuthor()) throw new SqError('locked', text.storage.claimed(asset.uri, claim));
}

/** Needs the asset's lock. */
export function claimAsset(asset: Asset, note?: string, host = thisHost()): Claim {
  checkClaim(asset);
  const claim = { format: FORMAT, user: thisAuthor(), host, time: new Date().toISOString(), note };
  saveAtomically(claimFile(asset), formatJson(claim));
  writeLog(asset, `Locked the asset${note ? `: ${note}` : ''}`);
  return claim;
}

/** Returns the claim that was given up. `force` breaks a colleague's. Needs the asset's lock. */
export function releaseAsset(asset: Asset, force = false): Claim | undefined {
  if (!force) checkClaim(asset);
  const claim = readClaim(asset);
  if (!claim) return undefined;
  remove(claimFile(asset));
  flushFolder(metadataFolder(asset));
  writeLog(asset, `Unlocked the asset (was locked by ${claim.user})`);
  return claim;
}
