// Reads the lines of a `[rules]` or `[hooks]` section.
import { SqError } from '../../messages/error.ts';
import { nearest } from '../../messages/nearest.ts';
import { text } from '../../messages/text.ts';
import type { Section } from './declared.ts';

/** One `key = value` line. */
export interface Entry<Key extends string = string> {
  file: string;
  key: Key;
  value: string;
}

/** With a space on each side, since a pattern or a command may hold a `#`. */
const COMMENT = /\s#\s.*/;

/** Refuses a line that it does not know: a rule with a typo must not pass for one that holds. */
export function entriesOf<Key extends string>({ file, lines }: Section, keys: readonly Key[]): Entry<Key>[] {
  return lines.map((line) => {
    const [, name = '', value] = /^([\w-]*)\s*(?:[=:](.*))?/s.exec(line) ?? [];
    const key = keys.find((known) => known === name.toLowerCase());
    if (key && value !== undefined) return { file, key, value: value.replace(COMMENT, '').trim().normalize('NFC') };
    const suggestion = key ? `${key} = ...` : nearest(name, keys);
    throw new SqError('bad-file', text.automation.rules.unknownKey(file, line, [...keys], suggestion));
  });
}

export const unquoted = (value: string): string => /^(["'])((?:(?!\1).)*)\1$/.exec(value)?.[2] ?? value;

export function badValue({ file, key, value }: Entry, wanted: keyof typeof text.automation.rules.wanted): SqError {
  const words = text.automation.rules;
  return new SqError('bad-file', words.badValue(file, key, value, words.wanted[wanted]));
}

/** `50,000` and `50.000` mean different things in different countries, so both are refused. */
export function wholeNumber(entry: Entry): number {
  const digits = unquoted(entry.value);
  if (!/^[1-9]\d{0,14}$/.test(digits)) throw badValue(entry, 'number');
  return Number(digits);
}
