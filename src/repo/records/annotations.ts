// Keywords, metadata and notes. The functions that write need the asset's lock: call them inside `changeAsset`.
import { dirname, join } from 'node:path';
import { exists, makeFolder, remove, saveAtomically } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, metadataFolder, recordFolder, versionName } from '../asset.ts';
import { upperName } from '../names.ts';
import { writeLog } from './log.ts';
import { readRecordText } from './record-text.ts';

export type Metadata = Record<string, string>;

const keywordsFile = (asset: Asset): string => join(metadataFolder(asset), 'keywords');
const metadataFile = (asset: Asset): string => join(metadataFolder(asset), 'keyvalues');
const notesFile = (asset: Asset, version?: number): string =>
  join(version === undefined ? metadataFolder(asset) : recordFolder(asset, version), 'notes');

/** Upper case, sorted. */
export function readKeywords(asset: Asset): string[] {
  return [...new Set(linesOf(keywordsFile(asset)).map(upperName))].sort();
}

/** True even if all have been deleted since. */
export const hasEverHad = (asset: Asset, labels: 'keywords' | 'metadata'): boolean =>
  exists((labels === 'keywords' ? keywordsFile : metadataFile)(asset));

/** Keys are upper case. */
export function readMetadata(asset: Asset): Metadata {
  return Object.fromEntries(
    linesOf(metadataFile(asset)).map((line) => {
      const [key, ...value] = line.split('=');
      return [upperName(key), value.join('=').trim()];
    }),
  );
}

/** The notes of one version, or without `version`, of the asset. */
export function readNotes(asset: Asset, version?: number): string {
  return readRecordText(notesFile(asset, version)).replace(/\r\n?/g, '\n').trimEnd();
}

/** Keywords as they are stored. Refuses what could not be read back. */
export function checkKeywords(keywords: readonly string[]): string[] {
  return keywords.map((keyword) => {
    if (keyword.trim() === '' || /\p{Cc}/u.test(keyword)) throw new SqError('usage', text.storage.badKeyword(keyword));
    return upperName(keyword);
  });
}

/** Metadata as it is stored. Refuses what could not be read back. */
export function checkMetadata(metadata: Metadata): Metadata {
  return Object.fromEntries(
    Object.entries(metadata).map(([key, value]) => {
      if (key.trim() === '' || /[=\p{Cc}]/u.test(key) || /[\r\n\0]/.test(value)) {
        throw new SqError('usage', text.storage.badMetadata(`${key}=${value}`));
      }
      return [upperName(key), value.trim().normalize('NFC')];
    }),
  );
}

/** Takes `key=value` texts; the value may hold `=`. */
export function parseMetadata(pairs: readonly string[]): Metadata {
  const entries = pairs.map((pair) => {
    const at = pair.indexOf('=');
    if (at < 0) throw new SqError('usage', text.storage.badMetadata(pair));
    return [pair.slice(0, at), pair.slice(at + 1)];
  });
  return checkMetadata(Object.fromEntries(entries));
}

/** Returns the asset's keywords afterwards. */
export function editKeywords(asset: Asset, edit: { add?: readonly string[]; remove?: readonly string[] }): string[] {
  const before = readKeywords(asset);
  const unwanted = new Set((edit.remove ?? []).map(upperName));
  const added = [...new Set(checkKeywords(edit.add ?? []))].filter((keyword) => !before.includes(keyword));
  const removed = before.filter((keyword) => unwanted.has(keyword));
  const after = [...before.filter((keyword) => !unwanted.has(keyword)), ...added].sort();
  if (added.length + removed.length > 0) saveLines(keywordsFile(asset), after);
  if (added.length > 0) writeLog(asset, `Added keywords: ${added.join(', ')}`);
  if (removed.length > 0) writeLog(asset, `Deleted keywords: ${removed.join(', ')}`);
  return after;
}

/** Returns the asset's metadata afterwards. The log keeps each value that is replaced or removed. */
export function editMetadata(asset: Asset, edit: { set?: Metadata; remove?: readonly string[] }): Metadata {
  const values = new Map(Object.entries(readMetadata(asset)));
  const added: string[] = [];
  const removed: string[] = [];
  for (const key of (edit.remove ?? []).map(upperName)) {
    if (values.has(key)) removed.push(`${key}=${values.get(key)}`);
    values.delete(key);
  }
  for (const [key, value] of Object.entries(checkMetadata(edit.set ?? {}))) {
    const before = values.get(key);
    if (before !== value) added.push(`${key}=${value}${before === undefined ? '' : ` (was ${before})`}`);
    values.set(key, value);
  }
  const lines = Array.from(values, ([key, value]) => `${key}=${value}`).sort();
  if (added.length + removed.length > 0) saveLines(metadataFile(asset), lines);
  if (added.length > 0) writeLog(asset, `Added metadata: ${added.join(', ')}`);
  if (removed.length > 0) writeLog(asset, `Deleted metadata: ${removed.join(', ')}`);
  return Object.fromEntries(values);
}

/** Adds to the notes of a version or of the asset, or replaces them. Returns the notes afterwards. */
export function editNotes(
  asset: Asset,
  notes: string,
  options: { version?: number; overwrite?: boolean } = {},
): string {
  const { version, overwrite } = options;
  const file = notesFile(asset, version);
  const before = readNotes(asset, version);
  const after = [overwrite ? '' : before, notes.trimEnd()].filter((part) => part !== '').join('\n');
  if (after === before) return after;
  makeFolder(dirname(file));
  if (after === '') remove(file);
  else saveLines(file, [after]);
  const subject = version === undefined ? 'the asset' : versionName(version);
  if (overwrite && before !== '') writeLog(asset, `Deleted notes of ${subject}: ${before}`);
  if (notes.trim() !== '') writeLog(asset, `Added notes to ${subject}: ${notes}`);
  return after;
}

function linesOf(file: string): string[] {
  return readRecordText(file)
    .split(/[\r\n]+/)
    .filter((line) => line.trim() !== '');
}

function saveLines(file: string, lines: readonly string[]): void {
  saveAtomically(file, lines.map((line) => `${line}\n`).join(''));
}
