import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { type AssetVersion, versionName } from '../repo/asset.ts';
import { leftBehind } from '../repo/integrity/unstored.ts';
import { readManifest } from '../repo/records/manifest.ts';
import { versionFiles } from '../repo/records/version-files.ts';
import { summariseVersion } from '../repo/summary.ts';
import { openVersionFile } from './stored-file.ts';
import { type ZipItem, zipItem, zipStream } from './zip-stream.ts';

/** The name of a version's zip, and of the one folder in it. */
export const archiveName = ({ asset, version }: AssetVersion): string =>
  `${asset.name}_${versionName(version)}`.replace(/[:\\]/g, '_');

const NOTE_NAME = 'LEFT-OUT.txt';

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
  for (const file of versionFiles(asset, version, manifest)) {
    const { path, original, size, executable } = file;
    if (original !== undefined) throw new SqError('conflict', text.server.fileOutside(path));
    await (await openVersionFile(asset, file)).close();
    async function* read(): AsyncGenerator<Uint8Array> {
      yield* (await openVersionFile(asset, file)).stream();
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
