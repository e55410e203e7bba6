import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Repository } from '../../server/schemas.ts';
import { addressOf, type BrowseView, go, namesIn, ORDERS } from '../address.ts';
import { useCanWrite } from '../api.ts';
import { Breadcrumbs } from '../parts/breadcrumbs.tsx';
import { Icon, IconButton } from '../parts/icon.tsx';
import { Failure, Loading, Notice } from '../parts/notice.tsx';
import { POSTER_WIDTHS, posterWidth } from '../preferences.ts';
import { useShortcuts } from '../shortcuts.ts';
import { useStore } from '../store.ts';
import { named, text } from '../text.ts';
import { stopSelecting } from '../tidy/selection.ts';
import { SelectButton, SelectionBar } from '../tidy/selection-bar.tsx';
import { TidyLinks } from '../tidy/tidy-links.tsx';
import { beginPublishing } from '../upload/publishing.tsx';
import { Facets, filterName, toggleFilter } from './facets.tsx';
import { focusGrid, Grid } from './grid.tsx';
import { Places } from './places.tsx';
import { orderOf, searchUrl, splitFilter } from './query.ts';
import { type Results, useResults } from './results.ts';

export function BrowsePage(props: { view: BrowseView; repositories: readonly Repository[]; isHidden: boolean }): VNode {
  const { view, repositories, isHidden } = props;
  const url = searchUrl(view);
  const { results, error, onRange } = useResults(url);
  const [showsSidebar, setShowsSidebar] = useState(false);
  useEffect(() => setShowsSidebar(false), [view.place]);
  useShortcuts(
    isHidden
      ? {}
      : {
          ArrowDown: focusGrid,
          ArrowRight: focusGrid,
          Escape: () => (showsSidebar ? setShowsSidebar(false) : stopSelecting()),
        },
  );
  useFocusOnReturn(isHidden);

  // A query is malformed at many moments while it is typed, and that is no reason to empty the page.
  // The message's later lines point at the fault, and line up only in a terminal.
  const fault = error?.code === 'usage' ? error.message.split('\n')[0] : undefined;
  const hasFailed = error && !(results && (fault || results.url === url));
  const remarks = results ? (fault ? [fault] : remarksOn(results)) : [];
  const content = (): VNode => {
    if (hasFailed) return fault ? <BadSearch view={view} fault={fault} /> : <Failure error={error} />;
    if (!results) return <Loading hint={text.indexing} />;
    return results.total === 0 ? <Nothing view={view} /> : <Grid results={results} onRange={onRange} />;
  };
  return (
    <div class="page browse" inert={isHidden}>
      <aside class={`sidebar ${showsSidebar ? 'shown' : ''}`}>
        <header class="narrow">
          <h2>{text.filters}</h2>
          <IconButton icon="close" label={text.close} onClick={() => setShowsSidebar(false)} />
        </header>
        <Places view={view} repositories={repositories} />
        <TidyLinks />
        <Facets view={view} />
      </aside>
      <main>
        <Heading view={view} total={hasFailed ? undefined : results?.total} onFilters={() => setShowsSidebar(true)} />
        {(view.filters.length > 0 || remarks.length > 0) && <Remarks view={view} remarks={remarks} />}
        {content()}
        <SelectionBar url={url} repositories={repositories} />
      </main>
    </div>
  );
}

function remarksOn({ corrections, partial, warnings }: Results): string[] {
  return [
    ...corrections.map(({ used, typed }) => text.corrected(used, typed)),
    ...(partial ? [text.partial] : []),
    ...warnings,
  ];
}

/** Coming back from an asset, the keyboard is on its card again. */
function useFocusOnReturn(isHidden: boolean): void {
  const wasHidden = useRef(isHidden);
  useLayoutEffect(() => {
    if (wasHidden.current && !document.activeElement?.matches('input')) focusGrid();
    wasHidden.current = isHidden;
  }, [isHidden]);
}

function Heading({ view, total, onFilters }: { view: BrowseView; total?: number; onFilters: () => void }): VNode {
  const names = namesIn(view.place);
  const size = POSTER_WIDTHS.indexOf(useStore(posterWidth));
  return (
    <header class="heading">
      <div class="heading-text">
        {names.length > 1 && <Breadcrumbs names={names.slice(0, -1)} />}
        <h1>{names.at(-1) ?? (view.words ? text.results : text.library)}</h1>
        <span class="total" role="status">
          {total !== undefined && text.assets(total)}
        </span>
      </div>
      <span class="poster-size wide">
        <Icon name="all" />
        <input
          type="range"
          max={POSTER_WIDTHS.length - 1}
          value={size}
          aria-label={text.posterSize}
          title={text.posterSize}
          onInput={(event) => posterWidth.set(POSTER_WIDTHS[event.currentTarget.valueAsNumber])}
        />
      </span>
      <select
        aria-label={text.sortBy}
        value={orderOf(view)}
        onChange={({ currentTarget }) => go({ ...view, order: ORDERS.find((order) => order === currentTarget.value) })}
      >
        {ORDERS.filter((order) => order !== 'relevance' || view.words.trim() !== '').map((order) => (
          <option key={order} value={order}>
            {text.orders[order]}
          </option>
        ))}
      </select>
      <SelectButton />
      <IconButton class="narrow" icon="filter" label={text.filters} onClick={onFilters} />
    </header>
  );
}

function Remarks({ view, remarks }: { view: BrowseView; remarks: readonly string[] }): VNode {
  return (
    <div class="chips remarks">
      {view.filters.map((filter) => (
        <button
          key={filter}
          type="button"
          class="chip chosen"
          aria-label={text.removeFilter(filterName(filter))}
          onClick={() => toggleFilter(view, filter)}
        >
          <span class="count">{named(text.facets, splitFilter(filter)[0])}</span>
          <span class="label">{filterName(filter)}</span>
          <Icon name="close" />
        </button>
      ))}
      <span role="status">{remarks.join(' ')}</span>
    </div>
  );
}

function BadSearch({ view, fault }: { view: BrowseView; fault: string }): VNode {
  return (
    <Notice icon="search" title={text.badSearch}>
      <p role="alert">{fault}</p>
      <a class="button" href={addressOf({ ...view, words: '', filters: [] })}>
        {text.clearFilters}
      </a>
    </Notice>
  );
}

function Nothing({ view }: { view: BrowseView }): VNode {
  const canWrite = useCanWrite();
  if (view.words.trim() !== '' || view.filters.length > 0) {
    return (
      <Notice icon="search" title={text.noMatches}>
        <p>{text.noMatchesHint}</p>
        <a class="button" href={addressOf(view.place ? { ...view, place: '' } : { ...view, words: '', filters: [] })}>
          {view.place ? text.searchEverywhere : text.clearFilters}
        </a>
      </Notice>
    );
  }
  return (
    <Notice icon="model" title={view.place ? text.emptyPlace : text.emptyLibrary}>
      <p>{canWrite ? text.emptyHint : text.emptyForReaders}</p>
      {canWrite && (
        <>
          <code class="command">sq publish FOLDER</code>
          <button type="button" class="button primary" onClick={() => beginPublishing()}>
            {text.chooseFiles}
          </button>
        </>
      )}
    </Notice>
  );
}
