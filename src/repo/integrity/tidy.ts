import { join } from 'node:path';
import { exists, isTemporaryName, listFolder, move, saveAtomically } from '../../fileio/index.ts';
import {
  type Asset,
  assetExists,
  assetMarker,
  listVersions,
  metadataFolder,
  recordFolder,
  trashOf,
  versionFolder,
} from '../asset.ts';
import { isPinWhole, LATEST, readPinLinks, recordPins, writePin, writePinLock } from '../records/pin-links.ts';
import { hasPinList, PIN_LIST_FOLDER } from '../records/pin-list.ts';
import { discardAbandonedStaging } from '../store/staging.ts';
import { discard, finishDiscarding } from './discard.ts';

/**
 * Finishes or undoes whatever a killed process left in an asset, and returns its versions. Every step can itself be
 * killed and repeated. Needs the asset's lock.
 */
export function tidyAsset(asset: Asset): number[] {
  discardAbandonedStaging(asset);
  // Nothing below adds or removes a version or a pin, so one listing serves throughout.
  const entries = listFolder(asset.folder);
  const records = listFolder(metadataFolder(asset));
  finishDiscarding(asset, records);
  removeTemporaries(asset, asset.folder, entries);
  removeTemporaries(asset, metadataFolder(asset), records);
  if (records.some((entry) => entry.name === PIN_LIST_FOLDER && entry.isDirectory())) {
    removeTemporaries(asset, join(metadataFolder(asset), PIN_LIST_FOLDER));
  }

  // A version's folder decides whether it is in the trash; its record follows.
  const trash = trashOf(asset);
  for (const version of listVersions(trash)) {
    const isLeftBehind = exists(recordFolder(asset, version)) && !exists(versionFolder(asset, version));
    if (isLeftBehind && !exists(recordFolder(trash, version))) {
      move(recordFolder(asset, version), recordFolder(trash, version));
    }
  }

  const versions = listVersions(asset, entries);
  const pins = readPinLinks(asset, entries);
  for (const [pin, version] of pins) {
    if (pin !== LATEST && versions.includes(version) && !isPinWhole(asset, pin, version)) writePin(asset, pin, version);
  }
  // Squirrel and older releases change pins without the list.
  if (hasPinList(asset)) recordPins(asset, pins);
  if (versions.length > 0) announceLatest(asset, versions[versions.length - 1]);
  return versions;
}

/** The steps that follow a commit: the folder becomes an asset if it was none, and `LATEST` moves. */
export function announceLatest(asset: Asset, version: number): void {
  if (!assetExists(asset)) saveAtomically(assetMarker(asset), '1.0\n');
  writePinLock(asset, LATEST, true);
  if (!isPinWhole(asset, LATEST, version)) writePin(asset, LATEST, version);
}

/** Only the lock's holder makes temporary files in an asset, so under the lock any that are there are leftovers. */
export function removeTemporaries(asset: Asset, folder: string, entries = listFolder(folder)): void {
  for (const { name } of entries) {
    if (isTemporaryName(name)) discard(asset, join(folder, name));
  }
}
