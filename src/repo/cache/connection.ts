import { statSync } from 'node:fs';
import { errorCode, ignoring } from '../../fileio/index.ts';
import { isWithin, realLocation } from '../../fileio/paths.ts';
import { messageOf } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Repository } from '../repository.ts';
import type { Task } from '../task.ts';
import { chooseCacheFile } from './cache-file.ts';
import { catchUp, type Freshness, isCurrent } from './catch-up.ts';
import { Database, isBusy, isCacheFault } from './database.ts';
import { requireSqlite } from './sqlite.ts';
import { UNREADABLE } from './stamp.ts';

/** Work that stops now and then, for the number of milliseconds it yields. */
type Steps = Generator<number, void>;

const IN_MEMORY = ':memory:';
/** How long indexing keeps the thread before signals and other requests get a turn. */
const TURN_MS = 50;
const RETRY_MS = 10;
const QUIET_WAIT_MS = 2_000;
/** After this, the process that holds the cache is taken to be stopped. */
const LONGEST_WAIT_MS = 600_000;
/** Files that fail in a row before the cache is kept in memory. */
const MAX_FAILED_FILES = 3;

/** This process's connection to one repository's cache. It replaces a cache that turns out to be unusable. */
export class Connection {
  #database?: Database;
  #file?: string;
  #inode?: number;
  #unusableFile?: string;
  #failures = 0;
  #lastFailure = '';
  #updates: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly folder: string,
    private readonly repository: Repository,
  ) {}

  /** Catches up with the disk, unless the cache is fresh enough as it is. */
  update(task: Task, isFresh: Freshness = isCurrent): Promise<void> {
    return this.#inTurn(this.#updateSteps(task, isFresh));
  }

  /** Starts again from an empty cache. */
  rebuild(task: Task): Promise<void> {
    return this.#inTurn(this.#rebuildSteps(task));
  }

  /** The rest of an update that has paused halfway, if one has. Until it ends, the search index lags the assets. */
  get unfinished(): Promise<unknown> | undefined {
    return this.#database?.inTransaction ? this.#updates : undefined;
  }

  /** Runs `query` on one consistent state. If that shows damage, the cache is built again and so is the answer. */
  read<T>(query: (database: Database) => T): T {
    for (let attempt = 0; ; attempt++) {
      try {
        // Waits here are short or SQLite's own, so the pauses can be skipped.
        if (!this.#database) for (const _pause of this.#updateSteps({}, isCurrent));
        return inSnapshot(this.#database as Database, query);
      } catch (error) {
        if (!isCacheFault(error) || attempt > MAX_FAILED_FILES) throw error;
        if (!isBusy(error)) this.#giveUp(error);
      }
    }
  }

  /** Takes the steps after any update that is already running. */
  #inTurn(steps: Steps): Promise<void> {
    const update = this.#updates.then(async () => {
      for (const pause of steps) {
        await new Promise((resume) => (pause > 0 ? setTimeout(resume, pause) : setImmediate(resume)));
      }
    });
    this.#updates = update.catch(() => undefined);
    return update;
  }

  *#rebuildSteps(task: Task): Steps {
    this.#close();
    // The file in use is the one that is chosen when none is ruled out.
    this.#unusableFile = undefined;
    this.#unusableFile = this.#chooseFile();
    yield* this.#updateSteps(task, isCurrent);
  }

  *#updateSteps(task: Task, isFresh: Freshness): Steps {
    if (this.#file !== IN_MEMORY && this.#inode !== inodeOf(this.#file)) this.#close();
    const began = Date.now();
    let onNotice = task.onNotice;
    for (;;) {
      task.signal?.throwIfAborted();
      try {
        const database = this.#database ?? this.#open(task);
        if (!isFresh(database, this.repository)) yield* this.#catchUp(database, task);
        this.#failures = 0;
        return;
      } catch (error) {
        if (!isCacheFault(error) || this.#file === IN_MEMORY) throw error;
        const waited = Date.now() - began;
        if (!isBusy(error) || waited > LONGEST_WAIT_MS) this.#giveUp(error);
        else if (waited > QUIET_WAIT_MS) {
          onNotice?.(text.search.waitingForCache(this.repository.name));
          onNotice = undefined;
        }
      }
      yield RETRY_MS * Math.random();
    }
  }

  *#catchUp(database: Database, task: Task): Steps {
    using _transaction = database.begin('IMMEDIATE');
    let turnEnds = Date.now() + TURN_MS;
    for (const count of catchUp(database, this.repository)) {
      if (Date.now() < turnEnds) continue;
      task.onProgress?.({ activity: 'indexing', unit: 'items', ...count });
      yield 0;
      task.signal?.throwIfAborted();
      // A reader has found damage in the meantime, and built another cache.
      if (database !== this.#database) return;
      turnEnds = Date.now() + TURN_MS;
    }
    database.commit();
  }

  #open(task: Task): Database {
    requireSqlite();
    this.#file = this.#chooseFile();
    this.#inode = inodeOf(this.#file);
    if (this.#file === IN_MEMORY) task.onNotice?.(text.search.cacheInMemory(this.folder, this.#lastFailure));
    const database = new Database(this.#file);
    try {
      database.prepareSchema();
    } catch (error) {
      database.close();
      throw error;
    }
    this.#database = database;
    return database;
  }

  #chooseFile(): string {
    if (this.#failures >= MAX_FAILED_FILES) return IN_MEMORY;
    try {
      if (!isWithin(realLocation(this.repository.root), realLocation(this.folder))) {
        return chooseCacheFile(this.folder, this.repository, this.#unusableFile);
      }
      this.#lastFailure = text.search.cacheInsideRepository;
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
      this.#lastFailure = messageOf(error);
    }
    return IN_MEMORY;
  }

  #giveUp(error: unknown): void {
    this.#failures++;
    this.#lastFailure = messageOf(error);
    this.#unusableFile = this.#file;
    this.#close();
  }

  #close(): void {
    this.#database?.close();
    this.#database = undefined;
  }
}

/** Not to be inlined: esbuild compiles a `using` inside a loop so that it throws an earlier round's error again. */
function inSnapshot<T>(database: Database, query: (database: Database) => T): T {
  using _snapshot = database.inTransaction ? undefined : database.begin('DEFERRED');
  return query(database);
}

function inodeOf(file: string | undefined): number | undefined {
  return file === undefined || file === IN_MEMORY ? undefined : ignoring(UNREADABLE, () => statSync(file).ino);
}
