import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { text } from '../text.ts';

const MORE = 500;

/** The first of a long list, and the button that shows more of it. */
export function useShortList<T>(items: readonly T[], atFirst: number): [shown: T[], more: VNode | false] {
  const [limit, setLimit] = useState(atFirst);
  const more = items.length > limit && (
    <button type="button" class="button more" onClick={() => setLimit(limit + MORE)}>
      {items.length > limit + MORE ? text.showMore : text.showAll(items.length)}
    </button>
  );
  return [items.slice(0, limit), more];
}
