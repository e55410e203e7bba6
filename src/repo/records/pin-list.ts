// The named pins in a plain file, for when a copy of the asset drops its links.
//
// The pins' own entries are the truth, since Squirrel and older releases change those alone. The list speaks only for
// a pin that has no entries, and only while the witness beside it is gone too: a link, which such a copy drops with
// the others. A pin that was deleted on purpose therefore stays deleted. The functions that write need the asset's lock.
import { join } from 'node:path';
import { removeFile } from '../../fileio/folders.ts';
import { exists, flushFolder, makeFolder, move, readLink, saveAtomically, swapSymlink } from '../../fileio/index.ts';
import { type Asset, metadataFolder, versionName, versionNamed } from '../asset.ts';
import { isPinName } from '../names.ts';
import { readRecordText, removeIfLink } from './record-text.ts';

const LIST = 'pins.txt';

export const PIN_LIST_FOLDER = 'pins';
export const WITNESS = 'witness';

const folderOf = (asset: Asset): string => join(metadataFolder(asset), PIN_LIST_FOLDER);
const listOf = (asset: Asset): string => join(folderOf(asset), LIST);
const witnessOf = (asset: Asset): string => join(folderOf(asset), WITNESS);
const awayOf = (asset: Asset): string => `${witnessOf(asset)}-away`;

export const hasPinList = (asset: Asset): boolean => exists(listOf(asset));

const readList = (asset: Asset): string => readRecordText(listOf(asset));

/** The listed pins if the asset's links may have been lost, and otherwise none. */
export function pinsToFallBackOn(asset: Asset): Map<string, number> {
  const pins = new Map<string, number>();
  for (const line of exists(witnessOf(asset)) ? [] : readList(asset).split(/\r\n|\r|\n/)) {
    const at = line.lastIndexOf('=');
    const [pin, version] = [line.slice(0, at), versionNamed(line.slice(at + 1).trim())];
    if (version !== undefined && isPinName(pin)) pins.set(pin, version);
  }
  return pins;
}

/** Whether the list says exactly this. */
export const arePinsListed = (asset: Asset, pins: ReadonlyMap<string, number>): boolean =>
  readList(asset) === formatList(pins);

export function listPins(asset: Asset, pins: ReadonlyMap<string, number>): void {
  if (arePinsListed(asset, pins)) return;
  removeIfLink(folderOf(asset));
  if (makeFolder(folderOf(asset)) !== undefined) flushFolder(metadataFolder(asset));
  saveAtomically(listOf(asset), formatList(pins));
}

/** Says that every listed pin has its entries. The witness is a link if any pin is, and may otherwise be a file. */
export function placeWitness(asset: Asset, { asLink }: { asLink: boolean }): void {
  const witness = witnessOf(asset);
  if (!hasPinList(asset) || (asLink ? readLink(witness) !== undefined : exists(witness))) return;
  if (asLink && swapSymlink(LIST, witness)) removeFile(awayOf(asset));
  else if (exists(awayOf(asset))) moveDurably(asset, awayOf(asset), witness);
  else if (!exists(witness)) saveAtomically(witness, '');
}

/** Lets the list speak until `placeWitness`. The witness is kept, since a client without links could not make it again. */
export function sendWitnessAway(asset: Asset): void {
  if (exists(witnessOf(asset))) moveDurably(asset, witnessOf(asset), awayOf(asset));
}

function moveDurably(asset: Asset, from: string, to: string): void {
  move(from, to);
  flushFolder(folderOf(asset));
}

function formatList(pins: ReadonlyMap<string, number>): string {
  return Array.from(pins, ([pin, version]) => `${pin}=${versionName(version)}\n`).join('');
}
