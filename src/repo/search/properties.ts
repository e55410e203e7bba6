// Metadata and facts as values that can be compared.
import type { AssetRecord } from '../cache/asset-record.ts';
import { visibleFacts } from '../records/preview-record.ts';
import { isoDate } from './dates.ts';
import { fold, termsOf } from './tokens.ts';

export type Comparison = '=' | '!=' | '<' | '<=' | '>' | '>=';

export interface Property {
  /** `meta.` or `fact.`, then the folded key. */
  key: string;
  value: number | string;
  /** The value's terms, each between spaces. */
  terms: string;
}

/** When the latest version was published, in milliseconds. No metadata or fact has a key like it. */
export const TIME_KEY = 'time';
/** Only an asset with a comment or a status on some version has it. */
export const REVIEW_KEY = 'reviewed';

/** A number if it reads as one (`1200`, `1,200`, `1.2k`), `2026-05-03` for `3 May 2026`, and otherwise folded text. */
export function comparable(text: string, kilo = 1000): number | string {
  const folded = fold(text.trim());
  const plain = /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(folded) ? folded.replaceAll(',', '') : folded;
  const [, digits, thousands] = /^([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)(k?)$/.exec(plain) ?? [];
  const number = Number(digits) * (thousands ? kilo : 1);
  // Past this, two serial numbers could round to the same value.
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : (isoDate(folded) ?? folded);
}

/** Numbers are ordered against numbers, and text against text. */
export function holds(value: number | string, comparison: Comparison, wanted: number | string): boolean {
  if (comparison === '!=') return value !== wanted;
  if (value === wanted) return comparison.includes('=');
  return typeof value === typeof wanted && comparison.startsWith(value < wanted ? '<' : '>');
}

export function propertiesOf(record: AssetRecord): Property[] {
  const status = record.versions.at(-1)?.review?.status;
  const facts = { versions: record.versions.length, ...visibleFacts(record.facts), ...(status && { status }) };
  const time = Date.parse(record.versions.at(-1)?.time ?? '');
  return [
    ...Object.entries(record.metadata).map(([key, value]) => property(`meta.${key}`, value)),
    ...Object.entries(facts).flatMap(([key, values]) => [values].flat().map((value) => property(`fact.${key}`, value))),
    ...(Number.isNaN(time) ? [] : [property(TIME_KEY, time)]),
    ...(record.versions.some(({ review }) => review) ? [property(REVIEW_KEY, 1)] : []),
  ];
}

function property(key: string, written: number | string): Property {
  const value = typeof written === 'number' ? written : comparable(written);
  return { key: fold(key), value, terms: typeof value === 'number' ? '' : ` ${termsOf(String(written)).join(' ')} ` };
}
