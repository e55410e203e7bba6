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

const claimFile = (asset: Asset): string => join(metadataFolder(asset), 'claim.json');

export function readClaim(asset: Asset): Claim | undefined {
  return unlessDamaged(() => readJsonFile<Claim>(claimFile(asset), ({ user }) => typeof user === 'string'));
}

/** Throws if somebody else has claimed the asset. */
export function checkClaim(asset: Asset): void {
  const claim = readClaim(asset);
  if (claim && claim.user !== thisAuthor()) throw new SqError('locked', text.storage.claimed(asset.uri, claim));
}

/** Needs the asset's lock. */
export function claimAsset(asset: Asset, note?: string): Claim {
  checkClaim(asset);
  const claim = { format: FORMAT, user: thisAuthor(), host: thisHost(), time: new Date().toISOString(), note };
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
