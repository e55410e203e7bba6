// Neither a request nor a link that somebody planted may lead a transfer to a file outside the asset.

import { realpathSync, statSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { exists, ignoring, ignoringAsync, listFolder, MISSING, openRead } from '../../fileio/index.ts';
import { isWithin, LEADS_NOWHERE, realLocation } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, assetAt, assetExists, listRecords, metadataFolder, recordFolder, trashOf } from '../asset.ts';
import { packPath, packsFolder } from '../pack/pack-file.ts';
import { type Content, openPack, openPlain } from '../pack/pack-reader.ts';
import type { VersionFile } from '../records/version-files.ts';
import type { Repository } from '../repository.ts';

const CONTENT_PLACE = /^(\.data|\.thumbnaildata|v\d+|\.v\d+\/thumbnails)\//;
const OWN_FOLDER = /^(\.data|\.thumbnaildata|\.metadata|\.trash|\.?v\d+)$/;

/** Throws if a link leads the path elsewhere. */
export function checkPlace(repository: Repository, path: string): void {
  if (realLocation(join(repository.root, path)) !== join(realLocation(repository.root), path)) {
    throw new SqError('bad-file', text.sync.strayLink(path));
  }
}

export function existingAsset(repository: Repository, path: string): Asset {
  const asset = assetAt(repository, path);
  checkPlace(repository, path);
  if (!assetExists(asset)) throw new SqError('not-found', text.storage.assetUnknown(asset.uri));
  return asset;
}

/** Throws if a link stands where the asset keeps its notes, log or other records. */
export function checkRecords(asset: Asset): void {
  const links = (folder: string): string[] =>
    listFolder(folder).flatMap((entry) => (entry.isSymbolicLink() ? entry.name : []));
  const places = [asset, trashOf(asset)];
  const records = places.flatMap((place) => listRecords(place).map((version) => recordFolder(place, version)));
  const [stray] = [
    ...places.flatMap(({ folder }) => links(folder).filter((name) => OWN_FOLDER.test(name))),
    ...[metadataFolder(asset), ...records].flatMap(links),
  ];
  if (stray !== undefined) throw new SqError('bad-file', text.sync.strayLink(`${asset.path}/…/${stray}`));
}

/** Where a file really is, within the asset. `undefined` if it is missing, or not stored content of this asset. */
export function placeWithin(asset: Asset, location: string): string | undefined {
  const real = ignoring([...LEADS_NOWHERE, 'EACCES'], () => realpathSync.native(location));
  const folder = realLocation(asset.folder);
  if (real === undefined || !isWithin(folder, real)) return undefined;
  const at = relative(folder, real).replaceAll(sep, '/');
  return CONTENT_PLACE.test(at) && statSync(real).isFile() ? at : undefined;
}

/** The file that the other side means by `at`. */
function storedFile(asset: Asset, at: string): string {
  const place = placeWithin(asset, join(asset.folder, at));
  if (place === undefined) throw new SqError('damaged', text.storage.contentDamaged(at, asset.uri));
  return join(asset.folder, place);
}

/** Where a file of a version is offered from: its pack, if it is packed and has one. */
export function placeOfFile(asset: Asset, { packed, sha256 = '', location }: VersionFile): string | undefined {
  return (packed && placeWithin(asset, packPath(packsFolder(asset), sha256))) || placeWithin(asset, location);
}

/** The content that the other side means by `at`: unpacked if that is a pack, or an object that has been packed since. */
export async function openAt(asset: Asset, at: string): Promise<Content> {
  const [, inPacks, sha256] = /^\.data\/(packs\/)?([0-9a-f]{64})[^/]*$/.exec(at) ?? [];
  const isPacked = sha256 && (inPacks || !exists(join(asset.folder, at)));
  if (!isPacked) return openPlain(storedFile(asset, at));
  storedFile(asset, `.data/packs/${sha256}.pack`);
  const content = await ignoringAsync(MISSING, () => openPack([packsFolder(asset)], sha256));
  if (content) return content;
  throw new SqError('damaged', text.storage.contentDamaged(at, asset.uri));
}

/** Fills `buffer` from a stored file. */
export function readRange(asset: Asset, at: string, offset: number, buffer: Uint8Array): void {
  using file = openRead(storedFile(asset, at));
  file.seek(offset);
  if (file.read(buffer) < buffer.length) throw new SqError('damaged', text.storage.contentDamaged(at, asset.uri));
}
