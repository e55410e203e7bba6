// Synonyms: those that come with sq, and those in each repository's `synonyms.txt`. A line lists words that mean the
// same, and after a colon the kinds of that thing: `seat, seating: chair, stool`.
import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { ignoring, readText } from '../../../fileio/index.ts';
import { text } from '../../../messages/text.ts';
import { stampFrom, UNREADABLE } from '../../cache/stamp.ts';
import type { Repository } from '../../repository.ts';
import { termsOf } from '../tokens.ts';
import { EVERYDAY_SYNONYMS } from './everyday.ts';

export const SYNONYMS_FILE = 'synonyms.txt';
const MAX_FILE_BYTES = 1_000_000;

/** Each word is its terms, with spaces between them. */
export interface Entry {
  same: string[];
  kinds: string[];
}

/** A search asks about a few words only, so it looks for their lines and parses no others. */
export class Thesaurus {
  readonly warnings: string[] = [];
  readonly #lines: string;

  constructor(repositories: readonly Repository[]) {
    const own = repositories.map(({ root }) => readSynonyms(join(root, SYNONYMS_FILE)));
    this.warnings = own.flatMap(({ warnings }) => warnings);
    this.#lines = EVERYDAY_SYNONYMS + own.map(({ lines }) => lines).join('');
  }

  /** The lines that have this word, on either side. */
  entriesWith(word: string): Entry[] {
    const lines = this.#lines;
    const entries: Entry[] = [];
    for (let at = lines.indexOf(word); at > 0; at = lines.indexOf(word, at + 1)) {
      const begins = lines[at - 1] === '\n' || (lines[at - 1] === ' ' && ',:'.includes(lines[at - 2]));
      if (!begins || !',:\n'.includes(lines[at + word.length])) continue;
      const [same, kinds] = lines.slice(lines.lastIndexOf('\n', at) + 1, lines.indexOf('\n', at)).split(': ');
      entries.push({ same: same.split(', '), kinds: kinds?.split(', ') ?? [] });
    }
    return entries;
  }

  has(word: string): boolean {
    return this.entriesWith(word).length > 0;
  }
}

interface Synonyms {
  lines: string;
  warnings: string[];
}

/** By file, so that a server reads each once. */
const known = new Map<string, Synonyms & { stamp: string }>();

function readSynonyms(file: string): Synonyms {
  const stats = ignoring(UNREADABLE, () => lstatSync(file, { bigint: true, throwIfNoEntry: false }));
  if (!stats || stats.isDirectory()) return { lines: '', warnings: [] };
  const [stamp, before] = [stampFrom(stats).value, known.get(file)];
  if (before?.stamp === stamp) return before;
  // A link could lead a server to a file that is not the repository's.
  const content = stats.isFile() && stats.size <= MAX_FILE_BYTES && ignoring(UNREADABLE, () => readText(file));
  if (typeof content !== 'string') return { lines: '', warnings: [text.search.synonymsUnread(file, '1 MB')] };
  const synonyms = { ...parseSynonyms(content, file), stamp };
  known.set(file, synonyms);
  return synonyms;
}

/** From lines as people write them to lines of terms. `#` begins a comment. */
export function parseSynonyms(content: string, file: string): Synonyms {
  const faulty: number[] = [];
  const lines = content.split(/\r\n?|\n/).map((line, index) => {
    const sides = line
      .replace(/#.*/s, '')
      .split(/[:：]/)
      .map((side) => side.split(/[,;=\t，、]/).flatMap((word) => termsOf(word).join(' ') || []));
    if (sides.flat().length === 0) return '';
    if (sides.length <= 2 && sides.every(({ length }) => length > 0))
      return `${sides.map((side) => side.join(', ')).join(': ')}\n`;
    faulty.push(index + 1);
    return '';
  });
  return { lines: lines.join(''), warnings: faulty.length > 0 ? [text.search.synonymsFaulty(file, faulty[0])] : [] };
}
