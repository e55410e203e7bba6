import { useState } from 'preact/hooks';
import type { Hit, SearchResult } from '../../server/schemas.ts';
import { type ApiError, call, revision, useLoader } from '../api.ts';

const PAGE = 100;
/** Neither a burst of keys nor a thrown scroll bar should ask for what nobody will see. */
const PAUSE_MS = 40;
/** Pages this far from the view are dropped, so that memory stays flat on a long scroll. */
const KEPT_PAGES = 10;

export interface Results extends Omit<SearchResult, 'hits' | 'offset'> {
  /** The search that these answer. */
  url: string;
  pages: ReadonlyMap<number, { hits: Hit[]; revision: number }>;
}

export const hitAt = ({ pages }: Results, index: number): Hit | undefined =>
  pages.get(Math.floor(index / PAGE))?.hits[index % PAGE];

/**
 * The matches of a search, of which only the pages in view are fetched. Old results stay until new ones are there.
 * Call `onRange` with the first and last index in view.
 */
export function useResults(url: string): {
  results?: Results;
  error?: ApiError;
  onRange: (first: number, last: number) => void;
} {
  const [{ results, error }, setState] = useState<{ results?: Results; error?: ApiError }>({});
  // The first and last page in view, as text so that setting the same pair again draws nothing.
  const [inView, setInView] = useState('0 0');
  const isNew = results?.url !== url;
  const [first, last] = isNew ? [0, 0] : inView.split(' ').map(Number);

  useLoader(`${url} ${first} ${last}`, { pauseMs: results ? PAUSE_MS : 0 }, (signal) => {
    const current = revision.value;
    const load = async (page: number): Promise<void> => {
      try {
        const { hits, ...rest } = await call<SearchResult>('GET', `${url}&offset=${page * PAGE}&limit=${PAGE}`, {
          signal,
        });
        setState((old) => {
          const earlier = old.results?.url === url ? [...old.results.pages] : [];
          const pages = new Map(earlier.filter(([other]) => Math.abs(other - page) <= KEPT_PAGES));
          return { results: { ...rest, url, pages: pages.set(page, { hits, revision: current }) } };
        });
      } catch (failure) {
        if (!signal.aborted) setState((old) => ({ ...old, error: failure as ApiError }));
      }
    };
    const wanted = Array.from({ length: last - first + 1 }, (_, step) => first + step);
    const missing = wanted.filter((page) => isNew || error || results.pages.get(page)?.revision !== current);
    return Promise.all(missing.map(load));
  });

  return { results, error, onRange: (from, to) => setInView(`${Math.floor(from / PAGE)} ${Math.floor(to / PAGE)}`) };
}
