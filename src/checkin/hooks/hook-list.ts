import type { Section } from '../rules/declared.ts';
import { badValue, type Entry, entriesOf, wholeNumber } from '../rules/entries.ts';

const EVENTS = ['before_publish', 'after_publish', 'before_pin', 'after_pin', 'after_status', 'after_comment'] as const;
export type HookEvent = (typeof EVENTS)[number];

export interface Hook {
  event: HookEvent;
  /** As it is written. */
  command: string;
  /** The program, then its arguments. */
  words: string[];
}

export interface HookList {
  /** In the order in which they run. */
  hooks: Hook[];
  /** For each hook. */
  seconds: number;
}

const DEFAULT_SECONDS = 60;
const MOST_SECONDS = 86_400;
const WORD = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;

export function readHookList(section?: Section): HookList {
  const list: HookList = { hooks: [], seconds: DEFAULT_SECONDS };
  for (const entry of section ? entriesOf(section, [...EVENTS, 'timeout']) : []) {
    if (entry.key === 'timeout') list.seconds = Math.min(wholeNumber(entry), MOST_SECONDS);
    else list.hooks.push({ event: entry.key, command: entry.value, words: wordsOf(entry) });
  }
  return list;
}

/** Quotes keep spaces, and nothing else is special, so that a Windows path needs no escapes. */
function wordsOf(entry: Entry): string[] {
  const words = entry.value.match(WORD);
  if (!words || entry.value.replace(WORD, '').trim() !== '' || entry.value.includes('\0'))
    throw badValue(entry, 'command');
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}
