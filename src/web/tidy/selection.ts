import type { Hit, SearchResult } from '../../server/schemas.ts';
import { call } from '../api.ts';
import { toast } from '../parts/toast.tsx';
import { Store } from '../store.ts';
import { text } from '../text.ts';

/** What the server takes in one request. */
const MAX_SELECTED = 500;

/** By URI, in the order of choosing. `undefined` while a click on a card opens it. */
export const selection = new Store<ReadonlyMap<string, Hit> | undefined>(undefined);

export const stopSelecting = (): void => selection.set(undefined);

export function select(hits: readonly Hit[], isSelected = true): void {
  const next = new Map(selection.value);
  for (const hit of hits) {
    if (isSelected) next.set(hit.uri, hit);
    else next.delete(hit.uri);
  }
  if (next.size > MAX_SELECTED) toast(text.tidy.atMost(MAX_SELECTED), 'failure');
  selection.set(new Map([...next].slice(0, MAX_SELECTED)));
}

/** Every match of a search, also those that have not been scrolled to. */
export async function selectAll(searchUrl: string): Promise<void> {
  const { hits, total } = await call<SearchResult>('GET', `${searchUrl}&limit=${MAX_SELECTED}`);
  select(hits);
  if (total > hits.length) toast(text.tidy.atMost(MAX_SELECTED), 'failure');
}
