import { editDistance } from '../../messages/nearest.ts';
import type { Database } from '../cache/database.ts';
import { DOCUMENT_IMPACT } from './document.ts';
import { singular } from './singular.ts';
import { isSpelled } from './tokens.ts';

/** Shorter words are too close to one another to guess at. */
const SHORTEST_FOR_ONE_EDIT = 4;
const SHORTEST_FOR_TWO_EDITS = 8;

export interface NearTerm {
  term: string;
  distance: number;
  count: number;
}

/** Which letters a word holds, one bit each. `null` for what is never offered as a correction. */
export function letterMask(term: string): number | null {
  if (!isSpelled(term)) return null;
  let mask = 0;
  for (let at = 0; at < term.length; at++) mask |= 1 << (term.charCodeAt(at) % 31);
  return mask;
}

/** The terms of one repository that a folded word could be a slip for. Nobody aims at the small print of a licence. */
export function nearTerms(database: Database, word: string): NearTerm[] {
  if (word.length < SHORTEST_FOR_ONE_EDIT || !isSpelled(word)) return [];
  const edits = word.length < SHORTEST_FOR_TWO_EDITS ? 1 : 2;
  // Each edit adds at most one letter and drops at most one. `x & (x - 1)` clears one bit.
  const atMostEdits = (bits: string): string => {
    const cleared = (inner: string): string => `(${inner} & (${inner} - 1))`;
    return `${edits === 1 ? cleared(bits) : cleared(cleared(bits))} = 0`;
  };
  const sql = `SELECT term, count FROM terms, (SELECT ? AS typed)
    WHERE letters IS NOT NULL AND length(term) BETWEEN ? AND ?
      AND ${atMostEdits('(letters & ~typed)')} AND ${atMostEdits('(typed & ~letters)')}
      AND EXISTS (SELECT 1 FROM postings WHERE postings.term = terms.term AND impact > ${DOCUMENT_IMPACT})`;
  return [...new Set([word, singular(word)])].flatMap((form) =>
    database
      .rows<{ term: string; count: number }>(sql, letterMask(form), form.length - edits, form.length + edits)
      .map((row) => ({ ...row, distance: editDistance(form, row.term) }))
      .filter(({ distance }) => distance <= edits),
  );
}

/** The fewest edits, then the most assets. */
export function likeliest(candidates: readonly NearTerm[]): string | undefined {
  return candidates.toSorted((a, b) => a.distance - b.distance || b.count - a.count || (a.term < b.term ? -1 : 1))[0]
    ?.term;
}
