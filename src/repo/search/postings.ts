// For each term, the assets that hold it, grouped by impact. A broad term also has its assets as a bitmap.
// Both are stored in blocks of ids, so that an edit rewrites the same few kilobytes in a repository of any size.
import { DamagedCache, type Database, parseStored } from '../cache/database.ts';
import { IdSet } from './id-set.ts';
import { prefixRange } from './labels.ts';
import type { Segment } from './top-assets.ts';

export const BLOCK_IDS = 1 << 14;
const BLOCK_WORDS = BLOCK_IDS / 32;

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
  const blocks = "SELECT CAST(group_concat(ids, '') AS BLOB) FROM postings WHERE term = ? AND impact = ?";
  const next = (limit: number): number => database.value<number | null>(below, term, limit) ?? 0;
  for (let found = next(Number.MAX_SAFE_INTEGER); found > 0; found = next(found)) {
    const impact = found;
    yield { impact, ids: () => wordsOf(database.value<Uint8Array>(blocks, term, impact)) };
  }
}

/** The segments of all the terms that start with `prefix`, and of `others`, as if they were one term. */
export function prefixSegments(database: Database, prefix: string, others: readonly string[]): Segment[] {
  const sql = `SELECT impact, CAST(group_concat(ids, '') AS BLOB) AS ids FROM postings
    WHERE (term >= ? AND term < ?) OR term IN (SELECT value FROM json_each(?)) GROUP BY impact ORDER BY impact DESC`;
  return database
    .rows<{ impact: number; ids: Uint8Array }>(sql, ...prefixRange(prefix), JSON.stringify(others))
    .map(({ impact, ids }) => ({ impact, ids: () => wordsOf(ids) }));
}

/** `changes` are in the order in which they happened. */
export function changePostings(database: Database, term: string, changes: readonly PostingChange[]): void {
  const scored = changes.filter(({ impact }) => impact > 0);
  for (const group of groupBy(scored, ({ id, impact }) => impact + 256 * blockOf(id))) {
    const key = [term, group[0].impact, blockOf(group[0].id)];
    const where = 'WHERE term = ? AND impact = ? AND block = ?';
    const stored = database.value<Uint8Array>(`SELECT ids FROM postings ${where}`, ...key);
    const isHeld = new Map(group.map(({ id, isAdded }) => [id, isAdded]));
    const ids = stored ? Array.from(wordsOf(stored)).filter((id) => !isHeld.has(id)) : [];
    for (const [id, isAdded] of isHeld) if (isAdded) ids.push(id);
    if (ids.length === 0) database.run(`DELETE FROM postings ${where}`, ...key);
    else database.run('INSERT OR REPLACE INTO postings VALUES (?, ?, ?, ?)', ...key, bytesOf(Uint32Array.from(ids)));
  }
}

/** `capacity` is a whole number of blocks. */
export function readBitmap(database: Database, term: string, capacity: number): IdSet {
  const set = new IdSet(capacity);
  const sql = `SELECT json_group_array(block) AS blocks, CAST(group_concat(bits, '') AS BLOB) AS bits
    FROM bitmaps WHERE term = ? AND block < ?`;
  const row = database.row<{ blocks: string; bits: Uint8Array | null }>(sql, term, blockOf(capacity));
  const blocks = parseStored<number[]>(row?.blocks);
  const words = wordsOf(row?.bits ?? undefined, blocks.length * BLOCK_WORDS);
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
    if (stored) set.words.set(wordsOf(stored, BLOCK_WORDS));
    for (const { id, isAdded } of group) {
      if (isAdded) set.add(id % BLOCK_IDS);
      else set.delete(id % BLOCK_IDS);
    }
    const sql = 'INSERT INTO bitmaps VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET bits = excluded.bits';
    database.run(sql, ...key, bytesOf(set.words));
  }
}

function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => number): Iterable<Item[]> {
  const groups = new Map<number, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups.values();
}

const bytesOf = (words: Uint32Array): Uint8Array => new Uint8Array(words.buffer);

function wordsOf(bytes: Uint8Array | undefined, expected?: number): Uint32Array {
  const length = bytes instanceof Uint8Array ? bytes.length / 4 : Number.NaN;
  if (!bytes || length !== (expected ?? Math.floor(length))) throw new DamagedCache('A list of assets is damaged');
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : Uint8Array.from(bytes);
  return new Uint32Array(aligned.buffer, aligned.byteOffset, length);
}
