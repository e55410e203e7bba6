// The one way from a request to a file's bytes.

import { constants, type Stats } from 'node:fs';
import { type FileHandle, open, realpath } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { ignoringAsync, listFolder } from '../fileio/index.ts';
import { isWithin, LEADS_NOWHERE, realLocation } from '../fileio/paths.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { type Asset, listVersions, metadataFolder, recordFolder } from '../repo/asset.ts';

export interface StoredFile {
  /** The caller closes it. */
  handle: FileHandle;
  stats: Stats;
  /** Known if the content is stored under its hash. */
  sha256?: string;
}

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
  if (stats.isFile()) return { handle, stats, sha256: isInStore ? hashInName(real) : undefined };
  await handle.close();
  throw new SqError('not-found', text.server.fileUnknown(label, asset.uri));
}
