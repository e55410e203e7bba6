// Storing a version's pictures. Everything here needs the asset's lock.

import { join } from 'node:path';
import {
  exists,
  flushAll,
  flushFolder,
  ignoring,
  listFolder,
  MISSING,
  makeFolder,
  move,
  readBytes,
  remove,
  saveAtomically,
  temporaryName,
  writeFile,
} from '../../fileio/index.ts';
import { type Asset, recordFolder, storeFolder } from '../asset.ts';
import { discard } from '../integrity/discard.ts';
import { keepUnstoredPictures } from '../integrity/found.ts';
import { objectName, sha256Of } from '../store/digest.ts';
import { buildLinkTree } from '../store/link-tree.ts';
import { formatJson } from './json-file.ts';
import { type PreviewRecord, previewRecordFile, thumbnailFolder } from './preview-record.ts';

/** A name in the version's `thumbnails` folder, and the object in `.thumbnaildata` that it shows. */
export interface ThumbnailLink {
  path: string;
  object: string;
}

/** Thumbnails that nobody rendered are the user's own. */
export function hasOwnThumbnails(asset: Asset, version: number): boolean {
  return listFolder(thumbnailFolder(asset, version)).length > 0 && !exists(previewRecordFile(asset, version));
}

/** Stores pictures durably and returns their objects' names. `name` supplies the extension. */
export async function storePictures(
  asset: Asset,
  pictures: readonly { name: string; bytes: Uint8Array }[],
): Promise<string[]> {
  const store = storeFolder(asset, '.thumbnaildata');
  const objects = pictures.map(({ name, bytes }) => objectName(sha256Of(bytes), name));
  const staged = new Map<string, string>();
  makeFolder(store);
  try {
    for (const [index, object] of objects.entries()) {
      const { bytes } = pictures[index];
      if (staged.has(object) || ignoring(MISSING, () => readBytes(join(store, object)).equals(bytes))) continue;
      const temporary = temporaryName(store);
      staged.set(object, temporary);
      writeFile(temporary, bytes, { mode: 0o444 });
    }
    await flushAll([...staged.values()]);
    for (const [object, temporary] of staged) move(temporary, join(store, object));
  } finally {
    for (const temporary of staged.values()) remove(temporary);
  }
  flushFolder(store);
  return objects;
}

/** Shows rendered pictures. The record goes first, so that they are never taken for the user's own. */
export async function setRenderedThumbnails(asset: Asset, version: number, record: PreviewRecord): Promise<void> {
  makeFolder(recordFolder(asset, version));
  saveAtomically(previewRecordFile(asset, version), formatJson(record));
  await replaceThumbnails(asset, version, [
    { path: 'poster.png', object: record.poster },
    { path: 'turntable.webp', object: record.turntable },
    ...record.frames.map((object, index) => ({ path: `${asset.name}.${index + 1}.jpg`, object })),
  ]);
}

/** Shows the user's own pictures in place of any others. With no links, the version has no thumbnails. */
export async function setOwnThumbnails(asset: Asset, version: number, links: readonly ThumbnailLink[]): Promise<void> {
  await replaceThumbnails(asset, version, links);
  remove(previewRecordFile(asset, version));
  flushFolder(recordFolder(asset, version));
}

async function replaceThumbnails(asset: Asset, version: number, files: readonly ThumbnailLink[]): Promise<void> {
  const store = storeFolder(asset, '.thumbnaildata');
  const destination = thumbnailFolder(asset, version);
  const [fresh, old] = [temporaryName(store), temporaryName(store)];
  await flushAll(buildLinkTree(fresh, { files, store, destination }));
  makeFolder(recordFolder(asset, version));
  if (files.length > 0) keepUnstoredPictures(asset, destination);
  ignoring(MISSING, () => move(destination, old));
  move(fresh, destination);
  flushFolder(recordFolder(asset, version));
  discard(asset, old);
}
