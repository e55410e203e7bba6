import type Sqlite from 'better-sqlite3';
import { errorCode } from '../../fileio/index.ts';
import { SCHEMA, SCHEMA_VERSION } from './schema.ts';
import { openSqlite } from './sqlite.ts';

export type SqlValue = string | number | Uint8Array | null;

/** How long SQLite itself waits for a lock. Longer waits are ours, so that they can be interrupted. */
const BUSY_TIMEOUT_MS = 100;

/** The cache holds something that this release did not put there. */
export class DamagedCache extends Error {}

export const isBusy = (error: unknown): boolean => /^SQLITE_(BUSY|PROTOCOL)/.test(errorCode(error) ?? '');

/** Whether the fault lies with the cache, as opposed to the repository or the caller. */
export const isCacheFault = (error: unknown): boolean =>
  error instanceof DamagedCache || (errorCode(error)?.startsWith('SQLITE_') ?? false);

/** SQLite has no checksums, so damage inside a value shows only here. */
export function parseStored<T>(json: string | undefined): T {
  try {
    return JSON.parse(json ?? '') as T;
  } catch (cause) {
    throw new DamagedCache('A stored value is missing or damaged', { cause });
  }
}

/** A connection that prepares each statement once. */
export class Database {
  readonly #connection: Sqlite.Database;
  readonly #statements = new Map<string, Sqlite.Statement<SqlValue[]>>();

  constructor(file: string) {
    this.#connection = openSqlite(file, { timeout: BUSY_TIMEOUT_MS });
  }

  /** Makes the tables if they are not there. Can be repeated after a busy error. */
  prepareSchema(): void {
    const version = (): number | undefined => this.value<number>('PRAGMA user_version');
    if (version() === 0) {
      this.#connection.exec('PRAGMA journal_mode = WAL');
      using _ = this.begin('IMMEDIATE');
      if (version() === 0) this.#connection.exec(`${SCHEMA}; PRAGMA user_version = ${SCHEMA_VERSION}`);
      this.commit();
    }
    if (version() !== SCHEMA_VERSION) throw new DamagedCache('The cache is from another release');
    this.#connection.exec('PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = 16000000');
  }

  /** Starts a transaction, which is rolled back at the end of the `using` block unless it was committed. */
  begin(mode: 'DEFERRED' | 'IMMEDIATE'): Disposable {
    this.run(`BEGIN ${mode}`);
    return {
      [Symbol.dispose]: () => {
        if (this.inTransaction) this.run('ROLLBACK');
      },
    };
  }

  get inTransaction(): boolean {
    return this.#connection.inTransaction;
  }

  commit(): void {
    this.run('COMMIT');
  }

  run(sql: string, ...values: SqlValue[]): void {
    this.#prepared(sql).run(...values);
  }

  row<Row>(sql: string, ...values: SqlValue[]): Row | undefined {
    return this.#prepared(sql).get(...values) as Row | undefined;
  }

  rows<Row>(sql: string, ...values: SqlValue[]): Row[] {
    return this.#prepared(sql).all(...values) as Row[];
  }

  /** One row at a time. Nothing may be written until the last. */
  eachRow<Row>(sql: string, ...values: SqlValue[]): Iterable<Row> {
    return this.#prepared(sql).iterate(...values) as Iterable<Row>;
  }

  /** The first column of the first row. */
  value<Value>(sql: string, ...values: SqlValue[]): Value | undefined {
    return this.#prepared(sql)
      .pluck()
      .get(...values) as Value | undefined;
  }

  /** The first column of every row. */
  column<Value>(sql: string, ...values: SqlValue[]): Value[] {
    return this.#prepared(sql)
      .pluck()
      .all(...values) as Value[];
  }

  close(): void {
    this.#connection.close();
  }

  #prepared(sql: string): Sqlite.Statement<SqlValue[]> {
    const statement = this.#statements.get(sql) ?? this.#connection.prepare<SqlValue[]>(sql);
    this.#statements.set(sql, statement);
    return statement;
  }
}
