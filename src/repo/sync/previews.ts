// A version's pictures as they travel.
import { basename, join } from 'node:path';
import { fileSize, readBytes } from '../../fileio/index.ts';
import { type Asset, storeFolder } from '../asset.ts';
import { keepUnstoredPictures } from '../integrity/found.ts';
import { FORMAT } from '../records/json-file.ts';
import { objectsOfPreview, readPreviewRecord, thumbnailFolder } from '../records/preview-record.ts';
import { setOwnThumbnails, setRenderedThumbnails, storePictures } from '../records/thumbnails.ts';
import { linkedFiles } from '../records/version-files.ts';
import { sha256InName, sha256Of } from '../store/digest.ts';
import { placeWithin } from './confine.ts';
import { type Content, LIMITS, type Previews } from './protocol.ts';

const ASSET_NAME = '*';

/** Stands for the pictures in the field `previews`; `null` if there are none. */
export function previewsValue(asset: Asset, version: number): string | null {
  const record = readPreviewRecord(asset, version);
  const hash = (names: unknown): string => sha256Of(JSON.stringify(names)).slice(0, 16);
  if (record) return `${record.status} ${hash(objectsOfPreview(record).map(sha256InName))}`;
  const own = ownPictures(asset, version).map(({ path, sha256 }) => `${path} ${sha256}`);
  return own.length > 0 ? `user ${hash(own.sort())}` : null;
}

/** `undefined` if a rendered picture is lost. */
export function describePreviews(asset: Asset, version: number): Previews | undefined {
  const record = readPreviewRecord(asset, version);
  if (!record) return { pictures: ownPictures(asset, version) };
  const { poster, turntable, frames, status, facts, warnings, look, settings } = record;
  const objects = [poster, turntable, ...frames];
  const pictures = objects.flatMap((name) => pictureAt(asset, name, join(storeFolder(asset, '.thumbnaildata'), name)));
  return pictures.length === objects.length
    ? { pictures, rendered: { status, facts, warnings, look, settings } }
    : undefined;
}

/** `bytesOf` gives a picture's verified content. Needs the asset's lock. */
export async function storePreviews(
  asset: Asset,
  version: number,
  { pictures, rendered }: Previews,
  bytesOf: (picture: Content) => Uint8Array,
): Promise<void> {
  const objects: string[] = [];
  let batch: { name: string; bytes: Uint8Array }[] = [];
  for (const picture of pictures) {
    batch.push({ name: picture.path, bytes: bytesOf(picture) });
    const isFull = batch.reduce((sum, { bytes }) => sum + bytes.length, 0) > LIMITS.batchBytes;
    if (!isFull && picture !== pictures.at(-1)) continue;
    objects.push(...(await storePictures(asset, batch)));
    batch = [];
  }
  const [poster, turntable, ...frames] = objects;
  if (rendered)
    return setRenderedThumbnails(asset, version, { format: FORMAT, ...rendered, poster, turntable, frames });
  const links = pictures.map(({ path }, index) => ({
    path: renamed(path, ASSET_NAME, asset.name),
    object: objects[index],
  }));
  // Whoever deleted the thumbnails at the other end never saw what was put among them here.
  if (links.length === 0) keepUnstoredPictures(asset, thumbnailFolder(asset, version));
  await setOwnThumbnails(asset, version, links);
}

function ownPictures(asset: Asset, version: number): Content[] {
  return linkedFiles(asset, thumbnailFolder(asset, version), '.thumbnaildata')
    .filter(({ path }) => !path.includes('/'))
    .flatMap(({ path, location }) => pictureAt(asset, renamed(path, asset.name, ASSET_NAME), location));
}

const renamed = (path: string, from: string, to: string): string =>
  path.startsWith(`${from}.`) ? to + path.slice(from.length) : path;

function pictureAt(asset: Asset, path: string, location: string): Content[] {
  const at = placeWithin(asset, location);
  if (at === undefined || fileSize(location) > LIMITS.pictureBytes) return [];
  return [{ path, at, size: fileSize(location), sha256: sha256InName(basename(at)) ?? sha256Of(readBytes(location)) }];
}
