import type { RefObject, VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { posterWidth } from '../preferences.ts';
import { useStore } from '../store.ts';
import { text } from '../text.ts';
import { Card } from './card.tsx';
import { GridLayout } from './grid-layout.ts';
import { hitAt, type Results } from './results.ts';

/** Gives the keyboard to the grid's current card. */
export function focusGrid(): void {
  document.querySelector<HTMLElement>('.card[tabindex="0"]')?.focus({ preventScroll: true });
}

/** Only the rows in view exist. */
export function Grid({
  results,
  onRange,
}: {
  results: Results;
  onRange: (first: number, last: number) => void;
}): VNode {
  const scroller = useRef<HTMLDivElement>(null);
  const [scrollTop, setScrollTop] = useState(0);
  const [chosen, setChosen] = useState(0);
  const wantsFocus = useRef(false);
  const layout = new GridLayout(results.total, useSize(scroller), Number(useStore(posterWidth)));
  const { first, end, top } = layout.windowAt(scrollTop);
  const current = chosen >= first && chosen < end ? chosen : first;

  const scrollTo = (position: number): void => {
    scroller.current?.scrollTo(0, position);
    setScrollTop(scroller.current?.scrollTop ?? 0);
  };
  useLayoutEffect(() => {
    scrollTo(0);
    setChosen(0);
  }, [results.url]);
  useLayoutEffect(() => onRange(first, Math.max(first, end - 1)), [first, end]);
  useLayoutEffect(() => {
    if (wantsFocus.current) focusGrid();
    wantsFocus.current = false;
  });

  const onKeyDown = (event: KeyboardEvent): void => {
    const next = event.altKey || event.metaKey ? undefined : layout.step(current, event.key);
    if (next === undefined) return;
    event.preventDefault();
    wantsFocus.current = next !== current;
    setChosen(next);
    scrollTo(layout.reveal(next, scrollTop));
  };
  // Most scroll events stay within a row, and then no card needs drawing again.
  const cards = useMemo(
    () =>
      Array.from({ length: end - first }, (_, step) => first + step).map((index) => (
        <li key={index} aria-posinset={index + 1} aria-setsize={results.total}>
          <Card hit={hitAt(results, index)} isCurrent={index === current} onFocus={() => setChosen(index)} />
        </li>
      )),
    [first, end, current, results, text],
  );
  const rows = {
    gridTemplateColumns: `repeat(${layout.columns}, minmax(0, 1fr))`,
    gridAutoRows: `${layout.rowHeight}px`,
    columnGap: `${layout.gap}px`,
    top: `${top}px`,
  };
  return (
    <div ref={scroller} class="grid" tabIndex={-1} onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}>
      <div class="grid-extent" style={{ height: `${layout.height}px` }}>
        <ul style={rows} onKeyDown={onKeyDown}>
          {cards}
        </ul>
      </div>
    </div>
  );
}

/** The room inside an element's padding. */
function useSize(element: RefObject<HTMLElement | null>): { width: number; height: number } {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setSize(contentRect));
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return size;
}
