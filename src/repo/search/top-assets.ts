// Score-at-a-time ranking, after JASS (Lin and Trotman, 2015). The postings of all terms are taken in order of what
// they add to a score, and the work stops as soon as nothing that is left could change the top of the list.
import type { IdSet } from './id-set.ts';

/** The assets in which a term has one impact. */
export interface Segment {
  impact: number;
  /** Called at most once. Ranking writes over the array. */
  ids(): Uint32Array;
}

export interface ScoringTerm {
  /** From 1 to `MAX_WEIGHT`. */
  weight: number;
  /** Highest impact first. An asset that is in several counts with its first. */
  segments: Iterable<Segment>;
  /** Every asset that is in some segment. */
  holders: IdSet;
}

export interface Scored {
  id: number;
  score: number;
}

/** An accumulator has 16 bits for the score, which these limits respect, and one for each term that it has seen. */
export const MAX_SCORING_TERMS = 16;
export const MAX_WEIGHT = 127;
const SCORE_MASK = 0xffff;
const FIRST_TERM_BIT = 16;

/** One maximum is kept for every 2 to the power of this many accumulators. */
const BLOCK_SHIFT = 6;

interface Cursor {
  term: ScoringTerm;
  bit: number;
  rest: Iterator<Segment>;
  segment?: Segment;
  /** What the next segment adds, which is the most that this term can still give any asset. */
  gain: number;
}

/** Kept between queries, all zero: allocating megabytes would cost more than a query does. */
let accumulators = new Uint32Array(0);
let touched = new Uint32Array(0);

/**
 * The `count` best of `matches`, where a score is the sum of weight times impact. Equal scores go by rising id.
 * `count` is at most `total`, the size of `matches`.
 */
export function topAssets(terms: readonly ScoringTerm[], matches: IdSet, total: number, count: number): Scored[] {
  if (count === 0) return [];
  const cursors = terms.map((term, index) =>
    advance({ term, bit: 1 << (FIRST_TERM_BIT + index), rest: term.segments[Symbol.iterator](), gain: 0 }),
  );
  using ranking = new Ranking(matches, total, count, mostLeft(cursors));
  for (;;) {
    const open = cursors.filter(({ segment }) => segment).sort((a, b) => b.gain - a.gain);
    const [best] = open;
    if (!best?.segment || ranking.isSettled(open)) return ranking.top();
    ranking.add(best.segment.ids(), best.gain, best.bit);
    advance(best);
  }
}

const mostLeft = (cursors: readonly Cursor[]): number => cursors.reduce((sum, { gain }) => sum + gain, 0);

function advance(cursor: Cursor): Cursor {
  cursor.segment = cursor.rest.next().value;
  cursor.gain = cursor.term.weight * (cursor.segment?.impact ?? 0);
  return cursor;
}

/** Moves the ids that are in the set to the front, and counts them. It has no branch for the processor to mispredict. */
function keepMembers(ids: Uint32Array, members: Uint32Array): number {
  let kept = 0;
  for (let at = 0; at < ids.length; at++) {
    const id = ids[at];
    ids[kept] = id;
    kept += (members[id >>> 5] >>> id) & 1;
  }
  return kept;
}

class Ranking implements Disposable {
  readonly #maxima: Uint16Array;
  /** How many assets have each score. */
  readonly #histogram: Int32Array;
  #touchedCount = 0;

  constructor(
    private readonly matches: IdSet,
    private readonly total: number,
    private readonly count: number,
    highestScore: number,
  ) {
    if (accumulators.length < matches.capacity) {
      accumulators = new Uint32Array(matches.capacity);
      touched = new Uint32Array(matches.capacity);
    }
    this.#maxima = new Uint16Array((matches.capacity >>> BLOCK_SHIFT) + 1);
    this.#histogram = new Int32Array(highestScore + 1);
  }

  add(ids: Uint32Array, gain: number, bit: number): void {
    const scores = accumulators;
    const list = touched;
    const maxima = this.#maxima;
    const histogram = this.#histogram;
    let length = this.#touchedCount;
    for (let at = 0, end = keepMembers(ids, this.matches.words); at < end; at++) {
      const id = ids[at];
      const before = scores[id];
      if ((before & bit) !== 0) continue;
      if (before === 0) list[length++] = id;
      scores[id] = (before | bit) + gain;
      const score = (before & SCORE_MASK) + gain;
      histogram[score - gain]--;
      histogram[score]++;
      if (score > maxima[id >>> BLOCK_SHIFT]) maxima[id >>> BLOCK_SHIFT] = score;
    }
    this.#touchedCount = length;
  }

  /** Whether the segments that are left can change neither who is in the top nor any of their scores. */
  isSettled(open: readonly Cursor[]): boolean {
    const [floor, most] = [this.#floor(), mostLeft(open)];
    if (this.#touchedCount < this.total && most >= floor) return false;
    for (let at = 0; at < this.#touchedCount; at++) {
      const id = touched[at];
      const seen = accumulators[id];
      if ((seen & SCORE_MASK) + most < floor) continue;
      let left = 0;
      for (let index = 0; index < open.length; index++) {
        if ((seen & open[index].bit) === 0 && open[index].term.holders.has(id)) left += open[index].gain;
      }
      if (left > 0 && (seen & SCORE_MASK) + left >= floor) return false;
    }
    return true;
  }

  /** Assets that only a filter matched have no score, and come last. */
  top(): Scored[] {
    const top = this.#leaders()
      .sort((a, b) => b.score - a.score || a.id - b.id)
      .slice(0, this.count);
    for (const id of this.matches.ids()) {
      if (top.length === this.count) break;
      if (accumulators[id] === 0) top.push({ id, score: 0 });
    }
    return top;
  }

  [Symbol.dispose](): void {
    for (let at = 0; at < this.#touchedCount; at++) accumulators[touched[at]] = 0;
  }

  /** The score of the last asset in the top so far, or 1 while the top is not full. */
  #floor(): number {
    let score = this.#histogram.length - 1;
    for (let above = 0; score > 1; score--) {
      above += this.#histogram[score];
      if (above >= this.count) break;
    }
    return Math.max(1, score);
  }

  /** Every asset above the floor, and enough of those on it. Blocks whose maximum is too low are skipped. */
  #leaders(): Scored[] {
    const [scores, maxima, floor] = [accumulators, this.#maxima, this.#floor()];
    const leaders: Scored[] = [];
    let roomOnFloor = this.count;
    for (let block = 0; block < maxima.length; block++) {
      if (maxima[block] < floor || (maxima[block] === floor && roomOnFloor <= 0)) continue;
      for (let id = block << BLOCK_SHIFT, end = id + (1 << BLOCK_SHIFT); id < end; id++) {
        const score = scores[id] & SCORE_MASK;
        if (score > floor || (score === floor && roomOnFloor-- > 0)) leaders.push({ id, score });
      }
    }
    return leaders;
  }
}
