import type { VNode } from 'preact';
import type { SearchResult } from '../../server/schemas.ts';
import { type BrowseView, go } from '../address.ts';
import { useApi } from '../api.ts';
import { Icon, iconOfKind } from '../parts/icon.tsx';
import { formatNumber, named, text } from '../text.ts';
import { searchUrl, splitFilter } from './query.ts';

/** Counting costs more than searching, so it waits until the typing pauses. */
const PAUSE_MS = 150;

export function toggleFilter(view: BrowseView, filter: string): void {
  const others = view.filters.filter((other) => other !== filter);
  go({ ...view, filters: others.length < view.filters.length ? others : [...others, filter] });
}

export function filterName(filter: string): string {
  const [facet, value] = splitFilter(filter);
  if (facet === 'kind' || facet === 'color') return named(facet === 'kind' ? text.kinds : text.colors, value);
  return facet === 'keyword' ? value.toLowerCase() : value;
}

/** The commonest values among the matches, each of which narrows the search. */
export function Facets({ view }: { view: BrowseView }): VNode {
  const { data } = useApi<SearchResult>(`${searchUrl(view)}&limit=0&facets=true`, { pauseMs: PAUSE_MS });
  const groups = Object.entries(text.facets).flatMap(([facet, title]) => {
    // Every asset has LATEST.
    const values = (data?.facets?.[facet] ?? []).filter(({ value }) => facet !== 'pin' || value !== 'LATEST');
    return values.length > 0 ? { facet, title, values } : [];
  });
  return (
    <>
      {groups.map(({ facet, title, values }) => (
        <section key={facet} aria-label={title}>
          <h3>{title}</h3>
          <div class={facet === 'kind' ? '' : 'chips'}>
            {values.map(({ value, count }) => (
              <FacetValue key={value} {...{ view, facet, value, count }} />
            ))}
          </div>
        </section>
      ))}
    </>
  );
}

function FacetValue({
  view,
  facet,
  value,
  count,
}: {
  view: BrowseView;
  facet: string;
  value: string;
  count: number;
}): VNode {
  const filter = `${facet}:${value}`;
  const name = filterName(filter);
  const button = { 'aria-pressed': view.filters.includes(filter), onClick: () => toggleFilter(view, filter) };
  if (facet === 'color') {
    const label = `${name}: ${text.assets(count)}`;
    return <button type="button" {...button} class="swatch" data-color={value} aria-label={label} title={label} />;
  }
  return (
    <button type="button" {...button} class={facet === 'kind' ? 'row' : 'chip'}>
      {facet === 'kind' && <Icon name={iconOfKind(value)} />}
      <span class="label">{name}</span>
      <span class="count">{formatNumber(count)}</span>
    </button>
  );
}
