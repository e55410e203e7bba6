// A label is a term that stands for a whole value, such as a keyword or a category. Filters and facets use labels.
import type { AssetRecord } from '../cache/asset-record.ts';
import { singular } from './singular.ts';
import { fold } from './tokens.ts';

/** Each is also the name of its filter. */
export const FACETS = ['kind', 'keyword', 'in', 'by', 'pin', 'color', 'ext'] as const;
export type Facet = (typeof FACETS)[number];

/** Labels are written in Unicode's private use area, which no word holds, and where FTS5 splits nothing. */
const PRIVATE_USE = 0xe000;
const MARK = String.fromCharCode(PRIVATE_USE);

/** The label that every asset has. */
export const EVERY_ASSET = MARK;

export function labelOf(facet: Facet, value: string): string {
  const folded = facet === 'keyword' ? fold(value).replace(/[a-z]+/g, singular) : fold(value);
  const escaped = folded.replace(/[^a-z0-9\u0080-\uffff]/g, (sign) =>
    String.fromCharCode(PRIVATE_USE + sign.charCodeAt(0)),
  );
  return `${MARK}${facet}${MARK}${escaped}`;
}

/** As they are written. */
export function facetValues(
  path: string,
  { versions, keywords, pins, facts, files }: AssetRecord,
): Record<Facet, string[]> {
  const categories = path.split('/').slice(0, -1);
  return {
    kind: [versions.at(-1)?.kind ?? 'other'],
    keyword: keywords,
    in: categories.map((_, depth) => categories.slice(0, depth + 1).join('/')),
    by: [...new Set(versions.flatMap(({ author }) => author ?? []))],
    pin: Object.keys(pins),
    color: [facts.colors ?? []].flat().map(String),
    ext: [...new Set(files.flatMap((file) => /[^/]\.(\w{1,12})$/.exec(file)?.[1].toLowerCase() ?? []))],
  };
}

/** The bounds, for `term >= ? AND term < ?`, of the terms that start with `prefix`. */
export const prefixRange = (prefix: string): [string, string] => [prefix, `${prefix}\u{10ffff}`];
