// The one way from a request to a file's bytes.

import { constants } from 'node:fs';
import { open, realpath } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { Readable } from 'node:stream';
import { exists, ignoringAsync, listFolder } from '../fileio/index.ts';
import { isWithin, LEADS_NOWHERE, realLocation } from '../fileio/paths.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { type Asset, listVersions, metadataFolder, recordFolder } from '../repo/asset.ts';
import { chunksIn } from '../repo/pack/content.ts';
import { packPath, packsFolder } from '../repo/pack/pack-file.ts';
import { openPack } from '../repo/pack/pack-reader.ts';
import type { VersionFile } from '../repo/records/version-files.ts';

export interface StoredFile {
  size: number;
  /** Known if the content is stored under its hash. */
  sha256?: string;
  /** Changes whenever the content does. */
  tag: string;
  /** The caller calls this or `close`, once. `end` is the last byte. */
  stream(range?: { start: number; end: number }): Readable;
  close(): Promise<void>;
}

const READ_BYTES = 1 << 20;
const UNREACHABLE = [...LEADS_NOWHERE, 'ENAMETOOLONG'];
/** No link may be swapped in at the last moment, and opening a pipe must not hang. */
const FLAGS = constants.O_RDONLY | (constants.O_NOFOLLOW ?? 0) | (constants.O_NONBLOCK ?? 0);

export const hashInName = (path: string): string | undefined => /^[0-9a-f]{64}(?=\.|$)/.exec(basename(path))?.[0];

/** The asset's folder without links. Refuses one that a link has led out of its repository. */
export function realAssetFolder(asset: Asset): string {
  const folder = realLocation(asset.folder);
  if (isWithin(realLocation(asset.repository.root), folder)) return folder;
  throw new SqError('not-found', text.server.fileOutside(asset.uri));
}

/** A link in the place of a record, or of its folder, would lead the server to read or write elsewhere. */
export function refuseLinkedRecords(asset: Asset): void {
  const inside = realAssetFolder(asset);
  for (const folder of [metadataFolder(asset), ...listVersions(asset).map((version) => recordFolder(asset, version))]) {
    const links = listFolder(folder).flatMap((entry) => (entry.isSymbolicLink() ? join(folder, entry.name) : []));
    const stray = [folder, ...links].find((path) => !isWithin(inside, realLocation(path)));
    if (stray !== undefined) throw new SqError('not-found', text.server.fileOutside(stray));
  }
}

/** Where `location` leads, which must be inside the asset. `label` names the file in errors. */
export async function resolveStored(asset: Asset, location: string, label: string): Promise<string> {
  const real = await ignoringAsync(UNREACHABLE, () => realpath(location));
  if (real === undefined) throw new SqError('not-found', text.server.fileUnknown(label, asset.uri));
  if (!isWithin(realAssetFolder(asset), real)) throw new SqError('not-found', text.server.fileOutside(label));
  return real;
}

/** Opens a plain file of the asset. Links are followed only as long as they stay inside it. */
export async function openStored(asset: Asset, location: string, label: string): Promise<StoredFile> {
  const real = await resolveStored(asset, location, label);
  const handle = await open(real, FLAGS);
  const stats = await handle.stat();
  const isInStore = /[/\\]\.(thumbnail)?data[/\\][^/\\]+$/.test(real);
  if (!stats.isFile()) {
    await handle.close();
    throw new SqError('not-found', text.server.fileUnknown(label, asset.uri));
  }
  const [{ size }, sha256] = [stats, isInStore ? hashInName(real) : undefined];
  const highWaterMark = Math.min(size + 1, READ_BYTES);
  return {
    size,
    sha256,
    tag: sha256 ?? `${size}-${stats.ctimeMs}`,
    stream: (range) => handle.createReadStream({ ...range, highWaterMark }),
    close: () => handle.close(),
  };
}

/** Opens a file of a version, from its pack if it has to. */
export async function openVersionFile(asset: Asset, file: VersionFile): Promise<StoredFile> {
  const { sha256 = '', path, location } = file;
  const pack = packPath(packsFolder(asset), sha256);
  if (!exists(pack) || (!file.packed && exists(location))) return openStored(asset, location, path);
  await resolveStored(asset, pack, path);
  const content = await openPack([packsFolder(asset)], sha256);
  const close = async (): Promise<void> => content[Symbol.dispose]();
  const stream: StoredFile['stream'] = ({ start, end } = { start: 0, end: content.size }) => {
    const chunks = chunksIn(content, { start, end: Math.min(content.size, end + 1) });
    return Readable.from(chunks, { objectMode: false }).once('close', close);
  };
  return { size: content.size, sha256, tag: sha256, stream, close };
}
