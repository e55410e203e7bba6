import { join } from 'node:path';
import { exists } from '../fileio/index.ts';
import { isPlainName } from '../fileio/paths.ts';
import { SqError } from '../messages/error.ts';
import { nearest } from '../messages/nearest.ts';
import { text } from '../messages/text.ts';
import { type Asset, listVersions, versionFolder } from './asset.ts';
import { checkPinName, upperName } from './names.ts';
import { writeLog } from './records/log.ts';
import { isPinLocked, LATEST, readPin, readPinLinks, removePin, writePin, writePinLock } from './records/pin-links.ts';

export interface PinChange {
  uri: string;
  pin: string;
  version: number;
  /** Where it pointed before. */
  previous: number | null;
  locked: boolean;
}

/** Pin names to versions. `LATEST` is always the highest version, even in the instant before its link moves. */
export function readPins(asset: Asset, versions = listVersions(asset)): Record<string, number> {
  const pins = readPinLinks(asset);
  pins.delete(LATEST);
  if (versions.length > 0) pins.set(LATEST, versions[versions.length - 1]);
  return Object.fromEntries(pins);
}

/** The existing version that a number or a pin names. The default is the latest. */
export function resolveVersion(asset: Asset, wanted: number | string = LATEST): number {
  const version = typeof wanted === 'number' ? wanted : pinnedVersion(asset, upperName(wanted));
  if (exists(versionFolder(asset, version))) return version;
  throw new SqError('not-found', text.storage.versionUnknown(asset.uri, version, listVersions(asset).at(-1)));
}

/** Throws unless `setPin` could point this pin at `version`, or at a version yet to be made. Returns its stored name. */
export const checkPinMovable = (asset: Asset, name: string, version?: number): string =>
  movablePin(asset, name, version).pin;

function movablePin(asset: Asset, name: string, version?: number): { pin: string; current?: number } {
  const pin = checkPinName(name);
  if (pin === LATEST) throw new SqError('locked', text.storage.latestIsAutomatic);
  const current = readPin(asset, pin);
  if (current === undefined && exists(join(asset.folder, pin))) {
    throw new SqError('conflict', text.storage.pinCollides(pin, asset.folder));
  }
  if (current !== undefined && current !== version && isPinLocked(asset, pin)) {
    throw new SqError('locked', text.storage.pinLocked(pin, asset.uri, current));
  }
  return { pin, current };
}

/** Returns the pin's version, even one that was deleted by hand: such a pin must still be removable. */
export function checkPinUnlockable(asset: Asset, name: string): number {
  const pin = upperName(name);
  if (pin === LATEST) throw new SqError('locked', text.storage.latestIsAutomatic);
  return pinnedVersion(asset, pin);
}

/** Returns the pin's version. */
export function checkPinDeletable(asset: Asset, name: string): number {
  const [pin, version] = [upperName(name), checkPinUnlockable(asset, name)];
  if (isPinLocked(asset, pin)) throw new SqError('locked', text.storage.pinLocked(pin, asset.uri, version));
  return version;
}

/** Needs the asset's lock, like the two below: call them inside `changeAsset`. */
export function setPin(asset: Asset, name: string, wanted?: number | string, lock = false): PinChange {
  const version = resolveVersion(asset, wanted);
  const { pin, current } = movablePin(asset, name, version);
  const previous = current ?? null;
  if (previous !== version) {
    // A lock file can outlive a pin that was deleted by hand.
    writePinLock(asset, pin, false);
    writePin(asset, pin, version, current);
    writeLog(asset, `Set ${pin} pin to point to version ${version}${previous ? ` (was version ${previous})` : ''}`);
  }
  if (lock) setPinLock(asset, pin, true);
  return { uri: asset.uri, pin, version, previous, locked: isPinLocked(asset, pin) };
}

export function setPinLock(asset: Asset, name: string, locked: boolean): PinChange {
  const pin = upperName(name);
  const version = pinnedVersion(asset, pin);
  if (pin === LATEST && !locked) throw new SqError('locked', text.storage.latestIsAutomatic);
  if (isPinLocked(asset, pin) !== locked) {
    writePinLock(asset, pin, locked);
    writeLog(asset, `${locked ? 'Locked' : 'Unlocked'} ${pin} pin at version ${version}`);
  }
  return { uri: asset.uri, pin, version, previous: version, locked };
}

/** Returns the version it pointed at. */
export function deletePin(asset: Asset, name: string): number {
  const [pin, version] = [upperName(name), checkPinDeletable(asset, name)];
  removePin(asset, pin);
  writeLog(asset, `Deleted ${pin} pin (was version ${version})`);
  return version;
}

function pinnedVersion(asset: Asset, pin: string): number {
  const version = pin === LATEST ? listVersions(asset).at(-1) : isPlainName(pin) ? readPin(asset, pin) : undefined;
  if (version !== undefined) return version;
  if (pin === LATEST) throw new SqError('damaged', text.storage.noVersions(asset.uri));
  const pins = Object.keys(readPins(asset));
  throw new SqError('not-found', text.storage.pinUnknown(pin, asset.uri, pins, nearest(pin, pins)));
}
