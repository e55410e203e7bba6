import type { PassThrough, Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { type AssetVersion, versionName } from '../repo/asset.ts';
import { readManifest } from '../repo/records/manifest.ts';
import { versionFiles } from '../repo/records/version-files.ts';
import { summariseVersion } from '../repo/summary.ts';
import { openStored, resolveStored } from './stored-file.ts';

/** The name of a version's zip, and of the one folder in it. */
export const archiveName = ({ asset, version }: AssetVersion): string =>
  `${asset.name}_${versionName(version)}`.replace(/[:\\]/g, '_');

/**
 * A version as a zip, read one file at a time as the client takes it. Nothing is compressed: most of an asset's bytes
 * are compressed already. A version with a file that cannot be sent is refused before the first byte.
 */
export async function zipVersion(target: AssetVersion): Promise<Readable> {
  const { asset, version } = target;
  const manifest = readManifest(asset, version);
  const files = versionFiles(asset, version, manifest);
  const mtime = new Date(summariseVersion(asset, version, manifest).time);
  // A zip takes a backslash for a folder's end, which would let `..\` climb out on the client's disk.
  const entryName = (path: string): string => `${archiveName(target)}/${path.replaceAll('\\', '_')}`;

  const zip = new ZipFile();
  const output = zip.outputStream as PassThrough;
  let reading: Readable | undefined;
  zip.on('error', (error) => output.destroy(error));
  output.on('close', () => reading?.destroy());
  const read = async (location: string, path: string): Promise<Readable> => {
    reading = (await openStored(asset, location, path)).handle.createReadStream();
    return output.destroyed ? reading.destroy() : reading.on('error', (error) => output.destroy(error));
  };

  for (const { path, location, original } of files) {
    if (original !== undefined) throw new SqError('conflict', text.server.fileOutside(path));
    await resolveStored(asset, location, path);
  }
  for (const { path, location, size, executable } of files) {
    const options = { size, mtime, mode: executable ? 0o100755 : 0o100644, compress: false };
    zip.addReadStreamLazy(entryName(path), options, (deliver) => {
      read(location, path).then(
        (stream) => deliver(null, stream),
        (error) => output.destroy(error),
      );
    });
  }
  for (const folder of manifest?.emptyFolders ?? []) zip.addEmptyDirectory(entryName(folder), { mtime });
  zip.end();
  return output;
}
