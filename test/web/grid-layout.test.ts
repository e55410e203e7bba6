import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GridLayout } from '../../src/web/browse/grid-layout.ts';

test('any card of any grid can be scrolled fully into view, and only a screenful is drawn', () => {
  const grids = fc.record({
    total: fc.integer({ min: 1, max: 1_000_000 }),
    width: fc.integer({ min: 280, max: 3800 }),
    height: fc.integer({ min: 800, max: 2000 }),
    cardWidth: fc.constantFrom(110, 200, 360),
    share: fc.constantFrom(0, 0.37, 1),
  });
  const check = ({ total, width, height, cardWidth, share }) => {
    const layout = new GridLayout(total, { width, height }, cardWidth);
    const index = Math.round(share * (total - 1));
    const scrollTop = layout.reveal(index, 0);
    const { first, end, top } = layout.windowAt(scrollTop);
    const onScreen = top + Math.floor((index - first) / layout.columns) * layout.rowHeight - scrollTop;
    expect(layout.height).toBeLessThanOrEqual(8_000_000);
    expect(scrollTop).toBeLessThan(Math.max(0, layout.height - height) + 1);
    expect(index >= first && index < end).toBe(true);
    expect(onScreen > -1 && onScreen + layout.rowHeight < height + 1).toBe(true);
    expect((end - first) / layout.columns).toBeLessThan(height / layout.rowHeight + 7);
  };
  fc.assert(fc.property(grids, check), { seed: 1, numRuns: 500 });
});
