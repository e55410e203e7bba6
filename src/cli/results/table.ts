import { text } from '../../messages/text.ts';
import type { FacetCounts } from '../../repo/search/facets.ts';
import type { FoundAsset } from '../../repo/search/found-asset.ts';
import type { SearchHit } from '../../repo/search/search.ts';
import { columns, styled, widthOf } from '../output/terminal.ts';

/** An asset, and why it is in the list. */
export interface ResultRow {
  asset: FoundAsset;
  remark: string;
}

const KEYWORDS_WIDTH = 32;
const GAP = 2;
/** A column with less room than this is left out. */
const NARROWEST = 10;

/** Fits `width` by shortening the keywords and remarks. A URI is never cut, so that it can be copied. */
export function resultTable(
  rows: readonly ResultRow[],
  remarkHeading: string,
  width = Number.POSITIVE_INFINITY,
): string[] {
  if (rows.length === 0) return [];
  const { asset, kind, version, keywords } = text.search.headings;
  const table = [
    [asset, kind, version, keywords, remarkHeading],
    ...rows.map(({ asset, remark }) => [asset.uri, asset.kind, `v${asset.latest}`, asset.keywords.join(', '), remark]),
  ];
  const widest = (at: number): number => table.reduce((most, row) => Math.max(most, widthOf(row[at])), 0);
  const room = width - (widest(0) + widest(1) + widest(2) + 3 * GAP);
  const isUsed = (at: number): boolean => table.slice(1).some((row) => row[at] !== '');
  const hasKeywords = isUsed(3) && room >= 2 * NARROWEST + GAP;
  const forKeywords = hasKeywords ? Math.min(KEYWORDS_WIDTH, widest(3), Math.floor((room - GAP) / 2)) : 0;
  const forRemark = isUsed(4) && room >= NARROWEST ? room - (forKeywords && forKeywords + GAP) : 0;
  const fitted = table.map((row) => [
    ...row.slice(0, 3),
    ...(forKeywords ? [cut(row[3], forKeywords)] : []),
    ...(forRemark ? [cut(row[4], forRemark)] : []),
  ]);
  const [headings, ...body] = fitted;
  return columns([
    headings.map((cell) => styled('dim', cell)),
    ...body.map(([uri, ...rest]) => [styled('bold', uri), ...rest]),
  ]);
}

/** The same, as the lines that stand beside a poster. */
export function resultLines({ asset, remark }: ResultRow, width: number): string[] {
  const about = [`${asset.kind} v${asset.latest}`, asset.keywords.join(', ')].filter(Boolean).join('  ');
  return [styled('bold', cut(asset.uri, width)), cut(about, width), styled('dim', cut(remark, width))];
}

/** The name is in the table already, so for an exact match there the typed word is enough. */
export function describeMatch({ reasons, match, missing = [] }: SearchHit): string {
  const parts = reasons.map(({ field, text: found, version, file, matched }) => {
    if (field === 'filter') return found;
    const place = file ?? text.search.fields[field] + (version === undefined ? '' : ` v${version}`);
    return `${place}: ${field === 'name' && match === 'exact' ? matched.join(' ') : found}`;
  });
  return [...parts, ...(missing.length > 0 ? [text.search.lacks(missing)] : [])].join('; ');
}

export function facetLines(facets: FacetCounts): string[] {
  const rows = Object.entries(facets)
    .filter(([, values]) => values.length > 0)
    .map(([facet, values]) => [
      styled('dim', `${facet}:`),
      values.map(({ value, count }) => `${value} (${count})`).join(', '),
    ]);
  return rows.length > 0 ? ['', ...columns(rows)] : [];
}

function cut(cell: string, width: number): string {
  if (width === Number.POSITIVE_INFINITY || widthOf(cell) <= width) return cell;
  let shown = '';
  for (const character of cell) {
    if (widthOf(shown + character) >= width) break;
    shown += character;
  }
  return `${shown}…`;
}
