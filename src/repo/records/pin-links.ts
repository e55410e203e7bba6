// How pins lie on disk. The rules about them are in pin.ts. The functions that write need the asset's lock.
//
// A pin has two entries. `NAME` is a link to the version's folder, and `.NAME` one to its record. Where links cannot be
// made, `NAME` is a mirror of that folder, and `.NAME` a text file that holds what the link would. Over SMB, and after
// a copy that followed them, links look like folders. Any client may meet any of the three forms.
import { type Dirent, lstatSync } from 'node:fs';
import { basename, join } from 'node:path';
import { removeFile } from '../../fileio/folders.ts';
import {
  exists,
  flushFolder,
  ignoring,
  listFolder,
  MISSING,
  move,
  readLink,
  readText,
  saveAtomically,
  swapSymlink,
  temporaryName,
} from '../../fileio/index.ts';
import { isSameEntry } from '../../fileio/paths.ts';
import { type Asset, listRecords, recordFolder, versionFolder, versionName, versionNamed } from '../asset.ts';
import { discard } from '../integrity/discard.ts';
import { isRealFolder } from '../integrity/listing.ts';
import { isPinName } from '../names.ts';
import { mirrorTree } from '../store/link-tree.ts';
import { MANIFEST_NAME } from './manifest.ts';
import { arePinsListed, listPins, pinsToFallBackOn, placeWitness, sendWitnessAway, WITNESS } from './pin-list.ts';

export const LATEST = 'LATEST';

type Pins = ReadonlyMap<string, number>;

const pinPath = (asset: Asset, pin: string): string => join(asset.folder, pin);
const recordPath = (asset: Asset, pin: string): string => join(asset.folder, `.${pin}`);
const lockPath = (asset: Asset, pin: string): string => join(asset.folder, `.${pin}_locked`);

/** The version that a pin names. */
export function readPin(asset: Asset, pin: string): number | undefined {
  return readEntries(asset, pin) ?? (pin === LATEST ? undefined : pinsToFallBackOn(asset).get(pin));
}

/** A listing of the asset's folder, by name. On a share it saves asking what each entry is. */
type Listing = ReadonlyMap<string, Dirent>;

const byName = (entries: readonly Dirent[]): Listing => new Map(entries.map((entry) => [entry.name, entry]));

function readEntries(asset: Asset, pin: string, listing?: Listing): number | undefined {
  const isMirror = listing?.get(pin)?.isDirectory() && listing.get(`.${pin}`)?.isFile() && isPinName(pin);
  // A colleague may have made links of both since the listing.
  const written = isMirror ? ignoring([...MISSING, 'EISDIR'], () => readText(recordPath(asset, pin))) : undefined;
  if (written !== undefined) return versionNamed(basename(written.trim()), '.');
  const target = readLink(pinPath(asset, pin));
  if (target !== undefined) return versionNamed(basename(target));
  // Where letter case is ignored, a version's own two folders would pass for the pin V0001.
  if (!isPinName(pin)) return undefined;
  const record = recordPath(asset, pin);
  const stats = lstatSync(record, { throwIfNoEntry: false });
  if (stats?.isFile()) return versionNamed(basename(ignoring(MISSING, () => readText(record).trim()) ?? ''), '.');
  if (!stats?.isDirectory()) return undefined;
  const manifest = ignoring(MISSING, () => readText(join(record, MANIFEST_NAME)));
  const stated = Number(/"version": (\d+)/.exec(manifest ?? '')?.[1]) || undefined;
  // Squirrel's versions have no manifest.
  return stated ?? listRecords(asset).find((version) => isSameEntry(record, recordFolder(asset, version)));
}

/** Every pin on disk, by name, `LATEST` included. */
export function readPinLinks(asset: Asset, entries = listFolder(asset.folder)): Map<string, number> {
  const listed = pinsToFallBackOn(asset);
  const upperCase = entries.filter(({ name }) => name === name.toUpperCase());
  const names = new Set([...upperCase.map(({ name }) => name.replace(/^\./, '')), ...listed.keys()]);
  const [pins, listing] = [new Map<string, number>(), byName(upperCase)];
  for (const name of [...names].sort()) {
    const version = readEntries(asset, name, listing) ?? listed.get(name);
    if (version !== undefined) pins.set(name, version);
  }
  return pins;
}

/** Whether only the list still knows of this pin. */
export const hasLostEntries = (asset: Asset, pin: string): boolean => readEntries(asset, pin) === undefined;

/** The pin's folder, if it has files of its own. */
export function mirrorOf(asset: Asset, pin: string, version: number): string | undefined {
  const path = pinPath(asset, pin);
  return isRealFolder(path) && !isSameEntry(path, versionFolder(asset, version)) ? path : undefined;
}

/**
 * At every step, the entries or the list name the old version or the new, and tidying finishes the pin from that.
 * Returns where the files that people had saved in the old mirror are now.
 */
export function writePin(asset: Asset, pin: string, version: number, previous = readPin(asset, pin)): string[] {
  const [path, record] = [pinPath(asset, pin), recordPath(asset, pin)];
  const recordTarget = `./.${versionName(version)}`;
  const inTheWay = [path, record].filter(isInTheWay);
  if (pin !== LATEST && inTheWay.includes(record)) {
    listPins(asset, named(readPinLinks(asset)));
    sendWitnessAway(asset);
  }
  const kept = inTheWay.flatMap((entry) => discard(asset, entry, previous));
  if (swapSymlink(`./${versionName(version)}`, path)) swapSymlink(recordTarget, record);
  else {
    saveAtomically(record, `${recordTarget}\n`);
    if (!inTheWay.includes(path)) discard(asset, path);
    const mirror = temporaryName(path);
    mirrorTree(versionFolder(asset, version), mirror);
    move(mirror, path);
    flushFolder(asset.folder);
  }
  if (pin !== LATEST) recordPins(asset);
  return kept;
}

/** Nothing can be renamed over a folder, nor on Windows over a link to one. */
function isInTheWay(path: string): boolean {
  return isRealFolder(path) || (process.platform === 'win32' && readLink(path) !== undefined);
}

/** Whether both of a pin's entries agree on this version. A crash can fall between the two. */
export function isPinWhole(asset: Asset, pin: string, version: number): boolean {
  if (readEntries(asset, pin) !== version) return false;
  if (isRealFolder(pinPath(asset, pin))) return true;
  return basename(readLink(recordPath(asset, pin)) ?? '') === `.${versionName(version)}`;
}

/**
 * Whether the entries of all pins agree, `LATEST` is locked, and the list and its witness are as `recordPins` leaves
 * them. It goes by listings of the asset's folder and the list's, and says no where they leave a doubt.
 */
export function arePinsInOrder(asset: Asset, pins: Pins, entries: Dirent[], listEntries: Dirent[]): boolean {
  const listing = byName(entries);
  const isLink = (pin: string): boolean => listing.get(pin)?.isSymbolicLink() === true;
  const isWhole = ([pin, version]: [string, number]): boolean =>
    isLink(pin)
      ? basename(readLink(recordPath(asset, pin)) ?? '') === `.${versionName(version)}`
      : listing.get(pin)?.isDirectory() === true && listing.get(`.${pin}`)?.isFile() === true;
  if (!listing.has(basename(lockPath(asset, LATEST))) || ![...pins].every(isWhole)) return false;
  if (listEntries.length === 0) return true;
  const witness = listEntries.find(({ name }) => name === WITNESS);
  const isWitnessed = witness !== undefined && (witness.isSymbolicLink() || ![...named(pins).keys()].some(isLink));
  return isWitnessed && arePinsListed(asset, named(pins));
}

export function removePin(asset: Asset, pin: string): void {
  const pins = readPinLinks(asset);
  for (const entry of [pinPath(asset, pin), recordPath(asset, pin)]) discard(asset, entry, pins.get(pin));
  removeFile(lockPath(asset, pin));
  flushFolder(asset.folder);
  pins.delete(pin);
  recordPins(asset, pins);
}

/** Brings the plain list up to date. */
export function recordPins(asset: Asset, pins: Pins = readPinLinks(asset)): void {
  const names = [...named(pins).keys()];
  listPins(asset, named(pins));
  if (names.some((pin) => hasLostEntries(asset, pin))) return;
  placeWitness(asset, { asLink: names.some((pin) => readLink(pinPath(asset, pin)) !== undefined) });
}

export const arePinsRecorded = (asset: Asset): boolean => arePinsListed(asset, named(readPinLinks(asset)));

/** `LATEST` needs no record: it is the highest version. */
const named = (pins: Pins): Pins => new Map([...pins].filter(([pin]) => pin !== LATEST));

export const isPinLocked = (asset: Asset, pin: string): boolean => pin === LATEST || exists(lockPath(asset, pin));

export function writePinLock(asset: Asset, pin: string, locked: boolean): void {
  if (locked === exists(lockPath(asset, pin))) return;
  if (locked) saveAtomically(lockPath(asset, pin), '');
  else {
    removeFile(lockPath(asset, pin));
    flushFolder(asset.folder);
  }
}
