// An asset as the index sees it: the terms of each field, and how much each term says about the asset.
import type { AssetRecord } from '../cache/asset-record.ts';
import { NAME_FACTS, visibleFacts } from '../records/preview-record.ts';
import { EVERY_ASSET, FACETS, facetValues, labelOf } from './labels.ts';
import { singular } from './singular.ts';
import { otherSpellings, splitRuns } from './tokens.ts';

/** In the order of the columns of the `words` table. */
export const FIELDS = ['name', 'keywords', 'metadata', 'notes', 'contents', 'files', 'facts', 'documents'] as const;
export type Field = (typeof FIELDS)[number];

/** One keyword, one note, one file name. A phrase never spans two. */
export interface Passage {
  text: string;
  /** For a note on a version. */
  version?: number;
  /** For a licence or readme. */
  file?: string;
}

/** A text's terms in order, and the other spellings that find it. */
export interface Analysis {
  terms: string[];
  others: string[];
}

export interface SearchDocument {
  /** The text for FTS5: one for each field, then the labels. */
  columns: string[];
  /** From 1 to `MAX_IMPACT` for words, and 0 for labels, which do not count towards a score. */
  impacts: Map<string, number>;
}

export const MAX_IMPACT = 32;
/** Of a word that is only in a licence or readme, which a whole pack shares. Every other word has more. */
export const DOCUMENT_IMPACT = 1;

/**
 * BM25F (Robertson, Zaragoza and Taylor, 2004). `usual` stands in for the average length, so that an asset's impacts
 * depend on that asset alone and never have to be computed again as the repository grows.
 */
const WEIGHTS: Record<Field, { weight: number; usual: number; b: number }> = {
  name: { weight: 8, usual: 3, b: 0.55 },
  keywords: { weight: 4, usual: 5, b: 0.2 },
  metadata: { weight: 1.2, usual: 8, b: 0.3 },
  notes: { weight: 0.8, usual: 15, b: 0.3 },
  contents: { weight: 1, usual: 8, b: 0.4 },
  files: { weight: 0.6, usual: 10, b: 0.3 },
  facts: { weight: 0.6, usual: 5, b: 0 },
  documents: { weight: 0, usual: 1, b: 0 },
};
const K1 = 3;
/** A hundred files named after a word do not outweigh an asset named after it. */
const MAX_FREQUENCY = 2;
/** Of each field. Notes are taken from the latest version backwards. */
const MAX_FIELD_CHARACTERS = 1_000_000;
const LOW_POLY_TRIANGLES = 5_000;
/** A token that no query holds. */
const GAP = ' ¦ ';

export function passagesOf(path: string, record: AssetRecord): Record<Field, Passage[]> {
  const { keywords, metadata, notes, versions, files, marks = [], documents = [] } = record;
  const plain = (texts: readonly string[]): Passage[] => texts.map((text) => ({ text }));
  const slash = path.lastIndexOf('/');
  const facts = Object.values(visibleFacts(record.facts)).flatMap((fact) => (typeof fact === 'number' ? [] : fact));
  return {
    name: plain([path.slice(slash + 1)]),
    keywords: plain(keywords),
    metadata: plain([...Object.entries(metadata).map(([key, value]) => `${key}=${value}`), ...marks]),
    notes: [{ text: notes }, ...versions.map(({ notes: text, version }) => ({ text, version })).reverse()],
    contents: plain(NAME_FACTS.flatMap((key) => record.facts[key] ?? []).map(String)),
    files: plain(files),
    facts: plain([
      ...new Set([versions.at(-1)?.kind ?? '', path.slice(0, Math.max(0, slash)), ...facts, ...impliedWords(record)]),
    ]),
    documents,
  };
}

/** What the numbers among the facts say in words. Every release has recorded those, so old assets gain these too. */
function impliedWords({ facts, versions }: AssetRecord): string[] {
  const kind = versions.at(-1)?.kind;
  const isTrue = {
    animated: 'seconds' in facts || Number(facts.frames) > 1,
    panorama: kind === 'light' && ('resolution' in facts || facts.type === 'environment'),
    photometric: kind === 'light' && 'lumens' in facts,
    pointcloud: kind === 'model' && 'points' in facts && !('triangles' in facts || 'hairs' in facts),
    lowpoly: kind === 'model' && Number(facts.triangles) < LOW_POLY_TRIANGLES,
    hair: 'hairs' in facts,
    pbr: 'maps' in facts,
    udim: 'tiles' in facts,
  };
  return Object.entries(isTrue).flatMap(([word, holds]) => (holds ? word : []));
}

/** Names and keywords are also joined across gaps. */
export function analyse(text: string, field: Field): Analysis {
  const runs = splitRuns(text);
  const words = runs.flat();
  const isTitle = (field === 'name' || field === 'keywords') && runs.length > 1;
  return { terms: words.map(singular), others: (isTitle ? [...runs, words] : runs).flatMap(otherSpellings) };
}

export function documentOf(path: string, record: AssetRecord): SearchDocument {
  const passages = passagesOf(path, record);
  const frequencies = new Map<string, number>();
  const columns = FIELDS.map((field) => {
    const { column, counts, length } = readField(passages[field], field);
    const { weight, usual, b } = WEIGHTS[field];
    const perOccurrence = weight / (1 - b + (b * length) / usual);
    for (const [term, count] of counts) {
      frequencies.set(term, (frequencies.get(term) ?? 0) + perOccurrence * Math.min(count, MAX_FREQUENCY));
    }
    return column;
  });

  const impacts = new Map<string, number>();
  for (const [term, frequency] of frequencies) {
    const impact = Math.ceil((MAX_IMPACT * frequency) / (K1 + frequency));
    impacts.set(term, frequency === 0 ? DOCUMENT_IMPACT : Math.max(DOCUMENT_IMPACT + 1, impact));
  }
  const values = facetValues(path, record);
  const labels = [EVERY_ASSET, ...FACETS.flatMap((facet) => values[facet].map((value) => labelOf(facet, value)))];
  for (const label of labels) impacts.set(label, 0);
  return { columns: [...columns, labels.join(' ')], impacts };
}

function readField(passages: Passage[], field: Field): { column: string; counts: Map<string, number>; length: number } {
  const counts = new Map<string, number>();
  const spellings = new Set<string>();
  const pieces: string[] = [];
  let room = MAX_FIELD_CHARACTERS;
  let length = 0;
  for (const { text } of passages) {
    if (text === '' || room <= 0) continue;
    const { terms, others } = analyse(text.slice(0, room), field);
    room -= text.length;
    length += terms.length;
    pieces.push(terms.join(' '));
    for (const term of terms) counts.set(term, (counts.get(term) ?? 0) + 1);
    for (const other of others) spellings.add(other);
  }
  for (const spelling of spellings) {
    if (counts.has(spelling)) continue;
    counts.set(spelling, 1);
    pieces.push(spelling);
  }
  return { column: pieces.join(GAP), counts, length };
}
