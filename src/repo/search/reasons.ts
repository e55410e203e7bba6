// Why each result was found: the index keeps no text, so the few assets that are shown are read again.
import { singularsOfPrefix } from './condition.ts';
import { type Analysis, analyse, FIELDS, type Field, type Passage, passagesOf } from './document.ts';
import type { StoredAsset } from './index-reader.ts';
import type { Clause, Term } from './plan.ts';

/** Why an asset was found. */
export interface Reason {
  field: Field | 'filter';
  /** The name, keyword, file or the like that matched; the matching part of a long note; or the filter as typed. */
  text: string;
  /** The words and phrases of the query that it answers, as they were typed. */
  matched: string[];
  /** For a note on a version. */
  version?: number;
  /** For a licence or readme. */
  file?: string;
}

const EXCERPT_LENGTH = 60;
const LEAD_IN = 20;
/** Long text is looked through in pieces, to find where the excerpt starts. */
const PIECE = /\S{1,40}/gu;

/** For each of the clauses that the asset meets, the place that answers it best: the first, by weight of field. */
export function reasonsFor(asset: StoredAsset, clauses: readonly Clause[]): Reason[] {
  const findPlace = placeFinder(asset);
  const reasons = new Map<unknown, Reason>();
  for (const clause of clauses) {
    const { typed, spellings } = clause;
    if (spellings.length === 0) {
      reasons.set(clause, { field: 'filter', text: typed, matched: [typed] });
      continue;
    }
    const place = findPlace(clause);
    if (!place) continue;
    const { field, passage } = place;
    const reason = reasons.get(passage) ?? {
      field,
      ...passage,
      text: excerpt(passage.text, field, spellings),
      matched: [],
    };
    reason.matched.push(typed);
    reasons.set(passage, reason);
  }
  return [...reasons.values()];
}

interface Place {
  field: Field;
  passage: Passage;
}

/** Looks up the first passage that holds a clause. A passage is split when it is first reached, and only then. */
function placeFinder({ path, record }: StoredAsset): (clause: Clause) => Place | undefined {
  const passages = passagesOf(path, record);
  const analyses = new Map<Passage, Analysis>();
  const find = (clause: Clause, isWorthReading: (text: string) => boolean): Place | undefined => {
    for (const field of clause.field ? [clause.field] : FIELDS) {
      for (const passage of passages[field]) {
        if (!isWorthReading(passage.text)) continue;
        const analysis = analyses.get(passage) ?? analyse(passage.text, field);
        analyses.set(passage, analysis);
        if (holds(analysis, clause.spellings)) return { field, passage };
      }
    }
    return undefined;
  };
  return (clause) => find(clause, (text) => mayHold(text, clause.spellings)) ?? find(clause, () => true);
}

/** Much quicker than splitting the text, and wrong only about an irregular plural such as `mice`. */
function mayHold(text: string, spellings: readonly Term[][]): boolean {
  const letters = text.toLowerCase().replace(/[ -/:-@[-`{-~]/g, '');
  return /[^ -~]/.test(letters) || spellings.some(([{ term }]) => letters.includes(term.slice(0, -1)));
}

function fits({ term, isPrefix }: Term, found: string | undefined): boolean {
  if (!isPrefix || found === undefined) return found === term;
  return found.startsWith(term) || singularsOfPrefix(term).includes(found);
}

function holds({ terms, others }: Analysis, spellings: readonly Term[][]): boolean {
  return spellings.some((wanted) => {
    const found = wanted.length === 1 ? [...terms, ...others] : terms;
    return found.some((_, start) => wanted.every((term, index) => fits(term, found[start + index])));
  });
}

function excerpt(whole: string, field: Field, spellings: readonly Term[][]): string {
  const text = whole.replace(/\s+/g, ' ');
  if (text.length <= EXCERPT_LENGTH) return text;
  const beginnings = spellings.map((terms) => terms.slice(0, 1));
  let start = 0;
  for (const piece of text.matchAll(PIECE)) {
    if (!holds(analyse(piece[0], field), beginnings)) continue;
    const space = text.indexOf(' ', piece.index - LEAD_IN);
    start = piece.index <= LEAD_IN ? 0 : space >= 0 && space < piece.index ? space + 1 : piece.index;
    break;
  }
  const shown = Array.from(text.slice(start, start + 2 * EXCERPT_LENGTH))
    .slice(0, EXCERPT_LENGTH)
    .join('');
  return `${start > 0 ? '…' : ''}${shown}${start + shown.length < text.length ? '…' : ''}`;
}
