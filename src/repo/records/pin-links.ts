// How pins lie on disk. The rules about them are in pin.ts. The functions that write need the asset's lock.
import { lstatSync } from 'node:fs';
import { basename, join } from 'node:path';
import {
  exists,
  flushFolder,
  ignoring,
  listFolder,
  MISSING,
  move,
  readLink,
  readText,
  remove,
  saveAtomically,
  swapSymlink,
  temporaryName,
} from '../../fileio/index.ts';
import { type Asset, versionFolder, versionName, versionNamed } from '../asset.ts';
import { keepSavedInPin } from '../integrity/found.ts';
import { mirrorTree } from '../store/link-tree.ts';
import { MANIFEST_NAME } from './manifest.ts';

export const LATEST = 'LATEST';

const pinPath = (asset: Asset, pin: string): string => join(asset.folder, pin);
const recordPath = (asset: Asset, pin: string): string => join(asset.folder, `.${pin}`);
const lockPath = (asset: Asset, pin: string): string => join(asset.folder, `.${pin}_locked`);

/**
 * The version a pin names. `NAME` is a symlink to the version's folder. On a disk without symlinks it is a mirror of
 * that folder, and `.NAME` is a text file that holds what the link would.
 */
export function readPin(asset: Asset, pin: string): number | undefined {
  const target = readLink(pinPath(asset, pin));
  if (target !== undefined) return versionNamed(basename(target));
  const record = recordPath(asset, pin);
  const stats = lstatSync(record, { throwIfNoEntry: false });
  if (stats?.isFile()) return versionNamed(basename(readText(record).trim()), '.');
  // A copy that followed the links, such as a zip, has turned both into folders.
  const manifest = stats?.isDirectory() ? ignoring(MISSING, () => readText(join(record, MANIFEST_NAME))) : undefined;
  return Number(/"version": (\d+)/.exec(manifest ?? '')?.[1]) || undefined;
}

/** Every pin on disk, by name, `LATEST` included. */
export function readPinLinks(asset: Asset, entries = listFolder(asset.folder)): Map<string, number> {
  const upperCase = entries.filter(({ name }) => name === name.toUpperCase());
  const names = new Set(upperCase.map(({ name }) => name.replace(/^\./, '')));
  const pins = new Map<string, number>();
  for (const name of [...names].sort()) {
    const version = readPin(asset, name);
    if (version !== undefined) pins.set(name, version);
  }
  return pins;
}

export function writePin(asset: Asset, pin: string, version: number): void {
  const [path, record] = [pinPath(asset, pin), recordPath(asset, pin)];
  const recordTarget = `./.${versionName(version)}`;
  // An old mirror goes first. If the rest is cut short, the record alone still names a version, and tidying mirrors it.
  discardMirror(asset, pin);
  discardFolder(record);
  if (swapSymlink(`./${versionName(version)}`, path)) {
    swapSymlink(recordTarget, record);
    return;
  }
  saveAtomically(record, `${recordTarget}\n`);
  const mirror = temporaryName(path);
  mirrorTree(versionFolder(asset, version), mirror);
  move(mirror, path);
  flushFolder(asset.folder);
}

/** Whether both of a pin's entries agree on this version. A crash can fall between the two. */
export function isPinWhole(asset: Asset, pin: string, version: number): boolean {
  if (readPin(asset, pin) !== version) return false;
  if (isFolder(pinPath(asset, pin))) return true;
  return basename(readLink(recordPath(asset, pin)) ?? '') === `.${versionName(version)}`;
}

export function removePin(asset: Asset, pin: string): void {
  discardMirror(asset, pin);
  remove(pinPath(asset, pin));
  remove(recordPath(asset, pin));
  remove(lockPath(asset, pin));
  flushFolder(asset.folder);
}

export const isPinLocked = (asset: Asset, pin: string): boolean => pin === LATEST || exists(lockPath(asset, pin));

export function writePinLock(asset: Asset, pin: string, locked: boolean): void {
  if (locked === exists(lockPath(asset, pin))) return;
  if (locked) saveAtomically(lockPath(asset, pin), '');
  else remove(lockPath(asset, pin));
}

const isFolder = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

function discardMirror(asset: Asset, pin: string): void {
  const mirror = pinPath(asset, pin);
  if (isFolder(mirror)) keepSavedInPin(asset, mirror, readPin(asset, pin));
  discardFolder(mirror);
}

/** Nothing can be renamed over a folder, so one at `path` is first taken away, in a single step. */
function discardFolder(path: string): void {
  if (!isFolder(path)) return;
  const discarded = temporaryName(path);
  move(path, discarded);
  remove(discarded);
}
