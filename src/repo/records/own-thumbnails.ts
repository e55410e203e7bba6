// Pictures that a user supplies for a version, in place of rendered ones.
import { statSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { exists, ignoring, listFolder, MISSING, move, readBytes } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { counted, formatBytes } from '../../messages/wording.ts';
import { type Asset, type AssetVersion, listRecords, trashOf, versionName } from '../asset.ts';
import { changeAsset } from '../change.ts';
import { resolveVersion } from '../pin.ts';
import type { Task } from '../task.ts';
import { writeLog } from './log.ts';
import { readThumbnails, type Thumbnails, thumbnailFolder } from './preview-record.ts';
import { setOwnThumbnails, storePictures, type ThumbnailLink } from './thumbnails.ts';

const MAX_FRAMES = 1000;
const MAX_PICTURE_BYTES = 256_000_000;

/** How pictures begin, for files whose names do not say what they are. */
const SIGNATURES = { '.png': /^\x89PNG/, '.jpg': /^\xff\xd8\xff/, '.gif': /^GIF8/, '.webp': /^RIFF.{4}WEBP/s };

/** Makes these files a version's thumbnails, under the names that Squirrel expects. `posterFrame` counts from 1. */
export function addThumbnails(
  { asset, version }: AssetVersion,
  files: readonly string[],
  options: Task & { posterFrame?: number } = {},
): Promise<Thumbnails> {
  const { posterFrame = 1 } = options;
  checkPictures(files, posterFrame);
  const change = async (): Promise<Thumbnails> => {
    resolveVersion(asset, version);
    const frames: ThumbnailLink[] = [];
    for (const file of inFrameOrder(files)) {
      options.signal?.throwIfAborted();
      const bytes = readBytes(file);
      const path = `${asset.name}.${frames.length + 1}${extensionOf(file, bytes)}`;
      const [object] = await storePictures(asset, [{ name: path, bytes }]);
      frames.push({ path, object });
    }
    const { path, object } = frames[posterFrame - 1];
    await setOwnThumbnails(asset, version, [...frames, { path: `poster${extname(path)}`, object }]);
    writeLog(asset, `Added ${counted(files.length, 'thumbnail', 'thumbnails')} to ${versionName(version)}`);
    return readThumbnails(asset, version);
  };
  return changeAsset(asset, change, options);
}

/** Removes a version's pictures, rendered or not, and returns how many there were. `sq gc` frees their space. */
export function deleteThumbnails({ asset, version }: AssetVersion, task?: Task): Promise<number> {
  const change = async (): Promise<number> => {
    resolveVersion(asset, version);
    const count = listFolder(thumbnailFolder(asset, version)).length;
    if (count === 0) return count;
    await setOwnThumbnails(asset, version, []);
    writeLog(asset, `Deleted the thumbnails of ${versionName(version)}`);
    return count;
  };
  return changeAsset(asset, change, task);
}

/** Gives every frame the asset's present name. Frames are read by their numbers, so a kill in between harms nothing. */
export function renameFrames(asset: Asset): void {
  const folders = [asset, trashOf(asset)].flatMap((place) =>
    listRecords(place).map((version) => thumbnailFolder(place, version)),
  );
  for (const folder of folders) {
    for (const { name } of listFolder(folder)) {
      const ending = /\.\d+\.[^.]+$/.exec(name)?.[0];
      const renamed = join(folder, asset.name + ending);
      if (ending && !exists(renamed)) move(join(folder, name), renamed);
    }
  }
}

function checkPictures(files: readonly string[], posterFrame: number): void {
  const words = text.annotations.addThumbnails;
  if (files.length > MAX_FRAMES) throw new SqError('limit', words.tooMany(MAX_FRAMES));
  if (posterFrame < 1 || posterFrame > files.length) {
    throw new SqError('usage', words.noSuchFrame(posterFrame, files.length));
  }
  for (const file of files) {
    const stats = ignoring(MISSING, () => statSync(file));
    if (!stats?.isFile() || stats.size === 0) throw new SqError('not-found', words.notAPicture(file));
    if (stats.size > MAX_PICTURE_BYTES)
      throw new SqError('limit', words.tooLarge(file, formatBytes(MAX_PICTURE_BYTES)));
  }
}

/** A numbered sequence goes by its numbers, since a shell lists frame 10 before frame 2. Other files stay as given. */
function inFrameOrder(files: readonly string[]): readonly string[] {
  const stems = files.map((file) => basename(file, extname(file)));
  const isSequence = new Set(stems.map((stem) => stem.replace(/\d+/g, '#'))).size === 1;
  const { compare } = new Intl.Collator('en', { numeric: true });
  return isSequence ? files.toSorted((a, b) => compare(basename(a), basename(b))) : files;
}

function extensionOf(file: string, bytes: Buffer): string {
  const extension = extname(file).toLowerCase();
  if (/^\.[a-z][a-z0-9]{1,4}$/.test(extension)) return extension;
  const start = bytes.toString('latin1', 0, 12);
  const found = Object.entries(SIGNATURES).find(([, signature]) => signature.test(start));
  if (!found) throw new SqError('bad-file', text.annotations.addThumbnails.unknownKind(file));
  return found[0];
}
