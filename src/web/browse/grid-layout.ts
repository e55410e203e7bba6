// Where the cards of a virtual grid go. All lengths are CSS pixels.

/** Browsers cannot make an element much taller. A longer grid scrolls faster than its scroll bar. */
const MAX_HEIGHT = 8_000_000;
const CAPTION_HEIGHT = 58;
const NARROW = { below: 600, gap: 12, shrink: 0.75 };
const GAP = 18;
const SPARE_ROWS = 2;

export class GridLayout {
  readonly columns: number;
  readonly gap: number;
  readonly rowHeight: number;
  /** Of the element that is scrolled. */
  readonly height: number;
  /** How far the cards move for each pixel scrolled. */
  readonly #speed: number;

  constructor(
    private readonly total: number,
    private readonly viewport: { width: number; height: number },
    leastCardWidth: number,
  ) {
    const isNarrow = viewport.width < NARROW.below;
    this.gap = isNarrow ? NARROW.gap : GAP;
    const across = viewport.width + this.gap;
    this.columns = Math.max(1, Math.floor(across / (leastCardWidth * (isNarrow ? NARROW.shrink : 1) + this.gap)));
    this.rowHeight = Math.round(across / this.columns) + CAPTION_HEIGHT - this.gap / 2;
    const full = Math.ceil(total / this.columns) * this.rowHeight;
    this.height = Math.min(full, MAX_HEIGHT);
    this.#speed = full > MAX_HEIGHT ? (full - viewport.height) / (MAX_HEIGHT - viewport.height) : 1;
  }

  /** The cards to draw, from `first` to before `end`, and where the first row of them begins. */
  windowAt(scrollTop: number): { first: number; end: number; top: number } {
    const reached = scrollTop * this.#speed;
    const row = Math.max(0, Math.floor(reached / this.rowHeight) - SPARE_ROWS);
    const endRow = Math.ceil((reached + this.viewport.height) / this.rowHeight) + SPARE_ROWS;
    const end = Math.min(this.total, endRow * this.columns);
    return { first: Math.min(end, row * this.columns), end, top: row * this.rowHeight - (reached - scrollTop) };
  }

  /** The nearest scroll position that shows all of a card. */
  reveal(index: number, scrollTop: number): number {
    const top = Math.floor(index / this.columns) * this.rowHeight;
    const least = top + this.rowHeight - this.viewport.height;
    return Math.min(top, Math.max(least, scrollTop * this.#speed)) / this.#speed;
  }

  /** The card that a key leads to, if it is one that moves. */
  step(index: number, key: string): number | undefined {
    const page = Math.max(1, Math.floor(this.viewport.height / this.rowHeight)) * this.columns;
    const moves: Record<string, number | undefined> = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: index < this.columns ? 0 : -this.columns,
      ArrowDown: this.columns,
      PageUp: -page,
      PageDown: page,
      Home: -this.total,
      End: this.total,
    };
    const move = moves[key];
    return move === undefined ? undefined : Math.max(0, Math.min(this.total - 1, index + move));
  }
}
