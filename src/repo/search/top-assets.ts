// Score-at-a-time ranking, after JASS (Lin and Trotman, 2015). The postings of all terms are taken in order of what
// they add to a score, and the work stops as soon as nothing that is left could change the top of the list.
import { countBits, type IdSet } from './id-set.ts';
import { BLOCK_IDS, RUN_HEADER, type Segment } from './postings.ts';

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

/** The `wanted` best of `matches`, where a score is the sum of weight times impact. Equal scores go by rising id. */
export function topAssets(terms: readonly ScoringTerm[], matches: IdSet, wanted: number): Scored[] {
  const count = Math.min(wanted, matches.count());
  if (count === 0) return [];
  const cursors = terms.map((term, index) =>
    advance({ term, bit: 1 << (FIRST_TERM_BIT + index), rest: term.segments[Symbol.iterator](), gain: 0 }),
  );
  const ranking = new Ranking(matches, count, mostLeft(cursors));
  for (;;) {
    const open = cursors.filter(({ segment }) => segment).sort((a, b) => b.gain - a.gain);
    const next = ranking.nextNeeded(open);
    if (!next?.segment) return ranking.top();
    ranking.add(next.segment.runs(), next.gain, next.bit);
    advance(next);
  }
}

const mostLeft = (cursors: readonly Cursor[]): number => cursors.reduce((sum, { gain }) => sum + gain, 0);

function advance(cursor: Cursor): Cursor {
  cursor.segment = cursor.rest.next().value;
  cursor.gain = cursor.term.weight * (cursor.segment?.impact ?? 0);
  return cursor;
}

const kept = new Int32Array(BLOCK_IDS);

/** Puts a run's ids that are in the set into `kept`, and counts them. It has no branch to be mispredicted. */
function keepMembers(runs: Uint16Array, start: number, members: Int32Array): number {
  const first = runs[start] * BLOCK_IDS;
  const end = start + RUN_HEADER + runs[start + 1];
  let count = 0;
  for (let at = start + RUN_HEADER; at < end; at++) {
    const id = first + runs[at];
    kept[count] = id;
    count += (members[id >> 5] >> id) & 1;
  }
  return count;
}

/** Only matches have an accumulator, which keeps them in the processor's cache. A match's slot is its rank by id. */
class Ranking {
  readonly #accumulators: Int32Array;
  readonly #maxima: Uint16Array;
  /** By slot, for the assets that have a score. */
  readonly #ids: Int32Array;
  /** The slots that have a score, the first to get one first. */
  readonly #touched: Int32Array;
  #touchedCount = 0;
  /** So many of those are known to be settled, which an asset stays: its bound only falls, and the floor only rises. */
  #settledCount = 0;
  #best = 0;
  /** How many assets have each score. Like the maxima, it is kept up only from the floor upwards. */
  readonly #histogram: Int32Array;

  constructor(
    private readonly matches: IdSet,
    private readonly count: number,
    highestScore: number,
  ) {
    const total = matches.count();
    this.#accumulators = new Int32Array(total);
    this.#ids = new Int32Array(total);
    this.#touched = new Int32Array(total);
    this.#maxima = new Uint16Array((total >> BLOCK_SHIFT) + 1);
    this.#histogram = new Int32Array(highestScore + 1);
  }

  add(runs: Uint16Array, gain: number, bit: number): void {
    const { words } = this.matches;
    const ranks = this.matches.ranks();
    const accumulators = this.#accumulators;
    const maxima = this.#maxima;
    const histogram = this.#histogram;
    const floor = this.#floor();
    for (let start = 0; start < runs.length; start += RUN_HEADER + runs[start + 1]) {
      for (let at = 0, end = keepMembers(runs, start, words); at < end; at++) {
        const id = kept[at];
        const slot = ranks[id >> 5] + countBits(words[id >> 5] & ~(-1 << id));
        const before = accumulators[slot];
        if ((before & bit) !== 0) continue;
        if (before === 0) {
          this.#touched[this.#touchedCount++] = slot;
          this.#ids[slot] = id;
        }
        accumulators[slot] = (before | bit) + gain;
        const score = (before & SCORE_MASK) + gain;
        if (score < floor) continue;
        histogram[score - gain]--;
        histogram[score]++;
        if (score <= maxima[slot >> BLOCK_SHIFT]) continue;
        maxima[slot >> BLOCK_SHIFT] = score;
        if (score > this.#best) this.#best = score;
      }
    }
  }

  /**
   * The term to go on with: of those that could still change the top or its scores, the one with the highest gain.
   * `undefined` once the top is settled. `open` is in order of falling gain.
   */
  nextNeeded(open: readonly Cursor[]): Cursor | undefined {
    const [floor, most] = [this.#floor(), mostLeft(open)];
    if (this.#touchedCount < this.#accumulators.length && most >= floor) return open[0];
    for (; this.#settledCount < this.#touchedCount; this.#settledCount++) {
      const slot = this.#touched[this.#settledCount];
      const seen = this.#accumulators[slot];
      if ((seen & SCORE_MASK) + most < floor) continue;
      let left = 0;
      let needed: Cursor | undefined;
      for (let index = 0; index < open.length; index++) {
        if ((seen & open[index].bit) !== 0 || !open[index].term.holders.has(this.#ids[slot])) continue;
        left += open[index].gain;
        needed ??= open[index];
      }
      if (needed && (seen & SCORE_MASK) + left >= floor) return needed;
    }
    return undefined;
  }

  /** Assets that only a filter matched have no score, and come last. */
  top(): Scored[] {
    const top = this.#leaders()
      .sort((a, b) => b.score - a.score || a.id - b.id)
      .slice(0, this.count);
    let slot = 0;
    for (const id of this.matches.ids()) {
      if (top.length === this.count) break;
      if (this.#accumulators[slot++] === 0) top.push({ id, score: 0 });
    }
    return top;
  }

  /** The score of the last asset in the top so far, or 1 while the top is not full. */
  #floor(): number {
    const histogram = this.#histogram;
    let score = this.#best;
    for (let above = 0; score > 1; score--) {
      above += histogram[score];
      if (above >= this.count) break;
    }
    return Math.max(1, score);
  }

  /** Every asset above the floor, and enough of those on it. Blocks whose maximum is too low are skipped. */
  #leaders(): Scored[] {
    const [accumulators, maxima, floor] = [this.#accumulators, this.#maxima, this.#floor()];
    const leaders: Scored[] = [];
    let roomOnFloor = this.count;
    for (let block = 0; block < maxima.length; block++) {
      if (maxima[block] < floor || (maxima[block] === floor && roomOnFloor <= 0)) continue;
      const end = Math.min(accumulators.length, (block + 1) << BLOCK_SHIFT);
      for (let slot = block << BLOCK_SHIFT; slot < end; slot++) {
        const score = accumulators[slot] & SCORE_MASK;
        if (score > floor || (score === floor && roomOnFloor-- > 0)) leaders.push({ id: this.#ids[slot], score });
      }
    }
    return leaders;
  }
}
