// The operations by which a repository takes in versions.

import { exists, remove } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, assetExists, trashOf, versionFolder, versionName } from '../asset.ts';
import { isStandInId } from '../asset-ids.ts';
import { locationsOf, openCaches } from '../cache/all-caches.ts';
import { changeAsset } from '../change.ts';
import { tidyAsset } from '../integrity/tidy.ts';
import { unpackVersion } from '../pack/plain-version.ts';
import { newIdentity, readIdentity, saveIdentity } from '../records/identity.ts';
import { FORMAT } from '../records/json-file.ts';
import { type Lineage, lineageRecord } from '../records/lineage.ts';
import { writeLog } from '../records/log.ts';
import type { Manifest, ManifestFile, Reference } from '../records/manifest.ts';
import { ID_RECORD, idRecord } from '../records/version-id.ts';
import { unlessRefused } from '../referenced-assets.ts';
import { withStaging } from '../store/add-version.ts';
import { commitContent, writeVersion } from '../store/commit-version.ts';
import { DigestMemo } from '../store/digest-memo.ts';
import { HeldContent } from '../store/held-content.ts';
import { Intake, type SourceFile } from '../store/intake.ts';
import { byPath, foldersAbove } from '../store/merge-files.ts';
import type { Staging } from '../store/staging.ts';
import { restoreVersion } from '../trash.ts';
import { actingAs } from '../user/author.ts';
import { gateOf } from './admit-push.ts';
import { existingAsset } from './confine.ts';
import { checkClaimFor, checkKnowsLatest, checkNotRenumbered, checkStillLatest, senderOf } from './guard-arrival.ts';
import { contentFinder, incomingFile } from './incoming.ts';
import { agreeNumbers, highestOf } from './numbering.ts';
import type { Numbers, Request, Response, Use, Version } from './protocol.ts';
import { clearNumber, settleNumbers } from './renumber.ts';
import { type Announce, cacheOf, receivingAsset, type Site } from './site.ts';
import { readState, record, saveState } from './state.ts';
import { holdsVersion, placementsOf } from './version-ids.ts';

export async function reconcile(site: Site, request: Request<'reconcile'>): Promise<Response<'reconcile'>> {
  const { workspace, repository, task } = site;
  const asset = existingAsset(repository, request.path);
  const agree = async (): Promise<{ numbers: Numbers; isSettled: boolean }> => {
    const { state, placements, highest } = await record(asset, task);
    const [firm, yielding] = request.yields === 'sender' ? [state, request] : [request, state];
    const numbers = agreeNumbers(firm.numbers, yielding.numbers, Math.max(highest, request.highest));
    // A push that is going to be refused must not reserve numbers.
    if (request.yields === 'sender' && Object.keys(numbers).length > Object.keys(state.numbers).length) {
      checkClaimFor(asset, senderOf(site, request));
      if (!request.isCompared) checkKnowsLatest(asset, request.numbers);
    }
    const ids = [...new Set([...state.ids, ...request.ids])];
    saveState(asset, { ...state, ids, numbers }, highestOf(numbers, Math.max(highest, request.highest)));
    return { numbers, isSettled: placements.every(({ id, version }) => numbers[id] === version) };
  };
  const { numbers, isSettled } = await changeAsset(asset, agree, task);
  return { numbers, moves: isSettled ? [] : await settleNumbers(workspace, asset, task) };
}

/** The content goes through the same intake as a publish, and the version through the same commit point. */
export async function commit(site: Site, request: Request<'commit'>): Promise<Response<'commit'>> {
  const { workspace, repository, task } = site;
  const { id } = request.version;
  const asset = receivingAsset(site, request.path);
  const numberNow = (): number => readState(asset)?.numbers[id] ?? request.number;
  const user = senderOf(site, request);
  checkPaths(request.version);
  if (holdsVersion(trashOf(asset), numberNow(), id)) {
    return { version: await actingAs(user, () => restoreVersion(asset, numberNow(), task)), warnings: [] };
  }

  const check = (): void => checkClaimFor(asset, user);
  let announce: Announce | undefined;
  const outcome = await withStaging(asset, check, task, async (staging, takeLock) => {
    const memo = new DigestMemo(workspace, asset);
    const { intake, files, arrived } = await takeIn(site, staging, memo, request.version);
    const references = await localReferences(site, request.version.references);
    const { kind, links, blends, emptyFolders } = request.version;
    const recorded = { references, links, blends, emptyFolders };
    const arrival = { version: numberNow(), kind, files: arrived, recorded, labels: request.labels };
    if (!holdsVersion(asset, arrival.version, id)) announce = await gateOf(site)?.admitVersion(asset, arrival);

    using lock = await takeLock();
    tidyAsset(asset);
    staging.assertAlive();
    check();
    const version = numberNow();
    if (holdsVersion(asset, version, id)) return { version, warnings: [] };
    if ([asset, trashOf(asset)].some((place) => exists(versionFolder(place, version)))) {
      throw new SqError('source-changed', text.sync.changedMeanwhile(asset.uri));
    }
    checkStillLatest(asset, request);
    if (!request.labels) checkNotRenumbered(asset, request);
    if (!assetExists(asset)) adoptIdentity(asset, request);
    clearNumber(asset, version);
    const { warnings } = await commitContent(asset, intake, files);
    const manifest = manifestOf(request.version, { version, references, files });
    const records = { [ID_RECORD]: idRecord(id, version), ...lineageRecord(lineageHere(site, request)) };
    warnings.push(...(await writeVersion({ asset, staging, lock, task }, manifest, records)));
    tidyAsset(asset);
    if (site.caller !== undefined) writeLog(asset, `Pushed ${versionName(version)}, published by ${manifest.author}`);
    memo.save();
    return { version, warnings };
  });
  for (const { sha256 } of request.version.files) remove(incomingFile(repository, sha256));
  return { ...outcome, warnings: [...outcome.warnings, ...((await announce?.()) ?? [])] };
}

/** A token's name stands for the author only of what its holder has made. */
function lineageHere({ caller }: Site, { lineage, version, user }: Request<'commit'>): Lineage {
  const isOwn = caller !== undefined && !lineage?.received && version.author === user;
  return { ...lineage, received: true, pushedBy: isOwn ? caller : lineage?.pushedBy };
}

/** The sender's account of the version, with what differs from place to place in this repository's terms. */
function manifestOf(
  { kind, author, time, links, blends, emptyFolders }: Version,
  { version, references, files }: Pick<Manifest, 'version' | 'references' | 'files'>,
): Manifest {
  return { format: FORMAT, version, kind, author, time, sources: [], references, links, blends, emptyFolders, files };
}

function adoptIdentity(asset: Asset, { ids: [id], highest }: Request<'commit'>): void {
  const highestVersion = Math.max(highest, readIdentity(asset)?.highestVersion ?? 0);
  saveIdentity(asset, { ...newIdentity(), ...(isStandInId(id) ? {} : { id }), highestVersion });
}

/** No path may be wanted for two files, or for a file and a folder. */
function checkPaths({ files, emptyFolders }: Version): void {
  const paths = new Set(files.map(({ path }) => path));
  const folders = [...emptyFolders, ...[...paths, ...emptyFolders].flatMap(foldersAbove)];
  if (paths.size < files.length || folders.some((folder) => paths.has(folder))) {
    throw new SqError('bad-file', text.sync.malformed('commit.version.files'));
  }
}

/** Stages every file, hashing what is copied. What is not as the sender said is thrown away. */
async function takeIn(
  site: Site,
  { asset, folder }: Staging,
  memo: DigestMemo,
  version: Version,
): Promise<{ intake: Intake; files: ManifestFile[]; arrived: SourceFile[] }> {
  const [find, cache] = [await contentFinder(site, asset, memo), await cacheOf(site)];
  const likelySizes = new Set<number>();
  const intake = new Intake(new HeldContent(asset, [], memo, site.task.signal), {
    staging: folder,
    donors: (sha256) => locationsOf([cache], sha256),
    likelySizes,
    onBytes: () => undefined,
  });
  const files: ManifestFile[] = [];
  const arrived: SourceFile[] = [];
  const refused: string[] = [];
  await intake.takeAll(version.files, async (file) => {
    const [held, incoming] = [await find(file), incomingFile(site.repository, file.sha256)];
    arrived.push({ ...file, location: held ?? incoming });
    if (held) likelySizes.add(file.size);
    const stored = held || exists(incoming) ? await intake.add({ ...file, location: held ?? incoming }) : undefined;
    if (stored?.sha256 === file.sha256 && stored.size === file.size) return files.push(stored);
    remove(incoming);
    return refused.push(file.path);
  });
  if (refused.length > 0) throw new SqError('damaged', text.sync.arrivedDamaged(refused[0], asset.uri));
  return { intake, files: files.sort(byPath), arrived: arrived.sort(byPath) };
}

/** References with the id, URI and number that their targets have here. */
async function localReferences(site: Site, uses: readonly Use[]): Promise<Reference[]> {
  const targets = new Map<string, Partial<Reference>>();
  const references: Reference[] = [];
  for (const use of uses) {
    const { versionId, assetPath, ...reference } = use;
    const key = [versionId, assetPath, use.assetId].join('\0');
    if (!targets.has(key)) targets.set(key, await localTarget(site, use));
    references.push({ ...reference, ...targets.get(key) });
  }
  return references;
}

async function localTarget(site: Site, { versionId, assetPath, assetId }: Use): Promise<Partial<Reference>> {
  if (versionId === undefined) return {};
  const candidates =
    assetPath === undefined
      ? (await openCaches(site.workspace, site.task)).flatMap((cache) => cache.withId(assetId))
      : [receivingAsset(site, assetPath)];
  for (const asset of candidates) {
    const placed = (await placementsOf(asset, site.task)).findLast(({ id }) => id === versionId);
    const version = placed?.version ?? readState(asset)?.numbers[versionId];
    // As in a publish, a new reference unpacks its version. Through sq it works even if that fails.
    if (placed) await unlessRefused(() => unpackVersion({ asset, version: placed.version }, site.task));
    if (version !== undefined) return { assetId: readIdentity(asset)?.id ?? assetId, uri: asset.uri, version };
  }
  return {};
}
