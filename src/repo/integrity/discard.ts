// The one way to remove a folder from an asset.
//
// Samba shows its clients a link to a folder as that folder, so what looks like a pin's copy of a version may be the
// version itself. Nothing is therefore removed where it stands. It is first renamed into `.metadata/.discarded-*/`:
// a rename moves the link and not its target, and from there a relative link leads nowhere. Samba then hides it, and
// it stays until a client that sees links tidies the asset.
import { lstatSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { makeNewFolder, removeFile, removeVisible } from '../../fileio/folders.ts';
import { exists, flushFolder, listFolder, move, temporaryName, uniqueToken, writeNewFile } from '../../fileio/index.ts';
import { isSameEntry } from '../../fileio/paths.ts';
import { type Asset, listVersionsAndRecords, metadataFolder, recordFolder, versionFolder } from '../asset.ts';
import { keepSavedInPin } from './found.ts';

const PREFIX = '.discarded-';

/**
 * Removes one of the asset's own entries in a single durable step. If it is a pin's copy of the version `pinned`, what
 * people saved there is kept, and those places are returned.
 */
export function discard(asset: Asset, path: string, pinned?: number): string[] {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) {
    if (stats) removeFile(path);
    return [];
  }
  const holder = join(metadataFolder(asset), PREFIX + uniqueToken());
  makeNewFolder(holder);
  move(path, join(holder, basename(path)));
  flushFolder(dirname(path));
  return empty(asset, holder, pinned);
}

/** Goes on where a kill, or a client that could not see everything, left off. Needs the asset's lock. */
export function finishDiscarding(asset: Asset, entries = listFolder(metadataFolder(asset))): void {
  for (const entry of entries) {
    if (entry.isDirectory() && entry.name.startsWith(PREFIX)) empty(asset, join(metadataFolder(asset), entry.name));
  }
}

function empty(asset: Asset, holder: string, pinned?: number): string[] {
  // Of an asset's entries, only a pin's two have names in upper case.
  const pin = listFolder(holder).find((entry) => entry.isDirectory() && entry.name === entry.name.toUpperCase());
  const folder = pin && join(holder, pin.name);
  if (folder && leadsToVersion(asset, folder, pinned)) return [];
  const kept = folder && !pin.name.startsWith('.') ? keepSavedInPin(asset, folder, pinned) : [];
  removeVisible(holder);
  return kept;
}

/** An absolute link, which only a person makes, survives the rename. What is put into it then shows in its target. */
function leadsToVersion(asset: Asset, folder: string, pinned: number | undefined): boolean {
  const versions = pinned === undefined ? listVersionsAndRecords(asset) : [pinned];
  const targets = versions.flatMap((version) => [versionFolder(asset, version), recordFolder(asset, version)]);
  if (targets.some((target) => isSameEntry(folder, target))) return true;
  const mark = temporaryName(join(folder, 'mark'));
  writeNewFile(mark, '');
  try {
    return targets.some((target) => exists(join(target, basename(mark))));
  } finally {
    removeFile(mark);
  }
}
