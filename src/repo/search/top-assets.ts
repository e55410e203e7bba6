// Score-at-a-time ranking, after JASS (Lin and Trotman, 2015). The postings of all terms are taken in order of what
// they add to a score, and the work stops as soon as nothing that is left could change the top of the list.
import type { IdSet } from './id-set.ts';

/** The assets in which a term has one impact. */
export interface Segment {
  impact: number;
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
const BLOCK_SHIFT = 7;

/** A score and an id are packed into one number, which sorts natively. */
const ID_RANGE = 2 ** 32;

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
  using ranking = new Ranking(matches, total, count);
  const cursors = terms.map((term, index) =>
    advance({ term, bit: 1 << (FIRST_TERM_BIT + index), rest: term.segments[Symbol.iterator](), gain: 0 }),
  );
  for (;;) {
    const open = cursors.filter(({ segment }) => segment).sort((a, b) => b.gain - a.gain);
    const [best] = open;
    if (!best?.segment) return ranking.finish();
    const settled = ranking.settledTop(open);
    if (settled) return settled;
    ranking.add(best.segment.ids(), best.gain, best.bit);
    advance(best);
  }
}

function advance(cursor: Cursor): Cursor {
  cursor.segment = cursor.rest.next().value;
  cursor.gain = cursor.term.weight * (cursor.segment?.impact ?? 0);
  return cursor;
}

class Ranking implements Disposable {
  readonly #maxima: Uint16Array;
  #touchedCount = 0;
  #best = 0;
  /** No asset with a lower score can end up in the top. */
  #floor = 1;

  constructor(
    private readonly matches: IdSet,
    private readonly total: number,
    private readonly count: number,
  ) {
    if (accumulators.length < matches.capacity) {
      accumulators = new Uint32Array(matches.capacity);
      touched = new Uint32Array(matches.capacity);
    }
    this.#maxima = new Uint16Array((matches.capacity >>> BLOCK_SHIFT) + 1);
  }

  add(ids: Uint32Array, gain: number, bit: number): void {
    const [scores, list, maxima, members] = [accumulators, touched, this.#maxima, this.matches.words];
    let length = this.#touchedCount;
    for (let at = 0; at < ids.length; at++) {
      const id = ids[at];
      if ((members[id >>> 5] & (1 << id)) === 0) continue;
      const before = scores[id];
      if ((before & bit) !== 0) continue;
      if (before === 0) list[length++] = id;
      scores[id] = (before | bit) + gain;
      const score = (before & SCORE_MASK) + gain;
      if (score <= maxima[id >>> BLOCK_SHIFT]) continue;
      maxima[id >>> BLOCK_SHIFT] = score;
      if (score > this.#best) this.#best = score;
    }
    this.#touchedCount = length;
  }

  /** The top, if the segments that are left can change neither who is in it nor any of their scores. */
  settledTop(open: readonly Cursor[]): Scored[] | undefined {
    const mostLeft = open.reduce((sum, { gain }) => sum + gain, 0);
    const mostForUntouched = this.#touchedCount < this.total ? mostLeft : 0;
    if (this.#touchedCount < this.count || mostForUntouched >= this.#best) return undefined;
    const top = this.#select();
    const last = top[top.length - 1];
    if (mostForUntouched >= last.score) return undefined;
    for (let at = 0; at < this.#touchedCount; at++) {
      const id = touched[at];
      const seen = accumulators[id];
      if ((seen & SCORE_MASK) + mostLeft < last.score) continue;
      let left = 0;
      for (let index = 0; index < open.length; index++) {
        if ((seen & open[index].bit) === 0 && open[index].term.holders.has(id)) left += open[index].gain;
      }
      const reach = (seen & SCORE_MASK) + left;
      if (left > 0 && (reach > last.score || (reach === last.score && id < last.id))) return undefined;
    }
    return top;
  }

  /** The top once every segment is in. Assets that only a filter matched have no score, and come last. */
  finish(): Scored[] {
    const top = this.#select();
    for (const id of this.matches.ids()) {
      if (top.length === this.count) break;
      if (accumulators[id] === 0) top.push({ id, score: 0 });
    }
    return top;
  }

  [Symbol.dispose](): void {
    for (let at = 0; at < this.#touchedCount; at++) accumulators[touched[at]] = 0;
  }

  /** Looks only into the blocks whose maximum reaches the floor. */
  #select(): Scored[] {
    const [scores, maxima, { count }] = [accumulators, this.#maxima, this];
    // As many blocks as are wanted hold an asset with at least this score, and scores only rise.
    const floor = Math.max(this.#floor, count <= maxima.length ? maxima.toSorted()[maxima.length - count] : 0);
    const keys: number[] = [];
    let roomAtFloor = count;
    for (let block = 0; block < maxima.length; block++) {
      if (maxima[block] < floor || (maxima[block] === floor && roomAtFloor <= 0)) continue;
      for (let id = block << BLOCK_SHIFT, end = id + (1 << BLOCK_SHIFT); id < end; id++) {
        const score = scores[id] & SCORE_MASK;
        if (score > floor || (score === floor && roomAtFloor-- > 0)) keys.push((SCORE_MASK - score) * ID_RANGE + id);
      }
    }
    const top = Array.from(Float64Array.from(keys).sort().subarray(0, count), (key) => ({
      id: key % ID_RANGE,
      score: SCORE_MASK - Math.floor(key / ID_RANGE),
    }));
    this.#floor = top[count - 1]?.score ?? floor;
    return top;
  }
}
