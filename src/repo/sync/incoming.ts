// Content on its way in waits in `.sync/incoming/`, under the hash that it is said to have. It outlasts a kill, so a
// transfer resumes where it stopped. Nothing there is believed until it has been hashed.
import { statfsSync, statSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import {
  appendFile,
  ignoringAsync,
  listFolder,
  MISSING,
  makeFolder,
  openReadWrite,
  remove,
} from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { formatBytes } from '../../messages/wording.ts';
import { type Asset, listVersions, storeFolder } from '../asset.ts';
import { unlessDamaged } from '../records/json-file.ts';
import { type VersionFile, versionFiles } from '../records/version-files.ts';
import type { Repository } from '../repository.ts';
import { digestFile, objectName } from '../store/digest.ts';
import { DigestMemo } from '../store/digest-memo.ts';
import { HeldContent } from '../store/held-content.ts';
import { totalSize } from '../task.ts';
import { checkPlace, placeWithin, readRange } from './confine.ts';
import { type Content, LIMITS, type Missing, type Piece, type Request, type Response } from './protocol.ts';
import { cacheOf, isReached, receivingAsset, type Site } from './site.ts';
import { syncFolder } from './state.ts';

/** Below this, comparing chunks costs more round trips than it saves. */
const WORTH_CHUNKING = 512 << 10;
const VERSIONS_TO_SEARCH = 8;
const KEPT_MS = 7 * 86_400_000;

const incomingFolder = (repository: Repository): string => join(syncFolder(repository), 'incoming');

export const incomingFile = (repository: Repository, sha256: string): string =>
  join(incomingFolder(repository), sha256);

const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

/** Finds content that the repository holds intact already, in this asset or another. */
export async function contentFinder(
  site: Site,
  asset: Asset,
  memo: DigestMemo,
): Promise<(content: Content) => Promise<string | undefined>> {
  const { signal } = site.task;
  const [cache, held] = [await cacheOf(site), new HeldContent(asset, [], memo, signal)];
  const unhashed = recentFiles(asset).filter(({ sha256 }) => sha256 === undefined);
  return async ({ sha256, size }) => {
    const candidates = [
      ...held.namesOf({ sha256 }).map((object) => ({ asset, location: join(held.folder, object) })),
      ...cache
        .holdersOf(sha256)
        .map(({ asset, object }) => ({ asset, location: join(storeFolder(asset, '.data'), object) })),
      ...unhashed.filter((file) => file.size === size).map(({ location }) => ({ asset, location })),
    ];
    for (const { asset, location } of candidates) {
      if (!isReached(site, asset) || placeWithin(asset, location) === undefined || sizeOf(location) !== size) continue;
      if ((await memo.digest(location, { signal })).sha256 === sha256) return location;
    }
    return undefined;
  };
}

export const storedPicture = (asset: Asset, { sha256, path }: Content): string =>
  join(storeFolder(asset, '.thumbnaildata'), objectName(sha256, path));

export async function want(site: Site, { path, files, arePictures }: Request<'want'>): Promise<Response<'want'>> {
  const { repository, workspace } = site;
  const asset = receivingAsset(site, path);
  prepareIncoming(repository);
  const memo = new DigestMemo(workspace, asset);
  const find = arePictures
    ? (picture: Content) => intactPicture(asset, picture)
    : await contentFinder(site, asset, memo);
  const lacking = new Map<string, Content>();
  for (const file of files) if (!lacking.has(file.sha256) && !(await find(file))) lacking.set(file.sha256, file);
  if (!arePictures) memo.save();

  const earlier = arePictures ? [] : recentFiles(asset).filter(({ size }) => size >= WORTH_CHUNKING / 2);
  const missing = [...lacking.values()].map(
    (file): Missing => ({
      sha256: file.sha256,
      received: receivedOf(repository, file),
      basis: basisFor(asset, file, earlier),
    }),
  );
  // What arrives is copied into the asset as it is verified, so it needs its room twice.
  const needed = 2 * totalSize([...lacking.values()]) - missing.reduce((sum, { received }) => sum + received, 0);
  const { bavail, bsize, blocks } = statfsSync(repository.root);
  if (blocks > 0 && needed > bavail * bsize) {
    throw new SqError('limit', text.sync.noRoom(asset.uri, formatBytes(needed), formatBytes(bavail * bsize)));
  }
  return { missing };
}

export async function write(site: Site, { path, pieces, bytes }: Request<'write'>): Promise<Response<'write'>> {
  const asset = receivingAsset(site, path);
  prepareIncoming(site.repository);
  let taken = 0;
  for (const piece of pieces) {
    if (piece.from) await copyPiece(asset, piece, piece.from, site.task.signal);
    else writeAt(asset, piece, bytes.subarray(taken, taken + piece.length));
    taken += piece.from ? 0 : piece.length;
  }
  return {};
}

async function copyPiece(
  asset: Asset,
  piece: Piece,
  from: { at: string; offset: number },
  signal?: AbortSignal,
): Promise<void> {
  const buffer = Buffer.allocUnsafe(Math.min(piece.length, LIMITS.batchBytes));
  for (let done = 0; done < piece.length; done += buffer.length) {
    const part = buffer.subarray(0, piece.length - done);
    readRange(asset, from.at, from.offset + done, part);
    writeAt(asset, { ...piece, offset: piece.offset + done }, part);
    await breathe(undefined, { signal });
  }
}

/** Two transfers of one content write the same bytes to the same places, so they need no lock. */
function writeAt({ repository, uri }: Asset, { sha256, offset }: Piece, bytes: Uint8Array): void {
  const path = incomingFile(repository, sha256);
  if (offset > sizeOf(path)) throw new SqError('source-changed', text.sync.changedMeanwhile(uri));
  if (offset === 0) appendFile(path, '');
  using file = openReadWrite(path);
  file.seek(offset);
  file.write(bytes);
}

function receivedOf(repository: Repository, { sha256, size }: Content): number {
  const path = incomingFile(repository, sha256);
  if (sizeOf(path) > size) remove(path);
  if (size === 0) appendFile(path, '');
  return sizeOf(path);
}

const SWEEP_EVERY_MS = KEPT_MS / 100;
/** When this process last swept each folder. */
const swept = new Map<string, number>();

/** Makes the folder, and now and then removes what nobody has come back for. */
function prepareIncoming(repository: Repository): void {
  const folder = incomingFolder(repository);
  checkPlace(repository, '.sync/incoming');
  makeFolder(folder);
  if (Date.now() - (swept.get(folder) ?? 0) < SWEEP_EVERY_MS) return;
  swept.set(folder, Date.now());
  for (const entry of listFolder(folder)) {
    const path = join(folder, entry.name);
    const touched = entry.isFile() ? (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) : 0;
    if (Date.now() - touched > KEPT_MS) remove(path);
  }
}

async function intactPicture(asset: Asset, picture: Content): Promise<boolean> {
  const location = storedPicture(asset, picture);
  if (placeWithin(asset, location) === undefined) return false;
  return (await ignoringAsync(MISSING, () => digestFile(location)))?.sha256 === picture.sha256;
}

/** Newest first, without those linked in place. */
function recentFiles(asset: Asset): VersionFile[] {
  return listVersions(asset)
    .slice(-VERSIONS_TO_SEARCH)
    .reverse()
    .flatMap((version) => unlessDamaged(() => versionFiles(asset, version)) ?? [])
    .filter(({ original }) => original === undefined);
}

/** The stored file that this one was most likely made from: by its path, its name, or its type and size. */
function basisFor(asset: Asset, { path, size }: Content, earlier: readonly VersionFile[]): string | undefined {
  if (size < WORTH_CHUNKING) return undefined;
  const gap = (file: VersionFile): number => Math.abs(file.size - size);
  const basis =
    earlier.find((file) => file.path === path) ??
    earlier.find((file) => basename(file.path) === basename(path)) ??
    earlier
      .filter((file) => extname(file.path) === extname(path) && gap(file) < size / 2)
      .sort((a, b) => gap(a) - gap(b))[0];
  return basis && placeWithin(asset, basis.location);
}
