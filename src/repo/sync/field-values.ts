// The fields of an asset, read from its plain files and written to them.
import { join } from 'node:path';
import { exists, makeFolder, remove, saveAtomically } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { type Asset, metadataFolder, recordFolder } from '../asset.ts';
import { checkPinName } from '../names.ts';
import { checkKeywords, checkMetadata, readKeywords, readMetadata, readNotes } from '../records/annotations.ts';
import { readIdentity, updateIdentity } from '../records/identity.ts';
import { isPinLocked, LATEST, readPin, readPinLinks, removePin, writePin, writePinLock } from '../records/pin-links.ts';
import { splitName } from './merge-field.ts';
import { previewsValue } from './previews.ts';
import type { Numbers } from './protocol.ts';
import type { Placement } from './version-ids.ts';

type Values = Map<string, string | null>;

const LOCKED = ' locked';

/** The id of the version that a field belongs to, if it belongs to one. */
export function ownerOf(name: string): string | undefined {
  const [kind, key] = splitName(name);
  return (kind === 'notes' || kind === 'previews') && key !== '' ? key : undefined;
}

/** The id of the version that a side must hold before it can take this value. */
export function versionNeededBy(name: string, value: string | null): string | undefined {
  return name.startsWith('pin:') ? value?.replace(LOCKED, '') : ownerOf(name);
}

export const isLockedPin = (value: string): boolean => value.endsWith(LOCKED);

/** Every field that has a value. `live` are the versions outside the trash. */
export function readValues(asset: Asset, live: readonly Placement[], numbers: Numbers): Map<string, string> {
  const values = new Map<string, string>();
  const keep = (name: string, value: string | null): unknown => value && values.set(name, value);
  for (const keyword of readKeywords(asset)) values.set(`keyword:${keyword}`, '');
  for (const [key, value] of Object.entries(readMetadata(asset))) values.set(`metadata:${key}`, value);
  for (const [key, value] of Object.entries(readIdentity(asset)?.preview ?? {})) keep(`setting:${key}`, String(value));
  keep('notes:', readNotes(asset));
  // A pin whose version was deleted by hand has not been edited.
  const ids = new Map(Object.entries(numbers).map(([id, version]) => [version, id]));
  for (const { id, version } of live) ids.set(version, id);
  for (const [pin, version] of readPinLinks(asset)) {
    if (pin !== LATEST && ids.has(version))
      keep(`pin:${pin}`, ids.get(version) + (isPinLocked(asset, pin) ? LOCKED : ''));
  }
  for (const { id, version } of live) {
    keep(`notes:${id}`, readNotes(asset, version));
    keep(`previews:${id}`, previewsValue(asset, version));
  }
  return values;
}

/** Whether this release can store the field under just this name. */
export function isStorable(asset: Asset, name: string, value: string | null): boolean {
  const [kind, key] = splitName(name);
  try {
    if (kind === 'keyword') return checkKeywords([key])[0] === key && !value;
    if (kind === 'metadata') return Object.hasOwn(checkMetadata({ [key]: value ?? '' }), key);
    if (kind === 'pin') {
      const isFree = (): boolean => readPin(asset, key) !== undefined || !exists(join(asset.folder, key));
      return checkPinName(key) === key && key !== LATEST && isFree();
    }
  } catch (error) {
    if (error instanceof SqError) return false;
    throw error;
  }
  return kind === 'setting' ? /^[a-z][a-zA-Z]{0,31}$/.test(key) : kind === 'notes' || kind === 'previews';
}

/**
 * Writes all but previews. Nothing is logged, since the sender's log, which says who made each edit, arrives too.
 * Needs the asset's lock.
 */
export function writeValues(asset: Asset, changes: Values, versions: Numbers): void {
  const [keywords, metadata, settings] = ['keyword', 'metadata', 'setting'].map((kind) => ofKind(changes, kind));
  if (keywords.size > 0) {
    const before = readKeywords(asset).map((keyword): [string, string] => [keyword, '']);
    saveList(
      asset,
      'keywords',
      applied(keywords, before).map(([keyword]) => keyword),
    );
  }
  if (metadata.size > 0) {
    const after = applied(metadata, Object.entries(readMetadata(asset)));
    saveList(
      asset,
      'keyvalues',
      after.map((pair) => pair.join('=')),
    );
  }
  if (settings.size > 0) {
    const after = applied(settings, Object.entries(readIdentity(asset)?.preview ?? {}));
    updateIdentity(asset, { preview: Object.fromEntries(after) });
  }
  for (const [id, notes] of ofKind(changes, 'notes')) {
    saveNotes(id === '' ? metadataFolder(asset) : recordFolder(asset, versions[id]), notes);
  }
  for (const [pin, value] of ofKind(changes, 'pin')) savePin(asset, pin, value, versions);
}

/** The changes to one kind of field, by key. */
function ofKind(changes: Values, kind: string): Values {
  const chosen: Values = new Map();
  for (const [name, value] of changes) {
    const [itsKind, key] = splitName(name);
    if (itsKind === kind) chosen.set(key, value);
  }
  return chosen;
}

/** The pairs as they are after the changes, in which `null` deletes. */
function applied(changes: Values, before: readonly [string, string][]): [string, string][] {
  return [...new Map([...before, ...changes])].flatMap(([key, value]) => (value === null ? [] : [[key, value]]));
}

function saveList(asset: Asset, name: string, lines: readonly string[]): void {
  const ended = lines.toSorted().map((line) => `${line}\n`);
  saveAtomically(join(metadataFolder(asset), name), ended.join(''));
}

function saveNotes(folder: string, notes: string | null): void {
  makeFolder(folder);
  if (notes === null) remove(join(folder, 'notes'));
  else saveAtomically(join(folder, 'notes'), `${notes}\n`);
}

function savePin(asset: Asset, pin: string, value: string | null, versions: Numbers): void {
  if (value === null) {
    removePin(asset, pin);
    return;
  }
  writePin(asset, pin, versions[value.replace(LOCKED, '')]);
  writePinLock(asset, pin, isLockedPin(value));
}
