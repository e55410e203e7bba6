// Brings a cache up to date. The journal names what sq changed; the stamps of the categories give away the rest.
import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { ignoring, listFolder } from '../../fileio/index.ts';
import { assetAt, assetExists } from '../asset.ts';
import type { Notice } from '../journal.ts';
import { isAssetFolder, type Repository } from '../repository.ts';
import { readAssetRecord } from './asset-record.ts';
import { AssetTable, parentOf, rangeBelow } from './asset-table.ts';
import { type Database, parseStored } from './database.ts';
import { type JournalNews, type JournalPosition, readJournal } from './journal-reader.ts';
import { type Stamp, settled, stampOf, UNREADABLE, UNSETTLED } from './stamp.ts';

export interface Count {
  done: number;
  total: number;
}

type Role = 'category' | 'unfinished' | 'arrival';

interface FolderRow {
  path: string;
  role: Role;
  stamp: string;
}

/** A copy by hand may still be running when it is first seen, so the newest few stay under watch. */
const WATCHED_ARRIVALS = 32;
const ARRIVAL_AGE_MS = 3_600_000;
const ARRIVAL_QUIET_MS = 2_100;
/** Past this, catching up once is cheaper than reading the same notices at every look-up by name. */
const MAX_POSTPONED_NOTICES = 64;

/** Whether a cache can answer without catching up. Takes no lock, so that readers do not queue while nothing happens. */
export type Freshness = (database: Database, repository: Repository) => boolean;

/** Nothing at all has changed. */
export const isCurrent: Freshness = (database, repository) =>
  hasOnlyNews(
    database,
    repository,
    ({ position, notices }, stored) => notices.length === 0 && JSON.stringify(position) === stored,
  );

/** Assets may have changed, but none has come, gone or moved. */
export const hasEveryPath: Freshness = (database, repository) => {
  const hasStayed = (path: string): boolean =>
    database.value('SELECT 1 FROM assets WHERE path = ?', path) !== undefined &&
    ignoring(UNREADABLE, () => assetExists(assetAt(repository, path))) === true;
  return hasOnlyNews(
    database,
    repository,
    ({ notices }) => notices.length <= MAX_POSTPONED_NOTICES && notices.every(({ path }) => hasStayed(path)),
  );
};

/** Whether every watched folder is as it was, and the journal is whole and says nothing that matters. */
function hasOnlyNews(
  database: Database,
  repository: Repository,
  isHarmless: (news: JournalNews, storedPosition: string) => boolean,
): boolean {
  using _snapshot = database.begin('DEFERRED');
  const stored = storedPosition(database);
  if (stored === undefined) return false;
  const news = readJournal(repository, parseStored(stored));
  if (news.lost || !isHarmless(news, stored)) return false;
  return watchedFolders(database).every(({ path, stamp }) => stampOf(join(repository.root, path))?.value === stamp);
}

/** Needs a write transaction. Yields after each folder, so that the caller can show progress or stop. */
export function* catchUp(database: Database, repository: Repository): Generator<Count> {
  const stored = storedPosition(database);
  const news = readJournal(repository, stored === undefined ? undefined : parseStored<JournalPosition>(stored));
  yield* new Refresh(database, repository, news).run();
  const position = JSON.stringify(news.position);
  if (position !== stored) database.run("INSERT OR REPLACE INTO state VALUES ('journal', ?)", position);
}

const storedPosition = (database: Database): string | undefined =>
  database.value<string>("SELECT value FROM state WHERE key = 'journal'");

const watchedFolders = (database: Database): FolderRow[] =>
  database.rows<FolderRow>('SELECT path, role, stamp FROM folders ORDER BY path');

class Refresh {
  readonly #assets: AssetTable;
  readonly #noticed: Set<string>;
  /** Grows while it is worked through. */
  readonly #queue = new Set<string>();

  constructor(
    private readonly database: Database,
    private readonly repository: Repository,
    private readonly news: JournalNews,
  ) {
    this.#assets = new AssetTable(database);
    this.#noticed = new Set(news.notices.map(({ path }) => path));
  }

  *run(): Generator<Count> {
    if (this.news.lost) this.#queue.add('');
    else this.#queueChanges();
    let done = 0;
    for (const path of this.#queue) {
      this.#visit(path);
      yield { done: ++done, total: this.#queue.size };
    }
    // These come last, because their categories must be known by now.
    const unread = [...this.#noticed].filter((path) => !this.#queue.has(path));
    for (const path of unread) {
      this.#visit(path);
      yield { done: ++done, total: this.#queue.size + unread.length };
    }
    this.#assets.flush();
    this.database.run(
      `DELETE FROM folders WHERE path IN
        (SELECT path FROM folders WHERE role = 'arrival' ORDER BY changed DESC LIMIT -1 OFFSET ${WATCHED_ARRIVALS})`,
    );
  }

  #queueChanges(): void {
    const steps = stampSteps(this.news.notices);
    const folders = watchedFolders(this.database);
    if (folders[0]?.path !== '') this.#queue.add('');
    for (const { path, role, stamp } of folders) {
      const now = stampOf(join(this.repository.root, path));
      if (now?.value === stamp) continue;
      if (now && leadsTo(steps, stamp, now.value)) this.#watch(path, role, now, now.value);
      else this.#queue.add(path);
    }
  }

  #visit(path: string): void {
    const asset = assetAt(this.repository, path);
    const stamp = this.#isReachable(path) ? stampOf(asset.folder) : undefined;
    const isAsset = stamp && path !== '' && ignoring(UNREADABLE, () => assetExists(asset));
    const before = this.#roleOf(path);
    if (!isAsset) this.#assets.remove(path);
    if (stamp && !isAsset && (path === '' || !ignoring(UNREADABLE, () => isAssetFolder(asset.folder)))) {
      this.#watch(path, 'category', stamp, settled(stamp));
      this.#queueEntries(path);
      return;
    }
    if (before === 'category') this.#forgetBelow(path);
    if (before) this.database.run('DELETE FROM folders WHERE path = ?', path);
    if (!stamp) return;
    if (!isAsset) this.#watch(path, 'unfinished', stamp, settled(stamp));
    else this.#readAsset(path, stamp);
  }

  #readAsset(path: string, stamp: Stamp): void {
    const { lost } = this.news;
    const isArrival = !this.#noticed.has(path) && Date.now() - stamp.changedMs < ARRIVAL_AGE_MS;
    if (isArrival) this.#watch(path, 'arrival', stamp, settled(stamp, ARRIVAL_QUIET_MS));
    this.#assets.put(path, settled(stamp), (previous, listener) =>
      readAssetRecord(assetAt(this.repository, path), lost ? undefined : previous, listener),
    );
  }

  /** A notice may name any path. Only what a walk from the root would reach belongs in the cache. */
  #isReachable(path: string): boolean {
    if (path === '') return true;
    if (/(^|\/)\./.test(path) || this.#roleOf(parentOf(path)) !== 'category') return false;
    return ignoring(UNREADABLE, () => lstatSync(join(this.repository.root, path)).isDirectory()) ?? false;
  }

  /** Queues whatever in a category is new, gone, or not what it was. */
  #queueEntries(category: string): void {
    const sql = `SELECT path, stamp FROM assets WHERE parent = ?
      UNION ALL SELECT path, stamp FROM folders WHERE parent = ? AND role != 'arrival'`;
    const known = new Map(this.database.rows<FolderRow>(sql, category, category).map((row) => [row.path, row.stamp]));
    const entries = ignoring(UNREADABLE, () => listFolder(join(this.repository.root, category))) ?? [];
    const names = entries.flatMap((entry) => (entry.isDirectory() && !entry.name.startsWith('.') ? entry.name : []));
    for (const name of names.sort()) {
      const path = category ? `${category}/${name}` : name;
      const stamp = this.news.lost ? UNSETTLED : (known.get(path) ?? UNSETTLED);
      if (stamp === UNSETTLED || stamp !== stampOf(join(this.repository.root, path))?.value) this.#queue.add(path);
      known.delete(path);
    }
    for (const path of known.keys()) this.#queue.add(path);
  }

  #roleOf(path: string): Role | undefined {
    return this.database.value<Role>('SELECT role FROM folders WHERE path = ?', path);
  }

  #watch(path: string, role: Role, { changedMs }: Stamp, stamp: string): void {
    const parent = path === '' ? null : parentOf(path);
    this.database.run('INSERT OR REPLACE INTO folders VALUES (?, ?, ?, ?, ?)', path, parent, role, stamp, changedMs);
  }

  #forgetBelow(category: string): void {
    this.#assets.removeBelow(category);
    this.database.run('DELETE FROM folders WHERE path >= ? AND path < ?', ...rangeBelow(category));
  }
}

/** From each stamp that a category had before sq made an asset in it, to the stamp it had afterwards. */
function stampSteps(notices: readonly Notice[]): Map<string, string> {
  return new Map(
    notices.flatMap(({ before, after }) => (before && after && before !== after ? [[before, after]] : [])),
  );
}

/** Whether the journal accounts for every change between two stamps. Uses up the steps it takes. */
function leadsTo(steps: Map<string, string>, from: string, to: string): boolean {
  let stamp: string | undefined = from;
  while (stamp !== undefined && stamp !== to) {
    const next: string | undefined = steps.get(stamp);
    steps.delete(stamp);
    stamp = next;
  }
  return stamp === to;
}
