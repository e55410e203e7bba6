// For each term, the assets that hold it, grouped by impact. A broad term also has its assets as a bitmap.
// Both are stored in blocks of ids, so that an edit rewrites the same few kilobytes in a repository of any size.
import { DamagedCache, type Database, parseStored } from '../cache/database.ts';
import { groupBy } from '../group-by.ts';
import { DOCUMENT_IMPACT, MAX_IMPACT } from './document.ts';
import { IdSet } from './id-set.ts';
import { prefixRange } from './labels.ts';

export const BLOCK_IDS = 1 << 14;
const BLOCK_WORDS = BLOCK_IDS / 32;

/** The assets in which a term has one impact. */
export interface Segment {
  impact: number;
  /** One run after another: the number of a block, a count, and so many ids counted from the start of that block. */
  runs(): Uint16Array;
}

export const RUN_HEADER = 2;

/** An asset gains or loses a term. */
export interface PostingChange {
  id: number;
  impact: number;
  isAdded: boolean;
}

export const blockOf = (id: number): number => Math.floor(id / BLOCK_IDS);

/** Highest impact first. A segment's ids are fetched only if ranking gets that far. */
export function* segmentsOf(database: Database, term: string): Generator<Segment> {
  const below = 'SELECT max(impact) FROM postings WHERE term = ? AND impact < ?';
  const next = (limit: number): number => database.value<number | null>(below, term, limit) ?? 0;
  for (let impact = next(Number.MAX_SAFE_INTEGER); impact > 0; impact = next(impact))
    yield segmentAt(database, term, impact);
}

/** The segments of all the terms that start with `prefix`, and of `others`, as if they were one term. */
export function prefixSegments(database: Database, prefix: string, others: readonly string[]): Segment[] {
  const sql = `SELECT impact, CAST(group_concat(ids, '') AS BLOB) AS ids FROM postings
    WHERE (term >= ? AND term < ?) OR term IN (SELECT value FROM json_each(?)) GROUP BY impact ORDER BY impact DESC`;
  return database
    .rows<{ impact: number; ids: Uint8Array }>(sql, ...prefixRange(prefix), JSON.stringify(others))
    .map(({ impact, ids }) => ({ impact, runs: () => viewOf(Uint16Array, ids) }));
}

/** The segments of many terms, in no order, for one look at the index. */
export function segmentsOfEach(database: Database, terms: readonly string[]): Map<string, Segment[]> {
  const sql = 'SELECT DISTINCT term, impact FROM postings WHERE term IN (SELECT value FROM json_each(?))';
  const rows = database.rows<{ term: string; impact: number }>(sql, JSON.stringify(terms));
  const segmentsIn = (group: typeof rows): Segment[] =>
    group.map(({ term, impact }) => segmentAt(database, term, impact));
  return new Map(groupBy(rows, ({ term }) => term).map((group) => [group[0].term, segmentsIn(group)]));
}

function segmentAt(database: Database, term: string, impact: number): Segment {
  const sql = "SELECT CAST(group_concat(ids, '') AS BLOB) FROM postings WHERE term = ? AND impact = ?";
  return { impact, runs: () => viewOf(Uint16Array, database.value<Uint8Array>(sql, term, impact)) };
}

/** The same runs, with only the ids that are in the set. */
export function runsAmong(runs: Uint16Array, set: IdSet): Uint16Array {
  const kept = new Uint16Array(runs.length);
  let length = 0;
  for (let start = 0; start < runs.length; start += RUN_HEADER + runs[start + 1]) {
    const all = runs.subarray(start + RUN_HEADER, start + RUN_HEADER + runs[start + 1]);
    const ids = all.filter((id) => set.has(runs[start] * BLOCK_IDS + id));
    kept.set([runs[start], ids.length], length);
    kept.set(ids, length + RUN_HEADER);
    length += RUN_HEADER + ids.length;
  }
  return kept.subarray(0, length);
}

/** The assets that hold any of these terms outside their licence and readme. */
export function holdersOf(database: Database, terms: readonly string[], capacity: number): IdSet {
  const sql = `SELECT CAST(group_concat(ids, '') AS BLOB) FROM postings
    WHERE term IN (SELECT value FROM json_each(?)) AND impact > ${DOCUMENT_IMPACT}`;
  const runs = viewOf(Uint16Array, database.value<Uint8Array | null>(sql, JSON.stringify(terms)) ?? new Uint8Array());
  const holders = new IdSet(capacity);
  for (let start = 0; start < runs.length; start += RUN_HEADER + runs[start + 1]) {
    const words = holders.words.subarray(runs[start] * BLOCK_WORDS);
    for (let at = start + RUN_HEADER, end = at + runs[start + 1]; at < end; at++) words[runs[at] >> 5] |= 1 << runs[at];
  }
  return holders;
}

/** `changes` are in the order in which they happened. */
export function changePostings(database: Database, term: string, changes: readonly PostingChange[]): void {
  const scored = changes.filter(({ impact }) => impact > 0);
  for (const group of groupBy(scored, ({ id, impact }) => impact + (MAX_IMPACT + 1) * blockOf(id))) {
    const block = blockOf(group[0].id);
    const key = [term, group[0].impact, block];
    const where = 'WHERE term = ? AND impact = ? AND block = ?';
    const stored = database.value<Uint8Array>(`SELECT ids FROM postings ${where}`, ...key);
    const isHeld = new Map(group.map(({ id, isAdded }) => [id % BLOCK_IDS, isAdded]));
    const ids = stored
      ? Array.from(viewOf(Uint16Array, stored).subarray(RUN_HEADER)).filter((id) => !isHeld.has(id))
      : [];
    for (const [id, isAdded] of isHeld) if (isAdded) ids.push(id);
    const run = Uint16Array.from([block, ids.length, ...ids]);
    if (ids.length === 0) database.run(`DELETE FROM postings ${where}`, ...key);
    else database.run('INSERT OR REPLACE INTO postings VALUES (?, ?, ?, ?)', ...key, bytesOf(run));
  }
}

/** `capacity` is a whole number of blocks. */
export function readImage(database: Database, term: string, capacity: number): IdSet {
  const sql = `SELECT json_group_array(block) AS blocks, CAST(group_concat(bits, '') AS BLOB) AS bits
    FROM bitmaps WHERE term = ? AND block < ?`;
  const row = database.row<{ blocks: string; bits: Uint8Array | null }>(sql, term, blockOf(capacity));
  const blocks = parseStored<number[]>(row?.blocks);
  const words = viewOf(Int32Array, row?.bits, blocks.length * BLOCK_WORDS);
  // A broad term is usually in every block, and then what was read is the set already.
  if (blocks.length === blockOf(capacity) && blocks.every((block, at) => block === at))
    return new IdSet(capacity, words);
  const set = new IdSet(capacity);
  for (const [at, block] of blocks.entries()) {
    set.words.set(words.subarray(at * BLOCK_WORDS, (at + 1) * BLOCK_WORDS), block * BLOCK_WORDS);
  }
  return set;
}

export function changeBitmap(
  database: Database,
  term: string,
  changes: readonly Omit<PostingChange, 'impact'>[],
): void {
  for (const group of groupBy(changes, ({ id }) => blockOf(id))) {
    const key = [term, blockOf(group[0].id)];
    const set = new IdSet(BLOCK_IDS);
    const stored = database.value<Uint8Array>('SELECT bits FROM bitmaps WHERE term = ? AND block = ?', ...key);
    if (stored) set.words.set(viewOf(Int32Array, stored, BLOCK_WORDS));
    for (const { id, isAdded } of group) {
      if (isAdded) set.add(id % BLOCK_IDS);
      else set.delete(id % BLOCK_IDS);
    }
    const sql = 'INSERT INTO bitmaps VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET bits = excluded.bits';
    database.run(sql, ...key, bytesOf(set.words));
  }
}

const bytesOf = (numbers: Uint16Array | Int32Array): Uint8Array => new Uint8Array(numbers.buffer);

interface ViewType<View> {
  new (buffer: ArrayBufferLike, offset: number, length: number): View;
  BYTES_PER_ELEMENT: number;
}

function viewOf<View>(Type: ViewType<View>, bytes: Uint8Array | null | undefined, expected?: number): View {
  const length = bytes instanceof Uint8Array ? bytes.length / Type.BYTES_PER_ELEMENT : Number.NaN;
  if (!bytes || length !== (expected ?? Math.floor(length))) throw new DamagedCache('A list of assets is damaged');
  const aligned = bytes.byteOffset % Type.BYTES_PER_ELEMENT === 0 ? bytes : Uint8Array.from(bytes);
  return new Type(aligned.buffer, aligned.byteOffset, length);
}
