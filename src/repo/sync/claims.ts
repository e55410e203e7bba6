// A claim made in a clone counts where colleagues push to, so it is made at the clone's origin too.
import { thisHost, thisUser } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, assetAt, assetExists } from '../asset.ts';
import { idsOf } from '../asset-ids.ts';
import { changeAsset } from '../change.ts';
import {
  type Claim,
  checkClaim,
  claimAsset,
  readClaim,
  readRemoteClaim,
  releaseAsset,
  saveRemoteClaim,
} from '../claim.ts';
import { causeOf } from '../explain.ts';
import type { Repository } from '../repository.ts';
import type { Task } from '../task.ts';
import { thisAuthor } from '../user/author.ts';
import type { Workspace } from '../user/workspace.ts';
import { connectTo } from './connect.ts';
import { PeerFailure, type Request, type Response, type SeenClaim } from './protocol.ts';
import { findOrigin } from './remotes.ts';
import { readState } from './state.ts';

export interface ClaimOptions extends Task {
  note?: string;
  /** Take over, or break, a colleague's. */
  force?: boolean;
}

/** `remote` is the origin, if it has been told. */
interface Told {
  uri: string;
  remote: string | null;
  warnings: string[];
}

export type Claimed = Told & Pick<Claim, 'user' | 'host' | 'time'> & { note: string | null };
export type Released = Told & { heldBy: string | null };

/** Claims an asset, at the origin first. An origin that cannot be told gives a warning, and the claim holds only here. */
export async function claim(workspace: Workspace, asset: Asset, options: ClaimOptions = {}): Promise<Claimed> {
  const { answer, ...told } = await tellOrigin(workspace, asset, false, options);
  const change = (): Claim => {
    if (options.force) releaseAsset(asset, true);
    const made = claimAsset(asset, options.note);
    if (answer && told.remote) saveRemoteClaim(asset, answer.claim && { ...answer.claim, remote: told.remote });
    return made;
  };
  const own = await changeAsset(asset, change, options);
  const { user, host, time, note } = answer?.claim ?? own;
  return { uri: asset.uri, user, host, time, note: note ?? null, ...told };
}

export async function release(workspace: Workspace, asset: Asset, options: ClaimOptions = {}): Promise<Released> {
  const { answer, ...told } = await tellOrigin(workspace, asset, true, options);
  const change = (): Claim | undefined => {
    if (answer) saveRemoteClaim(asset, null);
    return releaseAsset(asset, options.force);
  };
  const own = await changeAsset(asset, change, options);
  return { uri: asset.uri, heldBy: answer?.heldBy ?? own?.user ?? null, ...told };
}

async function tellOrigin(
  workspace: Workspace,
  asset: Asset,
  release: boolean,
  { note, force = false, signal, onNotice }: ClaimOptions,
): Promise<Omit<Told, 'uri'> & { answer?: Response<'claim'> }> {
  if (!force) checkClaim(asset);
  const origin = findOrigin(workspace, asset.repository);
  if (!origin) return { remote: null, warnings: [] };
  try {
    const peer = await connectTo(workspace, asset.repository, origin, { signal, onNotice });
    const state = readState(asset);
    const { asset: theirs } = await peer.call('describe', { path: asset.path, ids: state?.ids ?? idsOf(asset) });
    if (!theirs) return { remote: null, warnings: release ? [] : [text.clones.notThereYet(asset.uri, peer.location)] };
    if (theirs.claim === undefined) return { remote: null, warnings: [text.clones.tooOldForLocks(peer.location)] };
    const request: Request<'claim'> = { path: theirs.path, user: thisUser(), host: thisHost(), note, release, force };
    const answer = await peer.call('claim', request);
    const latest = Object.keys(theirs.versions).sort((a, b) => theirs.versions[b] - theirs.versions[a])[0];
    const isBehind = !release && latest !== undefined && !state?.held.includes(latest);
    return {
      remote: peer.location,
      answer,
      warnings: isBehind ? [text.clones.pullFirst(asset.uri, peer.location)] : [],
    };
  } catch (error) {
    signal?.throwIfAborted();
    // A token that may not write does not keep its holder from claiming their own clone.
    const isRefusal = error instanceof SqError && error.code === 'locked' && (force || !(error instanceof PeerFailure));
    if (isRefusal) throw error;
    return { remote: null, warnings: [text.clones.originNotTold(asset.uri, release, causeOf(error))] };
  }
}

/** Keeps what a transfer has seen of the origin's claims, by the local assets' paths. Returns warnings. */
export async function noteRemoteClaims(
  repository: Repository,
  remote: string,
  claims: ReadonlyMap<string, SeenClaim | null>,
  task: Task,
): Promise<string[]> {
  const warnings: string[] = [];
  for (const [path, seen] of claims) {
    const asset = assetAt(repository, path);
    const [known, current] = [readRemoteClaim(asset), seen && { ...seen, remote }];
    const isKnown = known?.user === seen?.user && known?.time === seen?.time && known?.isYours === seen?.isYours;
    if (isKnown || !assetExists(asset)) continue;
    const change = (): void => {
      if (known?.isYours && !seen?.isYours && readClaim(asset)?.user === thisAuthor()) {
        releaseAsset(asset);
        warnings.push(text.clones.lockLost(asset.uri, remote));
      }
      saveRemoteClaim(asset, current);
    };
    await changeAsset(asset, change, task).catch((error) => warnings.push(causeOf(error)));
  }
  return warnings;
}
