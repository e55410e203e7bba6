import type { RefObject, VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { useCanWrite } from '../api.ts';
import { posterWidth } from '../preferences.ts';
import { useStore } from '../store.ts';
import { text } from '../text.ts';
import { select, selection } from '../tidy/selection.ts';
import { Card, Tick } from './card.tsx';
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
  const [selected, canSelect] = [useStore(selection), useCanWrite()];
  const lastToggled = useRef(0);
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

  /** With Shift, everything from the card that was toggled before. */
  const toggle = (index: number, { shiftKey }: MouseEvent | KeyboardEvent): void => {
    const from = shiftKey && selected?.size ? lastToggled.current : index;
    const range = Array.from({ length: Math.abs(index - from) + 1 }, (_, step) => Math.min(from, index) + step);
    select(
      range.flatMap((each) => hitAt(results, each) ?? []),
      !selected?.has(hitAt(results, index)?.uri ?? ''),
    );
    lastToggled.current = index;
  };
  const onClick = (index: number, event: MouseEvent): void => {
    // Enter opens a card even while others are selected.
    if (!canSelect || event.detail === 0 || !(selected || event.shiftKey)) return;
    event.preventDefault();
    toggle(index, event);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === ' ' && canSelect) {
      event.preventDefault();
      toggle(current, event);
      return;
    }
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
          <Card
            hit={hitAt(results, index)}
            isCurrent={index === current}
            onFocus={() => setChosen(index)}
            onClick={(event) => onClick(index, event)}
          />
          {canSelect && (
            <Tick hit={hitAt(results, index)} selected={selected} onClick={(event) => toggle(index, event)} />
          )}
        </li>
      )),
    [first, end, current, results, text, selected, canSelect],
  );
  const rows = {
    gridTemplateColumns: `repeat(${layout.columns}, minmax(0, 1fr))`,
    gridAutoRows: `${layout.rowHeight}px`,
    columnGap: `${layout.gap}px`,
    top: `${top}px`,
  };
  return (
    <div
      ref={scroller}
      class={`grid ${selected ? 'selecting' : ''}`}
      tabIndex={-1}
      onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
    >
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
