// The address bar holds all that says what is shown, so that any view can be shared as a link.
import { Store } from './store.ts';

export const ORDERS = ['relevance', 'newest', 'name'] as const;
export const TABS = ['overview', 'review', 'versions', 'files', 'log'] as const;

export interface BrowseView {
  page: 'browse';
  words: string;
  /** Such as `kind:model`, the value unquoted. */
  filters: string[];
  /** `studio:/prop`; empty for everything. */
  place: string;
  order?: (typeof ORDERS)[number];
}

export interface AssetView {
  page: 'asset';
  uri: string;
  /** A number or a pin. Without it, whichever is the latest. */
  version?: string;
  compare?: string;
  tab?: (typeof TABS)[number];
}

export type View = BrowseView | AssetView | { page: 'inbox' };

export const EVERYTHING: BrowseView = { page: 'browse', words: '', filters: [], place: '' };

export const view = new Store<View>(readAddress());

/** Where "back to the library" leads. */
export let lastBrowse = EVERYTHING;
view.watch((shown) => {
  if (shown.page === 'browse') lastBrowse = shown;
});

addEventListener('popstate', () => view.set(readAddress()));

// Plain links, so that opening one in another tab works too.
addEventListener('click', (event) => {
  const link = event.target instanceof Element ? event.target.closest('a') : null;
  const isPlain = event.button === 0 && !(event.metaKey || event.ctrlKey || event.shiftKey || event.altKey);
  if (
    !link ||
    !isPlain ||
    event.defaultPrevented ||
    link.origin !== location.origin ||
    link.pathname.startsWith('/api/')
  )
    return;
  event.preventDefault();
  if (link.href !== location.href) history.pushState(null, '', link.href);
  view.set(readAddress());
});

export function go(next: View, how: 'push' | 'replace' = 'push'): void {
  view.set(next);
  try {
    history[`${how}State`](null, '', addressOf(next));
  } catch {
    // Safari refuses more than 100 in ten seconds, as when a key is held down.
  }
}

export function addressOf(shown: View): string {
  if (shown.page === 'inbox') return '/inbox';
  const pairs =
    shown.page === 'browse'
      ? [
          ['q', shown.words],
          ['in', shown.place],
          ...shown.filters.map((filter) => ['f', filter]),
          ['sort', shown.order],
        ]
      : Object.entries({ v: shown.version, compare: shown.compare, tab: shown.tab });
  const search = new URLSearchParams(pairs.filter((pair): pair is string[] => Boolean(pair[1]))).toString();
  const path = shown.page === 'browse' ? '/' : `/asset/${namesIn(shown.uri).map(encodeURIComponent).join('/')}`;
  return search ? `${path}?${search}` : path;
}

export const assetAddress = (uri: string, version?: number): string =>
  addressOf({ page: 'asset', uri, version: version?.toString() });

/** The repository, then the categories, then for an asset its name. */
export const namesIn = (uri: string): string[] => uri.replace(':', '/').split(/[/#]/).filter(Boolean);

/** The URI of a repository or a category. */
export function placeOf([repository, ...categories]: readonly string[]): string {
  return `${repository}:/${categories.join('/')}`;
}

function readAddress(): View {
  if (location.pathname === '/inbox') return { page: 'inbox' };
  const search = new URLSearchParams(location.search);
  const get = (name: string): string | undefined => search.get(name) ?? undefined;
  const names = location.pathname.split('/').filter(Boolean).slice(1).map(decodeURIComponent);
  if (names.length === 0) {
    const order = ORDERS.find((each) => each === get('sort'));
    return { page: 'browse', words: get('q') ?? '', place: get('in') ?? '', filters: search.getAll('f'), order };
  }
  const uri = names.length === 1 ? names[0] : `${placeOf(names.slice(0, -1))}#${names.at(-1)}`;
  return {
    page: 'asset',
    uri,
    version: get('v'),
    compare: get('compare'),
    tab: TABS.find((tab) => tab === get('tab')),
  };
}
