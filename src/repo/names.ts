import { isPlainName } from '../fileio/paths.ts';
import { isForbiddenHere } from '../fileio/portable-names.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';

/** Leaves room, in the 255 bytes that file systems allow, for `.<name>_locked` and `<name>.1000.jpg`. */
const MAX_NAME_BYTES = 200;

/** What would make a URI ambiguous or a folder unusable. */
const FORBIDDEN = /[#@:/\\\p{Cc}]/u;

/** The asset's own entries, which `.NAME` would collide with on a disk that ignores letter case. */
const OWN_ENTRY = /^(V\d{4,}|ASSET|DATA|METADATA|THUMBNAILDATA|TRASH|SQ-TMP-.*|.*_LOCKED)$/;
const VERSION_NUMBER = /^V?\d+$/;

/** Checks the name of a new repository, category or asset, and returns it in NFC. */
export function checkName(name: string): string {
  const forbidden = FORBIDDEN.exec(name)?.[0];
  if (forbidden) throw new SqError('usage', text.storage.nameHolds(name, forbidden));
  if (name.trim() !== name || name === '' || name.startsWith('.')) {
    throw new SqError('usage', text.storage.nameEdges(name));
  }
  if (isForbiddenHere(name)) throw new SqError('usage', text.storage.namesRefused([name]));
  if (Buffer.byteLength(name) > MAX_NAME_BYTES) {
    throw new SqError('usage', text.storage.nameTooLong(name, MAX_NAME_BYTES));
  }
  return name.normalize('NFC');
}

/** The nearest allowed name to one taken from a file or folder. */
export function usableName(name: string): string {
  const letters = Array.from(
    name
      .normalize('NFC')
      .replace(new RegExp(FORBIDDEN, 'gu'), '_')
      .replace(/^[.\s]+/, ''),
  );
  while (Buffer.byteLength(letters.join('')) > MAX_NAME_BYTES) letters.pop();
  return letters.join('').trim() || 'untitled';
}

/** Pins, keywords and metadata keys are stored in upper case. */
export const upperName = (name: string): string => name.trim().toUpperCase().normalize('NFC');

/** Whether a stored pin can have this name. Squirrel allows more than `checkPinName` does. */
export function isPinName(pin: string): boolean {
  return pin === pin.toUpperCase() && isPlainName(pin) && !pin.startsWith('.') && !OWN_ENTRY.test(pin);
}

export function checkPinName(name: string): string {
  const pin = checkName(upperName(name));
  if (OWN_ENTRY.test(pin) || VERSION_NUMBER.test(pin)) throw new SqError('usage', text.storage.pinReserved(pin));
  return pin;
}
