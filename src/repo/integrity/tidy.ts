import { basename, join } from 'node:path';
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
import {
  arePinsInOrder,
  isPinWhole,
  LATEST,
  readPin,
  readPinLinks,
  recordPins,
  writePin,
  writePinLock,
} from '../records/pin-links.ts';
import { hasPinList, PIN_LIST_FOLDER } from '../records/pin-list.ts';
import { discardAbandonedStaging } from '../store/staging.ts';
import { discard, finishDiscarding } from './discard.ts';

/**
 * Finishes or undoes whatever a killed process left in an asset, and returns its versions and pins. Every step can itself be
 * killed and repeated. Needs the asset's lock.
 */
export function tidyAsset(asset: Asset): { versions: number[]; pins: Map<string, number> } {
  let records = listFolder(metadataFolder(asset));
  if (discardAbandonedStaging(asset, records)) records = listFolder(metadataFolder(asset));
  // Nothing below adds or removes a version or a pin, so one listing serves throughout.
  const entries = listFolder(asset.folder);
  finishDiscarding(asset, records);
  removeTemporaries(asset, asset.folder, entries);
  removeTemporaries(asset, metadataFolder(asset), records);
  const pinList = join(metadataFolder(asset), PIN_LIST_FOLDER);
  const list = records.some((entry) => entry.name === PIN_LIST_FOLDER && entry.isDirectory())
    ? listFolder(pinList)
    : undefined;
  removeTemporaries(asset, pinList, list ?? []);

  // A version's folder decides whether it is in the trash; its record follows.
  const trash = trashOf(asset);
  const holds = (name: string): boolean => entries.some((entry) => entry.name === name);
  for (const version of holds(basename(trash.folder)) ? listVersions(trash) : []) {
    const isLeftBehind = exists(recordFolder(asset, version)) && !exists(versionFolder(asset, version));
    if (isLeftBehind && !exists(recordFolder(trash, version))) {
      move(recordFolder(asset, version), recordFolder(trash, version));
    }
  }

  const versions = listVersions(asset, entries);
  const pins = readPinLinks(asset, entries);
  // As nearly always, there is nothing to do, and the listings show it.
  const isListPlain = list !== undefined || !records.some(({ name }) => name === PIN_LIST_FOLDER);
  const isAnnounced = holds(basename(assetMarker(asset))) && pins.get(LATEST) === versions.at(-1);
  if (isListPlain && isAnnounced && arePinsInOrder(asset, pins, entries, list ?? [])) return { versions, pins };

  for (const [pin, version] of pins) {
    if (pin !== LATEST && versions.includes(version) && !isPinWhole(asset, pin, version)) writePin(asset, pin, version);
  }
  // Squirrel and older releases change pins without the list.
  if (hasPinList(asset)) recordPins(asset, pins);
  if (versions.length > 0) announceLatest(asset, versions[versions.length - 1]);
  return { versions, pins };
}

/** The steps that follow a commit: the folder becomes an asset if it was none, and `LATEST` moves. */
export function announceLatest(asset: Asset, version: number): void {
  if (!assetExists(asset)) saveAtomically(assetMarker(asset), '1.0\n');
  writePinLock(asset, LATEST, true);
  const previous = readPin(asset, LATEST);
  if (previous !== version || !isPinWhole(asset, LATEST, version)) writePin(asset, LATEST, version, previous);
}

/** Only the lock's holder makes temporary files in an asset, so under the lock any that are there are leftovers. */
export function removeTemporaries(asset: Asset, folder: string, entries = listFolder(folder)): void {
  for (const { name } of entries) {
    if (isTemporaryName(name)) discard(asset, join(folder, name));
  }
}
