import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { upperName } from '../../repo/names.ts';
import type { Section } from './declared.ts';
import { badValue, type Entry, entriesOf, unquoted, wholeNumber } from './entries.ts';

export interface Pattern {
  written: string;
  /** Matches whole names. */
  expression: RegExp;
}

/** Every rule, with the reader of its value. docs/guides/rules.md says what each means. */
const READERS = {
  name_pattern: pattern,
  file_pattern: pattern,
  pin_pattern: (entry: Entry): Pattern => pattern(entry, 'i'),
  required_keywords: choices,
  required_metadata: choices,
  require_notes: flag,
  require_hooks: flag,
  max_triangles: wholeNumber,
  max_texture_size: wholeNumber,
  max_texture_megapixels: wholeNumber,
  no_missing_references: flag,
  approved_pins: choices,
};

export type RuleName = keyof typeof READERS;
export type RuleBook = { [Name in RuleName]?: ReturnType<(typeof READERS)[Name]> };

/** A later section replaces what an earlier one says of a rule, and `none` takes the rule away. */
export function readRuleBook(sections: readonly Section[]): RuleBook {
  const book = new Map<RuleName, unknown>();
  for (const section of sections) {
    const seen = new Set<RuleName>();
    for (const { file, key, value: written } of entriesOf(section, Object.keys(READERS) as RuleName[])) {
      if (seen.has(key)) throw new SqError('bad-file', text.automation.rules.repeated(file, key));
      seen.add(key);
      const value = unquoted(written);
      if (/^none$/i.test(value)) book.delete(key);
      else book.set(key, READERS[key]({ file, key, value }));
    }
  }
  return Object.fromEntries(book) as RuleBook;
}

function pattern(entry: Entry, flags = ''): Pattern {
  if (entry.value === '') throw badValue(entry, 'pattern');
  // Unicode mode knows \p{L}, but refuses escapes such as \_ that people write out of caution.
  const mode = flags + (/\\p\{/i.test(entry.value) ? 'u' : '');
  try {
    const { source } = new RegExp(entry.value, mode);
    return { written: entry.value, expression: new RegExp(`^(?:${source})$`, mode) };
  } catch {
    throw badValue(entry, 'pattern');
  }
}

/** `wood | metal, approved` asks for one of the first two, and for the third. */
function choices(entry: Entry): string[][] {
  const items = entry.value.split(/[,;]/).filter((item) => item.trim() !== '');
  const lists = items.map((item) => item.split('|').map((word) => upperName(word).replace(/^"(.*)"$/, '$1')));
  if (lists.length === 0 || lists.flat().includes('')) throw badValue(entry, 'list');
  return lists;
}

function flag(entry: Entry): boolean {
  if (!/^(yes|true|on|1|no|false|off|0)$/i.test(entry.value)) throw badValue(entry, 'flag');
  return /^(yes|true|on|1)$/i.test(entry.value);
}
