import { causeOf } from '../../repo/explain.ts';
import type { Ingested, SkipReason } from './contract.ts';
import { type InputFile, pathOf } from './inputs/input-file.ts';

/** What an ingest left out, and why. */
export class Ledger {
  readonly skipped: Ingested['skipped'] = [];
  readonly failures: Ingested['failures'] = [];
  readonly warnings: string[] = [];
  readonly #unreadable = new Set<InputFile>();

  skip(source: string, reason: SkipReason, files = 1): void {
    this.skipped.push({ source: pathOf(source), reason, files });
  }

  /** Says why something was not stored. Its files are skipped apart, since other assets may hold them. */
  fail(source: string, error: unknown): void {
    this.failures.push({ source: pathOf(source), error: causeOf(error) });
  }

  /** The assets that would have held this file go on without it. */
  markUnreadable(file: InputFile, error: unknown): void {
    if (!this.#unreadable.has(file)) this.fail(file.source, error);
    this.#unreadable.add(file);
  }

  isUnreadable(file: InputFile): boolean {
    return this.#unreadable.has(file);
  }
}
