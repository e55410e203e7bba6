// The operations by which a repository says what it has.

import { setImmediate as breathe } from 'node:timers/promises';
import { errorCode } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, assetAt, assetExists, listVersions } from '../asset.ts';
import { isStandInId, standInId } from '../asset-ids.ts';
import { openCaches } from '../cache/all-caches.ts';
import { changeAsset } from '../change.ts';
import { intactDigest } from '../integrity/intact.ts';
import { leftBehind } from '../integrity/unstored.ts';
import { spelledPath } from '../new-asset.ts';
import { chunksIn } from '../pack/content.ts';
import { readLineage } from '../records/lineage.ts';
import { readLog } from '../records/log.ts';
import { type Digest, type Reference, readManifest } from '../records/manifest.ts';
import { versionFiles } from '../records/version-files.ts';
import { pushSettings } from '../repository.ts';
import { digestFile, sha256Of } from '../store/digest.ts';
import { summariseVersion } from '../summary.ts';
import { walkAssets } from '../walk-assets.ts';
import { checkPlace, existingAsset, openAt, placeOfFile } from './confine.ts';
import { logKey } from './merge-log.ts';
import { describePreviews } from './previews.ts';
import type { Request, Response, SeenClaim, Snapshot, Use, Version } from './protocol.ts';
import { seenClaim } from './receive-claim.ts';
import { reviewsOf } from './reviews.ts';
import { cacheOf, isReached, type Site } from './site.ts';
import { localIdOf, type Observed, observe, readState, record } from './state.ts';
import { placeOf, versionId } from './version-ids.ts';

const READ_ONLY = ['EACCES', 'EPERM', 'EROFS'];
/** In a reference to an asset that the caller may not see. */
const WITHHELD_ID = 'withheld';

export async function list(site: Site, { path, bare }: Request<'list'>): Promise<Response<'list'>> {
  const { repository } = site;
  const asset = assetAt(repository, path && spelledPath(repository, path.split('/')));
  checkPlace(repository, asset.path);
  const all = assetExists(asset) ? [asset] : [...walkAssets(repository, asset.path)];
  const found = all.filter((each) => isReached(site, each));
  if (found.length > 0 || !bare) return { paths: found.map(({ path }) => path) };
  const namesakes = (await cacheOf(site)).named(path).filter((each) => isReached(site, each));
  const uris = namesakes.slice(0, 20).map(({ uri }) => uri);
  if (namesakes.length > 1) throw new SqError('ambiguous', text.storage.assetAmbiguous(path, uris));
  return { paths: namesakes.map(({ path }) => path) };
}

export async function fingerprints(site: Site, { paths }: Request<'fingerprints'>): Promise<Response<'fingerprints'>> {
  const fingerprints: (string | null)[] = [];
  const claims: (SeenClaim | null)[] = [];
  for (const path of paths) {
    // What is wrong with an asset is reported when it is described.
    const fingerprint = await fingerprintOf(site, path).catch(() => null);
    fingerprints.push(fingerprint);
    claims.push(fingerprint === null ? null : seenClaim(site, assetAt(site.repository, path)));
    await breathe(undefined, { signal: site.task.signal });
  }
  return { fingerprints, claims };
}

async function fingerprintOf(site: Site, path: string): Promise<string | null> {
  const asset = existingAsset(site.repository, path);
  if (!isReached(site, asset) || !readState(asset)) return null;
  const { state, versions, isRecorded, isSettled } = await observe(asset, site.task);
  const fields = Object.entries(state.fields).map(([name, { value, history }]) =>
    JSON.stringify([name, value, history.map(([stamp]) => stamp).sort()]),
  );
  const parts = [Object.entries(state.numbers), Object.entries(versions), fields, readLog(asset).map(logKey)];
  // Left out when empty, to agree with releases that know no reviews.
  const reviews = Object.entries(reviewsOf(asset, versions));
  if (reviews.length > 0) parts.push(reviews.map(String));
  return isRecorded && isSettled ? sha256Of(JSON.stringify(parts.map((part) => part.toSorted()))) : null;
}

export async function describe(site: Site, { path, ids = [] }: Request<'describe'>): Promise<Response<'describe'>> {
  const { repository } = site;
  const here = path === undefined ? undefined : assetAt(repository, spelledPath(repository, path.split('/')));
  const formerIds = ids.flatMap((id) => localIdOf(repository, id) ?? []);
  const cache = ids.length > 0 ? await cacheOf(site) : undefined;
  const matches = [...ids, ...formerIds]
    .flatMap((id) => cache?.withId(id) ?? [])
    .filter((each) => isReached(site, each));
  // The disk ignores letter case, and has another asset under this name.
  if (
    here &&
    path &&
    ids.length > 0 &&
    matches.length === 0 &&
    here.path.normalize() !== path.normalize() &&
    assetExists(here) &&
    isReached(site, here)
  ) {
    throw new SqError('conflict', text.storage.assetsCollide(here.uri, path));
  }
  const asset = matches.find((match) => match.path === here?.path) ?? matches[0] ?? here;
  return {
    asset:
      asset && assetExists(asset) && isReached(site, asset)
        ? await snapshotOf(site, existingAsset(repository, asset.path))
        : null,
    wasDeleted: matches.length === 0 && formerIds.length > 0,
  };
}

async function snapshotOf(site: Site, asset: Asset): Promise<Snapshot> {
  const { task } = site;
  const recordIfAllowed = (seen: Observed): Promise<Observed> =>
    changeAsset(asset, () => record(asset, task), task).catch((error) => {
      if (READ_ONLY.includes(errorCode(error) ?? '')) return seen;
      throw error;
    });
  const seen = await observe(asset, task);
  const { state, versions, highest, isRecorded, isSettled } = seen.isRecorded ? seen : await recordIfAllowed(seen);
  const reviews = reviewsOf(asset, versions);
  const lineages: Snapshot['lineages'] = {};
  for (const placement of seen.placements) {
    const lineage = readLineage(placeOf(asset, placement), placement.version);
    // It names another asset, which a caller with limits may have no right to hear of.
    if (lineage) lineages[placement.id] = site.within ? { ...lineage, copiedFrom: undefined } : lineage;
  }
  const guards = { lineages, claim: seenClaim(site, asset), refusesStale: pushSettings(asset.repository).refusesStale };
  return {
    ...state,
    ...guards,
    path: asset.path,
    versions,
    highest,
    isRecorded,
    isSettled,
    log: readLog(asset),
    reviews,
  };
}

export async function version(site: Site, request: Request<'version'>): Promise<Response<'version'>> {
  const asset = existingAsset(site.repository, request.path);
  await checkStillPlaced(site, asset, request);
  const manifest = readManifest(asset, request.version);
  const files: Version['files'] = [];
  const digest = (location: string): Promise<Digest> => digestFile(location, { signal: site.task.signal });
  for (const file of versionFiles(asset, request.version, manifest)) {
    const { path, executable, original, carried } = file;
    const at = placeOfFile(asset, file);
    if (original !== undefined && (manifest || at === undefined)) return { outside: path };
    if (at === undefined) throw new SqError('damaged', text.storage.contentDamaged(path, asset.uri));
    const { size, sha256 = '' } = file.sha256 ? file : await intactDigest(asset.uri, file, digest);
    files.push({ path, at, size, sha256, executable, carried });
  }
  if (!manifest && files.length === 0) throw new SqError('damaged', text.storage.linksLost(request.version));
  const { kind, author, time } = summariseVersion(asset, request.version, manifest);
  const { emptyFolders = [], references = [], links, blends } = manifest ?? {};
  const uses = await usesOf(site, references);
  return {
    version: { id: request.id, kind, author: author ?? '', time, files, emptyFolders, references: uses, links, blends },
    unstored: await leftBehind({ asset, version: request.version }, manifest?.files),
  };
}

async function checkStillPlaced({ task }: Site, asset: Asset, placed: { id: string; version: number }): Promise<void> {
  if (listVersions(asset).includes(placed.version) && (await versionId(asset, placed.version, task)) === placed.id)
    return;
  throw new SqError('source-changed', text.sync.changedMeanwhile(asset.uri));
}

async function usesOf(site: Site, references: readonly Reference[]): Promise<Use[]> {
  const targets = new Map<string, Partial<Use>>();
  const uses: Use[] = [];
  for (const reference of references) {
    const key = `${reference.assetId}@${reference.version}`;
    if (!targets.has(key)) targets.set(key, await targetOf(site, reference));
    uses.push({ ...reference, ...targets.get(key) });
  }
  return uses;
}

async function targetOf(site: Site, { assetId, uri, version }: Reference): Promise<Partial<Use>> {
  const name = uri.slice(uri.lastIndexOf('#') + 1);
  for (const cache of [await cacheOf(site), ...(await openCaches(site.workspace, site.task))]) {
    const found = isStandInId(assetId)
      ? cache.named(name).filter((asset) => standInId(asset) === assetId)
      : cache.withId(assetId);
    const asset = found.find((asset) => listVersions(asset).includes(version));
    if (!asset) continue;
    if (!isReached(site, asset)) return { assetId: WITHHELD_ID };
    const assetPath = asset.repository.root === site.repository.root ? asset.path : undefined;
    return { versionId: await versionId(asset, version, site.task), assetPath };
  }
  return {};
}

export async function previews(site: Site, request: Request<'previews'>): Promise<Response<'previews'>> {
  const asset = existingAsset(site.repository, request.path);
  const previews: Response<'previews'>['previews'] = {};
  for (const placed of request.versions) {
    await checkStillPlaced(site, asset, placed);
    const described = describePreviews(asset, placed.version);
    if (described) previews[placed.id] = described;
  }
  return { previews };
}

export async function read({ repository }: Site, { path, ranges }: Request<'read'>): Promise<Response<'read'>> {
  const asset = existingAsset(repository, path);
  const bytes = Buffer.alloc(ranges.reduce((sum, { length }) => sum + length, 0));
  let filled = 0;
  for (let next = 0; next < ranges.length; ) {
    const { at } = ranges[next];
    // The ranges of one file come together, and a pack takes a while to open.
    using content = await openAt(asset, at);
    for (; ranges[next]?.at === at; next++) {
      const { offset, length } = ranges[next];
      if (offset + length > content.size) throw new SqError('damaged', text.storage.contentDamaged(at, asset.uri));
      for await (const chunk of chunksIn(content, { start: offset, end: offset + length })) {
        bytes.set(chunk, filled);
        filled += chunk.length;
      }
    }
  }
  return { bytes };
}
