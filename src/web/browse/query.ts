import type { BrowseView } from '../address.ts';
import { apiUrl } from '../api.ts';

export const orderOf = ({ order, words }: BrowseView): NonNullable<BrowseView['order']> =>
  words.trim() === '' ? (order === 'name' ? order : 'newest') : (order ?? 'relevance');

/** `kind:model` as its two halves. */
export function splitFilter(filter: string): [facet: string, value: string] {
  const [facet, ...value] = filter.split(':');
  return [facet, value.join(':')];
}

/** The search that a view stands for. The typed words come last, because the last may be unfinished. */
export function searchUrl(view: BrowseView): string {
  const filters = [...(view.place ? [`in:${view.place}`] : []), ...view.filters].map(splitFilter);
  const quoted = filters.map(([facet, value]) => `${facet}:${quote(value)}`);
  return apiUrl('/search', { q: [...quoted, view.words].join(' '), sort: orderOf(view), typing: true, loose: true });
}

/** The query language cannot escape a quote, so a value that holds one is matched by what comes before it. */
function quote(value: string): string {
  const [start, ...rest] = value.split(/["“”»」]/);
  return rest.length === 0 ? `"${start}"` : `"${start}"*`;
}
