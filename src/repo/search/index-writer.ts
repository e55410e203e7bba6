import type { AssetRecord } from '../cache/asset-record.ts';
import type { Database } from '../cache/database.ts';
import { documentOf, FIELDS, type SearchDocument } from './document.ts';
import { assetCount, ftsMatches, ftsPhrase } from './index-reader.ts';
import { BLOCK_IDS, changeBitmap, changePostings, type PostingChange } from './postings.ts';
import { type Property, propertiesOf } from './properties.ts';
import { letterMask } from './typos.ts';

/** A term is broad, and gets a bitmap, once it is in this many assets and in this share of all. It then stays so. */
const BROAD_COUNT = 512;
const BROAD_SHARE = 1 / 128;

const NO_DOCUMENT: SearchDocument = { columns: [], impacts: new Map() };
const INSERT_WORDS = `INSERT INTO words (rowid, ${FIELDS}, labels) VALUES (?, ${FIELDS.map(() => '?')}, ?)`;

/** Keeps the search tables in step with the assets, within one transaction. Call `flush` before committing. */
export class IndexWriter {
  readonly #changes = new Map<string, PostingChange[]>();

  constructor(private readonly database: Database) {}

  /** Either record may be missing, for an asset that is new or gone. Only what differs is written. */
  replace(id: number, path: string, before: AssetRecord | undefined, after: AssetRecord | undefined): void {
    const [old, fresh] = [before, after].map((record) => (record ? documentOf(path, record) : NO_DOCUMENT));
    if (old.columns.some((column, index) => column !== fresh.columns[index]) || !before) {
      if (before) this.database.run('DELETE FROM words WHERE rowid = ?', id);
      if (after) this.database.run(INSERT_WORDS, id, ...fresh.columns);
    }
    this.#noteChanges(id, old, fresh, false);
    this.#noteChanges(id, fresh, old, true);
    this.#replaceProperties(id, before ? propertiesOf(before) : [], after ? propertiesOf(after) : []);
    this.#replaceSignature(id, before?.facts.signature, after?.facts.signature);
    // A long build writes each block once, and keeps no more than one in memory.
    if (!before && id % BLOCK_IDS === BLOCK_IDS - 1) this.flush();
  }

  flush(): void {
    if (this.#changes.size === 0) return;
    const broadCount = Math.max(BROAD_COUNT, BROAD_SHARE * assetCount(this.database));
    for (const term of [...this.#changes.keys()].sort())
      this.#writeTerm(term, this.#changes.get(term) ?? [], broadCount);
    this.#changes.clear();
  }

  #noteChanges(id: number, document: SearchDocument, other: SearchDocument, isAdded: boolean): void {
    for (const [term, impact] of document.impacts) {
      if (other.impacts.get(term) === impact) continue;
      const change = { id, impact, isAdded };
      if (!this.#changes.get(term)?.push(change)) this.#changes.set(term, [change]);
    }
  }

  #writeTerm(term: string, changes: readonly PostingChange[], broadCount: number): void {
    const { database } = this;
    const stored = database.row<{ count: number; broad: number }>(
      'SELECT count, broad FROM terms WHERE term = ?',
      term,
    );
    const count = changes.reduce((sum, { isAdded }) => sum + (isAdded ? 1 : -1), stored?.count ?? 0);
    const isBroad = stored?.broad === 1 || count >= broadCount;
    changePostings(database, term, changes);
    if (stored?.broad) changeBitmap(database, term, changes);
    else if (isBroad) this.#beginBitmap(term);
    if (count <= 0) database.run('DELETE FROM terms WHERE term = ?', term);
    else
      database.run('INSERT OR REPLACE INTO terms VALUES (?, ?, ?, ?)', term, count, Number(isBroad), letterMask(term));
  }

  /** For a term that has just become broad. */
  #beginBitmap(term: string): void {
    const holders = ftsMatches(this.database, ftsPhrase([term])).map((id) => ({ id, isAdded: true }));
    changeBitmap(this.database, term, holders);
  }

  #replaceProperties(id: number, before: Property[], after: Property[]): void {
    if (JSON.stringify(before) === JSON.stringify(after)) return;
    for (const { key, value } of before) {
      this.database.run('DELETE FROM properties WHERE key = ? AND value = ? AND asset = ?', key, value, id);
    }
    for (const { key, value, terms } of after) {
      this.database.run('INSERT OR IGNORE INTO properties VALUES (?, ?, ?, ?)', key, value, id, terms);
    }
  }

  #replaceSignature(id: number, before: unknown, after: unknown): void {
    if (before === after) return;
    if (typeof after !== 'string') this.database.run('DELETE FROM signatures WHERE asset = ?', id);
    else this.database.run('INSERT OR REPLACE INTO signatures VALUES (?, ?)', id, Buffer.from(after, 'base64'));
  }
}
