import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { type AssetVersion, versionName } from '../repo/asset.ts';
import { leftBehind } from '../repo/integrity/unstored.ts';
import { readManifest } from '../repo/records/manifest.ts';
import { versionFiles } from '../repo/records/version-files.ts';
import { summariseVersion } from '../repo/summary.ts';
import { openStored, resolveStored } from './stored-file.ts';
import { type ZipItem, zipItem, zipStream } from './zip-stream.ts';

/** The name of a version's zip, and of the one folder in it. */
export const archiveName = ({ asset, version }: AssetVersion): string =>
  `${asset.name}_${versionName(version)}`.replace(/[:\\]/g, '_');

const NOTE_NAME = 'LEFT-OUT.txt';
const READ_BYTES = 1 << 20;

/**
 * A version as a zip, read one file at a time as the client takes it. Nothing is compressed: most of an asset's bytes
 * are compressed already. A version with a file that cannot be sent is refused before the first byte.
 * `leftOut` is what was saved into the version's folder by hand. With `addsNote`, a text file in the zip lists it.
 */
export async function zipVersion(
  target: AssetVersion,
  { addsNote }: { addsNote: boolean },
): Promise<ReturnType<typeof zipStream> & { leftOut: string[] }> {
  const { asset, version } = target;
  const manifest = readManifest(asset, version);
  // A zip takes a backslash for a folder's end, which would let `..\` climb out on the client's disk.
  const entryName = (path: string): string => `${archiveName(target)}/${path.replaceAll('\\', '_')}`;

  const items: ZipItem[] = [];
  for (const { path, location, original, size, executable } of versionFiles(asset, version, manifest)) {
    if (original !== undefined) throw new SqError('conflict', text.server.fileOutside(path));
    await resolveStored(asset, location, path);
    async function* read(): AsyncGenerator<Uint8Array> {
      const { handle } = await openStored(asset, location, path);
      yield* handle.createReadStream({ highWaterMark: Math.min(size + 1, READ_BYTES) });
    }
    items.push({ name: entryName(path), size, executable, read });
  }
  for (const folder of manifest?.emptyFolders ?? []) items.push(zipItem(`${entryName(folder)}/`));

  const leftOut = await leftBehind(target, manifest?.files);
  if (addsNote && leftOut.length > 0) {
    const lines = [text.server.zipLeftOut(`${asset.uri}@${version}`), '', ...leftOut, ''];
    items.push(zipItem(NOTE_NAME, Buffer.from(lines.join('\r\n'))));
  }
  return { ...zipStream(items, new Date(summariseVersion(asset, version, manifest).time)), leftOut };
}
