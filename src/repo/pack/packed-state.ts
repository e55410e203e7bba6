// Whether a version is packed. The functions that write need the asset's lock.

import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { flushFile } from '../../fileio/flush.ts';
import { removeFile } from '../../fileio/folders.ts';
import { exists, flushFolder, makeFolder, move, readBytes, temporaryName, writeFile } from '../../fileio/index.ts';
import { text } from '../../messages/text.ts';
import { type Asset, assetMarker, listVersions, recordFolder, versionFolder } from '../asset.ts';
import { formatJson } from '../records/json-file.ts';
import type { Manifest } from '../records/manifest.ts';
import { packsFolder } from './pack-file.ts';

/** What somebody finds who opens a packed version's folder. */
export const PACKED_NOTE = 'PACKED-BY-SQ.txt';

const zlib = (): typeof import('node:zlib') => process.getBuiltinModule('node:zlib');

/** It holds a copy of the manifest, since the version's folder no longer says what the files were called. */
const packedMark = (place: Asset, version: number): string => join(recordFolder(place, version), 'packed.json.gz');

const unpackedMark = (asset: Asset, version: number): string => join(recordFolder(asset, version), 'unpacked');

export const holdsPacks = (asset: Asset): boolean => exists(packsFolder(asset));

/** `place` is an asset or its trash. */
export const isPacked = (place: Asset, version: number): boolean => exists(packedMark(place, version));

export const listPacked = (place: Asset): number[] => listVersions(place).filter((version) => isPacked(place, version));

export function markPacked(asset: Asset, version: number, manifest: Manifest): void {
  save(asset, packedMark(asset, version), zlib().gzipSync(formatJson({ ...manifest, sources: [] })));
}

/** Tells whoever opens the version's folder where its files are. */
export function leaveNote(asset: Asset, version: number): void {
  const note = join(versionFolder(asset, version), PACKED_NOTE);
  if (makeFolder(versionFolder(asset, version))) flushFolder(asset.folder);
  if (!exists(note)) save(asset, note, text.packing.note(`${asset.uri}@${version}`));
}

export function markUnpacked(asset: Asset, version: number): void {
  save(asset, unpackedMark(asset, version), '');
  removeFile(packedMark(asset, version));
  flushFolder(recordFolder(asset, version));
}

/** When somebody last asked for the version's folder back, in milliseconds; 0 if never. */
export function unpackedAt(asset: Asset, version: number): number {
  return statSync(unpackedMark(asset, version), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** The text of a packed version's manifest, from the copy. `undefined` if that is damaged too. */
export function spareManifest(asset: Asset, version: number): string | undefined {
  try {
    const manifest = JSON.parse(
      zlib()
        .gunzipSync(readBytes(packedMark(asset, version)))
        .toString(),
    ) as Manifest;
    // A transfer may have renumbered the version since.
    return formatJson({ ...manifest, version });
  } catch {
    return undefined;
  }
}

/** As `saveAtomically`, by way of the asset's own folder, where tidying finds what a kill leaves. */
function save(asset: Asset, path: string, data: string | Uint8Array): void {
  const written = temporaryName(assetMarker(asset));
  writeFile(written, data);
  flushFile(written);
  move(written, path);
  flushFolder(dirname(path));
}
